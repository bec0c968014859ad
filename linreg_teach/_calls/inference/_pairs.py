"""A caller's two variables, brought to complete pairs of finite numbers."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._model.columns import as_numbers, kind_of, read
from linreg_teach._model.foreign import in_pandas
from linreg_teach._model.inputs import per_row
from linreg_teach._types import Vector


class Pairs(NamedTuple):
    """`names` is text such as "speed and dist"."""

    x: Vector
    y: Vector
    names: str
    cautions: tuple[str, ...]


def read_pairs(x: Any, y: Any, ranked: bool, fewest: int) -> Pairs:
    """The complete pairs. If they are to be `ranked`, ordered categories will do."""
    columns = _matched(x, y)
    missing = columns[0].isna().to_numpy() | columns[1].isna().to_numpy()
    cautions = []
    if missing.any():
        culprits = listing(each.name for each in columns if each.hasnans)
        cautions.append(
            f"Dropped {counted(int(missing.sum()), 'pair')} with a missing value in "
            f"{culprits}: {listing(columns[0].index[missing])}."
        )
    if (n := int((~missing).sum())) < fewest:
        raise RegressionError(
            f"This test needs at least {fewest} complete pairs, but has {n}."
        )
    first, second = (_numbers(each[~missing], ranked) for each in columns)
    names = f"{columns[0].name} and {columns[1].name}"
    return Pairs(first, second, names, tuple(cautions))


def _matched(x: Any, y: Any) -> list[pd.Series]:
    """Two Series on one index. A label that only the longer has is a missing value."""
    given = {"x": _one_variable(x, "x"), "y": _one_variable(y, "y")}
    indexes = [each.index for each in given.values() if isinstance(each, pd.Series)]
    index = max(indexes, key=len, default=pd.RangeIndex(len(given["x"])))
    columns = []
    for name, values in given.items():
        labelled = isinstance(values, pd.Series)
        unique = labelled and index.is_unique and values.index.is_unique
        if unique and values.index.isin(index).all():
            values = values.reindex(index)
        column = per_row(values, index, name)
        columns.append(column.rename(name if column.name is None else str(column.name)))
    return columns


def _one_variable(values: Any, name: str) -> Any:
    table = in_pandas(values)
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        return values.iloc[:, 0]
    several = isinstance(table, pd.DataFrame) and table.shape[1] != 1
    if (
        several
        or not pd.api.types.is_list_like(table)
        or not hasattr(values, "__len__")
    ):
        raise RegressionError(
            f"{name} must be the values of one variable, such as data['height'], but "
            f"is a {type(values).__name__}."
        )
    return values


def _numbers(column: pd.Series, ranked: bool) -> Vector:
    if isinstance(column.dtype, pd.CategoricalDtype):
        if not (ranked and column.cat.ordered):
            raise RegressionError(
                f"Column {column.name!r} holds categories. A correlation needs "
                "numbers, or ordered categories with method='spearman'."
            )
        column = column.cat.codes.rename(str(column.name))
    if column.dtype.kind in "mM":
        values = np.asarray(read(column, kind_of(column)), dtype=float)
    elif column.dtype.kind == "c":
        raise RegressionError(f"Column {column.name!r} holds complex numbers.")
    else:
        values = as_numbers(column)
    if (odd := ~np.isfinite(values)).any():
        raise RegressionError(
            f"Column {column.name!r} must be finite, but row {column.index[odd][0]} "
            f"holds {values[odd][0]:g}."
        )
    if np.ptp(values) <= 4 * np.spacing(abs(values[0])):
        raise RegressionError(
            f"Column {column.name!r} is constant, so it has no correlation with "
            "anything."
        )
    return values
