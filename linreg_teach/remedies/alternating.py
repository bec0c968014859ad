"""Chapter 23: ACE and AVAS, which transform the response as well as the predictors.

In both, `explain` returns the fitted values of an additive model for a response.
"""

from collections.abc import Callable

import numpy as np
from scipy import integrate

from linreg_teach._released import limit_formerly
from linreg_teach._types import Vector
from linreg_teach.remedies.backfitting import Smoother


def standardised(v: Vector) -> Vector:
    """With mean 0 and mean square 1."""
    return (v - v.mean()) / v.std()


@limit_formerly("steps")
def alternate(
    y: Vector,
    explain: Callable[[Vector], Vector],
    smooth_on_y: Smoother,
    max_iterations: int = 1000,
) -> tuple[Vector, bool]:
    """ACE's transformed response, and whether it settled."""
    g = standardised(y)
    for _ in range(max_iterations):
        g, before = standardised(smooth_on_y(explain(g))), g
        if np.std(g - before) < 1e-7:
            return g, True
    return g, False


def stabilised(g: Vector, fitted: Vector) -> Vector:
    """The integral of 1 / spread up to each g, with the spread learned from residuals.

    The log of the spread is a quadratic in the fitted value, level beyond their range.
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
    """AVAS's transformed response, and whether it settled."""
    g = standardised(y)
    for _ in range(max_iterations):
        g, before = standardised(stabilised(g, explain(g))), g
        if np.std(g - before) < 1e-5:
            return g, True
    return g, False
