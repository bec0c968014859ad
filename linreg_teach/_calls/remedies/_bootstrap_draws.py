"""Repeating a fit on resamples, and keeping count of those that give no estimate."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from linreg_teach._calls.remedies.lp import NormFit
from linreg_teach._calls.remedies.robust import ReweightedFit
from linreg_teach._errors import RegressionError
from linreg_teach._model.access import (
    design_of,
    inverse_factor,
    solution_of,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fit import Fit
from linreg_teach._model.parts import with_rows
from linreg_teach._model.rows import orthonormal_basis, scaled_residuals
from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.computation.solve import Solution, least_squares
from linreg_teach.remedies.resampling import case_moves, residual_moves


@dataclass
class Tally:
    """What went wrong in the resamples so far."""

    aliased: int = 0
    columns: Counter[str] = field(default_factory=Counter)  # those found aliased
    failed: int = 0
    first_failure: str = ""
    unconverged: int = 0


class LeastSquaresDraws:
    """Turns a batch of resamples into estimates of the columns that the fit kept."""

    def __init__(self, fit: Fit, method: str, inflation: float) -> None:
        self.design, self.kept, self.tally = (
            design_of(fit),
            solution_of(fit).kept,
            Tally(),
        )
        self.moves = case_moves if method == "case" else residual_moves
        self.Q, self.e = orthonormal_basis(fit), inflation * scaled_residuals(fit)
        self.R_inverse = inverse_factor(fit)
        self.b = fit.coef.to_numpy()[self.kept]

    def __call__(self, picks: Positions) -> Matrix:
        draws: Matrix = self.b + self.moves(self.Q, self.e, picks) @ self.R_inverse.T
        # Nearly singular is not singular: lm's own solver decides those resamples.
        for i in np.flatnonzero(np.isnan(draws[:, 0])):
            if solution := _full_rank(self.design, picks[i], self.kept, self.tally):
                draws[i] = solution.estimate(np.eye(len(self.kept)))
        return draws


class RobustDraws:
    """The same for a robust fit, which is repeated whole, scale and start included."""

    def __init__(self, fit: Estimate, method: str, inflation: float) -> None:
        assert fit._refit
        self.design, self.refit, self.tally = design_of(fit), fit._refit, Tally()
        self.kept = np.flatnonzero(~np.isnan(fit._coef))
        self.fitted, self.root = fit.fitted.to_numpy(), np.sqrt(design_of(fit).weights)
        self.pool: Vector | None = None
        if method == "residual":
            # The errors must be centred on 0 in the estimator's sense, not the mean's.
            e = self.root * fit.residuals.to_numpy()
            centre = self.refit(build_design("e ~ 1", {"e": e}, None, True))._coef[0]
            self.pool = inflation * (e - centre)

    def __call__(self, picks: Positions) -> Matrix:
        draws = np.full((len(picks), len(self.kept)), np.nan)
        for i, rows in enumerate(picks):
            if (b := self._one(rows)) is not None:
                draws[i] = b
        return draws

    def _one(self, rows: Positions) -> Vector | None:
        if self.pool is not None:
            design = replace(self.design, y=self.fitted + self.pool[rows] / self.root)
        elif _full_rank(self.design, rows, self.kept, self.tally):
            design = with_rows(self.design, rows)
        else:
            return None
        try:
            again = self.refit(design)
        except RegressionError as error:
            self.tally.failed += 1
            self.tally.first_failure = self.tally.first_failure or str(error)
            return None
        if isinstance(again, ReweightedFit):  # a bisquare may reject a whole level
            heard = again.weights.to_numpy() > 0
            if not (heard.all() or _full_rank(design, heard, self.kept, self.tally)):
                return None
        assert isinstance(again, ReweightedFit | NormFit)
        self.tally.unconverged += not again.converged
        return again._coef[self.kept]


def _full_rank(
    design: Design, rows: Positions | Mask, kept: Positions, tally: Tally
) -> Solution | None:
    """Least squares on these rows; or None, and a count, if they alias a column."""
    X, intercept = design.X[rows][:, kept], design.recipe.formula.intercept
    solution = least_squares(X, design.y[rows], design.weights[rows], intercept)
    if len(solution.kept) == len(kept):
        return solution
    tally.aliased += 1
    tally.columns.update(design.recipe.names[kept[solution.aliased]])
    return None
