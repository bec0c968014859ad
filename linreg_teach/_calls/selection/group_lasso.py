"""`group_lasso`: the lasso on whole terms."""

from typing import Any

import numpy as np

from linreg_teach._calls.selection._penalty_problem import (
    Problem,
    Solved,
    collected,
    compressed,
    within_accuracy,
)
from linreg_teach._calls.selection._tuning import Plan, SparseFit, fit_penalised
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.scaled import Scaled
from linreg_teach._types import Matrix, Vector
from linreg_teach.selection import groups

_DEPENDENT = 1e-7  # a singular value this small beside a term's largest is zero


def group_lasso(
    formula: Any,
    data: Any = None,
    penalty: float | str = "cv",
    *,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> SparseFit:
    """As `lasso`, but the columns of each term are kept or dropped together.

    A term of rank m costs penalty * sqrt(m) * the root mean square of its centred
    contribution to the fit, so a factor's baseline and a curve's basis do not matter.
    With arrays each column is a term, and this is the lasso.

    - `penalty`: as in `lasso`.

    Taught in Chapter 12. Mathematics: `group_slopes` and `group_threshold` in
    selection/groups.py.
    """
    plan = Plan("Group lasso", group_problem, penalty, folds, seed)
    design = build_design(formula, data, weights, intercept)
    return announced(fit_penalised(design, plan))


def group_problem(design: Design, data: Scaled) -> Problem:
    widths = [len(names) for names in design.recipe.terms.values()]
    term = np.repeat(np.arange(len(widths)), widths)[data.columns - data.intercept]
    edges = np.flatnonzero(np.diff(term)) + 1
    blocks = np.split(data.Z, edges, axis=1)
    maps = [_orthonormaliser(block) for block in blocks]
    ranks = [each.shape[1] for each in maps]
    group = np.repeat(np.arange(len(maps)), ranks)
    columns = [block @ each for block, each in zip(blocks, maps, strict=True)]
    Q, y = compressed(np.hstack(columns), data.y)

    def solve(penalties: Vector) -> Solved:
        on_q = collected(groups.group_slopes(Q, y, penalties, group))
        pairs = zip(on_q, penalties, strict=True)
        missed = [groups.group_violations(Q, y, b, group, each) for b, each in pairs]
        parts = zip(np.split(on_q, np.cumsum(ranks)[:-1], axis=1), maps, strict=True)
        slopes = np.hstack([part @ each.T for part, each in parts])
        kept = np.array([groups.group_lengths(b, group) > 0 for b in on_q])
        return Solved(slopes, kept @ ranks, within_accuracy(np.array(missed), data))

    pulls = groups.group_lengths(y @ Q / len(y), group)
    return Problem(float(np.max(pulls / np.sqrt(ranks))), solve)


def _orthonormaliser(block: Matrix) -> Matrix:
    """The map from a term's columns to a basis of their span with mean squares 1."""
    _, values, directions = np.linalg.svd(block, full_matrices=False)
    kept = values > _DEPENDENT * values[0]
    return directions[kept].T / values[kept] * np.sqrt(len(block))
