"""`box_tidwell`: choosing powers of the predictors by least squares."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from linreg_teach._calls.remedies._power_checks import (
    basis_with_constant,
    require_powerable,
)
from linreg_teach._display import Printed, Report, Table
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    listing,
    require_count,
    unknown,
    warn,
)
from linreg_teach._model.access import (
    column_names,
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.formula import term_label
from linreg_teach._model.require import require_estimates, require_fit
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.remedies.powers import (
    geometric_mean,
    power_derivative,
    power_transform,
    tidwell_step,
)

_TOLERANCE = 1e-6  # on a step; SSE is too flat at its minimum to judge much less
_LARGEST_POWER = 10
_HALVINGS = 60


@dataclass(frozen=True, eq=False, repr=False)
class BoxTidwell(Printed):
    """A power for each chosen predictor, where 0 stands for the logarithm.

    - `.formula`: the model as text, before any power is taken.
    - `.converged`: whether the powers settled within `max_iterations`.
    - `.notes`: the cautions that are printed with it.
    """

    formula: str
    converged: bool
    notes: tuple[str, ...]
    _table: pd.DataFrame
    _path: pd.DataFrame

    @property
    def powers(self) -> pd.Series:
        """The powers at which the iteration ended."""
        return self._table["power"].copy()

    @property
    def se(self) -> pd.Series:
        """Their large-sample standard errors; NaN without convergence."""
        return self._table["se"].copy()

    @property
    def one_step(self) -> pd.Series:
        """The estimates 1 + γ/b from one full step."""
        return self._table["one_step"].copy()

    @property
    def tests(self) -> pd.DataFrame:
        """For each predictor x, a test that its power is 1.

        - [t]: the t statistic of x log x, added to the model.
        - [p_value]: the chance of a t so far from zero if all the powers are 1.
        """
        return Table(self._table[["t", "p_value"]].copy())

    @property
    def history(self) -> pd.DataFrame:
        """The powers after each step, from step 0, where they are all 1."""
        return self._path.copy()

    def _report(self) -> Report:
        table = Table(self._table)
        table._decimals = dict.fromkeys(["power", "se", "one_step"], 3)
        line = "t and p_value test that the power is 1."
        return Report(f"Box-Tidwell: {self.formula}", [table, line], self.notes)


@dataclass(frozen=True)
class _Problem:
    """The columns to be left alone, and those to be raised to powers."""

    others: Matrix
    x: Matrix
    y: Vector
    weights: Vector

    def columns(self, powers: Vector, derivatives: bool = False) -> Matrix:
        functions = [power_transform, power_derivative][: 1 + derivatives]
        pairs = list(zip(self.x.T, powers, strict=True))
        made = [function(*pair) for function in functions for pair in pairs]
        return np.column_stack([self.others, *made])

    def sse(self, powers: Vector) -> float:
        """Infinite for powers that the search may not visit."""
        with np.errstate(all="ignore"):
            X = self.columns(powers)
        if not (abs(powers).max() <= _LARGEST_POWER and abs(X).max() < 1e100):
            return np.inf
        e = least_squares(X, self.y, self.weights, True).residuals
        return float(self.weights @ e**2)

    def step(self, powers: Vector) -> Vector:
        with np.errstate(all="ignore"):  # a slope of zero gives an infinite step
            return tidwell_step(self.others, self.x, self.y, self.weights, powers)

    def widened(self, powers: Vector) -> tuple[Vector, Vector] | None:
        """With the derivatives added, the coefficients and their standard errors."""
        X = self.columns(powers, derivatives=True)
        solution = least_squares(X, self.y, self.weights, True)
        if solution.aliased.size:
            return None
        rows = np.eye(X.shape[1])
        s2 = self.weights @ solution.residuals**2 / (len(X) - len(rows))
        spread = np.linalg.norm(solution.coordinates(rows), axis=1)
        return solution.estimate(rows), np.sqrt(s2) * spread


def box_tidwell(
    fit: Fit, terms: str | Iterable[str], *, max_iterations: int = 100
) -> BoxTidwell:
    """The powers of these positive predictors that make SSE least.

    The other terms stay as they are. The iteration starts from 1, shortens a step that
    overshoots, keeps each power between -10 and 10, and warns if it does not converge.
    The p-values come from t, which is exact when all the powers are 1.

    - `terms`: the name of a term of one column, or a list of such names.
    - `max_iterations`: the most steps that the iteration may take.

    Taught in Chapter 18. Mathematics: `tidwell_step` in remedies/powers.py.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ education + income", load("prestige"))
    >>> found = box_tidwell(fit, "income")
    >>> found.one_step.round(3).to_dict(), found.powers.round(3).to_dict()
    ({'income': -0.279}, {'income': 0.038})
    """
    require_fit(fit, "box_tidwell")
    require_estimates(fit, "box_tidwell")
    require_count("max_iterations", max_iterations)
    names = _read_terms(fit, terms)
    k, df = len(names), fit.df_resid - len(names)
    if df < 1:
        raise RegressionError(
            f"box_tidwell needs more than {counted(k, 'residual degree')} of freedom, "
            "since each power uses one. Use fewer terms or more data."
        )
    problem, ones = _problem(fit, names), np.ones(k)
    first = problem.widened(ones)
    if first is None:
        raise RegressionError(
            f"The model can already reproduce x log x for {listing(names)}, or a "
            "combination of them, so the data cannot tell one power from another. "
            "Transform fewer terms, or drop those that are functions of the others."
        )
    path, converged = _iterate(problem, max_iterations)

    last = problem.widened(path[-1]) if converged else None
    converged, se = last is not None, np.full(k, np.nan)
    if last is not None:
        se = last[1][-k:] / abs(last[0][-2 * k : -k])
    with np.errstate(divide="ignore", invalid="ignore"):
        t = first[0][-k:] / first[1][-k:]
    columns = {"power": path[-1], "se": se, "one_step": 1 + problem.step(ones), "t": t}
    table = pd.DataFrame(columns | {"p_value": 2 * stats.t.sf(abs(t), df)}, names)
    history = pd.DataFrame(path, columns=names).rename_axis("step")
    notes = () if converged else (_why_not(history, max_iterations),)
    warn(notes)
    return BoxTidwell(fit.formula, converged, notes, table, history)


def _read_terms(fit: Fit, terms: str | Iterable[str]) -> list[str]:
    several = isinstance(terms, Iterable) and not isinstance(terms, str)
    names = list(dict.fromkeys(map(str, terms if several else [terms])))
    if not names:
        raise RegressionError(
            f"Name at least one term to transform. The choices are: "
            f"{listing(fit.terms)}."
        )
    uses = {
        term_label(term): {column for variable in term for column in variable.columns}
        for term in design_of(fit).recipe.formula.terms
    }
    for name in names:
        if name not in fit.terms:
            raise unknown("term", name, fit.terms)
        if fit.terms[name] != (name,):
            raise RegressionError(
                f"{name} is not one column of numbers, so it has no powers."
            )
        if name in fit.aliased:
            raise RegressionError(f"{name} is aliased, so it has no slope to bend.")
        if shared := [
            each for each in uses if each != name and uses[each] & uses[name]
        ]:
            raise RegressionError(
                f"{name} shares a variable with {listing(shared)}, which would keep "
                "the old scale. Choose the power in a model without that."
            )
    return names


def _problem(fit: Fit, names: list[str]) -> _Problem:
    design = design_of(fit)
    chosen = column_names(fit).get_indexer(pd.Index(names))
    for name, j in zip(names, chosen, strict=True):
        require_powerable(fit, design.X[:, j], name, "box_tidwell")
    basis_with_constant(fit, "box_tidwell")
    # Centring and scaling change no power, and free the steps from the data's units.
    rest = design.X[:, np.setdiff1d(solution_of(fit).kept, chosen)]
    others = np.column_stack([np.ones(fit.n), rest])
    others = others[:, least_squares(others, design.y, design.weights, True).kept]
    others[:, 1:] -= others[:, 1:].mean(axis=0)
    others /= abs(others).max(axis=0)
    x = np.column_stack([x / geometric_mean(x) for x in design.X[:, chosen].T])
    return _Problem(others, x, design.y - design.y.mean(), design.weights)


@progress("Estimating the powers")
def _iterate(problem: _Problem, most: int) -> tuple[list[Vector], bool]:
    """The powers after each step, and whether they settled."""
    path: list[Vector] = [np.ones(problem.x.shape[1])]
    while True:
        step = problem.step(path[-1])
        if abs(step).max() < _TOLERANCE:
            return path, True
        if len(path) > most:
            return path, False
        better = _shortened(problem, path[-1], step)
        if better is None:  # at a limit, or SSE is level to within its rounding
            return path, bool(abs(step).max() < 100 * _TOLERANCE)
        path.append(better)


def _shortened(problem: _Problem, powers: Vector, step: Vector) -> Vector | None:
    """Halve the step until SSE falls, and then for as long as halving helps."""
    best, least = None, problem.sse(powers)
    for halvings in range(_HALVINGS):
        trial = powers + step / 2**halvings
        if (sse := problem.sse(trial)) < least:
            best, least = trial, sse
        elif best is not None:
            break
    return best


def _why_not(history: pd.DataFrame, most: int) -> str:
    last = history.iloc[-1]
    runaway = last.index[abs(last) > 0.99 * _LARGEST_POWER]
    if len(runaway):
        cause = f"the power of {listing(runaway)} ran to the limit of ±{_LARGEST_POWER}"
    elif len(history) > most:
        cause = f"it was still moving after {counted(most, 'step')} (max_iterations)"
    else:
        cause = "no step lowers SSE, and yet the powers are not determined"
    return (
        f"Box-Tidwell did not converge: {cause}. The powers shown are not estimates, "
        "but the tests stand. A predictor with little effect, a short range or an "
        "outlier has no clear power: see its partial-residual plot."
    )
