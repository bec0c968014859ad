"""Ridge and principal components regression (PCR), one axis at a time (Chapter 21).

Z holds the predictors, centred and of length 1, and y is centred. Both methods keep a
share f of the least-squares slope along each axis of Z, and differ only in the shares.
"""

from typing import NamedTuple

import numpy as np

from linreg_teach._types import Matrix, Positions, Vector


class Components(NamedTuple):
    """Z = Q diag(√eigenvalues) V', with the widest axis first."""

    Q: Matrix  # the principal components, scaled to length 1
    eigenvalues: Vector  # of Z'Z; all are positive
    V: Matrix  # the axes, as columns


def decompose(Z: Matrix, noise: float | Vector = 1e-13) -> Components:
    """The thin SVD of Z, less the axes that are no wider than its columns' rounding.

    If Z = QDV', then Z'Z = VD²V'. So the columns of V are the axes and the squared
    singular values are the eigenvalues, found without forming Z'Z and losing the small
    ones to rounding. An error of length noiseⱼ in each column j can move Zv by as much
    as Σ noiseⱼ|vⱼ|, and an axis v that is no wider than that may be nothing else.

    Proved in Chapter 21, "The ridge estimate". Proved in Chapter 25, "Singular value
    decomposition". Run by `lt.ridge`, `lt.ridge_path` and `lt.pcr`.
    """
    Q, widths, V_transposed = np.linalg.svd(Z, full_matrices=False)
    real = widths > np.sum(noise * abs(V_transposed), axis=1)
    return Components(Q[:, real], widths[real] ** 2, V_transposed[real].T)


def ridge_shares(eigenvalues: Vector, k: float | Vector) -> Matrix:
    """The share that ridge keeps along each axis; a row for each k, if there are many.

    Setting the gradient of ‖y - Zc‖² + k‖c‖² to zero gives (Z'Z + kI)c = Z'y. Along an
    axis with eigenvalue λ, this divides the coordinate of Z'y by λ + k, where least
    squares divides it by λ. So ridge keeps the share λ/(λ + k).

    Proved in Chapter 21, "The ridge estimate". Run by `lt.ridge` and `lt.ridge_path`.

    >>> ridge_shares(np.array([3.0, 1.0]), 1.0).tolist()
    [0.75, 0.5]
    """
    return eigenvalues / np.add.outer(k, eigenvalues)


def component_shares(eigenvalues: Vector, m: int | Positions) -> Matrix:
    """All of the m widest axes and none of the rest; a row for each m, if many.

    The components are orthogonal, so each has the same least-squares slope whichever
    others are present. Regressing on the first m therefore keeps those m slopes whole,
    and sets the rest to zero.

    Proved in Chapter 21, "Principal components regression". Run by `lt.pcr`.
    """
    return np.greater.outer(m, np.arange(len(eigenvalues))).astype(float)


def filtered_slopes(axes: Components, y: Vector, f: Matrix) -> Matrix:
    """The slopes on Z that keep the shares f. Each row of f gives a row of slopes.

    An axis v has Zv = q√λ, where q is its column of Q. These components are orthogonal,
    so least squares finds the slope along each separately, as a = q'y/√λ. Keeping the
    share f of each, and turning back to the columns of Z, gives the sum of f a v over
    the axes.

    Proved in Chapter 21, "The ridge estimate". Run by `lt.ridge`, `lt.ridge_path` and
    `lt.pcr`.
    """
    least_squares = y @ axes.Q / np.sqrt(axes.eigenvalues)  # a slope along each axis
    return (f * least_squares) @ axes.V.T


def filtered_inflation(axes: Components, f: Matrix) -> Matrix:
    """The variance of each slope in units of σ², which is its VIF when all f are 1.

    The slopes a = q'y/√λ along the axes are uncorrelated, with variances σ²/λ, because
    the q are orthonormal. Slope j is the sum of f a vⱼ over the axes, so its variance
    is σ² times the sum of f²vⱼ²/λ.

    Proved in Chapter 21, "Bias and variance of shrunken slopes". Run by `lt.ridge`,
    `lt.ridge_path` and `lt.pcr`.
    """
    return (f**2 / axes.eigenvalues) @ axes.V.T**2


def error_parts(
    axes: Components, f: Matrix, gamma: Vector, sigma: float
) -> tuple[Vector, Vector]:
    """The squared bias and the variance, each summed over slopes whose truth is γ.

    Along an axis v, the least-squares slope has the mean v'γ and the variance σ²/λ.
    Keeping the share f makes them f v'γ and σ²f²/λ. The means, turned back to the
    columns of Z, less γ, are the bias. The axes are orthonormal, so the variances add
    up to the same total along the axes as over the slopes.

    Proved in Chapter 21, "Bias and variance of shrunken slopes". No call runs it, since
    it needs the true γ and σ: it serves simulation and planning.
    """
    bias = (f * (gamma @ axes.V)) @ axes.V.T - gamma
    return np.sum(bias**2, axis=-1), sigma**2 * np.sum(f**2 / axes.eigenvalues, axis=-1)


def posterior_variances(axes: Components, sigma: float, tau: float) -> Vector:
    """What is left of each slope's prior variance τ² once the responses are seen.

    With the prior N(0, τ²I), the posterior covariance is σ²(Z'Z + kI)⁻¹ for k = σ²/τ².
    Along an axis that is σ²/(λ + k) = τ²(1 - f), and in a direction with no axis it is
    still τ². So the matrix is τ²(I - V diag(f) V'), and we want its diagonal.

    Proved in Chapter 21, "The Bayesian reading". No call runs it, since it needs σ and
    the prior's τ, and a ridge fit is given only a penalty.
    """
    f = ridge_shares(axes.eigenvalues, sigma**2 / tau**2)
    return tau**2 * (1 - axes.V**2 @ f)


def filtered_sse(axes: Components, y: Vector, f: Matrix) -> Vector:
    """The SSE of least squares, plus what is given up along each axis.

    The fitted values are the sum of f(q'y)q over the axes. So the residuals are those
    of least squares, plus (1 - f)(q'y)q for each axis. All these pieces are orthogonal,
    and by Pythagoras their squared lengths add.

    Proved in Chapter 21, "The ridge estimate". Run by `lt.ridge` and `lt.ridge_path`.
    """
    along = y @ axes.Q
    return np.sum((y - axes.Q @ along) ** 2) + (1 - f) ** 2 @ along**2


def ridge_press(
    axes: Components, y: Vector, penalties: Vector, h_mean: float | Vector
) -> Vector:
    """PRESS at each positive penalty. `h_mean` is the intercept's leverage, 1/n.

    Let the fit without row i miss yᵢ by d. Replacing yᵢ by that prediction makes the
    fit to all rows the same fit, and lowers the ith fitted value by hᵢd, where
    hᵢ = 1/n + Σfqᵢ² over the axes. So d = eᵢ/(1 - hᵢ), as for least squares. Each axis
    loses the share 1 - f = k/(λ + k), which adds (1 - f)(q'y)qᵢ to the eᵢ of least
    squares, and (1 - f)qᵢ² to its 1 - hᵢ.

    Proved in Chapter 21, "Scoring a ridge fit". Run by `lt.ridge_path`, and by
    `lt.ridge` with penalty="press".
    """
    Q, eigenvalues, _ = axes
    along, squares = y @ Q, Q**2
    # Start from least squares and add to it, so that a small k is not lost in 1 - h.
    e, room = y - Q @ along, 1 - h_mean - squares.sum(axis=1)
    fitted_exactly = room < 1e-12
    e[fitted_exactly] = room[fitted_exactly] = 0
    press = []
    for k in penalties:
        lost = k / (eigenvalues + k)
        press.append(np.sum(((e + Q @ (lost * along)) / (room + squares @ lost)) ** 2))
    return np.array(press)
