"""Best subsets by branch and bound, and forward and backward stepwise (Chapter 11).

A model is the set of its terms' numbers. Every X must have independent columns.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from linreg_teach._types import Mask, Matrix, Vector
from linreg_teach.estimation.projection import project

Model: TypeAlias = frozenset[int]


def branch_and_bound(sse: Callable[[Model], float], k: int) -> dict[int, Model]:
    """The model of each size, from 1 to k, that has the least SSE.

    A node's jth child drops its jth free term, and may lose only those after it. Any
    set of terms to be dropped has just one first member, so every subset is in the tree
    once. Dropping terms cannot lower SSE, so a node's SSE bounds its whole branch, and
    if it beats no record of the sizes on that branch, the branch can be skipped.

    Proved in Chapter 11, "Branch and bound is exact". No call runs it:
    `lt.best_subsets` runs `search_tree`, which climbs the same tree in batches, since
    refitting one node at a time is slow.
    """
    least = dict.fromkeys(range(1, k + 1), np.inf)
    best = {}

    def visit(model: Model, bound: float, free: Sequence[int]) -> None:
        size = len(model)
        if size and bound < least[size]:
            least[size], best[size] = bound, model
        sizes_below = range(max(size - len(free), 1), size)
        if all(least[smaller] <= bound for smaller in sizes_below):
            return  # nothing on this branch can set a record
        without = {term: sse(model - {term}) for term in free}
        order = sorted(free, key=without.__getitem__, reverse=True)
        for j, term in reversed(list(enumerate(order))):  # the cheapest loss first
            visit(model - {term}, without[term], order[j + 1 :])

    everything = frozenset(range(k))
    visit(everything, sse(everything), range(k))
    return best


def sse_after_adding(X: Matrix, y: Vector, blocks: Sequence[Matrix]) -> Vector:
    """The SSE when each block of columns in turn joins X.

    X and a block Z span the same space as X and U = (I - H)Z, the part of Z that is
    new. As U is orthogonal to X, the larger fit is the old one plus the projection of y
    on U, and that is also the projection of e. The new residuals are e less this.

    Proved in Chapter 11, "The price of a move". Run by `lt.step` and `lt.best_subsets`.
    """
    Q, _ = np.linalg.qr(X)
    e = y - Q @ (Q.T @ y)
    remainders = (Z - Q @ (Q.T @ Z) for Z in blocks)
    return np.array([np.sum((e - _along(U, e)) ** 2) for U in remainders])


def sse_after_dropping(X: Matrix, y: Vector, blocks: Sequence[Sequence[int]]) -> Vector:
    """The SSE when each block of column numbers in turn leaves X.

    D = X(X'X)⁻¹ has X'D = I, so its column j lies in the column space and is orthogonal
    to every column of X but the jth. A block's columns of D therefore span just what
    the model loses with that block, and SSE rises by the squared length of the
    projection of y on them. With X = QR, D' is R⁻¹Q'.

    Proved in Chapter 11, "The price of a move". Run by `lt.step` and `lt.best_subsets`.
    """
    Q, R = np.linalg.qr(X)
    e = y - Q @ (Q.T @ y)
    D = np.linalg.solve(R, Q.T).T  # X (X'X)⁻¹
    return e @ e + np.array([np.sum(_along(D[:, J], y) ** 2) for J in blocks])


def _along(U: Matrix, v: Vector) -> Vector:
    """The projection of v on the columns of U. One column needs no decomposition."""
    if U.shape[1] > 1:
        return project(U, v)
    u = U[:, 0]
    return u * (u @ v / (u @ u))


def stepwise(start: Model, choose: Callable[[Model], int | None]) -> list[Model]:
    """The models visited, as `choose` names a term to move in or out, or None.

    A rule that lowers some score at every move can visit no model twice, and there are
    finitely many, so the walk ends. Tests on single columns lower a score in disguise,
    if it is at least as hard to enter as to stay. Other rules have no such guarantee,
    so the walk also stops when it would return to a model that it has seen.

    Proved in Chapter 11, "A search by F stops". Explained in Chapter 11, "By a score".
    Run by `lt.step`.
    """
    path = [start]
    while (term := choose(path[-1])) is not None:
        following = path[-1] ^ {term}
        if following in path:
            break  # going round in a circle
        path.append(following)
    return path


def choose_by_score(scores: Vector, current: float) -> int | None:
    """The move to the least score, if that is an improvement.

    Asking for a strict improvement makes the score fall at every step, so no model
    comes twice and the search must stop. It stops at a model that no single move
    improves, which need not be the best of all.

    Explained in Chapter 11, "By a score". Run by `lt.step`.
    """
    return int(np.argmin(scores)) if scores.min(initial=np.inf) < current else None


def choose_by_test(f: Vector, inside: Mask, enter: float, leave: float) -> int | None:
    """The weakest term inside if its F is below `leave`, or else the best to enter.

    That is the strongest term outside, provided that its F is above `enter`.

    For a term of one column, in a model with p coefficients, dropping it multiplies SSE
    by 1 + F/(n - p). So comparing F with a threshold is comparing the change in log SSE
    with a charge for the pth coefficient. If `leave` is at most `enter`, every move
    lowers log SSE plus the charges set by `enter`, and the search cannot circle.

    Proved in Chapter 11, "A search by F stops". Run by `lt.step` with criterion="f" or
    "p".
    """
    if f[inside].min(initial=np.inf) < leave:
        return int(np.argmin(np.where(inside, f, np.inf)))
    if f[~inside].max(initial=-np.inf) > enter:
        return int(np.argmax(np.where(inside, -np.inf, f)))
    return None


def chance_of_false_entry(alpha: float, k: int) -> float:
    """The chance that the best of k independent tests of true nulls passes at alpha.

    The best test fails only if all k fail. Each does so with the chance 1 - α, and by
    independence all do with the kth power of that.

    Proved in Chapter 11, "Tests and intervals after choosing". No call runs it, since
    the tests of a real search are not independent: it shows roughly how far a search's
    p-values mislead.

    >>> round(chance_of_false_entry(0.05, 20), 2)
    0.64
    """
    return 1 - (1 - alpha) ** k
