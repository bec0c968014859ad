"""Simple linear regression, from data or from five printed sums (Chapter 1)."""

from typing import NamedTuple

import numpy as np

from linreg_teach._arrays import paired, require_sums
from linreg_teach._errors import RegressionError
from linreg_teach._types import Vector

# A difference smaller than this share of its terms is floating-point noise.
_NOISE = 1e-14


class LineSums(NamedTuple):
    """All that a straight-line fit needs to know about the data."""

    n: int
    x_mean: float
    y_mean: float
    sxx: float
    sxy: float
    syy: float

    @property
    def slope(self) -> float:
        return self.sxy / self.sxx

    @property
    def intercept(self) -> float:
        return self.y_mean - self.slope * self.x_mean

    @property
    def sse(self) -> float:
        # Rounding can leave a perfect fit a hair below zero.
        return max(self.syy - self.slope * self.sxy, 0.0)


def centred_sums(x: Vector, y: Vector) -> LineSums:
    """Subtract the means, then add up the squares and products.

    A line of slope c that misses the point of means by m has the sum of squares
    Syy - 2cSxy + c²Sxx + nm², since deviations from a mean add up to zero. That is
    least at m = 0 and c = Sxy/Sxx, where it is Syy - cSxy. So the two means and these
    three sums settle the whole fit.

    Proved in Chapter 1, "The least-squares line". No call runs it: `lt.lm` runs
    `least_squares`, which serves for any number of predictors.
    """
    x, y = paired(x, y)
    if x.min() == x.max():
        raise RegressionError("A slope needs at least two different values of x.")
    x_mean, y_mean = float(x.mean()), float(y.mean())
    dx, dy = x - x_mean, y - y_mean
    sxx, sxy, syy = (float(np.sum(terms)) for terms in (dx * dx, dx * dy, dy * dy))
    return LineSums(len(x), x_mean, y_mean, sxx, sxy, syy)


def centre_raw_sums(
    n: int, *, sum_x: float, sum_y: float, sum_xx: float, sum_xy: float, sum_yy: float
) -> LineSums:
    """The centred sums from Σx, Σy, Σx², Σxy and Σy², for when the rows are lost.

    Multiply out Sxy = Σ(xᵢ - x̄)(yᵢ - ȳ). Since Σxᵢ = nx̄ and Σyᵢ = nȳ, each of the two
    middle terms is -nx̄ȳ, and one of them cancels the last, which leaves Σxᵢyᵢ - nx̄ȳ.
    Sxx and Syy are the same with one variable in both places. The subtraction loses
    digits when a mean is large beside the spread.

    Proved in Chapter 1, "Centred sums from raw sums". Run by `lt.line_from_sums`.
    """
    require_sums(n, sum_x, sum_y, sum_xx, sum_xy, sum_yy)
    x_mean, y_mean = sum_x / n, sum_y / n
    sxx = sum_xx - n * x_mean * x_mean
    sxy = sum_xy - n * x_mean * y_mean
    syy = sum_yy - n * y_mean * y_mean
    sums = LineSums(n, x_mean, y_mean, sxx, sxy, syy)
    _require_possible(sums, sum_xx, sum_yy)
    return sums


def line_residuals(x: Vector, y: Vector) -> Vector:
    """How far each y lies above the least-squares line.

    The line passes through the point of means, so ȳ = b₀ + b₁x̄. Subtracting this from
    yᵢ = b₀ + b₁xᵢ + eᵢ gives eᵢ = (yᵢ - ȳ) - b₁(xᵢ - x̄), in which the intercept does
    not appear.

    Proved in Chapter 1, "What the fit forces on the residuals". No call runs it:
    `lt.lm` runs `least_squares`, which finds the residuals in the same way for any
    number of predictors.
    """
    x, y = paired(x, y)
    line = centred_sums(x, y)
    return (y - line.y_mean) - line.slope * (x - line.x_mean)


def slope_through_origin(x: Vector, y: Vector) -> float:
    """The least-squares slope of a line that has no intercept.

    The slope b = Σxᵢyᵢ/Σxᵢ² leaves residuals with Σxᵢeᵢ = 0. Any other slope c misses
    row i by eᵢ + (b - c)xᵢ. On squaring and adding, the cross term vanishes and leaves
    Σeᵢ² + (b - c)²Σxᵢ², which is least at c = b.

    Proved in Chapter 1, "The line through the origin". No call runs it: `lt.lm` runs
    `least_squares`, which covers this case with the formula y ~ 0 + x.
    """
    x, y = paired(x, y)
    if not x.any():
        raise RegressionError("A line through the origin needs an x that is not zero.")
    return float(np.sum(x * y) / np.sum(x * x))


def _require_possible(sums: LineSums, sum_xx: float, sum_yy: float) -> None:
    """Refuse sums that no data with a varying x could have given."""
    if sums.sxx <= _NOISE * sum_xx:
        raise RegressionError(
            "Sxx is negative or lost in rounding. Check the sums, and that x varies."
        )
    size_of_terms = abs(sum_yy) + sums.slope**2 * sum_xx
    if sums.syy - sums.slope * sums.sxy < -_NOISE * size_of_terms:
        raise RegressionError(
            "These sums make SSE negative. One is miscopied or has too few digits."
        )
