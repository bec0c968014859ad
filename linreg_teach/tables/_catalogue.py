"""The bundled data sets, read as their catalogue describes them."""

import functools
import tomllib
from pathlib import Path
from typing import Any

import pandas as pd

from linreg_teach._bundled import DATA
from linreg_teach._errors import unknown

# Before pandas 3.1 the last bit can be wrong without this option. Since then it warns.
_PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
_EXACT_FLOATS: dict[str, Any] = (
    {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}
)


def load(name: str) -> pd.DataFrame:
    """One of the book's data sets, as a new table that is yours to change.

    - `name`: one of those that `datasets()` lists. Case and underscores do not matter.

    Taught in "A ten-minute tour".

    >>> load("cars").head(2)
       speed  dist
    0      4     2
    1      4    10
    """
    name = _listed_name(name)
    entry = _catalogue()[name]
    factors = {
        column: pd.CategoricalDtype(about["levels"])
        for column, about in entry["columns"].items()
        if "levels" in about
    }
    return pd.read_csv(
        data_path(name),
        index_col=entry.get("index"),
        dtype=factors,
        # Only the set's own mark is missing: "NA" or "None" could be a level.
        keep_default_na=False,
        na_values=[entry.get("missing", "")],
        **_EXACT_FLOATS,
    )


def data_path(name: str) -> Path:
    """Where a data set's CSV file is, for `read_table` or for another program.

    The file belongs to the package, so copy it before you change it.

    - `name`: as in `load`.

    Taught in Chapter 28.

    >>> data_path("penguins_raw").name
    'penguins_raw.csv'
    """
    return DATA / f"{_listed_name(name)}.csv"


def datasets(name: str | None = None) -> pd.DataFrame:
    """The list of data sets or, given a name, what that set's columns mean.

    - `name`: a data set, to get a row for each of its columns and not for each set.

    - [title]: what the set is about, in a few words.
    - [rows, columns]: the size of the table that `load` gives.
    - [origin]: the package or printed work from which this copy was taken.
    - [credit]: who collected or published the data.
    - [licence]: the terms under which the copy came.
    - [meaning, unit]: given a name, the only two: what each column records, and in what
      it is measured.

    Taught in "A ten-minute tour".

    >>> datasets().loc["cars", "title"]
    'Stopping distances of cars'
    >>> datasets("cars").loc["dist", "unit"]
    'feet'
    """
    if name is None:
        rows = {each: _overview(each) for each in _catalogue()}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")
    columns = _catalogue()[_listed_name(name)]["columns"]
    table = pd.DataFrame.from_dict(columns, orient="index")
    return table[["meaning", "unit"]].rename_axis("column")


def _overview(name: str) -> dict[str, str | int]:
    entry = _catalogue()[name]
    rows, columns = load(name).shape
    terms = {field: entry[field] for field in ("origin", "credit", "licence")}
    return {"title": entry["title"], "rows": rows, "columns": columns, **terms}


def _listed_name(name: str) -> str:
    """The name as the catalogue spells it."""
    for listed in _catalogue():
        if isinstance(name, str) and _plain(name) == _plain(listed):
            return listed
    raise unknown("data set", name, _catalogue())


def _plain(name: str) -> str:
    return name.casefold().replace("_", "")


@functools.cache
def _catalogue() -> dict[str, dict[str, Any]]:
    return tomllib.loads((DATA / "catalogue.toml").read_text(encoding="utf-8"))
