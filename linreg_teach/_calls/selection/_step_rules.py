"""One step of a search: the moves that are open, and the one that the rule picks."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from linreg_teach._calls.selection._search_space import SearchSpace
from linreg_teach._errors import (
    RegressionError,
    require_choice,
    require_number,
    require_probability,
)
from linreg_teach._types import Mask, Positions, Vector
from linreg_teach.selection.scores import aic, bic, mallows_cp
from linreg_teach.selection.searching import Model, choose_by_score, choose_by_test

_NAMES = {"aic": "AIC", "bic": "BIC", "cp": "Cp", "f": "F", "p": "p-value"}
_THRESHOLDS = {"f": 4.0, "p": 0.15}
_TIE = 1e-11  # sums of squares this close, in proportion, differ by rounding alone


@dataclass(frozen=True)
class Rule:
    """How to search. `enter` and `leave` are NaN unless it is by tests."""

    direction: str
    criterion: str
    enter: float = np.nan
    leave: float = np.nan

    @property
    def tests(self) -> bool:
        return self.criterion in _THRESHOLDS

    @property
    def doubts(self) -> tuple[str, ...]:
        if self.criterion == "f" and 0 < max(self.enter, self.leave) < 1:
            return (
                "With criterion='f', enter and leave are values of F, and these let "
                "almost any term in. For significance levels use criterion='p'.",
            )
        return ()

    def __str__(self) -> str:
        limits = [f"{self.enter:g} to enter"] * (self.direction != "backward")
        limits += [f"{self.leave:g} to leave"] * (self.direction != "forward")
        return _NAMES[self.criterion] + f" ({', '.join(limits)})" * self.tests


def read_rule(direction: str, criterion: str, enter: Any, leave: Any) -> Rule:
    """The rule that a caller's options describe."""
    require_choice("direction", direction, ["both", "forward", "backward"])
    require_choice("criterion", criterion, list(_NAMES))
    given = {"enter": enter, "leave": leave}
    given = {name: value for name, value in given.items() if value is not None}
    if criterion not in _THRESHOLDS:
        if given:
            raise RegressionError(
                f"A search by {_NAMES[criterion]} has no use for enter or leave. Add "
                "criterion='p' for significance levels, or 'f' for values of F."
            )
        return Rule(direction, criterion)
    for name, value in given.items():
        (require_probability if criterion == "p" else require_number)(name, value)
        if value < 0:
            raise RegressionError(f"{name} is a value of F, and cannot be negative.")
    default = next(iter(given.values()), _THRESHOLDS[criterion])
    enter, leave = given.get("enter", default), given.get("leave", default)
    if direction == "both" and (enter < leave if criterion == "f" else enter > leave):
        raise RegressionError(
            f"With enter={enter:g} and leave={leave:g} a term could enter and leave "
            f"for ever. Make enter at {'least' if criterion == 'f' else 'most'} leave."
        )
    return Rule(direction, criterion, enter, leave)


@dataclass(frozen=True, eq=False)
class Moves:
    """The columns have an entry for each term that may move, then one for no move."""

    terms: list[int]
    labels: list[str]
    columns: dict[str, Any]
    chosen: int | None  # a position in `terms`

    def row(self, position: Any) -> dict[str, Any]:
        """One move, as a row of a table."""
        values = {name: column[position] for name, column in self.columns.items()}
        return {"move": self.labels[position], **values}

    def staying(self, label: str) -> dict[str, Any]:
        """The row for the model as it stands."""
        return self.row(-1) | {"move": label, "df": np.nan, "ss": np.nan}


def weigh_moves(space: SearchSpace, model: Model, rule: Rule, kept: Model) -> Moves:
    """Score or test each move from the model, and choose."""
    terms = _open_moves(space, model, rule.direction, kept)
    inside = np.array([term in model for term in terms], dtype=bool)
    moved, here = space.moves(model, terms), space.solve(model)
    sse, p = np.append(moved[0], here[0]), np.append(moved[1], here[1])
    sse = _without_rounding(np.where(p == p[-1], sse[-1], sse))
    df, ss, n = abs(p - p[-1]), abs(sse - sse[-1]), space.full.n
    columns = {"df": df, "ss": ss, "sse": sse, "p": p}
    if rule.tests:
        # Each test takes its s² from the larger of its two models.
        df_resid = n - np.maximum(p, p[-1])
        f = ss / np.where(df, df, np.nan) / (np.minimum(sse, sse[-1]) / df_resid)
        columns |= {"f": f, "p_value": special.fdtrc(df, df_resid, f)}
        chosen = _by_test(rule, inside, f[:-1], columns["p_value"][:-1])
    else:
        columns[rule.criterion] = score = _scores(rule.criterion, sse, p, space)
        chosen = choose_by_score(score[:-1], score[-1])
    if (idle := np.flatnonzero(inside & (df[:-1] == 0))).size:
        chosen = int(idle[-1])  # wholly aliased, so it goes at no cost
    labels = [f"{'-' if t in model else '+'} {space.names[t]}" for t in terms]
    return Moves(terms, [*labels, ""], columns, chosen)


def _open_moves(
    space: SearchSpace, model: Model, direction: str, kept: Model
) -> list[int]:
    held = kept.union(*(space.needs[term] for term in model))
    leaving = sorted(model - held) if direction != "forward" else []
    outside = [t for t in range(len(space.names)) if t not in model]
    entering = [t for t in outside if space.needs[t] <= model]
    return leaving + (entering if direction != "backward" else [])


def _without_rounding(sse: Vector) -> Vector:
    """Makes ties exact, so that the earlier term wins them on every machine."""
    order = np.argsort(sse)
    ranked = sse[order]
    distinct = np.diff(ranked, prepend=0) > _TIE * ranked
    sse[order] = ranked[distinct][np.cumsum(distinct) - 1]
    return sse


def _scores(criterion: str, sse: Vector, p: Positions, space: SearchSpace) -> Vector:
    if criterion == "cp":
        return mallows_cp(sse, space.full.n, p, space.full.sigma**2)
    return (aic if criterion == "aic" else bic)(sse, space.full.n, p)


def _by_test(rule: Rule, inside: Mask, f: Vector, p_value: Vector) -> int | None:
    f = np.nan_to_num(f, nan=0)
    if rule.criterion == "f":
        return choose_by_test(f, inside, rule.enter, rule.leave)
    # Strong evidence is a small p-value. Among those that underflow, F decides.
    evidence = np.where(p_value == 0, f, -np.nan_to_num(p_value, nan=1))
    return choose_by_test(evidence, inside, -rule.enter, -rule.leave)
