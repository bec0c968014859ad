"""`tree`: regression trees on a caller's data, and their result."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._tree_pruning import (
    chosen_row,
    coded,
    cross_validated,
    subtrees,
)
from linreg_teach._display import Report, Table, number
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    listing,
    require_choice,
    require_count,
    require_number,
)
from linreg_teach._model.columns import level_name
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.fitted_model import FittedModel, announced
from linreg_teach._model.folds import fold_numbers
from linreg_teach._model.score_scale import scale_lines, with_scale
from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.remedies.splitting import (
    Node,
    Split,
    grow,
    leaf_means,
    mark_strengths,
    prune,
    walk,
)

_DEEPEST = 100  # well within Python's limit on recursion


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tree(FittedModel):
    """What `tree` returns. Each Series or table taken from it is a copy.

    - `.method`: the title under which it prints.
    - `.penalty`: the cost of a leaf at which the tree was pruned, given or chosen.
    """

    penalty: float
    _root: Node
    _tuning: pd.DataFrame
    _choice: str
    _refit: Callable[[Design], "Tree"]

    method = "Regression tree"
    _why_no_tests = (
        "Its splits were chosen to make the leaves differ, so the t and F tests would "
        "find effects in noise. Compare models with cross_validate."
    )

    @property
    def fitted(self) -> pd.Series:
        """The mean of each row's leaf, with the data's labels."""
        means = self._predict_rows(self._design.X)
        return pd.Series(means, self._design.index, name="fitted")

    @property
    def sse(self) -> float:
        """The weighted sum of the squared residuals."""
        return float(sum(node.sse for node in walk(self._root) if not node.children))

    @property
    def r2(self) -> float:
        """1 - SSE/SST, on the rows that were fitted."""
        return float(1 - self.sse / self._root.sse)

    @property
    def leaves(self) -> pd.DataFrame:
        """A row for each leaf from left to right, indexed by its rule.

        - [n]: how many rows fall in the leaf.
        - [mean]: their weighted mean response, which is the leaf's prediction.
        - [sse]: their weighted sum of squares about that mean.
        """
        found = {
            " and ".join(path) or "all rows": (node.n, node.mean, node.sse)
            for path, node in self._paths(self._root, ())
            if not node.children
        }
        return pd.DataFrame(found.values(), pd.Index(found), ["n", "mean", "sse"])

    @property
    def tuning(self) -> pd.DataFrame:
        """A row for each subtree that pruning can give, indexed by its leaf count.

        - [penalty]: the least penalty that gives this subtree.
        - [sse]: its sum of squared residuals, on the rows that were fitted.
        - [score, se]: after cross-validation, the mean squared error on held-out rows,
          with any weights as given, and its standard error.
        """
        return with_scale(self._tuning.copy(), self._scale)

    @property
    def _scale(self) -> tuple[str, ...]:
        return scale_lines(self._design.given_weights) if self._choice else ()

    def predict(self, new: Any = None) -> pd.Series:
        """The mean of each new row's leaf; NaN if the row has a missing value."""
        X, index = self._design.new_rows(new)
        return pd.Series(self._predict_rows(X), index, name="fit")

    def _predict_rows(self, X: Matrix) -> Vector:
        means = leaf_means(self._root, coded(self._design, X))
        return np.where(np.isnan(X).any(axis=1), np.nan, means)

    def _answers(self, split: Split) -> tuple[str, str]:
        """What is true of the rows that go left, and of those that go right."""
        (coding,) = self._design.recipe.codings[split.column]
        name = coding.variable.label
        if coding.levels is None:
            return f"{name} < {split.cut:.15g}", f"{name} ≥ {split.cut:.15g}"
        levels = np.array([level_name(level) for level in coding.levels])
        left = np.isin(np.arange(len(levels)), split.levels)
        return (
            f"{name} = {', '.join(levels[left])}",
            f"{name} = {', '.join(levels[~left])}",
        )

    def _paths(
        self, node: Node, path: tuple[str, ...]
    ) -> Iterator[tuple[tuple[str, ...], Node]]:
        yield path, node
        if node.split is not None:
            answers = self._answers(node.split)
            for child, answer in zip(node.children, answers, strict=True):
                yield from self._paths(child, (*path, answer))

    def _report(self) -> Report:
        paths, nodes = zip(*self._paths(self._root, ()), strict=True)
        labels = [
            "· " * len(path) + (path[-1] if path else "all rows") for path in paths
        ]
        rows = [(each.n, each.mean, "" if each.children else "*") for each in nodes]
        lines = (
            f"{len(self.leaves)} {'leaves' if self._root.children else 'leaf'} (*), "
            f"SSE = {number(self.sse)}, R² = {self.r2:.3f}\n"
            f"Penalty {number(self.penalty)} a leaf{self._choice}"
        )
        title = f"{self.method}: {self.formula}"
        table = Table(rows, labels, ["n", "mean", "leaf"])
        notes = (*self.notes, *self._design.unit_notes(slopes=False))
        return Report(title, [table, "\n".join([lines, *self._scale])], notes)


def tree(
    formula: Any,
    data: Any = None,
    penalty: float | str = "cv",
    *,
    min_leaf: int = 7,
    max_depth: int = 30,
    folds: Any = 10,
    weights: Any = None,
    seed: int | None = 0,
) -> Tree:
    """A regression tree: grown in full, then pruned to minimise SSE + penalty × leaves.

    A factor's levels are ranked by their means and the ranking is cut; a level with no
    row in a node ranks at the node's mean.

    - `penalty`: a number (R's `cp` times SST; 0 prunes nothing), "cv" for the least
      cross-validated error, or "1se" for the smallest tree within a standard error of
      that.
    - `min_leaf`: the fewest rows that a leaf may have.
    - `max_depth`: the most questions on the way to a leaf.

    Taught in Chapter 23. Mathematics: `best_cut`, `grow` and `prune` in
    remedies/splitting.py.

    >>> from linreg_teach import load
    >>> tree("dist ~ speed", load("cars"), penalty=5000).leaves["mean"].round(1)
    speed < 17.5    29.3
    speed ≥ 17.5    65.3
    Name: mean, dtype: float64
    """
    if isinstance(penalty, str):
        require_choice("penalty", penalty, ["cv", "1se"])
    else:
        require_number("penalty", penalty)
        if penalty < 0:
            raise RegressionError(f"penalty must not be negative, but is {penalty}.")
    require_count("min_leaf", min_leaf)
    require_count("max_depth", max_depth)
    if max_depth > _DEEPEST:
        raise RegressionError(f"max_depth is at most {_DEEPEST}, but is {max_depth}.")
    design = build_design(formula, data, weights, True)
    _require_splittable(design, min_leaf)
    if isinstance(penalty, str) and np.ndim(folds):
        folds = _Labelled(design, fold_numbers(design, folds, seed))
    return announced(_fit(design, penalty, min_leaf, max_depth, folds, seed))


@dataclass(frozen=True)
class _Labelled:
    """A caller's folds, which must follow their rows into a refit on some of them."""

    design: Design
    numbers: Positions

    def of(self, design: Design) -> Positions:
        if design is self.design:
            return self.numbers
        if not self.design.index.is_unique:
            raise RegressionError(
                "Rows share labels, so their folds cannot be told. Fit again to "
                "data.reset_index(drop=True)."
            )
        return self.numbers[self.design.index.get_indexer(design.index)]


@progress("Growing the tree")
def _fit(
    design: Design, penalty: Any, min_leaf: int, depth: int, folds: Any, seed: Any
) -> Tree:
    refit = partial(
        _fit, penalty=penalty, min_leaf=min_leaf, depth=depth, folds=folds, seed=seed
    )
    levels = [
        0 if c.levels is None else len(c.levels) for (c,) in design.recipe.codings
    ]
    grower = partial(grow, levels=levels, min_leaf=min_leaf, depth=depth)
    root = grower(coded(design, design.X), design.y, design.weights)
    tuning, choice = subtrees(root, mark_strengths(root)), ""
    if isinstance(penalty, str):
        labels = folds.of(design) if isinstance(folds, _Labelled) else folds
        numbers = fold_numbers(design, labels, seed)
        tuning = cross_validated(tuning, grower, design, numbers)
        choice = f", by {numbers.max() + 1}-fold cross-validation"
        choice += " and the one-standard-error rule" * (penalty == "1se")
        penalty = chosen_row(tuning, penalty)["penalty"]
    return Tree(
        penalty=float(penalty),
        _design=design,
        _root=prune(root, penalty)[0] if penalty else root,
        _tuning=tuning,
        _choice=choice,
        _refit=refit,
    )


def _require_splittable(design: Design, min_leaf: int) -> None:
    recipe, formula = design.recipe, design.recipe.formula
    if not formula.intercept or not formula.terms:
        raise RegressionError(
            f"A tree needs a formula such as y ~ x + z, but got {formula.text}."
        )
    if compound := [
        term
        for term, (first, *others) in zip(recipe.terms, recipe.codings, strict=True)
        if others or (first.levels is None and len(first.names) > 1)
    ]:
        raise RegressionError(
            "A tree finds interactions and curves for itself, so list plain "
            f"predictors with + in place of {listing(compound)}."
        )
    if len(design.y) < 2 * min_leaf:
        raise RegressionError(
            f"{counted(len(design.y), 'row')} cannot fill two leaves of {min_leaf}. "
            "Lower min_leaf, or use more data."
        )
    if np.ptp(design.y) == 0:
        raise RegressionError(
            f"{formula.response.label} is the same in every row used, so there is "
            "nothing to split."
        )
