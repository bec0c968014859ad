"""ACE and AVAS, which transform the response as well as the predictors (Chapter 23).

In both, `explain` returns the fitted values of an additive model for a response.
"""

from collections.abc import Callable

import numpy as np
from scipy import integrate

from linreg_teach._released import limit_formerly
from linreg_teach._types import Vector
from linreg_teach.remedies.backfitting import Smoother


def standardised(v: Vector) -> Vector:
    """The vector v, shifted and scaled to have mean 0 and mean square 1.

    Left free, least squares would transform the response to a constant, and fit it
    perfectly. Fixing the mean and the mean square rules that out, and makes SSE equal
    to n(1 - R²), so that the least SSE is the greatest R².

    Explained in Chapter 23, "Bending the response". Run by `lt.ace` and `lt.avas`.
    """
    return (v - v.mean()) / v.std()


@limit_formerly("steps")
def alternate(
    y: Vector,
    explain: Callable[[Vector], Vector],
    smooth_on_y: Smoother,
    max_iterations: int = 1000,
) -> tuple[Vector, bool]:
    """ACE's transformed response, and whether it settled.

    For a fixed g the nearest additive function is its fit Hg, and the function of y
    nearest to that is its smooth on y, GHg. If G and H are projections, a g of length 1
    has R² = g'GHGg, which is greatest at the leading eigenvector of GHG. Each step
    multiplies by that matrix and rescales, so the parts along the other eigenvectors
    die away.

    Proved in Chapter 23, "What ACE maximises". Run by `lt.ace`.
    """
    g = standardised(y)
    for _ in range(max_iterations):
        g, before = standardised(smooth_on_y(explain(g))), g
        if np.std(g - before) < 1e-7:
            return g, True
    return g, False


def stabilised(g: Vector, fitted: Vector) -> Vector:
    """The integral of 1 / spread up to each g, with the spread learned from residuals.

    The log of the spread is a quadratic in the fitted value, level beyond their range.

    Over a short stretch a transformation f multiplies the spread by its slope. If the
    spread at the mean μ is s(μ), it becomes about f'(μ)s(μ), which is constant when
    f' = 1/s. Half the log of a squared residual estimates log s plus a constant, and
    the constant only rescales f. As 1/s is positive, f keeps the responses in order.

    Proved in Chapter 18, "Stabilising the variance". Explained in Chapter 23, "Bending
    the response". Run by `lt.avas`.
    """
    squares = (g - fitted) ** 2
    # Without the small addition, one residual near 0 would have a huge logarithm.
    log_spread = np.log(squares + 0.02 * squares.mean()) / 2
    curve = np.polynomial.Polynomial.fit(fitted, log_spread, 2)
    grid = np.linspace(g.min(), g.max(), 1000)
    spread = np.exp(curve(np.clip(grid, fitted.min(), fitted.max())))
    integral = integrate.cumulative_trapezoid(1 / spread, grid, initial=0)
    return np.interp(g, grid, integral)


@limit_formerly("steps")
def stabilise(
    y: Vector, explain: Callable[[Vector], Vector], max_iterations: int = 1000
) -> tuple[Vector, bool]:
    """AVAS's transformed response, and whether it settled.

    Evening out the spread changes the response, and so changes the additive fit from
    which the spread was learned. So the two steps take turns. If the spread is already
    constant, its integral is a straight line, which standardising undoes, and g stays
    where it is. The book has no proof that this point is always reached.

    Explained in Chapter 23, "Bending the response". Run by `lt.avas`.
    """
    g = standardised(y)
    for _ in range(max_iterations):
        g, before = standardised(stabilised(g, explain(g))), g
        if np.std(g - before) < 1e-5:
            return g, True
    return g, False
