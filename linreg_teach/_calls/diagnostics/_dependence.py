"""`diagnose`'s check for errors that are correlated in an order or within groups."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    equal_rows,
    require_testable,
    term_columns,
)
from linreg_teach._calls.diagnostics._findings import LEVEL, SHARE, Finding, curvature
from linreg_teach._calls.diagnostics._row_order import (
    sorted_by_response,
    sorting_column,
)
from linreg_teach._calls.diagnostics.durbin_watson import durbin_watson
from linreg_teach._display import number, p_value
from linreg_teach._errors import RegressionError
from linreg_teach._model.access import column_names, design_of, whitening_of
from linreg_teach._model.design import build_design
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitting import fit_design
from linreg_teach._model.parts import with_rows
from linreg_teach._model.rows import scaled_residuals
from linreg_teach._types import Mask, Positions
from linreg_teach.computation.solve import least_squares
from linreg_teach.diagnostics.serial import durbin_watson_statistic

_GROUP_F = 1.2  # roughly how many times too small the variance of a mean would be


@dataclass(frozen=True)
class Layout:
    """Each row's rank in time or place, and its group, if the caller gave them."""

    order: Positions | None
    groups: Positions | None

    def of(self, rows: Mask) -> "Layout":
        """The layout of some of the rows."""
        return Layout(*(v if v is None else v[rows] for v in (self.order, self.groups)))


def read_layout(fit: Fit, order: Any, groups: Any) -> Layout:
    """The layout that a caller's options describe."""
    if whitening_of(fit) and not (order is None and groups is None):
        raise RegressionError(
            "This fit already has correlated errors, and its whitened rows cannot be "
            "reordered or grouped. Leave out order and groups, or diagnose lm's fit."
        )
    return Layout(_codes(fit, order, "order"), _codes(fit, groups, "groups"))


def _codes(fit: Fit, given: Any, name: str) -> Positions | None:
    if given is None:
        return None
    if isinstance(given, str):
        columns = term_columns(fit, given)
        if name == "groups":
            return equal_rows(columns)
        if columns.shape[1] > 1:
            raise RegressionError(
                f"{given} has several columns, so it sets no order. Pass a number or a "
                "date for each row."
            )
        given = columns[:, 0]
    values = design_of(fit).per_row(given, name).infer_objects()
    if (gaps := values.isna().to_numpy()).any():
        raise RegressionError(
            f"{name} has no value for row {values.index[gaps][0]}. Give it one, or fit "
            "without that row."
        )
    if name == "order" and _is_text(values):
        raise RegressionError(
            "order holds text, which would be sorted by its spelling. Pass numbers or "
            "dates, as from pd.to_numeric or pd.to_datetime."
        )
    codes, distinct = pd.factorize(values, sort=name == "order")
    if len(distinct) < 2:
        raise RegressionError(f"{name} is the same in every row. Leave it out.")
    return codes


def _is_text(values: pd.Series) -> bool:
    if getattr(values.dtype, "ordered", False):
        return False
    return any(isinstance(value, str) for value in values.unique())


def correlated_errors(fit: Fit, layout: Layout) -> Finding | None:
    require_testable(fit, "durbin_watson", whitened=True)
    if layout.groups is not None and (found := _within_groups(fit, layout.groups)):
        return found
    design = design_of(fit)
    if layout.order is not None:
        # Ties are shuffled, or they would stay in whatever order the rows were sorted.
        keys = [np.random.default_rng(0).permutation(fit.n), layout.order]
        keys += [] if layout.groups is None else [layout.groups]
        ordered = fit_design(with_rows(design, np.lexsort(keys)))
        return _in_sequence(
            ordered, "Put the rows in that order, and model the correlation."
        )
    if sorted_by_response(design):
        raise RegressionError(
            "The rows are sorted by the response, which alone makes neighbouring "
            "residuals alike. If they have an order in time or place, give it, as in "
            "diagnose(fit, order=data['time'])."
        )
    if (j := sorting_column(design)) is None:
        return _in_sequence(
            fit,
            "If the rows are in order of time or place, model the correlation. If they "
            "were sorted or grouped, look for what the order stands for, and give "
            "diagnose their order= or groups=.",
        )
    name = column_names(fit)[j]
    found = _in_sequence(
        fit,
        f"The rows are in order of {name}. If that is time or place, model the "
        f"correlation. If not, look for a missed bend in {name}, which has the same "
        "effect.",
    )
    if found and _is_only_a_bend(fit, j):
        raise RegressionError(
            f"The rows are in order of {name}, and the bend is enough to make "
            "neighbouring residuals alike. Mend it first."
        )
    return found


def _in_sequence(fit: Fit, remedy: str) -> Finding | None:
    r = 1 - durbin_watson_statistic(scaled_residuals(fit)) / 2
    if r**2 < SHARE:  # asked first, because the exact p-value is slow
        return None
    test = durbin_watson(fit, "two-sided")
    if test.p_value >= LEVEL:
        return None
    return Finding(
        "correlated errors",
        f"Neighbouring rows have {'similar' if r > 0 else 'opposite'} errors, so the "
        "standard errors are unreliable.",
        f"Durbin-Watson's d is {test.statistic:.2f}, where about 2 is expected "
        f"(p {p_value(test.p_value)}).",
        remedy,
        20,
    )


def _is_only_a_bend(fit: Fit, j: int) -> bool:
    """Whether curvature is reported, and a cubic in column j leaves no correlation."""
    if whitening_of(fit) or fit.df_resid < 5 or not curvature(fit):
        return False
    design = design_of(fit)
    x = (design.X[:, j] - design.X[:, j].mean()) / np.ptp(design.X[:, j])
    X = np.column_stack([design.X[:, int(fit.has_intercept) :], x**2, x**3])
    bent = fit_design(build_design(X, design.y, design.weights, fit.has_intercept))
    return not (bent.sse and _in_sequence(bent, ""))


def _within_groups(fit: Fit, groups: Positions) -> Finding | None:
    """The F test of a level for each group, found by centring within the groups."""
    design, groups = design_of(fit), pd.factorize(groups)[0]
    w, A = design.weights, np.column_stack([design.X, design.y])
    A = A - A[np.unique(groups, return_index=True)[1]][groups]  # constants become 0
    totals = np.bincount(groups, w)
    A -= np.column_stack([np.bincount(groups, w * a) / totals for a in A.T])[groups]
    varying = A[:, :-1].any(axis=0)
    e, rank = A[:, -1], len(totals)
    if varying.any():
        within = least_squares(A[:, :-1][:, varying], e, w, False)
        e, rank = within.residuals, rank + len(within.kept)
    df = rank - fit.rank, fit.n - rank
    if df[0] < 1:  # the model already has a level for each group
        return None
    if df[1] < 1:
        raise RegressionError("Too few rows share a group to compare their errors.")
    sse = max(float(w @ e**2), NEGLIGIBLE**2 * fit.sse)
    f = (fit.sse - sse) / df[0] / (sse / df[1])
    if (p := float(stats.f.sf(f, *df))) >= LEVEL or f < _GROUP_F:
        return None
    return Finding(
        "correlated errors",
        "Rows of the same group have similar errors, so the standard errors are "
        "unreliable.",
        f"A level for each of the {len(totals):,} groups would give F = {number(f, 3)} "
        f"on {df[0]} and {df[1]} df (p {p_value(p)}).",
        "Use mixed with these groups as its group=, or add them as a factor.",
        20,
    )
