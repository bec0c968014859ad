"""From the labels that a caller gives to positions among the rows of a fit."""

from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, listing, unknown
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.foreign import in_pandas
from linreg_teach._types import Positions


def row_positions(fit: Fit, rows: Any) -> Positions:
    """`rows` is one label or several. Each must name exactly one fitted row."""
    index = design_of(fit).index
    labels = _as_labels(rows, index)
    unique = index.unique()
    wanted = pd.Index(labels, dtype=object, tupleize_cols=False)
    found = _places(unique, wanted)
    for label in wanted[found < 0][:1]:
        if _places(fit.dropped.unique(), wanted[found < 0][:1])[0] >= 0:
            raise RegressionError(
                f"Row {label} is not in the fit: it was dropped, for a missing value "
                "or a weight of zero. Leave it out of rows."
            )
        raise RegressionError(
            f"{unknown('row', label, index)} Rows go by their labels, not positions."
        )
    repeated = pd.Index(found).duplicated()
    if repeated.any():
        raise RegressionError(
            f"rows names {listing(wanted[repeated])} more than once. Give each once."
        )
    shared = index.duplicated(keep=False)
    ambiguous = unique[found].isin(index[shared])
    if ambiguous.any():
        raise RegressionError(
            f"Several rows have the label {listing(wanted[ambiguous])}. Give each row "
            "its own, as data.reset_index(drop=True) does, and fit again."
        )
    return np.flatnonzero(~index.duplicated())[found]


def _as_labels(rows: Any, index: pd.Index) -> list[Any]:
    rows = rows if isinstance(rows, list | tuple) else in_pandas(rows)
    one_of_many_levels = isinstance(index, pd.MultiIndex) and isinstance(rows, tuple)
    several = pd.api.types.is_list_like(rows) and not one_of_many_levels
    if isinstance(rows, pd.DataFrame):
        raise RegressionError("rows must be labels, not a table. Give its .index.")
    labels = [
        each.item() if isinstance(each, np.number | np.bool_) else each
        for each in (rows if several else [rows])
    ]
    if not labels:
        raise RegressionError("rows is empty. Give the label of at least one row.")
    if not all(map(pd.api.types.is_hashable, labels)):
        raise RegressionError("rows must be one label, or a flat list of labels.")
    if any(isinstance(each, bool) for each in labels):
        raise RegressionError(
            "rows must be labels, not True and False. Give data.index[mask]."
        )
    return labels


def _places(index: pd.Index, labels: pd.Index) -> Positions:
    """Where each label is, or -1. Dates may be written as text."""
    if isinstance(index, pd.MultiIndex):
        index = index.to_flat_index()
    return index.get_indexer(labels)
