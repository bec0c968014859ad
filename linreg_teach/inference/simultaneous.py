"""Simultaneous intervals: Bonferroni, Scheffé, the confidence ellipse (Chapter 7)."""

import numpy as np
from scipy import stats

from linreg_teach._types import Matrix, Vector
from linreg_teach.inference.coefficients import t_multiplier


def bonferroni_multiplier(level: float, df: int, g: int) -> float:
    """Bonferroni's multiplier, for g intervals that were chosen beforehand.

    The chance that any of g intervals fails is at most the sum of their g chances of
    failing, however they depend on each other. So let each fail with probability
    (1 - level)/g, and all will hold together with probability at least `level`.

    Proved in Chapter 7, "Bonferroni's method". Run by `lt.confint` and `lt.predict`
    with adjust="bonferroni".
    """
    return t_multiplier(1 - (1 - level) / g, df)


def scheffe_multiplier(level: float, df: int, q: int) -> float:
    """Scheffé's multiplier, for all combinations of q estimates, even if chosen later.

    Let the estimates have errors u, with covariance matrix σ²V. By Cauchy–Schwarz the
    squared t ratio (a'u)²/(s²a'Va) of any combination is at most u'V⁻¹u/s², and
    a = V⁻¹u attains that. This maximum is q times an F variable on q and df degrees of
    freedom. So all the intervals hold just when that F is below its quantile.

    Proved in Chapter 7, "Scheffé's method". Run by `lt.confidence_ellipse`, and by
    `lt.confint` and `lt.predict` with adjust="scheffe".
    """
    return float(np.sqrt(q * stats.f.isf(1 - level, q, df)))


def ellipse(centre: Vector, Z: Matrix, radius: float, points: int) -> Matrix:
    """The ellipse of points c with (c - centre)' (ZZ')⁻¹ (c - centre) = radius².

    Write ZZ' = R'R, and put c = centre + R'w. Then the left side is
    w'R(R'R)⁻¹R'w = w'w, so c is on the ellipse just when w is on the circle of that
    radius. Each point is stored as a row, and so R'w appears as w'R.

    Proved in Chapter 7, "Confidence ellipsoid". Run by `lt.confidence_ellipse`.
    """
    angle = np.linspace(0, 2 * np.pi, points)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    R = np.linalg.qr(Z.T, mode="r")  # ZZ' = R'R, so R' stretches a circle to shape
    return centre + radius * circle @ R
