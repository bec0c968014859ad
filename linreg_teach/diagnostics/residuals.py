"""Leverages, and studentized, deleted and R-student residuals (Chapter 14).

e holds the residuals, and h the leverages.
"""

import numpy as np

from linreg_teach._types import Matrix, Vector


def leverages(Q: Matrix) -> Vector:
    """The leverages: the diagonal of H = QQ', without forming H.

    If X = QR, with orthonormal columns in Q, then X'X = R'R, and every R cancels from
    H = X(X'X)⁻¹X' to leave QQ'. Entry i on its diagonal is the inner product of row i
    of Q with itself, so the n by n matrix is never needed.

    Proved in Chapter 2, "The hat matrix". Explained in Chapter 14, "Five kinds of
    residual". Run by `lt.influence`, and by every other call that needs the leverages
    of the fitted rows.
    """
    return np.einsum("ij,ij->i", Q, Q)


def semistudentized(e: Vector, s: float) -> Vector:
    """The semistudentized residuals: e in units of the errors' standard deviation.

    A residual is in the units of y, so its size alone says nothing. It stands in for an
    error, whose standard deviation σ is estimated by s, and dividing by s removes the
    units. This ignores the fact that a residual varies less than its error does.

    Explained in Chapter 14, "Five kinds of residual". Run by `lt.influence`.
    """
    return e / s


def studentized(e: Vector, h: Vector, s: float) -> Vector:
    """The studentized residuals: each in units of its own standard deviation.

    The residuals are e = (I - H)ε, and I - H is symmetric and idempotent, so their
    covariance matrix is σ²(I - H). Thus eᵢ has standard deviation σ√(1 - hᵢ), which is
    least where the leverage is greatest. Divide by that, with s in the place of σ.

    Proved in Chapter 3, "Mean and covariance of the residuals". Explained in
    Chapter 14, "Five kinds of residual". Run by `lt.influence` and `lt.qq_envelope`.
    """
    return e / (s * np.sqrt(1 - h))


def deleted(e: Vector, h: Vector) -> Vector:
    """How far each row lies from the fit to all the other rows.

    Let row i lie dᵢ above the fit to the others, and lower yᵢ by that much. The row is
    then on that fit and pulls neither way, so its residual in the fit to all the rows
    is zero. But lowering yᵢ by dᵢ lowers its fitted value by hᵢdᵢ, and so its residual
    by (1 - hᵢ)dᵢ. Hence eᵢ = (1 - hᵢ)dᵢ.

    Proved in Chapter 14, "Deleted residuals". Run by `lt.influence`, `lt.dfbetas` and
    `lt.outlier_test`.
    """
    return e / (1 - h)


def deleted_sse(e: Vector, h: Vector) -> Vector:
    """The SSE of the fit to all the other rows.

    Lower yᵢ by the deleted residual dᵢ = eᵢ/(1 - hᵢ). The row then lies on the fit to
    the others, so the SSE of all the rows is the one that we want. The residuals have
    become e less dᵢ times column i of I - H, whose squared length is 1 - hᵢ and whose
    inner product with e is eᵢ. So that SSE is e'e - 2dᵢeᵢ + dᵢ²(1 - hᵢ) = e'e - dᵢeᵢ.

    Proved in Chapter 14, "Deleted residuals". Run by `lt.influence`, `lt.dfbetas` and
    `lt.outlier_test`.
    """
    return e @ e - e**2 / (1 - h)


def rstudent(e: Vector, h: Vector, s_deleted: Vector) -> Vector:
    """R-student: each residual studentized by an s that its row has not inflated.

    The deleted residual eᵢ/(1 - hᵢ) has variance σ²/(1 - hᵢ). Divide it by its standard
    deviation, with σ estimated from the other rows. Under normal errors that estimate
    is independent of both yᵢ and the other rows' coefficients, and so of the deleted
    residual. The ratio is therefore t on n - p - 1 degrees of freedom.

    Proved in Chapter 14, "The distribution of R-student". Run by `lt.influence` and
    `lt.outlier_test`.
    """
    return e / (s_deleted * np.sqrt(1 - h))
