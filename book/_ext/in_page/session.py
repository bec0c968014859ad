"""Running a page's cells in any order, with the results of a run from the top.

A cell starts from the names that its suppliers left, whatever has run since, and
changes only copies of them. So running it twice gives the same numbers twice.
"""

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .needs import Plan, plan
from .output import Send, execute

_CHANGEABLE = (np.ndarray, pd.DataFrame, pd.Series, set)


@dataclass(frozen=True, eq=False)
class _Run:
    source: str
    built_on: list["_Run"]
    left: dict[str, Any]


class Session:
    def __init__(self) -> None:
        self._runs: dict[int, _Run] = {}
        # One dictionary throughout, because each function that a cell defines holds it.
        self._names: dict[str, Any] = {}

    def run(
        self, target: int, sources: Sequence[str], originals: Sequence[str], send: Send
    ) -> None:
        """Run a cell, after those that it needs and that are not up to date."""
        plans = plan(sources, originals)
        send(kind="plan", needs=[each.needs for each in plans])
        for cell in *plans[target].needs, target:
            built_on = [self._runs[each] for each in plans[cell].needs]
            last = self._runs.pop(cell, None)
            current = last and (last.source, last.built_on) == (sources[cell], built_on)
            if last and current and cell != target:
                self._runs[cell] = last
                continue
            self._prepare(plans[cell])
            send(kind="begin", cell=cell)
            passed = execute(sources[cell], self._names, send)
            send(kind="end", cell=cell, passed=passed)
            if not passed:
                return
            self._runs[cell] = _Run(sources[cell], built_on, dict(self._names))

    def _prepare(self, cell: Plan) -> None:
        self._names.clear()
        for supplier, names in sorted(cell.takes.items()):
            left = self._runs[supplier].left
            for name in names & left.keys():
                value = left[name]
                self._names[name] = _copy(value) if name in cell.changes else value


def _copy(value: Any) -> Any:
    """A copy of what can change in place. The package's results cannot."""
    if isinstance(value, np.random.Generator | np.random.RandomState):
        return copy.deepcopy(value)
    if type(value) is list:
        return list(map(_copy, value))
    if type(value) is dict:
        return {key: _copy(each) for key, each in value.items()}
    return copy.copy(value) if type(value) in _CHANGEABLE else value
