"""QR factorisation of a tall matrix, a block of rows at a time (Chapter 27)."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.linalg import lapack

from linreg_teach._types import Matrix

# Few enough rows to stay in the processor's cache, which is what makes blocks fast.
_BLOCK_ROWS = 1024


def row_blocks(n: int) -> Iterator[slice]:
    """Consecutive slices that cover n rows.

    Z'Z is a sum with one term for each row, so the rows may be taken in any groups. A
    block is kept small enough to stay in the processor's cache while it is worked on,
    and no copy of the whole matrix is needed.

    Proved in Chapter 27, "QR by blocks". Run by `lt.lm` and every other least-squares
    fit.
    """
    return (slice(start, start + _BLOCK_ROWS) for start in range(0, n, _BLOCK_ROWS))


def triangular_factor(blocks: Iterable[Matrix], width: int) -> Matrix:
    """R of the QR decomposition of the blocks stacked up. Q is never formed.

    A triangle of Z is any upper triangular R with R'R = Z'Z. If R is one for the rows
    so far, then R on top of a new block B has the products R'R + B'B, which are those
    of all the rows. Reflections make that stack triangular and leave its products
    alone. With no rows yet, R is zero.

    Proved in Chapter 27, "QR by blocks". Run by `lt.lm`, `lt.lm_chunks` and every other
    least-squares fit.
    """
    R = np.zeros((width, width), order="F")
    panel = min(width, 8 + width // 50)  # how many columns LAPACK reflects at once
    for block in blocks:
        # The rows so far matter only through R, so factor R on top of the new block.
        R = lapack.dtpqrt(0, panel, R, block, overwrite_a=True)[0]
    return R
