"""`boost`: boosting, and the choice of where to stop."""

from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._paths import NO_TESTS, cautions, prepared
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    require_count,
    require_number,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.limits import require_few_repeats
from linreg_teach._model.scaled import Scaled
from linreg_teach._released import limit_formerly
from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.selection import boosting, scores

_MOST_STEPS = 1_000_000
_FIRST_LOOK = 500  # steps; doubled until the best is in the first half


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BoostedFit(Estimate):
    """The `Estimate` that `boost` returns.

    - `.stop`: the step whose coefficients are `.coef`.
    - `.coefs`: the coefficients after each step from 0, on the original scale.
    - `.selected`: the names of the terms in use at the stop.
    - `.rate`: the rate that was given.
    - `.history`: a table with a row for each step from 0.
      - [column]: the name of the column that the step moved.
      - [sse]: the sum of squared residuals after it, with any weights scaled to mean 1.
      - [df]: the trace of the boosting operator, plus 1 for an intercept.
      - [aicc]: the corrected AIC of `criteria`, with df for p.
    """

    stop: int
    coefs: pd.DataFrame
    selected: tuple[str, ...]
    rate: float
    history: pd.DataFrame


@limit_formerly("max_steps")
def boost(
    formula: Any,
    data: Any = None,
    rate: float = 0.05,
    *,
    steps: int | None = None,
    max_iterations: int = 20_000,
    weights: Any = None,
    intercept: bool = True,
) -> BoostedFit:
    """Componentwise L2 boosting, stopped where the corrected AIC is least.

    Each step fits the residuals by the best single column and adds a share of that fit.
    With more columns than rows the rule tends to stop late, and it warns if it keeps
    enough to fit every row. A factor's indicators are separate columns.

    - `rate`: the share of each step's fit that is added, above 0 and at most 1.
    - `steps`: take exactly this many, in place of stopping by the rule.
    - `max_iterations`: the longest run, which is never over a million steps. The run
      goes on to at least twice the best step, and warns if this ends it sooner.
    - `max_steps`: an older name for `max_iterations`.

    Taught in Chapter 13. Mathematics: `boosting_steps` and `operator_traces` in
    selection/boosting.py.

    >>> rows = {"x": [-1, -1, 1, 1], "y": [0, 2, 9, 9]}
    >>> boost("y ~ x", rows, rate=0.5, steps=3).coefs["x"].tolist()
    [0.0, 2.0, 3.0, 3.5]
    """
    require_number("rate", rate, positive=True)
    if rate > 1:
        raise RegressionError(f"rate cannot be above 1, but is {rate}. Try 0.05.")
    require_count("max_iterations", max_iterations)
    if steps is not None:
        require_count("steps", steps, least=0)
        require_few_repeats("steps", steps, _MOST_STEPS)
    design = build_design(formula, data, weights, intercept)
    limit = min(max_iterations, _MOST_STEPS)
    return announced(_fit(design, float(rate), steps, limit))


def _fit(design: Design, rate: float, steps: int | None, limit: int) -> BoostedFit:
    data, names = prepared(design), design.recipe.names
    if steps is None and len(data.y) <= data.intercept + 2:
        raise RegressionError(
            f"{counted(len(data.y), 'row')} are too few for the corrected AIC. Say how "
            "many steps to take, with steps=."
        )
    chosen, moves, history = _run(data, rate, steps, limit)
    history.insert(0, "column", [None, *names[data.columns[chosen]]])
    stop = int(history["aicc"].argmin() if steps is None else steps)
    coefs = _coefs(data, chosen, moves)
    slopes = coefs[stop, data.columns] * data.scale
    notes = cautions(design, data, slopes[None], converged=True)
    size = int(np.count_nonzero(slopes))
    if steps is None and size >= len(data.y) - data.intercept:
        notes += (
            f"The corrected AIC stopped too late: it keeps {counted(size, 'column')}, "
            f"enough to fit all {len(data.y):,} rows, since it does not charge for "
            "choosing them. Compare values of steps with cross_validate.",
        )
    elif steps is None and 2 * stop > len(chosen):
        notes += (
            f"The stop was not reached: the corrected AIC is least at step {stop:,} of "
            f"{len(chosen):,} and may fall further. Raise max_iterations or the rate, "
            "or compare values of steps with cross_validate.",
        )
    used, terms = set(names[coefs[stop] != 0]), design.recipe.terms
    how = ", chosen by corrected AIC" if steps is None else ""
    return BoostedFit(
        method="Boosting",
        _design=design,
        _coef=coefs[stop].copy(),
        _why_no_tests=NO_TESTS,
        coefs=pd.DataFrame(coefs, history.index, names, copy=False),
        history=history,
        stop=stop,
        rate=rate,
        selected=tuple(term for term in terms if used.intersection(terms[term])),
        _lines=(
            f"{counted(stop, 'step')} at rate {rate:g}{how}",
            f"degrees of freedom (trace) = {history['df'].iloc[stop]:.2f}",
        ),
        _warnings=notes,
        _refit=partial(_fit, rate=rate, steps=steps, limit=limit),
    )


def _run(
    data: Scaled, rate: float, steps: int | None, limit: int
) -> tuple[Positions, Vector, pd.DataFrame]:
    """The column and the move of each step, and the scores from step 0."""
    walk, sst = boosting.boosting_steps(data.Z, data.y, rate), data.y @ data.y
    taken: list[tuple[int, float, float]] = []
    goal = min(_FIRST_LOOK, limit) if steps is None else steps
    with progress("Boosting") as report:
        while True:
            for step in islice(walk, goal - len(taken)):
                taken.append(step)
                report(f"step {len(taken):,}")
            columns, moves, sse = np.reshape(taken, (-1, 3)).T
            chosen, sse = columns.astype(np.intp), np.append(sst, sse)
            traces = boosting.operator_traces(data.Z, chosen, rate)
            df = np.append(0.0, traces) + data.intercept
            # Once the fit is perfect, rounding error must not pass for progress.
            aicc = scores.aicc(np.maximum(sse, 1e-24 * sst), len(data.y), df)
            if steps is not None or goal == limit or 2 * aicc.argmin() <= goal:
                table = pd.DataFrame({"sse": sse, "df": df, "aicc": aicc})
                return chosen, moves, table.rename_axis("step")
            goal = min(2 * goal, limit)


def _coefs(data: Scaled, chosen: Positions, moves: Vector) -> Matrix:
    """Stored by columns, so that those never chosen are never written to."""
    coefs = np.zeros((len(chosen) + 1, data.width), order="F")
    for j in np.unique(chosen):
        coefs[1:, data.columns[j]] = np.cumsum(moves * (chosen == j)) / data.scale[j]
    if data.intercept:
        shifts = moves * (data.centre / data.scale)[chosen]
        coefs[:, 0] = data.y_centre - np.append(0.0, np.cumsum(shifts))
    return coefs
