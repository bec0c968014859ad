"""The lasso's whole path, by least angle regression (LARS) (Chapter 12).

The lasso minimises ‖y - Zb‖²/(2n) + λ Σ|bⱼ|, where the columns of Z have mean square 1
and λ is the penalty. The pull on column j is gⱼ = Zⱼ'(y - Zb)/n, the rate at which
raising bⱼ would lower the first term. The charge resists at the rate λ. So b is a
solution just when every column with a slope has the pull λ sign(bⱼ), and no other has a
pull above λ in size.

The path starts from b = 0, where λ is the largest |gⱼ|, and lowers λ while keeping
those conditions true. A is the set of active columns, whose slopes are moving, and v
holds the signs of their pulls. The slopes move in a straight line until A changes, and
such a point is a corner. In the code g is `pull`, v is `signs`, r is `rate`, and δ, the
fall in λ, is `fall`.
"""

from collections.abc import Iterator

import numpy as np

from linreg_teach._types import Matrix, Vector
from linreg_teach.selection.active_set import ActiveSet

_TIE = 1e-12  # relative differences below this are rounding
_STEPS_PER_COLUMN = 50  # far more than a path takes, unless rounding makes it circle
# These are arrays, or numpy would make them so again at every corner.
_SLOWEST = np.array(1e-10)  # a gap that closes more slowly than this is standing still
_ZERO, _NEVER = np.array(0.0), np.array(np.inf)


def corners(
    Z: Matrix, y: Vector, lasso: bool = True, smallest: float = 0.0
) -> Iterator[tuple[float, Vector]]:
    """The penalty and the slopes at each corner of the path, down to `smallest`.

    With `lasso=False` no column ever leaves, which is plain least angle regression.

    A solution has the pulls λv on A, and none larger elsewhere. Adding δd to the slopes
    in A takes δr from the pulls, where r = Z'Z_A d/n. Choose d = n(Z_A'Z_A)⁻¹v. Then r
    is v on A, the pulls there become (λ - δ)v, and we have the solution at λ - δ. That
    lasts until another pull reaches ±(λ - δ), at δ = (λ ∓ gⱼ)/(1 ∓ rⱼ), and its column
    joins, or until a slope reaches zero, at δ = -bⱼ/dⱼ, and its column leaves.

    Proved in Chapter 12, "The lasso's optimality conditions". Proved in Chapter 12,
    "The path is made of straight pieces". Run by `lt.lasso`, `lt.lasso_path` and
    `lt.lars`.
    """
    b, pull = np.zeros(Z.shape[1]), Z.T @ y / len(y)
    penalty, active = float(np.abs(pull).max()), ActiveSet(Z)
    tie = _TIE * penalty
    yield penalty, b.copy()
    for _ in range(_STEPS_PER_COLUMN * min(Z.shape)):
        d, rate = active.direction()
        A, signs = active.columns, active.signs
        # How far the penalty can fall before each column must join or leave.
        side = np.sign(pull - penalty * rate)  # which of ±λ each pull would reach
        gap, speed = penalty - side * pull, 1.0 - side * rate
        speed[active.closed] = 0.0
        if lasso:
            gap[A], speed[A] = signs * b[A], -signs * d
        wait = _time_to_close(gap, speed)
        soonest = wait[wait.argmin()]
        j = int((wait <= soonest + tie).argmax())  # in a tie, the first column
        last = wait[j] >= penalty - smallest - 100 * tie
        fall = max(penalty - smallest, 0) if last else wait[j]
        b[A] += fall * d
        pull -= fall * rate
        penalty -= fall
        if leaves := not last and active.closed[j]:
            b[j] = 0
        if fall > tie:
            yield smallest if last else penalty, np.where(abs(b) > tie, b, 0.0)
        if last:
            return
        if leaves:
            active.remove(j)
        else:
            active.add(j, np.sign(pull[j]))


def _time_to_close(gap: Vector, speed: Vector) -> Vector:
    """When a gap that shrinks at this speed is gone: never, if it does not shrink."""
    time = np.maximum(gap, _ZERO) / np.maximum(speed, _SLOWEST)
    np.putmask(time, speed <= _SLOWEST, _NEVER)
    return time


def between_corners(at: Vector, slopes: Matrix, penalties: Vector) -> Matrix:
    """The slopes at any penalties, from those at the corners, whose penalties fall.

    From one corner to the next the slopes are b + δd, where δ is the fall in the
    penalty and d is fixed. So a penalty that lies some share of the way between two
    corners has the slopes that lie the same share of the way, and interpolation is
    exact. Above the first corner the slopes stay at zero.

    Proved in Chapter 12, "The path is made of straight pieces". Run by `lt.lasso` and
    `lt.lasso_path`.
    """
    place = np.interp(-penalties, -at, np.arange(len(at)))
    before, share = place.astype(int), (place % 1)[:, None]
    after = np.minimum(before + 1, len(at) - 1)
    return (1 - share) * slopes[before] + share * slopes[after]
