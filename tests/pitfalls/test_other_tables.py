"""Tables from polars or Arrow, and lists of records, serve as pandas ones do."""

import datetime
import subprocess
import sys
from collections import namedtuple
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import linreg_teach as lt
from tests.pitfalls.calls import CALLS, clean, function, names
from tests.pitfalls.cases import CLEAN
from tests.pitfalls.reading import assert_same_numbers

pytestmark = pytest.mark.filterwarnings("ignore::linreg_teach.RegressionWarning")


def columns(table):
    """In the reverse order, so that matching by position cannot pass."""
    return {name: table[name].tolist() for name in reversed(table.columns)}


TABLES = {
    "polars": lambda t: pl.DataFrame(columns(t)),
    "lazy": lambda t: pl.LazyFrame(columns(t)),
    "arrow": lambda t: pa.table(columns(t)),
    "batch": lambda t: pa.record_batch(columns(t)),
    "arrow dtypes": lambda t: pa.table(columns(t)).to_pandas(
        types_mapper=pd.ArrowDtype
    ),
    "dicts": lambda t: pd.DataFrame(columns(t)).to_dict("records"),
    "tuples": lambda t: list(pd.DataFrame(columns(t)).itertuples(index=False)),
    "structured": lambda t: pd.DataFrame(columns(t)).to_records(index=False),
    "dict of polars": lambda t: pl.DataFrame(columns(t)).to_dict(),
}
COLUMNS = {
    "polars": lambda c: pl.Series(c.name, c.tolist()),
    "arrow": lambda c: pa.chunked_array([c.tolist()]),
}


def converting(call, library):
    def convert(value):
        if isinstance(value, list):
            return [convert(each) for each in value]
        kinds = {pd.DataFrame: TABLES[library], pd.Series: COLUMNS[library]}
        return kinds.get(type(value), lambda same: same)(value)

    def converted(*arguments, **options):
        options = {name: convert(value) for name, value in options.items()}
        return call(*map(convert, arguments), **options)

    return converted


TAKE_TABLES = {*names(having="raw"), *names(having="new"), "cross_validate"}


@pytest.mark.parametrize("library", COLUMNS)
@pytest.mark.parametrize("name", sorted(TAKE_TABLES - {"plots.pairs"}))
def test_every_call_gives_the_numbers_that_pandas_does(name, library):
    found = CALLS[name].run(converting(function(name), library), CLEAN)
    assert_same_numbers(found, clean(name)[0])


PRESTIGE = lt.load("prestige")
X, Y = PRESTIGE[["education", "income"]], PRESTIGE["prestige"]
NEW = pd.DataFrame({"education": [13.0], "income": [12000.0]})


@pytest.mark.parametrize("form", TABLES)
def test_new_rows_are_read_by_name(form):
    new, fit = TABLES[form](NEW), lt.lm(X, Y)
    by_formula = lt.lm(
        "prestige ~ education + income", TABLES[form](X.assign(prestige=Y))
    )
    for model in fit, by_formula, lt.step(fit), lt.ridge(X, Y, 0):
        assert model.predict(new)[0] == pytest.approx(63.27, abs=0.005)
    scored = lt.validate(fit, TABLES[form](X), Y.to_numpy())
    assert scored.mspr == pytest.approx(fit.sse / fit.n)


def test_one_named_row_is_read_by_name():
    row = namedtuple("Row", "income education")(12000, 13)
    for new in row, TABLES["structured"](NEW)[0]:
        assert lt.lm(X, Y).predict(new)[0] == pytest.approx(63.27, abs=0.005)


@pytest.mark.parametrize("library", COLUMNS)
def test_a_foreign_column_goes_by_position_beside_shuffled_labels(library):
    rows, column = CLEAN.data.sample(frac=1, random_state=0), COLUMNS[library]
    expected = lt.lm("y ~ x", rows, weights="w").coef
    for fit in [
        lt.lm("y ~ x", rows, weights=column(rows["w"])),
        lt.lm(rows[["x"]], column(rows["y"]), weights=rows["w"]),
        lt.lm(TABLES[library](rows[["x"]]), rows["y"], weights=rows["w"]),
        lt.lm("y ~ x", {"x": column(rows["x"]), "y": rows["y"]}, weights=rows["w"]),
    ]:
        pd.testing.assert_series_equal(fit.coef, expected)
        assert fit.residuals.index.equals(rows.index)


@pytest.mark.parametrize("library", COLUMNS)
def test_hypotheses_rows_groups_and_plots_take_them_too(library):
    fit, table, column = CLEAN.fit, TABLES[library], COLUMNS[library]
    C = pd.DataFrame({"x": [1.0], "z": [-2.0]})
    for call, given in [
        (lambda v: lt.linear_hypothesis(fit, v).statistic, C),
        (lambda v: lt.group_influence(fit, v).cooks_d, pd.Series([3, 5], name="r")),
        (lambda v: lt.brown_forsythe(fit, v).statistic, CLEAN.blocks),
        (lambda v: lt.breusch_pagan(fit, predictors=v).statistic, CLEAN.data[["w"]]),
        (lambda v: len(lt.plots.pairs(v).axes), CLEAN.data[["x", "y"]]),
    ]:
        convert = table if isinstance(given, pd.DataFrame) else column
        assert call(convert(given)) == pytest.approx(call(given))


def test_polars_types_and_nulls_mean_what_pandas_ones_do():
    rng = np.random.default_rng(0)
    day = datetime.date(2024, 1, 1)
    values = {
        "y": rng.normal(size=40).tolist(),
        "count": rng.integers(9, size=40).tolist(),
        "flag": (rng.random(40) < 0.5).tolist(),
        "word": rng.choice(["b", "a", "C"], 40).tolist(),
        "kind": rng.choice(["z", "m"], 40).tolist(),
        "size": rng.choice(["small", "large"], 40).tolist(),
        "day": [day + datetime.timedelta(int(d)) for d in rng.integers(99, size=40)],
        "wait": [datetime.timedelta(hours=int(h)) for h in rng.integers(99, size=40)],
        "price": [Decimal(int(c)) / 100 for c in rng.integers(999, size=40)],
    }
    for row, each in enumerate(values.values()):
        each[row] = None
    sizes = ["small", "large"]
    ours = pd.DataFrame(values).assign(size=pd.Categorical(values["size"], sizes))
    theirs = pl.DataFrame(values).cast({"kind": pl.Categorical, "size": pl.Enum(sizes)})
    expected = lt.lm("y ~ .", ours)
    for table in theirs, pa.Table.from_pandas(ours):
        fit = lt.lm("y ~ .", table)
        pd.testing.assert_series_equal(fit.coef, expected.coef)
        assert list(fit.dropped) == list(range(9))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lt.lm_chunks("y ~ x", TABLES["polars"](CLEAN.data)), "single table"),
        (lambda: lt.lm_chunks("y ~ x", TABLES["arrow"](CLEAN.data)), "single table"),
        (lambda: lt.lm("y ~ x", CLEAN.data, weights=pl.col("w")), "holds no values"),
        (lambda: lt.lm("y ~ x", CLEAN.data, weights=pl.Series([1.0])), "one value for"),
        (lambda: lt.lm("y ~ x", pl.DataFrame({"x": [[1]], "y": [1]})), "one value in"),
        (lambda: lt.lm(X, Y).predict(type("T", (), {"columns": []})()), "by the names"),
        (lambda: lt.lm(X, Y).predict(pl.DataFrame({"a": [1], "b": [2]})), "no column"),
    ],
)
def test_what_cannot_be_read_by_name_is_refused(call, message):
    with pytest.raises(lt.RegressionError, match=message):
        call()


def test_polars_needs_no_pyarrow_and_the_package_needs_neither():
    code = """
import sys
sys.modules["pyarrow"] = None
import linreg_teach as lt
assert "polars" not in sys.modules
import polars
rows = polars.DataFrame({"g": list("aabb"), "y": [1, 3, 6, 8]})
assert abs(lt.lm("y ~ g", rows).coef["g[b]"] - 5) < 1e-9
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("storage", ["python", "pyarrow"])
def test_text_is_read_alike_however_pandas_stores_it(storage, tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text("g,y\nb,1\nA,3\n,5\nb,2\nA,6\n", encoding="utf-8")
    with pd.option_context("mode.string_storage", storage):
        rows = lt.read_table(path).astype({"g": "string"})
        fit = lt.lm("y ~ g", rows)
    assert fit.coef.to_dict() == pytest.approx({"Intercept": 4.5, "g[b]": -3})
