"""A caller's tables, arrays and weights, brought into one form."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, counted, listing, unknown
from linreg_teach._model.columns import as_numbers
from linreg_teach._model.foreign import in_pandas
from linreg_teach._types import Vector


def as_table(data: Any) -> pd.DataFrame:
    """Anything with named columns, as a DataFrame with text for names."""
    data = in_pandas(data)
    if isinstance(data, Mapping):
        data = {name: _without_foreign_labels(values) for name, values in data.items()}
        _require_one_order(data)
        one_row = all(np.ndim(values) == 0 for values in data.values())
        try:
            data = pd.DataFrame(data, index=[0] if one_row else None)
        except (TypeError, ValueError) as error:
            raise RegressionError(
                "The columns of the data must be one-dimensional and of equal length."
            ) from error
    if not isinstance(data, pd.DataFrame):
        raise RegressionError(
            "A formula needs its data as a table with named columns, such as a "
            f"DataFrame or a dict of columns, but got {type(data).__name__}."
        )
    if all(isinstance(name, str) for name in data.columns):
        return data
    return data.set_axis([str(name) for name in data.columns], axis=1)


def predictor_table(X: Any, names: Sequence[str] | None = None) -> pd.DataFrame:
    """X as a table. Columns without names take `names`, or else x1, x2, and so on."""
    X = in_pandas(X)
    if isinstance(X, pd.Series) and X.name is not None:
        X = X.to_frame()
    if isinstance(X, pd.DataFrame | Mapping):
        return as_table(X)
    array = _as_array(X, "X")
    if array.ndim < 2:
        # New values for a model with several predictors can only be one row.
        several = names is not None and len(names) > 1
        array = array.reshape((1, -1) if several else (-1, 1))
    if array.ndim > 2:
        raise RegressionError(f"X must be rows by columns, but is {array.shape}.")
    if names is None:
        names = [f"x{j + 1}" for j in range(array.shape[1])]
    elif len(names) != array.shape[1]:
        raise RegressionError(
            f"The model was fitted to {counted(len(names), 'column')}, but the new "
            f"rows have {array.shape[1]}."
        )
    index = X.index if isinstance(X, pd.Series) else None
    return pd.DataFrame(array, index, list(names), copy=False)


def has_labels(*given: Any) -> bool:
    """Whether any of these labels its rows. Only pandas does: others are numbered."""
    return any(
        isinstance(part, pd.Series | pd.DataFrame)
        for each in given
        for part in (each.values() if isinstance(each, Mapping) else [each])
    )


def labelled_like(table: pd.DataFrame, X: Any, y: Any) -> pd.DataFrame:
    """The table made from X, with the row labels of y if X had none."""
    if has_labels(X) or not isinstance(y, pd.Series | pd.DataFrame):
        return table
    per_row(y.to_numpy(), table.index, "y")  # refuses another length
    return table.set_axis(y.index)


def per_row(
    values: Any, index: pd.Index, name: str, labelled: bool = True
) -> pd.Series:
    """One value for each row of a table. A Series is matched by its labels.

    Unless the rows are `labelled`, their index only counts them, and reorders nothing.
    """
    own_labels, values = has_labels(values), in_pandas(values)
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if isinstance(values, pd.Series) and not own_labels:
        per_row(np.empty(len(values)), index, name)  # refuses another length
        return values.set_axis(index)
    if not isinstance(values, pd.Series):
        array = _as_array(values, name)
        if array.shape not in [(len(index),), (len(index), 1)]:
            raise RegressionError(
                f"{name} must have one value for each of the {len(index)} rows, but "
                f"has shape {array.shape}."
            )
        return pd.Series(array.ravel(), index, name=name)
    if values.index.equals(index):
        return values
    if labelled and values.index.is_unique and index.isin(values.index).all():
        return values.reindex(index)
    raise unmatched_labels(name, values.index, index, labelled)


def unmatched_labels(
    name: str, labels: pd.Index, index: pd.Index, labelled: bool
) -> RegressionError:
    """The error for values that cannot be matched to the rows by their labels."""
    cause = f"The labels of {name} do not match the labels of the rows"
    cause += "." if labelled else ", which came with none and are numbered from 0."
    if len(labels) == len(index):
        advice = "To match them by position, pass it with .to_numpy()."
    else:
        advice = f"Give a value for each row: it has {len(labels)} for {len(index)}"
        absent = index[~index.isin(labels) & labelled]
        advice += f", and none for {listing(absent)}." if len(absent) else "."
    return RegressionError(f"{cause} {advice}")


def read_weights(weights: Any, table: pd.DataFrame, labelled: bool = True) -> Vector:
    """Weights from an array, a Series or a column's name; NaN where one is missing."""
    if isinstance(weights, str):
        if weights not in table.columns and set(weights) & set("/*^("):
            raise RegressionError(
                f"There is no column {weights!r}, and weights are not a formula. Pass "
                "their values, as in weights=1 / data['x']."
            )
        weights = select(table, [weights])[weights]
    values = as_numbers(per_row(weights, table.index, "weights", labelled))
    if (odd := (values < 0) | np.isinf(values)).any():
        raise RegressionError(
            "Weights are inverse variances and cannot be negative or infinite, but "
            f"row {table.index[odd][0]} has {values[odd][0]:g}."
        )
    return values


def read_new_weights(weights: Any, table: pd.DataFrame, labelled: bool) -> Vector:
    """The weights of new rows, for which one number may also stand."""
    if np.ndim(weights) == 0 and not isinstance(weights, str):
        weights = [weights] * len(table)
    return read_weights(weights, table, labelled)


def select(table: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """The named columns, each of which must be there exactly once."""
    counts = Counter(table.columns.tolist())
    for name in names:
        if name not in counts:
            raise unknown("column", name, table.columns)
        if counts[name] > 1:
            raise RegressionError(f"Two columns are called {name!r}. Rename one.")
    return table if set(names) == set(counts) else table[list(names)]


def _require_one_order(columns: dict[Any, Any]) -> None:
    """pandas would sort Series whose labels differ, and leave the lists as they are."""
    indexes = [each.index for each in columns.values() if isinstance(each, pd.Series)]
    if all(index.equals(indexes[0]) for index in indexes):
        return
    for name, values in columns.items():
        if pd.api.types.is_list_like(values) and not hasattr(values, "keys"):
            raise RegressionError(
                f"Column {name!r} has no row labels, and the other columns have theirs "
                "in different orders, so its rows cannot be matched. Make it a Series "
                "with the labels of its rows."
            )


def _without_foreign_labels(values: Any) -> Any:
    """A column from polars or Arrow goes by position, even beside a pandas one."""
    column = in_pandas(values)
    return (
        column.array
        if isinstance(column, pd.Series) and column is not values
        else values
    )


def _as_array(values: Any, name: str) -> np.ndarray:
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(float), np.nan)
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise RegressionError(f"The rows of {name} differ in length.") from error
    # One piece of text among numbers must not turn them all into text.
    return np.asarray(values, dtype=object) if array.dtype.kind == "U" else array
