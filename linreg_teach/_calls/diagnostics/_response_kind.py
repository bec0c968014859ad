"""What `diagnose` says of a response that is binary, a count or a proportion."""

import numpy as np

from linreg_teach._calls.diagnostics._findings import Finding
from linreg_teach._errors import counted
from linreg_teach._model.access import design_of
from linreg_teach._model.fit import Fit

_WIDE = 0.25  # values from 0 to 1 with a smaller range are more likely small amounts


def binary_response(fit: Fit) -> Finding | None:
    y = design_of(fit).y
    low, high = y.min(), y.max()
    if low == high or ((y != low) & (y != high)).any():
        return None
    evidence = (
        f"It is {low:.10g} in {counted(int((y == low).sum()), 'row')} and {high:.10g} "
        f"in {counted(int((y == high).sum()), 'row')}."
    )
    if beyond := _fitted_beyond(fit, low, high):
        evidence += f" The fitted value is outside that range in {beyond}."
    return Finding(
        "binary response",
        "The response takes only two values, so the errors cannot be normal, and their "
        "variance changes with the mean. No transformation of it can help.",
        evidence,
        "Use logistic regression, which models the chance of each value. If you keep "
        "the straight line, use sandwich standard errors, as in "
        'summary(fit, cov="HC3").',
        19,
    )


def bounded_notes(fit: Fit, misshapen: bool) -> list[str]:
    """A better model for counts or proportions, if this one shows the need of it."""
    y = design_of(fit).y
    if y.min() == 0 and (y == y.round()).all():
        looks, top = "counts", np.inf
        model = "Poisson regression suits them, and allows zeros as log does not"
    elif y.min() >= 0 and y.max() <= 1 and np.ptp(y) > _WIDE:
        looks, top = "proportions", 1.0
        model = "logistic regression keeps the mean between 0 and 1"
    else:
        return []
    beyond = _fitted_beyond(fit, 0, top)
    if not (beyond or misshapen):
        return []
    impossible = f" The fitted value would be impossible in {beyond}." * bool(beyond)
    return [
        f"The responses look like {looks}.{impossible} If they are {looks}, {model}. "
        "Chapter 18 has the transformation that steadies their variance."
    ]


def _fitted_beyond(fit: Fit, low: float, high: float) -> str:
    """How many rows, in words; nothing if there are none."""
    fitted, noise = fit.fitted.to_numpy(), 1e-9 * np.ptp(design_of(fit).y)
    count = int(((fitted < low - noise) | (fitted > high + noise)).sum())
    return counted(count, "row") if count else ""
