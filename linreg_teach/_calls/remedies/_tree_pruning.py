"""The table of a tree's pruned subtrees, and their cross-validated errors."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from linreg_teach._model.design import Design
from linreg_teach._model.folds import hold_out
from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.remedies.splitting import Node, mark_strengths
from linreg_teach.selection.validation import pool_folds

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
    design: Design,
    folds: Positions,
) -> pd.DataFrame:
    """The table with [score, se]. A new tree is grown and pruned in each fold."""
    # Each subtree is best over a range of penalties; try the range's geometric mean.
    roots = np.sqrt(table["penalty"].to_numpy())
    tried = np.append(np.inf, roots[1:] * roots[:-1])[::-1]

    def errors_of(train: Design, test: Design) -> Vector:
        root = grower(coded(train, train.X), train.y, train.weights)
        mark_strengths(root)
        # Fewer rows have smaller sums of squares.
        penalties = tried * (train.weights.sum() / design.weights.sum())
        X = coded(test, test.X)
        return _errors(root, X, test.y, test.weights, penalties)[::-1] / len(X)

    errors = np.array(hold_out(design, folds, errors_of))
    score, se = pool_folds(errors, np.bincount(folds))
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


def coded(design: Design, X: Matrix) -> Matrix:
    """A column for each term, with a factor's indicators turned back into codes."""
    columns, start = [], 1
    for (coding,) in design.recipe.codings:
        width = len(coding.names)
        columns.append(X[:, start : start + width] @ np.arange(1.0, width + 1))
        start += width
    return np.column_stack(columns)
