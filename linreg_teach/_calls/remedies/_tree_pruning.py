"""The table of a tree's pruned subtrees, and their cross-validated errors."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from linreg_teach._display.progress import progress
from linreg_teach._model.folds import pooled
from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.remedies.splitting import Node, mark_strengths

_TIE = 1e-9


def subtrees(root: Node, steps: list[tuple[float, int]]) -> pd.DataFrame:
    """[penalty, sse] by number of leaves, from the root alone to the whole tree."""
    penalty, splits = np.array([*steps[::-1], (0.0, 0)]).T
    gained = np.append(0, np.cumsum(penalty * splits)[:-1])
    leaves = pd.Index(
        np.append(1, 1 + np.cumsum(splits)[:-1]), dtype=int, name="leaves"
    )
    sse = np.maximum(root.sse - gained, 0)
    table = pd.DataFrame({"penalty": penalty, "sse": sse}, leaves)
    # Steps with equal penalties are taken together.
    return table[np.append(True, penalty[1:] < penalty[:-1] * (1 - _TIE))]


def cross_validated(
    table: pd.DataFrame,
    grower: Callable[[Matrix, Vector, Vector], Node],
    X: Matrix,
    y: Vector,
    w: Vector,
    folds: Positions,
) -> pd.DataFrame:
    """The table with [score, se]. A new tree is grown and pruned in each fold."""
    # Each subtree is best over a range of penalties; try the range's geometric mean.
    roots = np.sqrt(table["penalty"].to_numpy())
    tried = np.append(np.inf, roots[1:] * roots[:-1])[::-1]
    sizes = np.bincount(folds)
    errors = np.empty((len(sizes), len(tried)))
    with progress("Cross-validating") as report:
        for fold, size in enumerate(sizes):
            report(f"fold {fold + 1} of {len(sizes)}")
            test = folds == fold
            root = grower(X[~test], y[~test], w[~test])
            mark_strengths(root)
            share = w[~test].sum() / w.sum()  # fewer rows have smaller sums of squares
            held_out = _errors(root, X[test], y[test], w[test], tried * share)
            errors[fold] = held_out[::-1] / size
    score, se = pooled(errors, sizes)
    return table.assign(score=score, se=se)


def chosen_row(table: pd.DataFrame, rule: str) -> pd.Series:
    """The smallest subtree whose score is the least, or within an error of it."""
    best = table.iloc[int(table["score"].argmin())]
    limit = best["score"] * (1 + _TIE) + best["se"] * (rule == "1se")
    return table[table["score"] <= limit].iloc[0]


def _errors(node: Node, X: Matrix, y: Vector, w: Vector, penalties: Vector) -> Vector:
    """The rows' sum of squared errors under each of the ascending penalties."""
    errors = np.full(len(penalties), w @ (y - node.mean) ** 2)
    kept = np.searchsorted(penalties, node.strength)  # these leave the split standing
    if node.split is not None and kept and len(y):
        left = node.split.goes_left(X)
        errors[:kept] = sum(
            _errors(child, X[rows], y[rows], w[rows], penalties[:kept])
            for child, rows in zip(node.children, (left, ~left), strict=True)
        )
    return errors
