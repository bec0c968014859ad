"""Tables and columns from other libraries, as pandas holds them.

None of those libraries is imported: a table is known by what it can do.
"""

from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError
from linreg_teach._model.columns import as_factor


def in_pandas(value: Any) -> Any:
    """A DataFrame for whatever has named columns, and a Series for a foreign column.

    Anything else is returned as it is. Nothing with names may reach numpy, which would
    drop them and leave the columns to be matched by position.
    """
    if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
        return value
    if isinstance(value, np.ndarray):
        return pd.DataFrame(np.atleast_1d(value)) if value.dtype.names else value
    if isinstance(value, list | tuple | np.void):
        return _from_records(value)
    if any(base.__module__.startswith("polars.") for base in type(value).__mro__):
        return _from_polars(value.collect() if hasattr(value, "collect") else value)
    for method in "to_pandas", "to_df":  # Arrow, Astropy, DuckDB and others
        if hasattr(type(value), method):
            return getattr(value, method)()
    if hasattr(type(value), "columns") or hasattr(type(value), "column_names"):
        raise RegressionError(
            f"A {type(value).__name__} cannot be read by the names of its columns. "
            "Convert it to a pandas DataFrame, or to a dict of columns."
        )
    return value


def _from_records(rows: Any) -> Any:
    """One named tuple, or a list of those or of dicts, as a table."""
    if isinstance(rows, np.void):
        return in_pandas(np.array([rows]))
    if hasattr(rows, "_asdict"):
        return pd.DataFrame([rows._asdict()])
    if rows and all(isinstance(row, dict) or hasattr(row, "_asdict") for row in rows):
        return pd.DataFrame([r if isinstance(r, dict) else r._asdict() for r in rows])
    return rows


def _from_polars(value: Any) -> Any:
    """Column by column, since its own to_pandas needs pyarrow."""
    if hasattr(value, "columns"):
        return pd.DataFrame({name: _from_polars(value[name]) for name in value.columns})
    if not hasattr(value, "dtype"):
        raise RegressionError(
            f"A polars {type(value).__name__} holds no values. Give the name of a "
            "column, or the column itself."
        )
    kind, values = value.dtype, value.to_numpy()
    if type(kind).__name__ == "Enum":
        values = pd.Categorical(values, kind.categories.to_list(), ordered=True)
    elif type(kind).__name__ == "Categorical":  # it has no order of its own
        values = pd.Categorical(
            values, as_factor(value.drop_nulls().to_numpy()).categories
        )
    elif kind.is_nested():
        values = pd.Series(value.to_list(), dtype=object)
    elif kind.is_integer() and value.null_count():  # floats would merge long ids
        values = pd.array(value.to_list())
    return pd.Series(values, name=value.name or None)
