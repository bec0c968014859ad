"""A design that is too large is refused before it is built, and with the reason."""

import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._model import limits as design_limits
from tests.pitfalls.calls import names, outcome
from tests.pitfalls.cases import Case, study
from tests.pitfalls.reading import assert_close

ROWS = np.arange(3000)
LONG = (
    study()
    .sample(3000, replace=True, random_state=0, ignore_index=True)
    .assign(id=[f"p{i}" for i in ROWS], a=ROWS % 200, b=ROWS // 15)
)
WIDE = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 40))).add_prefix("v")
MODELS = names(having="raw", without="pair")


@pytest.mark.parametrize("name", [name for name in MODELS if name != "lm_chunks"])
def test_an_id_column_is_named(name):
    with pytest.raises(
        lt.RegressionError, match=r"id has a different level.*set_index"
    ):
        outcome(name, Case(LONG.iloc[:100], "y ~ x + id"))


def test_a_specimen_for_chunks_may_show_each_level_once():
    data = LONG[LONG["a"] < 30]
    fit = lt.lm_chunks("y ~ factor(a)", [data], like=data.iloc[:30])
    assert_close(fit.coef, lt.lm("y ~ factor(a)", data).coef, 1e-9)


@pytest.mark.parametrize("name", MODELS)
def test_a_huge_interaction_is_named(name):
    message = r"40,000 columns.*limit is 10,000.*factor\(a\):factor\(b\)"
    with pytest.raises(lt.RegressionError, match=message):
        outcome(
            name, Case(LONG.iloc[np.r_[:200, 200:3000:14]], "y ~ factor(a)*factor(b)")
        )


@pytest.mark.parametrize(
    ("formula", "data", "message"),
    [
        ("y ~ .", LONG, "id has a different level in each of the 3,000 rows"),
        ("y ~ factor(a)*factor(b)*g", LONG, "120,000 columns"),
        ("y ~ factor(a)*poly(x, 14)", pd.concat([LONG] * 30), "90,000 rows by 3,000"),
        ("y ~ poly(x, 1e9, raw=TRUE)", LONG, "1,000,000,000 columns"),
        ("y ~ ns(x, df=1e9)", LONG, "1,000,000,000 columns"),
        ("y ~ bs(x, degree=5000)", LONG, "at most 25"),
    ],
    ids=range(6),
)
def test_the_refusal_comes_before_the_memory_is_used(formula, data, message):
    tracemalloc.start()
    try:
        with pytest.raises(lt.RegressionError, match=message):
            lt.lm(formula, data)
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("terms", [".^6", "*".join(WIDE.columns[1:])], ids=["^", "*"])
def test_millions_of_terms_are_not_listed(terms):
    with pytest.raises(lt.RegressionError, match="more than 10,000 terms"):
        lt.lm(f"v0 ~ {terms}", WIDE)


def test_an_order_beyond_the_number_of_variables_adds_nothing():
    assert (
        lt.lm("v0 ~ (v1 + v2 + v3)^40", WIDE).terms
        == lt.lm("v0 ~ v1*v2*v3", WIDE).terms
    )


def test_a_table_too_wide_for_least_squares_still_serves_ridge():
    X, y = np.random.default_rng(0).normal(size=(8, 5001)), np.arange(8.0)
    with pytest.raises(lt.RegressionError, match=r"least squares is 5,000.*ridge"):
        lt.lm(X, y)
    assert_close(lt.ridge(X, y, penalty=1e-9).fitted, y, 1e-6)


def test_hundreds_of_empty_cells_leave_the_means_of_the_others():
    data = LONG.assign(a=ROWS % 25, b=(ROWS % 25 + ROWS % 2) % 25).iloc[:200]
    with pytest.warns(lt.RegressionWarning, match="Aliased"):
        fit = lt.lm("y ~ factor(a)*factor(b)", data)
    assert fit.rank == 50
    assert_close(fit.fitted, data.groupby(["a", "b"])["y"].transform("mean"), 1e-9)


def test_the_manual_states_each_limit_and_that_a_formula_is_code():
    page = (Path(__file__).parents[2] / "docs" / "formulas.md").read_text("utf-8")
    limits = [
        value for name, value in vars(design_limits).items() if name.startswith("MOST")
    ]
    assert len(limits) == 4
    assert all(f" {limit:,} " in page for limit in limits)
    assert "A formula is code" in page
