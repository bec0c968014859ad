"""What the order of the rows says: whether they were sorted, and by what."""

import numpy as np
import pandas as pd

from linreg_teach._model.design import Design
from linreg_teach._types import Mask, Vector

_FEWEST_STEPS = 7  # fewer could all go one way by chance


def sorting_notes(design: Design) -> list[str]:
    """The caution that is due if the rows were put in order by their response."""
    note = (
        "The rows are sorted by the response, which alone makes neighbouring residuals "
        "alike, so this says nothing of the errors. Unless that is also their order in "
        "time or place, put the rows in that order and fit again."
    )
    return [note] if sorted_by_response(design) else []


def sorted_by_response(design: Design) -> bool:
    """Whether y only rises or only falls, over all rows or within a factor's levels.

    A series that grows steadily does so too. It is known by its dates, or by a
    predictor that keeps in step, and an order that a predictor sets does no harm.
    """
    index = design.index
    dated = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
    if dated and (index.is_monotonic_increasing or index.is_monotonic_decreasing):
        return False
    return any(
        _one_way(np.diff(design.y)[pairs]) and not _in_step(design, pairs)
        for pairs in _neighbours(design)
        if pairs.sum() >= max(_FEWEST_STEPS, 0.7 * len(pairs))
    )


def sorting_column(design: Design) -> int | None:
    """The first column of X that only rises or only falls, and is no indicator."""
    for j, column in enumerate(design.X.T):
        if _one_way(steps := np.diff(column)) and np.count_nonzero(steps) > 1:
            return j
    return None


def _neighbours(design: Design) -> list[Mask]:
    """All pairs of adjacent rows; those within each factor; and those within all."""
    recipe, found = design.recipe, [np.ones(len(design.y) - 1, dtype=bool)]
    for names, codings in zip(recipe.terms.values(), recipe.codings, strict=True):
        if all(coding.levels is not None for coding in codings):
            X = design.X[:, recipe.names.get_indexer(pd.Index(names))]
            found.append((X[1:] == X[:-1]).all(axis=1))
    return [*found, np.logical_and.reduce(found)]


def _in_step(design: Design, pairs: Mask) -> bool:
    steps = (np.diff(column)[pairs] for column in design.X.T)
    return any(_one_way(s) and 2 * np.count_nonzero(s) > len(s) for s in steps)


def _one_way(steps: Vector) -> bool:
    return bool((steps > 0).any() != (steps < 0).any())
