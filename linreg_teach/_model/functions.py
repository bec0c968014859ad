"""The functions that a formula may call.

Some learn from the data: a mean, knots, a recurrence. Each of those returns the
function to apply, which is kept, so that new rows get the basis of the fitted rows.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular

from linreg_teach._errors import RegressionError, unknown
from linreg_teach._model.columns import as_factor, level_name
from linreg_teach._model.limits import require_room
from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.polynomials import (
    orthogonal_polynomials,
    three_term_recurrence,
)
from linreg_teach.estimation.splines import b_splines, natural_splines

Transform: TypeAlias = Callable[[Vector], Any]

_ORTHOGONAL = 1e-12  # the largest inner product that counts as zero
_WORST_CONDITION = 1e8  # of a basis that can still be made orthogonal, to 8 digits
_HIGHEST_SPLINE_DEGREE = 25


def _log(x: Vector, base: float = np.e) -> Vector:
    return np.log(x) / np.log(base)


def _as_level(written: object, levels: Any) -> object:
    """The level that prints as `written` does: to R the level 4 is "4"."""
    alike = (each for each in levels if level_name(each) == level_name(written))
    return next(alike, written)


def _factor(values: Any, levels: Sequence[object] | None = None) -> pd.Categorical:
    """`levels` puts the levels in an order of the user's choosing."""
    factor = as_factor(values)
    if levels is None:
        return factor
    levels = [_as_level(each, factor.categories) for each in levels]
    if left_out := [level for level in factor.categories if level not in levels]:
        raise RegressionError(f"the value '{left_out[0]}' is not among the levels")
    present = [level for level in levels if level in factor.categories]
    return factor.reorder_categories(present)


def _relevel(values: Any, ref: object) -> pd.Categorical:
    levels = list(as_factor(values).categories)
    ref = _as_level(ref, levels)
    if ref not in levels:
        raise unknown("level", ref, levels)
    return _factor(values, [ref, *(level for level in levels if level != ref)])


def _constant(value: float, x: Vector) -> float:
    return value


def _statistic(statistic: Callable[[Vector], Any], x: Vector) -> Transform:
    return partial(_constant, float(statistic(x)))


def _standardised(centre: float, spread: float, x: Vector) -> Vector:
    return (x - centre) / spread


def _scale(x: Vector, center: bool = True, scale: bool = True) -> Transform:
    if not isinstance(center, bool) or not isinstance(scale, bool):
        raise RegressionError("center and scale are each TRUE or FALSE")
    if scale and np.ptp(x) == 0:
        raise RegressionError("a constant cannot be scaled")
    centre = x.mean() if center else 0.0
    spread = np.sqrt(((x - centre) ** 2).sum() / (len(x) - 1)) if scale else 1.0
    return partial(_standardised, centre, spread)


def _powers(degree: int, x: Vector) -> Matrix:
    return x[:, None] ** np.arange(1, degree + 1)


def learns_nothing(transform: Transform) -> bool:
    """Whether any other rows would have given the same transform."""
    return isinstance(transform, partial) and transform.func is _powers


def _orthogonal(centre: float, a: Vector, c: Vector, x: Vector) -> Matrix:
    return orthogonal_polynomials(x - centre, a, c)


def _straightened(basis: Transform, R: Matrix, x: Vector) -> Matrix:
    Q = np.column_stack([np.ones(len(x)), basis(x)])
    return solve_triangular(R, Q.T, trans="T", check_finite=False).T[:, 1:]


def _kept_orthogonal(basis: Transform, x: Vector) -> Transform:
    """At a far outlier the recurrence magnifies rounding. One QR step undoes that."""
    Q = np.column_stack([np.full(len(x), len(x) ** -0.5), basis(x)])
    if abs(Q.T @ Q - np.eye(Q.shape[1])).max() <= _ORTHOGONAL:
        return basis
    R = np.linalg.qr(Q, mode="r")
    if not np.isfinite(R).all() or np.linalg.cond(R) > _WORST_CONDITION:
        raise RegressionError(
            f"rounding swamps a polynomial of this degree on values from {x.min():g} "
            f"to {x.max():g} with median {np.median(x):g}; lower the degree, correct "
            "any wild value, or use bs or ns"
        )
    R *= np.sign(np.diag(R))[:, None]
    R[:, 0] *= len(x) ** 0.5  # for a column of ones
    return partial(_straightened, basis, R)


def _poly(x: Vector, degree: int = 1, raw: bool = False) -> Transform:
    degree = _whole("the degree", degree, least=1)
    if isinstance(raw, str) or raw not in (True, False):
        raise RegressionError("raw is TRUE or FALSE")
    require_room(len(x), degree)
    if raw:
        return partial(_powers, degree)
    if degree >= (distinct := len(np.unique(x))):
        raise RegressionError(
            f"degree {degree} needs {degree + 1} distinct values and there are "
            f"{distinct}"
        )
    a, c = three_term_recurrence(x - x.mean(), degree)
    return _kept_orthogonal(partial(_orthogonal, x.mean(), a, c), x)


def _b_splines_beside_intercept(knots: Vector, degree: int, x: Vector) -> Matrix:
    # All the B-splines add up to 1, so the first is left out like a baseline level.
    return b_splines(x, knots, degree)[:, 1:]


def _bs(x: Vector, df: Any = None, knots: Any = None, degree: int = 3) -> Transform:
    degree = _whole("the degree", degree, least=1)
    if degree > _HIGHEST_SPLINE_DEGREE:
        raise RegressionError(
            f"the degree can be at most {_HIGHEST_SPLINE_DEGREE}; for a more flexible "
            "curve raise df"
        )
    return partial(_b_splines_beside_intercept, _knots(x, df, knots, degree), degree)


def _ns(x: Vector, df: Any = None, knots: Any = None) -> Transform:
    return partial(natural_splines, knots=_knots(x, df, knots, least_df=1))


def _knots(x: Vector, df: Any, inner: Any, least_df: int) -> Vector:
    """The ends of x, and between them the given knots or evenly spaced quantiles."""
    if inner is None:
        count = 0 if df is None else _whole("df", df, least_df) - least_df
        require_room(len(x), count + least_df)
        knots = np.quantile(x, np.linspace(0, 1, count + 2))
        trouble = "too many values are tied for so many knots; lower df or give knots="
    elif df is None:
        knots = np.concatenate([[x.min()], np.sort(np.ravel(inner)), [x.max()]])
        trouble = f"knots must differ and lie between {x.min():g} and {x.max():g}"
    else:
        raise RegressionError("give df or knots, not both")
    if (np.diff(knots) <= 0).any():
        raise RegressionError(trouble)
    return knots


def _whole(name: str, value: Any, least: int) -> int:
    if not isinstance(value, int | float) or value != int(value) or value < least:
        raise RegressionError(f"{name} must be a whole number, at least {least}")
    return int(value)


_ONE_ARGUMENT = "log2 log10 log1p exp expm1 sqrt abs sign floor ceil sin cos tan tanh"

# Each calls numpy with its inputs alone: a further argument would be written into.
ROW_BY_ROW: dict[str, Callable[..., Any]] = {
    "log": _log,
    **{
        name: lambda x, name=name: getattr(np, name)(x)
        for name in _ONE_ARGUMENT.split()
    },
    **dict.fromkeys(["asin", "arcsin"], lambda x: np.arcsin(x)),
    **dict.fromkeys(["atan", "arctan"], lambda x: np.arctan(x)),
    **dict.fromkeys(["pmin", "minimum"], lambda x, y: np.minimum(x, y)),
    **dict.fromkeys(["pmax", "maximum"], lambda x, y: np.maximum(x, y)),
    **dict.fromkeys(["ifelse", "where"], lambda test, yes, no: np.where(test, yes, no)),
    "c": lambda *values: list(values),
    "I": lambda x: x,
}
FACTORS: dict[str, Callable[..., pd.Categorical]] = {
    "factor": _factor,
    "as.factor": _factor,
    "C": _factor,
    "relevel": _relevel,
}
LEARNED: dict[str, Callable[..., Transform]] = {
    "poly": _poly,
    "bs": _bs,
    "ns": _ns,
    "scale": _scale,
    "center": lambda x: _scale(x, scale=False),
    "mean": partial(_statistic, np.mean),
    "median": partial(_statistic, np.median),
    "sd": partial(_statistic, partial(np.std, ddof=1)),
    "min": partial(_statistic, np.min),
    "max": partial(_statistic, np.max),
}
