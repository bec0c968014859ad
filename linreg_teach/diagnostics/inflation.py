"""Collinearity: variance inflation factors (VIF) and condition indices (Chapter 17).

Z has independent columns of length 1, usually the centred predictors. Only Z'Z matters,
so the small triangular factor of Z may be given in its place.
"""

from collections.abc import Sequence

import numpy as np

from linreg_teach._types import Matrix, Positions, Vector


def variance_inflation(Z: Matrix) -> Vector:
    """The variance inflation factors: the diagonal of (Z'Z)⁻¹.

    The slope on column j is u'y/u'u, where u is what the other columns leave of it, so
    its variance is σ²/u'u. The column has length 1, so u'u = 1 - Rⱼ², and the variance
    is σ² times the VIF. It is also σ² times entry j on the diagonal of (Z'Z)⁻¹. When
    Z = QR that inverse is R⁻¹R⁻¹', whose diagonal holds the squared lengths of the rows
    of R⁻¹.

    Proved in Chapter 17, "Variance inflation". No call runs it: `lt.vif` runs
    `log_generalised_inflation`, which gives the same number for one column and also
    serves a term of several.
    """
    R_inverse = np.linalg.inv(np.linalg.qr(Z, mode="r"))
    return np.sum(R_inverse**2, axis=1)


def principal_axes(Z: Matrix) -> tuple[Vector, Matrix]:
    """The eigenvalues of Z'Z, largest first, and its eigenvectors as columns.

    The singular value decomposition is Z = UDV', with orthonormal columns in U and V.
    So Z'Z = VD²V': the columns of V are its eigenvectors, and the squared singular
    values are its eigenvalues. Each is the squared length of Zv, so a small one marks a
    combination v of the columns that nearly vanishes.

    Proved in Chapter 17, "Variance along the axes". Proved in Chapter 25, "Singular
    value decomposition". Run by `lt.collinearity`.
    """
    # Forming Z'Z would drown the small eigenvalues, which are the ones we want.
    _, lengths, V_transposed = np.linalg.svd(Z, full_matrices=False)
    return lengths**2, V_transposed.T


def condition_indices(eigenvalues: Vector) -> Vector:
    """How many times wider the data are along their widest axis than along each.

    Along an axis v with eigenvalue λ the rows have the coordinates Zv, whose squared
    length is v'Z'Zv = λ. So the data's width along that axis is proportional to √λ, and
    the ratio of two widths is the root of the ratio of their eigenvalues.

    Proved in Chapter 17, "Variance along the axes". Run by `lt.collinearity`.
    """
    return np.sqrt(eigenvalues.max() / eigenvalues)


def variance_proportions(eigenvalues: Vector, V: Matrix) -> Matrix:
    """Row l, column j: the share of coefficient j's variance that is due to axis l.

    The coefficients have covariance matrix σ²(Z'Z)⁻¹, and that inverse is Σvv'/λ,
    summed over the axes v and their eigenvalues λ. Entry j of its diagonal is therefore
    Σvⱼ²/λ, with one part for each axis and none negative. Divide each part by the
    total.

    Proved in Chapter 17, "Variance along the axes". Run by `lt.collinearity`.
    """
    parts = V.T**2 / eigenvalues[:, None]
    return parts / parts.sum(axis=0)


def log_volume(A: Matrix) -> float:
    """The log of √det(A'A), the volume of the box whose edges are A's columns.

    If A = QR then A'A = R'R, whose determinant is the square of that of R. A triangle's
    determinant is the product of its diagonal. Each entry there is, but for its sign,
    the height of one edge above the span of those before it. Adding their logarithms
    avoids a product that could overflow or vanish.

    Explained in Chapter 17, "Terms with several columns". Run by `lt.vif`.
    """
    return float(np.log(abs(np.diag(np.linalg.qr(A, mode="r")))).sum())


def log_generalised_inflation(Z: Matrix, terms: Sequence[Positions]) -> Vector:
    """The log of the generalised VIF of each set of columns.

    A term's coefficients have covariance matrix σ²C, where C is its block of (Z'Z)⁻¹.
    Were it orthogonal to the other columns they would have σ²B⁻¹, where B is its block
    of Z'Z. The ratio of the determinants is det B det C. With Z = QR, B holds the inner
    products of the term's columns of R, and C those of its rows of R⁻¹, so each
    determinant is a squared volume.

    Proved in Chapter 17, "The generalised VIF". Run by `lt.vif`.
    """
    R = np.asarray(np.linalg.qr(Z, mode="r"))
    R_inverse = np.linalg.inv(R)
    halves = [log_volume(R[:, own]) + log_volume(R_inverse[own].T) for own in terms]
    return 2 * np.array(halves)
