"""What floating point can hold: the sizes of values, and the digits of float32."""

from collections.abc import Sequence

import numpy as np

from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix
from linreg_teach.computation.rank import first_dependent
from linreg_teach.computation.solve import Solution

# Sums of squares of anything larger would overflow, and of anything smaller vanish.
LARGEST, SMALLEST = 1e150, 1e-150
_SINGLE_ERROR = float(np.finfo(np.float32).eps)


def require_squarable(X: Matrix, names: Sequence[str]) -> None:
    """Refuse a column whose values are all too small to square, but not all zero."""
    # The first row clears nearly every column, so that the others need not be read.
    for j in np.flatnonzero(abs(X[0]) < SMALLEST).tolist():
        if 0 < (size := abs(X[:, j]).max()) < SMALLEST:
            raise RegressionError(
                f"{names[j]} is too small to compute with: its largest value is "
                f"{size:.3g} in size, and squares underflow below {SMALLEST:g}. "
                "Change its units."
            )


def dependent_in_single(solution: Solution, single: Sequence[int]) -> int | None:
    """The first kept column that the earlier ones reproduce to within float32's digits.

    `single` are the columns that were stored as float32.
    """
    kept, R = solution.kept, solution.R
    rounded = np.isin(kept, single)
    if not rounded.any():
        return None
    # With an intercept, R[0, 0] is the length of a column of ones.
    lengths = np.hypot(np.linalg.norm(R, axis=0), solution.x_centre[kept] * R[0, 0])
    first = first_dependent(R, _SINGLE_ERROR * lengths * rounded)
    return int(kept[first]) if first < len(kept) else None
