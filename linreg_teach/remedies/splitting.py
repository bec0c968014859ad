"""Regression trees (CART): growing one, and cost-complexity pruning (Chapter 23).

A factor is a column of whole-number codes. A penalty is the price of a leaf, in SSE.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from linreg_teach._types import Mask, Matrix, Vector

_TIE = 1e-10  # sums of squares this close, relatively, differ by rounding alone


class Split(NamedTuple):
    """A question about one column, and the fall in SSE that it brings."""

    gain: float
    column: int
    cut: float
    levels: tuple[int, ...] = ()  # of a factor: those that go left, in place of a cut

    def goes_left(self, X: Matrix) -> Mask:
        """Whether the answer sends each row of X to the left child.

        A number is asked whether it is below the cut, so only the order of its values
        matters. A factor's codes have no order, so it is asked whether its level is on
        a list.

        Explained in Chapter 23, "Trees". Run by `lt.tree`.
        """
        x = X[:, self.column]
        return np.isin(x, self.levels) if self.levels else x < self.cut


@dataclass(eq=False)
class Node:
    """Some rows, and the tree below them. A leaf has no split and no children."""

    n: int
    mean: float
    sse: float
    split: Split | None = None
    children: list["Node"] = field(default_factory=list)
    strength: float = 0.0  # the least penalty at which this branch becomes a leaf


def best_cut(x: Vector, y: Vector, w: Vector, min_leaf: int) -> tuple[float, float]:
    """The greatest fall in SSE from parting the rows at a value of x, and the value.

    Let the two sides have the total weights L and R, and let C be the weighted sum, on
    the left, of the deviations from the mean of all the rows. The deviations add up to
    zero, so the sides' means differ from that mean by C/L and -C/R. Giving each its own
    lowers SSE by L(C/L)² + R(C/R)² = C²(1/L + 1/R). Once the rows are sorted, running
    sums give C, L and R for every cut.

    Proved in Chapter 23, "The gain from a split". Run by `lt.tree`.
    """
    order = np.argsort(x, kind="stable")
    x, e, w = x[order], (y - w @ y / w.sum())[order], w[order]
    left, right = np.cumsum(w)[:-1], np.cumsum(w[::-1])[-2::-1]
    gain = np.cumsum(w * e)[:-1] ** 2 * (1 / left + 1 / right)
    size = np.arange(1, len(x))
    gain[(x[:-1] == x[1:]) | (np.minimum(size, len(x) - size) < min_leaf)] = 0
    i = np.argmax(gain >= gain.max() * (1 - _TIE))  # the first of the best
    return gain[i], max((x[i] + x[i + 1]) / 2, np.nextafter(x[i], np.inf))


def best_split(
    X: Matrix, y: Vector, w: Vector, levels: list[int], min_leaf: int
) -> Split:
    """The best question about any column. `levels` counts each factor's, else is 0.

    A factor's levels can be divided in very many ways. But in the best division each
    level is on the side whose mean is nearer to its own, since otherwise moving it
    would lower SSE. So the best is a cut in the ranking of the levels by their means.
    If `min_leaf` forbids that cut, we take the best cut that it allows.

    Explained in Chapter 23, "Trees". Run by `lt.tree`.
    """
    best = Split(0.0, 0, 0.0)
    for j, x in enumerate(X.T):
        if levels[j]:  # rank the levels by their means, and cut the ranking
            codes = x.astype(int)
            total = np.bincount(codes, w, levels[j])
            means = np.full(levels[j], w @ y / w.sum())  # for a level with no row here
            np.divide(
                np.bincount(codes, w * y, levels[j]), total, means, where=total > 0
            )
            gain, cut = best_cut(means[codes], y, w, min_leaf)
            split = Split(gain, j, cut, tuple(np.flatnonzero(means < cut).tolist()))
        else:
            gain, cut = best_cut(x, y, w, min_leaf)
            split = Split(gain, j, cut)
        if gain > best.gain * (1 + _TIE):
            best = split
    return best


def grow(
    X: Matrix, y: Vector, w: Vector, levels: list[int], min_leaf: int, depth: int
) -> Node:
    """Make the best split, then do the same to each side, until none is possible.

    There are too many trees to try, so we take the split that gains most now. SSE is a
    sum over the leaves, so the two sides are then separate problems of the same kind. A
    small gain is no reason to stop, because a poor split can open the way to a good
    one, and pruning will remove it if it does not.

    Explained in Chapter 23, "Trees". Run by `lt.tree`.
    """
    mean = w @ y / w.sum()
    node = Node(len(y), mean, w @ (y - mean) ** 2)
    if depth > 0 and len(y) >= 2 * min_leaf and np.ptp(y) > 0:
        split = best_split(X, y, w, levels, min_leaf)
        if split.gain > _TIE * node.sse:
            left = split.goes_left(X)
            node.split = split
            node.children = [
                grow(X[rows], y[rows], w[rows], levels, min_leaf, depth - 1)
                for rows in (left, ~left)
            ]
    return node


def prune(node: Node, penalty: float) -> tuple[Node, float]:
    """The smallest subtree with the least SSE + penalty × leaves, and that cost.

    A subtree is either the top alone, at the cost SSE + penalty, or a subtree of the
    left child joined to one of the right. In the second case the two costs add, so each
    child can be pruned on its own. Compare the two cases, and give a tie to the top
    alone, which is the smaller.

    Proved in Chapter 23, "Pruning". Run by `lt.tree`.
    """
    as_leaf = node.sse + penalty
    below = [prune(child, penalty) for child in node.children]
    as_branch = sum(cost for _, cost in below)
    if not below or as_leaf <= as_branch * (1 + _TIE):
        return replace(node, split=None, children=[]), as_leaf
    return replace(node, children=[child for child, _ in below]), as_branch


def mark_strengths(node: Node) -> list[tuple[float, int]]:
    """Set `strength` all through the tree, and list the steps by which it is pruned.

    Each step is its penalty and the number of splits that go, in order of penalty.

    A branch with m splits, whose gains add up to G, has m more leaves than its top
    alone. So it is worth keeping while the penalty is below G/m. Only the splits that
    still stand at that penalty count. Starting from the top split, we take in the steps
    below it, strongest first, for as long as they would outlast the present G/m.

    Proved in Chapter 23, "Pruning". Run by `lt.tree`.
    """
    if node.split is None:
        return []
    steps = sorted(step for child in node.children for step in mark_strengths(child))
    gain, splits = node.split.gain, 1
    # A split that would outlast this one can only go with it, so pool their gains.
    while steps and steps[-1][0] >= gain / splits:
        penalty, count = steps.pop()
        gain, splits = gain + penalty * count, splits + count
    node.strength = gain / splits
    return [*steps, (node.strength, splits)]


def walk(node: Node) -> Iterator[Node]:
    """Every node: each before its children, and left before right.

    A branch is its top, its left branch and its right branch, and these share no node.
    So listing them in that order gives every node once, with each question before the
    answers to it, as a tree is read.

    Explained in Chapter 23, "Trees". Run by `lt.tree`.
    """
    yield node
    for child in node.children:
        yield from walk(child)


def leaf_means(node: Node, X: Matrix) -> Vector:
    """The tree's prediction for each row.

    A tree is least squares on the indicators of its leaves, and indicators fit group
    means. So a row's prediction is the mean of the leaf to which its answers lead.

    Proved in Chapter 4, "Indicators fit group means". Explained in Chapter 23, "Trees".
    Run by `lt.tree`.
    """
    means = np.full(len(X), node.mean)
    if node.split is not None and len(X):
        left = node.split.goes_left(X)
        for child, rows in zip(node.children, (left, ~left), strict=True):
            means[rows] = leaf_means(child, X[rows])
    return means
