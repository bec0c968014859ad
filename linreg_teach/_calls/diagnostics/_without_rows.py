"""The fit without a group of rows: by the shortcut, or else by a refit."""

from dataclasses import dataclass

import numpy as np

from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._model.access import (
    column_names,
    design_of,
    kept_rows,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import CANCELLED, scaled_residuals
from linreg_teach._types import Positions, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.diagnostics import groups


@dataclass(frozen=True, eq=False)
class Deletion:
    """The fit to the other rows."""

    coef: Vector  # of the columns that are not aliased
    move: Vector  # R (b - coef)
    sse: float
    sse_drop: float
    df: int


def delete(fit: Fit, positions: Positions) -> Deletion:
    """By the shortcut, unless the group holds so much that it would lose digits."""
    design, solution, df = (
        design_of(fit),
        solution_of(fit),
        fit.df_resid - len(positions),
    )
    if df < 1:
        raise RegressionError(
            f"Without {counted(len(positions), 'row')} there would be "
            f"{fit.n - len(positions)} left, and {counted(fit.rank, 'coefficient')} "
            f"with an s need {fit.rank + 1}. Leave out fewer, or fit a smaller model."
        )
    root = np.sqrt(design.weights[positions, None])
    Q_G = root * solution.coordinates(design.X[positions])
    e_G = scaled_residuals(fit)[positions]
    if 1 - np.linalg.eigvalsh(Q_G.T @ Q_G)[-1] > CANCELLED:
        move = groups.group_move(Q_G, e_G)
        drop = groups.group_sse_drop(Q_G, e_G, move)
        if fit.sse - drop > CANCELLED * fit.sse:
            change = solution.coordinates(kept_rows(fit)) @ move
            coef = solution.estimate(kept_rows(fit)) - change
            return Deletion(coef, move, fit.sse - drop, drop, df)
    return _refit(fit, positions, df)


def _refit(fit: Fit, positions: Positions, df: int) -> Deletion:
    design, solution = design_of(fit), solution_of(fit)
    X, root = design.X[:, solution.kept], np.sqrt(design.weights)
    others, y, w = (np.delete(a, positions, 0) for a in (X, design.y, design.weights))
    rest = least_squares(others, y, w, fit.has_intercept)
    if rest.aliased.size:
        raise RegressionError(
            f"Without row {listing(design.index[positions])} the coefficient of "
            f"{listing(column_names(fit)[solution.kept[rest.aliased]])} could not be "
            "estimated, so the other rows give no fit to compare with. Keep some of "
            "these rows, or take that term out of the model."
        )
    moved = root * (design.y - solution.residuals - rest.estimate(X))
    move = (root * moved) @ solution.coordinates(design.X)
    sse = float(w @ rest.residuals**2)
    return Deletion(rest.estimate(np.eye(fit.rank)), move, sse, fit.sse - sse, df)
