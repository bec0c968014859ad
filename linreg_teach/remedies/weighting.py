"""Weighted least squares (WLS), and estimating the variances for it (Chapter 19)."""

import numpy as np

from linreg_teach._types import Matrix, Positions, Vector


def weighted_least_squares(X: Matrix, y: Vector, weights: Vector) -> Vector:
    """The c that minimises Σ w (y - Xc)²: least squares on rows multiplied by √w.

    If row i has the error variance σ²/wᵢ, multiplying the whole row by √wᵢ keeps β and
    makes the variance σ². The new rows meet the Gauss–Markov assumptions, so least
    squares is best for them, and their sum of squares is Σwᵢ(yᵢ - xᵢ'c)².

    Proved in Chapter 19, "Weighted least squares". No call runs it: `lt.lm` with
    weights= runs `least_squares`, which scales the rows in the same way, and also
    centres the columns and finds the aliased ones.
    """
    root = np.sqrt(weights)
    return np.linalg.lstsq(root[:, None] * X, root * y, rcond=None)[0]


def modelled_variances(Z: Matrix, e: Vector, method: str, Z_new: Matrix) -> Vector:
    """Regress the size of the residuals on Z, and predict variances at Z_new.

    The size is |e| for "sd", e² for "variance" and log e² for "log". The first two
    can predict a size below zero, and then the result is negative.

    A residual is close to its error. If the errors differ only in scale, then |eᵢ| is a
    rough estimate of a multiple of σᵢ, eᵢ² of σᵢ², and log eᵢ² of log σᵢ² plus a
    constant. A regression smooths these, and squaring or taking the exponential returns
    to a variance. The common factor that is left does not matter to weights.

    Explained in Chapter 19, "Estimating the weights". Run by `lt.feasible_wls`.
    """

    def predicted(size: Vector) -> Vector:
        return Z_new @ np.linalg.lstsq(Z, size, rcond=None)[0]

    if method == "sd":
        sd = predicted(np.abs(e))
        return np.sign(sd) * sd**2
    if method == "variance":
        return predicted(e**2)
    return np.exp(predicted(np.log(e**2)))


def replicate_variances(e: Vector, group: Positions) -> Vector:
    """For each row, the sample variance of its group. Groups are numbered from 0.

    Replicates share their fitted value, so their residuals differ from the group's mean
    just as their errors do, even if the model for the mean is wrong. For m of them, the
    squares of those differences have the expected sum (m - 1)σᵢ², so we divide by
    m - 1.

    Explained in Chapter 19, "Weights from replicates". Run by `lt.feasible_wls` with
    method="replicates".

    >>> replicate_variances(np.array([1.0, 3, 0, 4]), np.array([0, 0, 1, 1]))
    array([2., 2., 8., 8.])
    """
    sizes = np.bincount(group)
    deviations = e - (np.bincount(group, e) / sizes)[group]
    return (np.bincount(group, deviations**2) / (sizes - 1))[group]
