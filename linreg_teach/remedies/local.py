"""Lowess, a curve made of straight lines that are each fitted locally (Chapter 23)."""

from collections.abc import Callable

import numpy as np

from linreg_teach._types import Vector


def taper(distance: Vector, radius: float, power: int) -> Vector:
    """Weights that fall from 1 at no distance to 0 at the radius.

    Power 3 gives the tricube and power 2 the bisquare. As in R, the nearest thousandth
    of the way counts in full and the furthest not at all.

    With u for the distance over the radius, the weight (1 - u^power)^power is level at
    u = 0, so that the nearest rows count almost alike. At u = 1 both it and its slope
    are zero, so the curve does not jump when a row enters or leaves the window.

    Explained in Chapter 23, "A line for every point". Run by `lt.lowess`, and by
    `lt.plots.residuals_vs_fitted` and the other plots that draw a smooth curve.
    """
    weights = (distance <= 0.001 * radius).astype(float)
    between = (distance > 0.001 * radius) & (distance <= 0.999 * radius)
    weights[between] = (1 - (distance[between] / radius) ** power) ** power
    return weights


def local_line(x: Vector, y: Vector, trust: Vector, x0: float, q: int) -> float:
    """The height at x0 of a weighted line through its q nearest neighbours.

    Put uᵢ = xᵢ - x₀, and let ū be their mean under weights that add up to 1. Write the
    line as a + c(u - ū). As Σwᵢ(uᵢ - ū) = 0, the normal equations separate: a is the
    weighted mean of y, and c = Σwᵢ(uᵢ - ū)(yᵢ - a)/Σwᵢ(uᵢ - ū)². At x₀ we have u = 0,
    so the height is a - cū.

    Proved in Chapter 23, "The local line". Run by `lt.lowess`, and by
    `lt.plots.residuals_vs_fitted` and the other plots that draw a smooth curve.
    """
    offset = x - x0
    distance = np.abs(offset)
    w = trust * taper(distance, np.partition(distance, q - 1)[q - 1], 3)
    if not w.any():  # no neighbour is trusted, so follow the nearest
        return y[distance.argmin()]
    w /= w.sum()
    centre, level = w @ offset, w @ y
    spread = w @ (offset - centre) ** 2
    if np.sqrt(spread) <= 0.001 * np.ptp(x):  # too bunched to give a slope
        return float(level)
    slope = (w * (offset - centre)) @ (y - level) / spread
    return level - slope * centre


def lowess_curve(
    x: Vector,
    y: Vector,
    grid: Vector,
    q: int,
    iterations: int,
    line: Callable[..., float] = local_line,
) -> tuple[Vector, Vector]:
    """The curve at an ascending grid, and the trust that it puts in each row.

    Each iteration fits again, with less trust in the rows that were missed by most.

    A local line is least squares, so one wild row drags every line whose window holds
    it. The median miss m is hardly affected by such rows, and the bisquare weight
    (1 - (e/6m)²)² gives none to a row that is missed by more than 6m. For normal errors
    that is about 4σ, so a good row is seldom rejected.

    Explained in Chapter 23, "Discounting outliers". Run by `lt.lowess`, and by
    `lt.plots.residuals_vs_fitted` and the other plots that draw a smooth curve.
    """
    trust: Vector = np.ones(len(x))
    curve = np.array([line(x, y, trust, x0, q) for x0 in grid])
    for _ in range(iterations):
        miss = np.abs(y - np.interp(x, grid, curve))
        radius = 6 * np.median(miss)
        if radius <= 1e-7 * miss.mean() + 1e-13 * np.ptp(y):  # most rows fit exactly
            break
        trust = taper(miss, radius, 2)
        curve = np.array([line(x, y, trust, x0, q) for x0 in grid])
    return curve, trust
