"""`back_transform`: predictions in the units of the untransformed response."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.inference.predict import new_weights, predict
from linreg_teach._calls.remedies._inverse_response import Undoing
from linreg_teach._display import Table
from linreg_teach._display.numbers import aligned
from linreg_teach._display.progress import counting, progress
from linreg_teach._errors import RegressionError, listing, warn
from linreg_teach._model.access import (
    design_of,
    solution_of,
    whitened,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_estimates, require_fit
from linreg_teach._types import Vector
from linreg_teach.remedies.powers import smeared_mean, smeared_means

_MANY_ROWS = 200  # for fewer, adding up every residual for each is as quick


def back_transform(
    fit: Fit,
    new: Any = None,
    interval: str | None = None,
    level: float = 0.95,
    *,
    weights: Any = None,
    inverse: Callable[[Vector], Vector] | None = None,
) -> pd.DataFrame:
    """Predictions from a transformed response, in its original units.

    - `interval`: "confidence" adds limits for the median, and "prediction" for a new
      case.
    - `weights`: those of the new cases, which are needed after a weighted fit.
    - `inverse`: a monotone function of an array, which undoes the transformation.
      Logarithms, powers of a positive quantity and arithmetic with constants are undone
      from the formula, and need none.

    - [median]: the prediction, transformed back. It assumes errors whose median is 0.
    - [mean]: Duan's smearing estimate: add each residual to the prediction, transform
      back, and average. It assumes that all the errors have one distribution.
    - [lower, upper]: the limits from `predict`, transformed back, if there is an
      `interval`. Confidence limits are for the median, and the mean may lie outside.

    Taught in Chapter 18. Mathematics: `smeared_mean` and `smeared_means` in
    remedies/powers.py.

    >>> from linreg_teach import lm, load
    >>> back_transform(lm("sqrt(dist) ~ speed", load("cars")), {"speed": [20]})
      median   mean
    0  59.68  60.85
    """
    require_fit(fit, "back_transform")
    require_estimates(fit, "back_transform")
    if design_of(fit).weighted and weights is None and new is not None:
        raise RegressionError(
            "The fit is weighted, and a mean in the original units depends on the "
            "variance, so it needs each new case's weight: give weights=."
        )
    undo: Callable[[Vector], Vector]
    if inverse is None:
        undo = Undoing(design_of(fit).recipe.formula.response, design_of(fit).y)
    else:
        undo = partial(_checked, inverse)
    for_case = weights if interval == "prediction" else None
    scaled = predict(fit, new, interval, level, weights=for_case)
    centre = scaled["fit"].to_numpy()
    w = new_weights(fit, new, weights)
    spreads = np.ones(len(centre)) if w is None else 1 / np.sqrt(w)
    e = whitened(fit, solution_of(fit).residuals)

    columns = {"median": undo(centre), "mean": _means(centre, spreads, e, undo)}
    if interval:  # a reciprocal exchanges the two limits
        ends = [undo(scaled[end].to_numpy()) for end in ("lower", "upper")]
        columns |= {"lower": np.minimum(*ends), "upper": np.maximum(*ends)}
    table = Table(columns, scaled.index)
    shown = aligned(table.to_numpy()[np.isfinite(table.to_numpy())].tolist())
    if shown and not any("e" in text for text in shown):
        table._decimals = dict.fromkeys(columns, len(shown[0].partition(".")[2]))

    notes = []
    if isinstance(undo, Undoing) and undo.clipped:
        notes.append(
            f"The model reaches values that {fit.y.name} cannot take. They were moved "
            "to the edge of its range, which for a negative power is an infinite "
            "response. The model is not to be trusted near that edge."
        )
    elif (
        lost := np.isfinite(centre * spreads) & ~np.isfinite(table).all(axis=1)
    ).any():
        notes.append(
            f"The way back gives no finite value in these rows: "
            f"{listing(table.index[lost])}. The model reaches beyond its range there."
        )
    warn(notes)
    if interval == "confidence":
        notes.append(
            f"The {100 * level:g}% confidence interval is for the median. It is not "
            "for the mean, which may lie outside it."
        )
    table._notes = tuple(notes)
    return table


def _means(
    centre: Vector, spreads: Vector, e: Vector, undo: Callable[[Vector], Vector]
) -> Vector:
    means = np.full(len(centre), np.nan)
    with progress("Smearing") as report:
        if len(centre) > _MANY_ROWS:
            with np.errstate(over="ignore", invalid="ignore"):
                means = smeared_means(centre, spreads, e, undo)
        left = np.flatnonzero(np.isnan(means) & ~np.isnan(centre * spreads))
        mean = counting(smeared_mean, report, f"row {{:,}} of {len(left):,}")
        means[left] = [mean(centre[i], spreads[i] * e, undo) for i in left]
    return means


def _checked(inverse: Any, z: Vector) -> Vector:
    if callable(inverse):
        try:
            with np.errstate(all="ignore"):
                values = np.asarray(inverse(z.copy()), dtype=float)
        except TypeError as error:
            raise RegressionError(
                f"inverse must take a whole array, as np.exp does, but failed: {error}"
            ) from error
        if values.shape == z.shape:
            return values
    raise RegressionError(
        "inverse must be a function that returns a value for each element of an array, "
        "such as np.exp."
    )
