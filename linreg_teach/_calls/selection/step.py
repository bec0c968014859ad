"""`step`: forward, backward and stepwise search."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd

from linreg_teach._calls.selection._from_formula import or_formula
from linreg_teach._calls.selection._search_space import SearchSpace, search_space
from linreg_teach._calls.selection._step_rules import (
    Moves,
    Rule,
    read_rule,
    weigh_moves,
)
from linreg_teach._display import Report, Table
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, counted, require_choice, unknown, warn
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.design import Design
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._model.fitting import fit_design
from linreg_teach._model.foreign import in_pandas
from linreg_teach._model.parts import with_terms
from linreg_teach._model.spelling import as_fitted
from linreg_teach.selection.searching import Model, stepwise

_TITLES = {
    "both": "Stepwise search",
    "forward": "Forward selection",
    "backward": "Backward elimination",
}
_SEARCHED = (
    "A search of these data chose the terms. The standard errors, p-values and "
    "intervals ignore that search, and so overstate the evidence."
)
_CIRCLE = (
    "The search stopped because its next move led back to an earlier model. Make it "
    "harder to enter than to stay, or search by 'aic' or 'bic'."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Search(FittedModel):
    """What `step` returns.

    - `.fit`: the chosen model, as a least-squares fit. Every model tried has its rows.
    """

    fit: Fit
    _rule: Rule
    _steps: tuple[Moves, ...]  # the moves weighed at each model visited
    _refit: Callable[[Design], "Search"]

    @property
    def formula(self) -> str:
        """The chosen model as text."""
        return self.fit.formula

    @property
    def coef(self) -> pd.Series:
        """The chosen model's estimates, intercept first."""
        return self.fit.coef

    @property
    def fitted(self) -> pd.Series:
        """The chosen model's fitted values, with the data's labels."""
        return self.fit.fitted

    @property
    def residuals(self) -> pd.Series:
        """The response less the fitted values."""
        return self.fit.residuals

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the results must know. They are printed with the search."""
        return (*self.fit.notes, *self._warnings)

    @property
    def history(self) -> pd.DataFrame:
        """The start, as step 0, and then a row for each move that was made.

        - [move]: "+" and the term that entered, or "-" and the term that left.
        - [df, ss]: how much the move changes p and SSE, without sign.
        - [sse, p]: SSE and the number of coefficients after the move.
        - [aic, bic, cp]: the score after the move, as `criteria` defines it. Only that
          of the search is there.
        - [f, p_value]: in a search by tests, the term's partial F and its p-value.
        """
        rows = [self._steps[0].staying("start")]
        rows += [moves.row(moves.chosen) for moves in self._steps[:-1]]
        return self._table(pd.DataFrame(rows).rename_axis("step"))

    @property
    def candidates(self) -> pd.DataFrame:
        """Every move weighed, by step and then SSE or score. The last step made none.

        `candidates.loc[1]` is the first table that R's `step` prints.

        - [df, ss, sse, p, aic, bic, cp, f, p_value]: as in `Search.history`.
        """
        rows = [
            {"step": number, **row}
            for number, moves in enumerate(self._steps, start=1)
            for row in [moves.staying("none"), *map(moves.row, range(len(moves.terms)))]
        ]
        by = "sse" if self._rule.tests else self._rule.criterion
        table = pd.DataFrame(rows).sort_values(["step", by])
        return self._table(table.set_index(["step", "move"]))

    def predict(self, new: Any = None) -> pd.Series:
        """The chosen model's predictions. A bare array needs all the columns of X."""
        if self._design.from_arrays and new is not None:
            named = isinstance(in_pandas(new), pd.DataFrame | dict)
            new = new if named else self._design.new_table(new)
        return self.fit.predict(new)

    def _table(self, rows: pd.DataFrame) -> Table:
        table = Table(rows)
        table._blank_gaps = True
        table._decimals = {"df": 0, "aic": 2, "bic": 2, "cp": 2}
        return table

    def _report(self) -> Report:
        title = f"{_TITLES[self._rule.direction]} by {self._rule}"
        lines = (
            f"Chosen, and kept in .fit: {self.formula}\n"
            f"Every model was fitted to the same {counted(self.n, 'row')}."
        )
        return Report(title, [self._table(self.history), lines], self.notes)


@or_formula
def step(
    fit: Fit,
    direction: str = "both",
    criterion: str = "aic",
    start: str | None = None,
    *,
    enter: float | None = None,
    leave: float | None = None,
    keep: str | Iterable[str] = (),
    hierarchy: bool = False,
) -> Search:
    """Choose among the fit's terms by moving one at a time.

    A factor moves whole. An interaction enters after the terms within it and leaves
    before them. Every model has the rows and weights of `fit`.

    - `direction`: "forward" only adds terms, "backward" only drops them, and "both"
      does either.
    - `criterion`: with "aic", "bic" or "cp", each step makes the move that lowers the
      score most. With "f", the term of least partial F leaves if that is below `leave`,
      and otherwise the term of greatest F enters if that is above `enter`. With "p" the
      same is done by p-values.
    - `start`: the first model, "full" or "null". It is "full" unless the direction is
      forward.
    - `enter`, `leave`: the thresholds, which are 4 by default for "f" and 0.15 for "p".
      If only one is given, the other equals it.
    - `keep`: the names of terms that are in every model, with those within them.
    - `hierarchy`: whether a power such as `I(x^2)` may appear only with the lower
      powers that the fit has. Otherwise a choice that lacks one gets a warning.
    - `data`, `weights`, `intercept`: as in `lm`, when a formula or X stands in place of
      the fit. The data can come second, as in `step("y ~ .", data, "backward")`.

    Taught in Chapter 11. Mathematics: `stepwise`, `choose_by_score` and
    `choose_by_test` in selection/searching.py.

    >>> from linreg_teach import lm, load
    >>> step(lm("log(y) ~ .", load("battery"))).formula
    'log(y) ~ z2 + z4 + z5'
    """
    space = search_space(fit, "step", hierarchy)
    rule = read_rule(direction, criterion, enter, leave)
    if start is None:
        start = "null" if direction == "forward" else "full"
    require_choice("start", start, ["full", "null"])
    if (direction, start) in [("forward", "full"), ("backward", "null")]:
        raise RegressionError(
            f"A {direction} search from the {start} model has nowhere to go. Leave out "
            "start, or change the direction."
        )
    with progress("Searching") as report:
        search = _search(space, rule, start, _kept(space, keep), hierarchy, report)
    warn(search._warnings)
    return search


def _kept(space: SearchSpace, keep: Any) -> Model:
    several = isinstance(keep, Iterable) and not isinstance(keep, str)
    kept: set[int] = set()
    for name in keep if several else [keep]:
        if (name := as_fitted(name, space.names)) not in space.names:
            raise unknown("term", name, space.names)
        term = space.names.index(name)
        kept |= {term, *space.needs[term]}
    return frozenset(kept)


def _search(
    space: SearchSpace,
    rule: Rule,
    start: str,
    kept: Model,
    hierarchy: bool,
    report: Callable[[str], None],
) -> Search:
    steps: list[Moves] = []

    def choose(model: Model) -> int | None:
        report(f"step {len(steps) + 1}, with {counted(len(model), 'term')}")
        steps.append(moves := weigh_moves(space, model, rule, kept))
        return None if moves.chosen is None else moves.terms[moves.chosen]

    first = frozenset(range(len(space.names))) if start == "full" else kept
    chosen = stepwise(first, choose)[-1]
    design = design_of(space.full)
    if not chosen and not space.full.has_intercept:
        raise RegressionError(
            "The search kept no term, and there is no intercept, so nothing is left to "
            "fit. Give the model an intercept, or name a term in keep."
        )
    cautions = tuple(dict.fromkeys([*design.cautions, _SEARCHED]))
    smaller = with_terms(replace(design, cautions=cautions), space.labels(chosen))
    return Search(
        fit=fit_design(smaller),
        _rule=rule,
        _steps=tuple(steps),
        _design=design,  # with all the terms
        _refit=partial(
            _search_again, rule=rule, start=start, kept=kept, hierarchy=hierarchy
        ),
        _warnings=(
            *rule.doubts,
            *[_CIRCLE] * (steps[-1].chosen is not None),
            *space.hierarchy_notes(chosen, "The chosen model"),
        ),
    )


def _search_again(
    design: Design, rule: Rule, start: str, kept: Model, hierarchy: bool
) -> Search:
    space = search_space(fit_design(design), "step", hierarchy)
    return _search(space, rule, start, kept, hierarchy, lambda state: None)
