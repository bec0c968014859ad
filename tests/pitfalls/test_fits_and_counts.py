"""A fit in place of a formula, counts without end, and ties broken by rounding."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt

pytestmark = pytest.mark.filterwarnings("ignore::linreg_teach.RegressionWarning")


def rows(seed, n=30):
    rng = np.random.default_rng(seed)
    x, g = rng.normal(size=n), np.resize(list("abc"), n)
    data = pd.DataFrame({"x": x, "y": x + (g == "b") + rng.normal(size=n)})
    data = (2 * data).round() if seed % 2 else data
    return data.assign(g=g, w=rng.integers(1, 3, n))


DATA = rows(0)
GAP = DATA.assign(x=DATA["x"].mask(DATA.index == 4))
FIT = lt.lm("y ~ x", DATA)
WEIGHTED = (
    "lm lasso lasso_path lars scad group_lasso gamma_lasso boost ssvs ridge ridge_path "
    "pcr robust lad lp lms tree additive"
)
UNWEIGHTED = {
    "ace": lt.ace,
    "avas": lt.avas,
    "lowess": lt.lowess,
    "ar1": lt.ar1,
    "gls": partial(lt.gls, cov=np.eye(30) + 0.5),
}


@pytest.mark.parametrize("name", WEIGHTED.split())
def test_a_fit_stands_for_its_formula_rows_and_weights(name):
    method = getattr(lt, name)
    expected = method("y ~ x + g", GAP, weights="w")
    assert repr(method(lt.lm("y ~ x + g", GAP, "w"))) == repr(expected)


@pytest.mark.parametrize("name", UNWEIGHTED)
def test_an_estimator_without_weights_takes_only_a_fit_without_them(name):
    method = UNWEIGHTED[name]
    assert repr(method(FIT)) == repr(method("y ~ x", DATA))
    with pytest.raises(lt.RegressionError, match="takes no weights"):
        method(lt.lm("y ~ x", DATA, "w"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lt.lasso(FIT, 0.1), "by its name"),
        (lambda: lt.step(FIT, DATA), "its own rows"),
        (lambda: lt.lasso(FIT, weights="w"), "own weights"),
        (lambda: lt.lasso(FIT, intercept=False), "intercept"),
        (lambda: lt.lasso(lt.step(FIT)), r"Pass its \.fit"),
        (lambda: lt.lasso(lt.ridge(FIT)), "Only a least-squares fit"),
        (lambda: lt.lasso(lt.mixed("y ~ x", DATA, group="g")), "the formula and"),
        (lambda: lt.lasso(lt.ar1(FIT)), "correlated errors"),
        (lambda: lt.lasso(lt.lm_chunks("y ~ x", [DATA])), "does not hold its rows"),
        (lambda: lt.ar1(lt.lm("y ~ x", GAP)), "dropped rows"),
        (lambda: lt.mixed(FIT, group="g"), "does not keep"),
    ],
)
def test_nothing_of_a_fit_is_silently_lost(call, message):
    with pytest.raises(lt.RegressionError, match=message):
        call()


@pytest.mark.parametrize("count", [10**9, np.int32(2**31 - 1), 10**30])
@pytest.mark.parametrize(
    ("call", "name"),
    [
        (partial(lt.bootstrap, FIT), "draws"),
        (partial(lt.qq_envelope, FIT), "draws"),
        (partial(lt.plots.qq, FIT), "draws"),
        (partial(lt.lms, "y ~ x + g", rows(0, 500)), "draws"),
        (partial(lt.ssvs, FIT), "draws"),
        (partial(lt.ssvs, FIT), "chains"),
        (partial(lt.boost, FIT), "steps"),
        (partial(lt.lineup, FIT), "panels"),
        (partial(lt.autocorrelations, FIT), "lags"),
        (partial(lt.cross_validate, FIT), "folds"),
        (partial(lt.lowess, FIT), "iterations"),
        (partial(lt.lowess, np.arange(1e5), np.arange(1e5)), "grid"),
    ],
)
def test_a_count_without_end_is_refused(call, name, count):
    with pytest.raises(lt.RegressionError, match=name):
        call(**{name: count})


def test_a_huge_count_is_allowed_where_the_work_ends_by_itself():
    assert repr(lt.lms(FIT, draws=10**9)) == repr(lt.lms(FIT))


TIED = {
    "lms": partial(lt.lms, draws=200),
    "weighted lms": partial(lt.lms, draws=200, weights="w"),
    "bisquare": partial(lt.robust, loss="bisquare", start="lms"),
    "minimax": partial(lt.lp, power=np.inf),
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", TIED)
def test_units_and_origin_do_not_break_a_tie(name, seed):
    data, fit = rows(seed), partial(TIED[name], "y ~ x + g")
    expected = fit(data).fitted
    for times, plus in (1000, 0), (-1.8, 32.1):
        moved = data.assign(y=times * data["y"] + plus, x=0.37 * data["x"] + 11.3)
        found = (fit(moved).fitted - plus) / times
        np.testing.assert_allclose(found, expected, atol=1e-7)


def test_minimax_puts_each_level_at_its_midrange():
    ends = DATA.groupby("g")["y"]
    middle = (ends.transform("min") + ends.transform("max")) / 2
    np.testing.assert_allclose(lt.lp("y ~ g", DATA, np.inf).fitted, middle)
