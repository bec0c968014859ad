"""`lm_chunks`: least squares on more rows than memory holds."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.estimation._chunk_reading import (
    ChunkWeights,
    Dropped,
    blaming,
    numbered_tables,
)
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, listing, warn
from linreg_teach._model.describing import cautions_of
from linreg_teach._model.design import Design, design_of_rows
from linreg_teach._model.evaluation import Evaluation, Learned
from linreg_teach._model.fit import Fit, Totals
from linreg_teach._model.fitting import require_narrow, require_solvable
from linreg_teach._model.formula import Formula, parse_formula
from linreg_teach._model.functions import learns_nothing
from linreg_teach._model.inputs import as_table, select
from linreg_teach._model.recipe import UnseenLevelError, predictor_columns
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.merging import Digest, digest, merge
from linreg_teach.computation.solve import solve_factor
from linreg_teach.estimation.projection import SumsOfSquares

_USE_LIKE = "a table of rows that have every level and span every predictor's range"


def lm_chunks(
    formula: str, chunks: Any, weights: Any = None, *, like: Any = None
) -> Fit:
    """Fit a linear model in one pass over tables, holding one of them at a time.

    Weights, missing values and aliased columns are treated as in `lm`. Weights that are
    not a column's name cover the rows of all the chunks.

    The fit keeps no rows. It serves for summary, confint, predict, anova, t_test and
    linear_hypothesis, but not for residuals, diagnostics, sandwiches or compare.

    - `chunks`: any iterable of tables, such as `pd.read_csv(path, chunksize=100_000)`.
    - `like`: a table that settles the columns before the rows are read: the levels of
      factors, and what poly, bs, ns, scale and the like learn. By default the first
      chunk does. Its rows are not fitted, though they must include the response. A
      level that it has and the chunks lack leaves an aliased column.

    Taught in Chapter 27. Mathematics: `digest` and `merge` in computation/merging.py.

    >>> first, second = {"x": [1, 2, 3], "y": [2, 1, 4]}, {"x": [4, 5], "y": [3, 7]}
    >>> lm_chunks("y ~ x", [first, second]).coef.round(4).to_dict()
    {'Intercept': -0.2, 'x': 1.2}
    """
    if not isinstance(formula, str):
        raise RegressionError(
            "lm_chunks takes a formula, such as 'y ~ x', and then the chunks, but got "
            f"{type(formula).__name__} first."
        )
    dropped, pattern, whole = Dropped(), None, None
    lowest, highest, log_weight = np.inf, -np.inf, 0.0
    with progress("Reading chunks") as report:
        for number, model, rows, w in _usable(formula, chunks, weights, dropped):
            pattern = pattern or _pattern(model, rows, number, like, weights)
            X, y = pattern.numbers(rows, number)
            part = digest(X, y, w, model.intercept)
            whole = merge(whole, part) if whole else part
            lowest, highest = min(lowest, y.min()), max(highest, y.max())
            log_weight += np.log(w).sum()
            report(f"{whole.n:,} rows")
    if not (pattern and whole):
        raise _no_rows(dropped)

    remarks = pattern.level_notes if like is None else []
    doubts = pattern.transform_notes if like is None else []
    design = replace(
        pattern.design,
        weighted=weights is not None,
        dropped=pd.Index(dropped.labels),
        cautions=(
            *dropped.cautions,
            *pattern.design.recipe.level_cautions,
            *doubts,
            *remarks,
        ),
    )
    constant = highest - lowest <= 4 * np.spacing(abs(highest))
    fit = _solved(design, whole, bool(constant), log_weight)
    # No later chunk had another level, so these are lm's levels and need no warning.
    warn([caution for caution in cautions_of(fit) if caution not in remarks])
    return fit


def _usable(
    text: str, chunks: Any, weights: Any, dropped: Dropped
) -> Iterator[tuple[int, Formula, pd.DataFrame, Vector]]:
    """For each chunk with a usable row: its number, the model, the rows and weights."""
    dealer, model = ChunkWeights(weights), None
    for number, table, labelled in numbered_tables(chunks):
        model = model or parse_formula(text, list(table.columns))
        names = dict.fromkeys([*model.response.columns, *predictor_columns(model)])
        with blaming(f"chunk {number}"):
            w, rows = dealer.of(table, labelled), select(table, list(names))
        usable = dropped.usable(rows, w)
        if usable.any():
            yield number, model, rows if usable.all() else rows[usable], w[usable]
    if model:
        dealer.require_all_used()


@dataclass(frozen=True, eq=False)
class _Pattern:
    """What one table settled about the columns, for every chunk to follow."""

    design: Design
    response: Learned
    source: str

    def numbers(self, rows: pd.DataFrame, number: int) -> tuple[Matrix, Vector]:
        recipe = self.design.recipe
        with blaming(f"chunk {number}"):
            y = Evaluation(recipe.formula.response, rows, self.response, False).values()
            try:
                return recipe.matrix(rows), np.asarray(y, dtype=float)
            except UnseenLevelError as error:
                raise self._unseen(error) from None

    def _unseen(self, error: UnseenLevelError) -> RegressionError:
        if error.level in error.known:
            return RegressionError(
                f"{error.label} has '{error.level}' as text in one table and not in "
                "another. Give it one type in every chunk and in like, as dtype= does "
                "in pd.read_csv."
            )
        return RegressionError(
            f"{error.label} has the level '{error.level}', but the columns were "
            f"settled by {self.source}, whose levels are: {listing(error.known, 20)}. "
            f"Pass as like= {_USE_LIKE}."
        )

    @property
    def level_notes(self) -> list[str]:
        codings = (coding for term in self.design.recipe.codings for coding in term)
        factors = dict.fromkeys(
            coding.variable.label
            for coding in codings
            if coding.levels is not None and coding.levels.dtype != bool
        )
        note = f"The levels of {listing(factors)} were read from {self.source}."
        return [note] if factors else []

    @property
    def transform_notes(self) -> list[str]:
        recipe = self.design.recipe
        learned = recipe.learned.transforms | self.response.transforms
        calls = {call for call, each in learned.items() if not learns_nothing(each)}
        variables = [recipe.formula.response]
        variables += [variable for term in recipe.formula.terms for variable in term]
        labels = dict.fromkeys(
            each.label for each in variables if calls.intersection(ast.walk(each.tree))
        )
        note = (
            f"Only {self.source} settled the centre, scale or knots of "
            f"{listing(labels)}, so the results may differ from lm's on all the rows. "
            f"To choose them, pass as like= {_USE_LIKE}."
        )
        return [note] if labels else []


def _pattern(
    model: Formula, rows: pd.DataFrame, number: int, like: Any, weights: Any
) -> _Pattern:
    if like is None:
        source, column = f"chunk {number}", None
        advice = f"If the other chunks would mend that, pass as like= {_USE_LIKE}."
    else:
        source, advice = "like", ""
        with blaming(source):
            rows = as_table(like)
            if not len(rows):
                raise RegressionError(f"There are no rows. It must be {_USE_LIKE}.")
        column = weights if isinstance(weights, str) and weights in rows else None
    response = Learned()
    with blaming(source, advice):
        design, used = design_of_rows(
            model, rows, column, from_arrays=False, specimen=True
        )
        Evaluation(model.response, rows[used], response, fitting=True).values()
    require_narrow(design)
    return _Pattern(design.emptied(), response, source)


def _no_rows(dropped: Dropped) -> RegressionError:
    if reasons := " or ".join(dropped.reasons.values()):
        return RegressionError(f"No row is left: each has {reasons}.")
    return RegressionError(
        "The chunks have no rows. An iterator can be read only once, so make a new one "
        "for each fit."
    )


def _solved(design: Design, whole: Digest, constant: bool, log_weight: float) -> Fit:
    solution, length, _ = solve_factor(*whole)
    require_solvable(design, solution, whole.n)
    intercept = design.recipe.formula.intercept
    explained = solution.effects[int(intercept) :]
    ssr, sse = float(explained @ explained), 0.0 if solution.exact else length**2
    if intercept and constant:
        ssr = sse = 0.0  # and not the squares of rounding noise
    sums = SumsOfSquares(sst=ssr + sse, ssr=ssr, sse=sse)
    totals = Totals("from chunks", whole.n, sums, log_weight / whole.n)
    return Fit(design, solution, totals)
