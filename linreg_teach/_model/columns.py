"""Reading a column of a user's table as numbers, truth values or a factor."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_hashable

from linreg_teach._display.text import as_printed
from linreg_teach._errors import RegressionError
from linreg_teach._model.variables import quoted
from linreg_teach._types import Mask, Vector

Kind: TypeAlias = Literal["number", "logical", "date", "duration", "factor"]

_KIND_OF_VALUES: dict[str, Kind] = {
    **dict.fromkeys(["floating", "integer", "mixed-integer-float"], "number"),
    **dict.fromkeys(["datetime64", "datetime", "date", "period"], "date"),
    **dict.fromkeys(["timedelta64", "timedelta"], "duration"),
    "decimal": "number",
    "boolean": "logical",
    "categorical": "factor",
}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:.*)?")
_OTHER_DATE = re.compile(r"\d{1,4}([/.-])\d\d?\1\d{1,4}( .*)?")
_NUMBER = re.compile(r"\s*[-+$€£]?(\d[\d,.]*|\.\d+)([eE][-+]?\d+)?%?\s*")
_GAP = re.compile(r"\s*(NA|N/A|NaN|null|#.+|[-.?]?)\s*", re.IGNORECASE)


def kind_of(column: pd.Series) -> Kind:
    """What a column with no missing values holds. Doubtful text is refused."""
    values = infer_dtype(column)
    if values == "complex":
        raise RegressionError(f"Column {column.name!r} holds complex numbers.")
    if values in _KIND_OF_VALUES:
        return _KIND_OF_VALUES[values]

    if values == "mixed" and (odd := ~column.map(is_hashable)).any():
        raise _wrong_kind(column, "one value in each row", _first(column, odd))

    text = column.astype(str)
    text = text[~_matches(text, _GAP)]  # however many, gaps do not make a factor
    if _matches(text, _ISO_DATE).mean() > 0.5:
        return "date"
    as_levels = (
        f"write factor({quoted(str(column.name))}) if its values are levels (with no "
        "formula, convert it with .astype('category'))"
    )
    if _matches(text, _OTHER_DATE).mean() > 0.5:
        raise RegressionError(
            f"Column {column.name!r} holds dates as text, such as {text.iloc[0]!r}, "
            "and the order of day and month is not certain. Convert it with "
            f"pd.to_datetime(..., format=...), or {as_levels}."
        )
    if _matches(text, _NUMBER).mean() > 0.5:
        culprit = _first_non_number(column)
        raise RegressionError(
            f"Column {column.name!r} is text but looks numeric"
            + (f": {culprit}. Correct it" if culprit else ". Use pd.to_numeric on it")
            + f", or {as_levels}."
        )
    return "factor"


def read(column: pd.Series, kind: Kind) -> Vector | Mask | pd.Categorical:
    """The values of a column with none missing. Numbers are always floating point."""
    if kind == "factor":
        return as_factor(column)
    if kind == "logical":
        if (odd := ~column.isin([False, True, 0, 1])).any():
            raise _wrong_kind(column, "True or False", _first(column, odd))
        return column.to_numpy(dtype=bool)
    if kind == "number":
        return as_numbers(column)
    return _days(column, kind)


def as_numbers(column: pd.Series) -> Vector:
    """The column in floating point, with NaN where a value is missing."""
    if column.dtype == np.float64:
        return column.to_numpy()
    if column.dtype.kind == "c":
        raise RegressionError(f"Column {column.name!r} holds complex numbers.")
    if column.dtype.kind not in "fiub" and (culprit := _first_non_number(column)):
        raise _wrong_kind(column, "numbers", culprit)
    return column.to_numpy(dtype=float, na_value=np.nan)


def as_factor(values: Any) -> pd.Categorical:
    """The levels that occur: in a Categorical's own order, otherwise sorted."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        return pd.Categorical(values).remove_unused_categories()
    levels = list(pd.unique(values))
    if any(isinstance(level, str) for level in levels):
        # Dictionary order, as in R: "apple" comes before "Banana".
        levels.sort(key=lambda level: (str(level).casefold(), str(level).swapcase()))
    else:
        levels.sort()
    return pd.Categorical(values, categories=levels)


def level_name(level: object) -> str:
    """A level as it is printed: 4 and not 4.0."""
    whole = isinstance(level, float) and level.is_integer()
    return str(level).removesuffix(".0") if whole else str(level)


def _days(column: pd.Series, kind: Kind) -> Vector:
    """Durations in days, and dates in days since 1970."""
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    # pandas would read a bare number as a count of nanoseconds, or as a year.
    if column.dtype.kind in "fiub":
        raise _wrong_kind(column, f"{kind}s", _first(column, column.notna()))
    if kind == "date":
        dates = pd.to_datetime(column, utc=True, format="ISO8601", errors="coerce")
        spans = dates - pd.Timestamp(0, unit="s", tz="UTC")
    else:
        spans = pd.to_timedelta(column, errors="coerce")
    if (odd := spans.isna()).any():
        raise _wrong_kind(column, f"{kind}s", _first(column, odd))
    return (spans / pd.Timedelta(days=1)).to_numpy(dtype=float)


def _matches(text: pd.Series, pattern: re.Pattern[str]) -> pd.Series:
    return text.isin([each for each in text.unique() if pattern.fullmatch(each)])


def _first_non_number(column: pd.Series) -> str:
    numbers = pd.to_numeric(column.astype(object), errors="coerce")
    odd = numbers.isna() & column.notna()
    return _first(column, odd) if odd.any() else ""


def _first(column: pd.Series, odd: pd.Series) -> str:
    position = int(np.argmax(odd.to_numpy()))
    return f"row {column.index[position]} holds '{column.iloc[position]}'"


def _wrong_kind(column: pd.Series, wanted: str, culprit: str) -> RegressionError:
    return RegressionError(f"Column {column.name!r} must hold {wanted}, but {culprit}.")


def alike_levels(label: str, levels: Iterable[object]) -> tuple[str, ...]:
    """The caution that is due if two levels differ only in what cannot be seen."""
    seen: dict[str, str] = {}
    for level in (each for each in levels if isinstance(each, str)):
        look = as_printed(unicodedata.normalize("NFC", level))
        if (first := seen.setdefault(look, level)) != level:
            return (
                f"{label} has both {first!a} and {level!a}, which look alike but count "
                "as two. If they are one, replace either by the other in the data.",
            )
    return ()
