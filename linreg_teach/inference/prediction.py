"""Standard errors for a mean response and a prediction interval (Chapter 7)."""

import numpy as np

from linreg_teach._types import Matrix, Vector


def new_leverage(Z: Matrix) -> Vector:
    """The leverage x'(X'X)⁻¹x of each new row x', given x'R⁻¹ as a row of Z.

    If X = QR then X'X = R'R, because Q'Q = I. So x'(X'X)⁻¹x = (x'R⁻¹)(x'R⁻¹)', the
    squared length of that row of Z. For a fitted row x'R⁻¹ is its row of Q, and this is
    its ordinary leverage.

    Proved in Chapter 7, "Interval for a mean response". Run by `lt.predict` and
    `lt.extrapolation`.
    """
    return np.sum(Z**2, axis=1)


def mean_se(leverage: Vector, s: float) -> Vector:
    """The standard error of the estimated mean response.

    The mean at a row x' is estimated by x'b, and b has covariance matrix σ²(X'X)⁻¹. So
    the estimate has variance σ²x'(X'X)⁻¹x, which is σ² times the row's leverage. Put s
    in the place of σ, and take the root.

    Proved in Chapter 7, "Interval for a mean response". Run by `lt.predict`.
    """
    return s * np.sqrt(leverage)


def prediction_se(
    se: Vector, s: float, m: int = 1, weight: Vector | float = 1
) -> Vector:
    """The standard error in predicting the mean of m new cases at the same x.

    The prediction misses by the new cases' average error, less the error in x'b. The
    first comes from the new rows and the second from the old, so they are independent
    and their variances add. A case of weight w has variance σ²/w, and the mean of m
    such cases has σ²/(mw). The variance of x'b is estimated by se².

    Proved in Chapter 7, "Prediction interval". Run by `lt.predict` with
    interval="prediction".
    """
    return np.sqrt(se**2 + s**2 / (m * weight))
