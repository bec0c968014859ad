"""What leaving out a group of rows would do to a fit."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._display import Report, Table, number
from linreg_teach._errors import RegressionError, counted, listing, warn
from linreg_teach._types import Positions, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.diagnostics import groups
from linreg_teach.diagnostics._labels import row_positions
from linreg_teach.diagnostics._rows import require_residuals, scaled_residuals
from linreg_teach.estimation import Fit

# If the other rows keep less than this share of SSE, or of the information in some
# direction, then the shortcut's subtractions have lost six digits.
_CANCELLED = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class GroupInfluence:
    """What `group_influence` returns.

    - `.fit`: the fit to all the rows.
    - `.rows`: the labels of the rows left out.
    - `.coef`, `.sigma`: the coefficients and s without those rows.
    - `.change`: the fit's coefficients less `coef`, so it has the sign of DFBETAS.
    - `.cooks_d`: the squared distance that all the fitted values move, over the whole
      fit's p s².
    - `.notes`: the cautions that are printed with it.
    """

    fit: Fit
    rows: pd.Index
    coef: pd.Series
    change: pd.Series
    sigma: float
    cooks_d: float
    notes: tuple[str, ...]

    def _report(self) -> Report:
        columns = {"all rows": self.fit.coef, "without": self.coef}
        table = Table(columns | {"change": self.change})
        lines = (
            f"s = {number(self.fit.sigma)} with all rows, {number(self.sigma)} without"
            f"\nCook's D = {number(self.cooks_d)}"
        )
        title = f"Without {counted(len(self.rows), 'row')}: {listing(self.rows, 4)}"
        return Report(title, [table, lines], self.notes)

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()


@dataclass(frozen=True, eq=False)
class Deletion:
    """The fit to the other rows."""

    coef: Vector  # of the columns that are not aliased
    move: Vector  # R (b - coef)
    sse: float
    sse_drop: float
    df: int


def group_influence(fit: Fit, rows: Any) -> GroupInfluence:
    """The coefficients, s and Cook's D if several rows are left out together.

    The columns stay as they are, so a `poly` or `bs` term keeps its basis.

    - `rows`: the labels of the rows to leave out.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ income + education", load("duncan"))
    >>> pair = group_influence(fit, ["minister", "conductor"])
    >>> pair.coef.round(3).to_dict()
    {'Intercept': -6.409, 'income': 0.867, 'education': 0.332}
    """
    require_residuals(fit, "group_influence")
    positions = row_positions(fit, rows)
    rest = delete(fit, positions)
    notes = () if rest.sse else ("Without these rows the fit would be perfect.",)
    warn(notes)
    R_inverse = fit._solution.coordinates(fit._kept_rows)
    return GroupInfluence(
        fit=fit,
        rows=fit._design.index[positions],
        coef=fit._by_column(rest.coef, "coef"),
        change=fit._by_column(R_inverse @ rest.move, "change"),
        sigma=(rest.sse / rest.df) ** 0.5,
        cooks_d=groups.group_cooks_distance(rest.move, fit.sigma),
        notes=(*notes, *fit._design.unit_notes()),
    )


def delete(fit: Fit, positions: Positions) -> Deletion:
    """By the shortcut, unless the group holds so much that it would lose digits."""
    design, solution, df = fit._design, fit._solution, fit.df_resid - len(positions)
    if df < 1:
        raise RegressionError(
            f"Without {counted(len(positions), 'row')} there would be "
            f"{fit.n - len(positions)} left, and {counted(fit.rank, 'coefficient')} "
            f"with an s need {fit.rank + 1}. Leave out fewer, or fit a smaller model."
        )
    root = np.sqrt(design.weights[positions, None])
    Q_G = root * solution.coordinates(design.X[positions])
    e_G = scaled_residuals(fit)[positions]
    if 1 - np.linalg.eigvalsh(Q_G.T @ Q_G)[-1] > _CANCELLED:
        move = groups.group_move(Q_G, e_G)
        drop = groups.group_sse_drop(Q_G, e_G, move)
        if fit.sse - drop > _CANCELLED * fit.sse:
            change = solution.coordinates(fit._kept_rows) @ move
            coef = solution.estimate(fit._kept_rows) - change
            return Deletion(coef, move, fit.sse - drop, drop, df)
    return _refit(fit, positions, df)


def _refit(fit: Fit, positions: Positions, df: int) -> Deletion:
    design, solution = fit._design, fit._solution
    X, root = design.X[:, solution.kept], np.sqrt(design.weights)
    others, y, w = (np.delete(a, positions, 0) for a in (X, design.y, design.weights))
    rest = least_squares(others, y, w, fit.has_intercept)
    if rest.aliased.size:
        raise RegressionError(
            f"Without row {listing(design.index[positions])} the coefficient of "
            f"{listing(fit._names[solution.kept[rest.aliased]])} could not be "
            "estimated, so the other rows give no fit to compare with. Keep some of "
            "these rows, or take that term out of the model."
        )
    moved = root * (design.y - solution.residuals - rest.estimate(X))
    move = (root * moved) @ solution.coordinates(design.X)
    sse = float(w @ rest.residuals**2)
    return Deletion(rest.estimate(np.eye(fit.rank)), move, sse, fit.sse - sse, df)
