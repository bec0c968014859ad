"""Chapter 25: QR that takes the longest column first, and so shows the rank."""

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._errors import require_probability
from linreg_teach._types import Matrix, Positions
from linreg_teach.computation.reflections import reflect


def pivoted_qr(X: Matrix) -> tuple[Matrix, Positions]:
    """R and an order of the columns, with X[:, order] = QR."""
    A = working_copy(X)
    order = np.arange(A.shape[1])
    for j in range(min(A.shape)):
        longest = j + int(np.argmax(np.linalg.norm(A[j:, j:], axis=0)))
        A[:, [j, longest]] = A[:, [longest, j]]
        order[[j, longest]] = order[[longest, j]]
        reflect(A, j)
    return A[: min(A.shape)].copy(), order


def numerical_rank(R: Matrix, tolerance: float = 1e-12) -> int:
    """How many diagonal entries of a pivoted R exceed `tolerance` times the first."""
    require_probability("tolerance", tolerance)
    lengths = np.abs(np.diag(working_copy(R)))
    return int(np.sum(lengths > tolerance * lengths[0]))
