"""Matrix square roots, partitioned inverses and quadratic forms (Appendix A)."""

import numpy as np

from linreg_teach._arrays import require_blocks, require_symmetric
from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Vector

# Relative to the largest eigenvalue, a discrepancy this small is rounding.
_ROUNDING = 1e-10
# An inverse that magnifies rounding by this much has hardly a digit left.
_LOST_TO_ROUNDING = 1e14


def symmetric_root(A: Matrix) -> Matrix:
    """The positive semidefinite matrix whose square is A.

    By the spectral theorem A = VΛV', with V'V = I and eigenvalues on the diagonal of Λ
    that are not negative. Let D hold their roots. Then VDV' is positive semidefinite,
    and its square is VD(V'V)DV' = VΛV' = A.

    Proved in Appendix A, "Square roots". No call runs it: `lt.gls` whitens with a
    Cholesky factor, which serves as well as a symmetric root and costs less.
    """
    require_symmetric(A, "A")
    eigenvalues, V = np.linalg.eigh(A)  # smallest first
    if eigenvalues[0] < -_ROUNDING * eigenvalues[-1]:
        raise RegressionError(
            f"A has the negative eigenvalue {eigenvalues[0]:.3g}, "
            "so it has no symmetric square root."
        )
    roots = np.sqrt(np.maximum(eigenvalues, 0))  # a zero may have been rounded below 0
    return V @ np.diag(roots) @ V.T


def partitioned_inverse(A: Matrix, B: Matrix, D: Matrix) -> Matrix:
    """The inverse of the symmetric matrix [[A, B], [B', D]], from two smaller ones.

    Call the matrix M, and put G = A⁻¹B and E = [[I, -G], [0, I]]. Multiplying out shows
    that E'ME has the diagonal blocks A and S = D - B'G, the Schur complement, and zeros
    elsewhere. So M⁻¹ = E diag(A⁻¹, S⁻¹) E', which multiplies out to the four blocks.

    Proved in Appendix A, "Partitioned inverse and determinant". No call runs it, since
    a fit works from a triangle and never has X'X to invert: the formula serves the
    proofs.
    """
    require_blocks(A, B, D)
    A_inv = _inverse(A, "The block A", source=A)
    G = A_inv @ B
    S_inv = _inverse(D - B.T @ G, "The Schur complement of A", source=D)
    return np.block(
        [
            [A_inv + G @ S_inv @ G.T, -G @ S_inv],
            [-S_inv @ G.T, S_inv],
        ]
    )


def quadratic_form_mean(A: Matrix, mean: Vector, cov: Matrix) -> float:
    """The mean of y'Ay, for any random vector y with this mean and covariance.

    A number is its own trace, so y'Ay = tr(Ayy'). The trace is a sum, so the mean
    passes inside it, and yy' has the mean Σ + μμ' if y has mean μ and covariance Σ.
    That leaves tr(AΣ) + tr(Aμμ'), and the second term is μ'Aμ.

    Proved in Appendix A, "Mean of a quadratic form". No call runs it, since it needs
    the true mean and covariance: it serves proofs and simulation.
    """
    return float(np.trace(A @ cov) + mean @ A @ mean)


def _inverse(A: Matrix, name: str, source: Matrix) -> Matrix:
    """The inverse of A, unless rounding in `source` could account for all of it."""
    singular = RegressionError(f"{name} is singular, so it has no inverse.")
    try:
        inverse = np.linalg.inv(A)
    except np.linalg.LinAlgError:
        raise singular from None
    if np.sum(np.abs(inverse * source)) > _LOST_TO_ROUNDING:  # the units cancel
        raise singular
    return inverse
