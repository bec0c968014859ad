"""The whole lasso path, followed exactly from corner to corner (Chapter 12)."""

from collections.abc import Iterator

import numpy as np

from linreg_teach._types import Matrix, Vector
from linreg_teach.selection.active_set import ActiveSet

_TIE = 1e-12  # relative differences below this are rounding
_SLOWEST = 1e-10  # a gap that closes more slowly than this is standing still
_STEPS_PER_COLUMN = 50  # far more than a path takes, unless rounding makes it circle


def corners(
    Z: Matrix, y: Vector, lasso: bool = True, smallest: float = 0.0
) -> Iterator[tuple[float, Vector]]:
    """The penalty and the slopes at each corner of the path, down to `smallest`."""
    b, pull = np.zeros(Z.shape[1]), Z.T @ y / len(y)
    penalty, active = float(np.abs(pull).max()), ActiveSet(Z)
    tie = _TIE * penalty
    yield penalty, b.copy()
    for _ in range(_STEPS_PER_COLUMN * min(Z.shape)):
        d, rate = active.direction()
        A, signs = active.columns, active.signs
        # How far the penalty can fall before each column must join or leave.
        wait = np.minimum(
            _time_to_close(penalty - pull, 1 - rate),
            _time_to_close(penalty + pull, 1 + rate),
        )
        wait[active.closed] = np.inf
        if lasso:
            wait[A] = _time_to_close(signs * b[A], -signs * d)
        j = int((wait <= wait.min() + tie).argmax())  # in a tie, the first column
        last = wait[j] >= penalty - smallest - 100 * tie
        fall = max(penalty - smallest, 0) if last else wait[j]
        b[A] += fall * d
        pull -= fall * rate
        penalty -= fall
        if leaves := not last and j in A:
            b[j] = 0
        if fall > tie:
            yield smallest if last else penalty, np.where(abs(b) > tie, b, 0)
        if last:
            return
        if leaves:
            active.remove(j)
        else:
            active.add(j, np.sign(pull[j]))


def _time_to_close(gap: Vector, speed: Vector) -> Vector:
    """When a gap that shrinks at this speed is gone: never, if it does not shrink."""
    time = np.maximum(gap, 0) / np.maximum(speed, _SLOWEST)
    time[speed <= _SLOWEST] = np.inf
    return time


def between_corners(at: Vector, slopes: Matrix, penalties: Vector) -> Matrix:
    """The slopes at any penalties, from those at the corners, whose penalties fall."""
    place = np.interp(-penalties, -at, np.arange(len(at)))
    before, share = place.astype(int), (place % 1)[:, None]
    after = np.minimum(before + 1, len(at) - 1)
    return (1 - share) * slopes[before] + share * slopes[after]
