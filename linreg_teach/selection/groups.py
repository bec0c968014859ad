"""The group lasso, which keeps or drops the columns of a term together (Chapter 12).

`group` numbers the columns of Q from 0. Within a group they are orthogonal, with mean
square 1, and the penalty on its m slopes is penalty * sqrt(m) * their length.
"""

from collections.abc import Iterator

import numpy as np

from linreg_teach._types import Matrix, Positions, Vector

_TOLERANCE = 1e-10  # of the root mean square of y
_MOST_STEPS = 10_000
_NUDGE = 1e-13  # keeps Newton's equations solvable when groups overlap in span


def group_threshold(u: Vector, penalty: float) -> Vector:
    """Shorten the vector u by the penalty, and stop if it gets to zero.

    It minimises ‖c - u‖²/2 + t‖c‖, where t is the penalty. Among vectors c of one
    length, the nearest to u points along u. That leaves (‖c‖ - ‖u‖)²/2 + t‖c‖, which is
    the lasso's problem in one number, and is least at the length ‖u‖ - t, or at 0 if
    that is negative.

    Proved in Chapter 12, "Thresholding a group". Run by `lt.group_lasso`.

    >>> group_threshold(np.array([3.0, 4.0]), 2.5).tolist()
    [1.5, 2.0]
    """
    length = np.linalg.norm(u)
    return (1 - penalty / length) * u if length > penalty else np.zeros(len(u))


def group_lengths(v: Vector, group: Positions) -> Vector:
    """The length of each group's part of v.

    A group's columns have Q'Q = nI, so the length of its slopes c is ‖Qc‖/√n, the root
    mean square of the term's contribution to the fit. No change of baseline or basis
    can alter that, which is why the penalty is put on the length.

    Explained in Chapter 12, "Whole terms". Run by `lt.group_lasso`.
    """
    return np.sqrt(np.bincount(group, v**2))


def group_violations(
    Q: Matrix, y: Vector, b: Vector, group: Positions, penalty: float
) -> Vector:
    """By how much each group misses its condition: all zero at a solution.

    Let a group have the slopes c, the pulls g = Q'(y - Qb)/n on its own columns, and
    the price t = λ√m. With the others held still, its best slopes are c + g shortened
    by t. At a solution that must be c itself, which says that g = tc/‖c‖ if c is not
    zero, and that ‖g‖ ≤ t if it is.

    Proved in Chapter 12, "Thresholding a group". Run by `lt.group_lasso`.
    """
    pull, lengths = (y - Q @ b) @ Q / len(y), group_lengths(b, group)
    price = penalty * np.sqrt(np.bincount(group))
    unit = b / np.where(lengths > 0, lengths, 1)[group]
    slack = group_lengths(pull - price[group] * unit, group)
    return np.where(lengths > 0, slack, np.maximum(slack - price, 0))


def group_slopes(
    Q: Matrix, y: Vector, penalties: Vector, group: Positions
) -> Iterator[Vector]:
    """The solution for each penalty: descent by groups, hastened by Newton's method.

    A group's columns are orthogonal, so with the others held still its best slopes are
    the threshold of its slopes plus its pulls. Doing that to the group that misses its
    condition by most goes downhill, but zigzags if groups are correlated. The objective
    is smooth in the groups that are not zero, so Newton's method settles those, and
    thresholding is left to admit a group, or to help where Newton's step falls short.

    Proved in Chapter 12, "Thresholding a group". Run by `lt.group_lasso`.
    """
    b: Vector = np.zeros(Q.shape[1])
    tolerance = _TOLERANCE * np.sqrt(np.mean(y**2))
    for penalty in penalties:
        price = penalty * np.sqrt(np.bincount(group))
        for _ in range(_MOST_STEPS):
            missed = group_violations(Q, y, b, group, penalty)
            if missed.max() <= tolerance:
                break
            unsettled = missed * (group_lengths(b, group) > 0)
            if unsettled.max() > tolerance:
                b, whole = _newton_step(Q, y, b, group, price)
                if whole:
                    continue
                missed = unsettled
            g = np.argmax(missed >= missed.max() - tolerance / 2)
            own = group == g
            u = b[own] + (y - Q @ b) @ Q[:, own] / len(y)
            b[own] = group_threshold(u, price[g])
        yield b.copy()


def _newton_step(
    Q: Matrix, y: Vector, b: Vector, group: Positions, price: Vector
) -> tuple[Vector, bool]:
    """A step downhill for the groups that are not zero, and whether it went as planned.

    It stops where a group would turn back through zero, and drops that group.
    """

    def objective(c: Vector) -> float:
        return np.mean((y - Q @ c) ** 2) / 2 + price @ group_lengths(c, group)

    lengths, n = group_lengths(b, group), len(y)
    A = np.flatnonzero(lengths[group])
    g = group[A]
    unit = b[A] / lengths[g]
    sideways = (np.eye(len(A)) - np.outer(unit, unit)) * (g[:, None] == g)
    curvature = Q[:, A].T @ Q[:, A] / n + sideways * price[g] / lengths[g]
    slack = (y - Q @ b) @ Q[:, A] / n - price[g] * unit
    step = np.zeros(len(b))
    step[A] = np.linalg.solve(curvature + _NUDGE * np.eye(len(A)), slack)
    inward, reach = -np.bincount(group, b * step), np.full(len(lengths), np.inf)
    np.divide(lengths**2, inward, out=reach, where=inward > 0)
    ceiling = objective(b) + 1e-14 * np.mean(y**2)  # a smaller rise is rounding
    for halvings in range(20):
        share = min(1, reach.min()) / 2**halvings
        trial = np.where((reach <= share)[group], 0, b + share * step)
        if objective(trial) <= ceiling:
            return trial, halvings == 0
    return b, False
