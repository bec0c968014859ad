"""Each way of naming a mixed model gives the fit that `group=` and `random=` do."""

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt

SLEEP = lt.load("sleepstudy").astype({"Subject": int})
MORE = SLEEP.assign(late=SLEEP["Days"] > 4, **{"a|(b": SLEEP["Subject"]})


def assert_same(found, fixed, random="1"):
    expected = lt.mixed(f"Reaction ~ {fixed}", MORE, group="Subject", random=random)
    pd.testing.assert_series_equal(found.coef, expected.coef)
    pd.testing.assert_frame_equal(found.random_cov, expected.random_cov)


@pytest.mark.parametrize(
    ("terms", "fixed", "random"),
    [
        ("Days + (1|Subject)", "Days", "1"),
        ("(1 + Days | Subject) + Days", "Days", "Days"),
        ("Days+(Days|Subject)+late", "Days + late", "Days"),
        ("Days + (0 + Days | Subject) - late", "Days", "0 + Days"),
        ("(1 | Subject) - 1 + Days", "0 + Days", "1"),
        ("(1 | factor(Subject))", "1", "1"),
        ("Days + (log(Days + 1) | `a|(b`)", "Days", "log(Days + 1)"),
        ("I((Days < 2) | late) + (1 | Subject)", "I((Days < 2) | late)", "1"),
        (". + (1 | Subject)", "Days + late", "1"),
    ],
)
def test_a_bar_names_the_group(terms, fixed, random):
    fit = lt.mixed(f"Reaction ~ {terms}", MORE)
    assert_same(fit, fixed, random)
    assert fit.formula == f"Reaction ~ {terms}"
    np.testing.assert_allclose(fit.predict(MORE), fit.fitted)


IDS = SLEEP["Subject"]


@pytest.mark.parametrize("group", ["Subject", IDS, IDS.to_numpy(), IDS.astype(str)])
@pytest.mark.parametrize("terms", [".", ". - Subject"])
def test_the_dot_leaves_out_the_group(terms, group):
    fit = lt.mixed(f"Reaction ~ {terms}", SLEEP, group=group, random=".")
    assert_same(fit, "Days", "Days")


@pytest.mark.parametrize("group", ["Subject", IDS])
def test_a_column_of_x_that_is_the_group_gets_no_slope(group):
    X = SLEEP[["Subject", "Days"]]
    fit = lt.mixed(X, SLEEP["Reaction"], group=group)
    assert_same(fit, "Days")
    np.testing.assert_allclose(fit.predict(X, group), fit.fitted)


def test_the_group_is_a_term_if_it_is_named():
    assert "Subject" in lt.mixed("Reaction ~ . + Subject", SLEEP, group="Subject").coef


@pytest.mark.parametrize(
    ("terms", "options", "message"),
    [
        ("Days + (Days || Subject)", {}, r"Write one \|"),
        ("Days + (1 | Subject) + (0 + Days | Subject)", {}, "one bracket"),
        ("(1 | Subject) + (1 | Days)", {}, "has Subject and Days"),
        ("(1 | Subject/late)", {}, "Nested"),
        ("(1 | Subject:late)", {}, "ngroup"),
        ("Days | Subject", {}, "in brackets"),
        ("Days * (1 | Subject)", {}, "in brackets"),
        ("Days - (1 | Subject)", {}, "in brackets"),
        ("Days + (| Subject)", {}, "in brackets"),
        ("Days + (1 | Subject", {}, "not closed"),
        ("Days + (1 | subject)", {}, "Did you mean 'Subject'"),
        ("Days + (1 | Subject)", {"random": "Days"}, "Leave out"),
        ("Days + (1 | Subject)", {"group": "late"}, "Leave out"),
        ("Days", {}, "group='g'"),
    ],
)
def test_what_cannot_be_fitted_is_refused(terms, options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.mixed(f"Reaction ~ {terms}", MORE, **options)


def test_the_advice_for_two_groupings_works():
    crossed = lt.mixed("Reaction ~ factor(Days) + (1 | Subject)", MORE)
    data = MORE.assign(ab=MORE.groupby(["Subject", "late"]).ngroup())
    assert len(crossed.random_effects) == 18
    assert len(lt.mixed("Reaction ~ Days + (1 | ab)", data).random_effects) == 36


@pytest.mark.parametrize("call", [lt.lm, lt.lasso, lt.robust, lt.ar1, lt.tree])
@pytest.mark.parametrize("term", ["(1|Subject)", "(1 + Days | Subject)"])
def test_other_calls_point_to_mixed(call, term):
    with pytest.raises(lt.RegressionError, match=r"use lt\.mixed"):
        call(f"Reaction ~ Days + {term}", SLEEP)
