"""A least-squares fit that is given to an estimator in place of a formula and data."""

from typing import TYPE_CHECKING, Any

from linreg_teach._display import Printed
from linreg_teach._errors import RegressionError, require_flag

if TYPE_CHECKING:
    from linreg_teach._model.design import Design

_INSTEAD = "Give the formula and the data instead."


def is_result(model: Any) -> bool:
    """Whether this came from a call, and so is neither a formula nor X."""
    return isinstance(model, Printed)


def design_to_refit(fit: Any, data: Any, weights: Any, intercept: bool) -> "Design":
    """The fit's terms, rows and weights, if they are all that it assumes."""
    require_flag("intercept", intercept)
    if not _is_fit(fit):
        holds = _is_fit(getattr(fit, "fit", None))
        raise RegressionError(
            "Only a least-squares fit can stand for a formula and its data, and this "
            f"is a {type(fit).__name__}. {'Pass its .fit.' if holds else _INSTEAD}"
        )
    if fit._totals:
        raise RegressionError(
            f"A fit {fit._totals.origin} does not hold its rows. {_INSTEAD}"
        )
    if fit._whitening:
        raise RegressionError(
            f"This fit has correlated errors, which the new one would lose. {_INSTEAD}"
        )
    if data is not None:
        raise RegressionError(
            "A fit brings its own rows, so nothing goes in the place of the data. Give "
            "each option by its name, or pass fit.formula to fit other rows."
        )
    if weights is not None or (fit.has_intercept and not intercept):
        raise RegressionError(
            f"A fit's own weights and intercept cannot be changed here. {_INSTEAD}"
        )
    design: Design = fit._design
    return design


def require_unweighted(design: "Design", function: str) -> None:
    """Refuse weights that came with a fit to an estimator that has no use for them."""
    if design.weighted:
        raise RegressionError(
            f"{function} takes no weights, and this fit has them. To do without them, "
            "give the formula and the data."
        )


def _is_fit(value: Any) -> bool:
    # Not isinstance, since a Fit is built on the design that imports this module.
    return {"_solution", "_totals"} <= set(getattr(value, "__dict__", ()))
