"""bootstrap: against R's boot, refits, exact moments and bad input."""

import pickle
import tracemalloc
import warnings
from itertools import product

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.remedies.resampling import resamples
from tests.reference import MODELS, assert_agrees, fit_model, quiet_lm, values

R = values("bootstrap")
SMALL = pd.DataFrame(
    {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 7, 5], "z": [3, 1, 4, 1, 5, 9]}
)
JOBS, FORMULA = lt.load("duncan"), "prestige ~ income + education"
FIT = lt.lm(FORMULA, JOBS)
both_methods = pytest.mark.parametrize("method", ["residual", "case"])


class Scripted(np.random.Generator):
    """Deals out given resamples in the place of random ones."""

    def __init__(self, picks):
        super().__init__(np.random.PCG64(0))
        self.left = np.array(picks)

    def integers(self, n, size, dtype):
        dealt, self.left = self.left[: size[0]], self.left[size[0] :]
        return dealt


def quietly(function, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        return function(*arguments, **options)


def on_picks(fit, method, picks, **options):
    return quietly(
        lt.bootstrap, fit, method, len(picks), seed=Scripted(picks), **options
    )


def assert_matches_boot(fit, method, theirs, rtol):
    picks = np.array([row.split() for row in theirs["picks"]], dtype=int) - 1
    ours, draws = on_picks(fit, method, picks), np.array(theirs["draws"], dtype=float)
    complete = ~np.isnan(draws[:, fit.coef.notna()]).any(axis=1)
    assert list(ours.draws.index) == list(np.flatnonzero(complete))
    assert ours.aliased == (~complete).sum()
    assert_agrees(ours.draws, draws[complete], rtol)
    assert_agrees(ours.se, theirs["se"], rtol)
    for kind in ["reflection", "percentile"] if complete.all() else []:
        assert_agrees(quietly(ours.confint, kind, level=0.8), theirs[kind], rtol)


@both_methods
@pytest.mark.parametrize("name", MODELS)
def test_least_squares_agrees_with_boot(name, method):
    assert_matches_boot(fit_model(name), method, R["least_squares"][name][method], 1e-9)


@both_methods
def test_huber_agrees_with_boot(method):
    assert_matches_boot(lt.robust(FORMULA, JOBS), method, R["huber"][method], 1e-4)


@pytest.mark.parametrize("formula", ["y ~ x", "y ~ 0 + x"])
def test_all_residual_resamples_have_the_moments_of_the_theorem(formula):
    fit = lt.lm(formula, SMALL[:5])
    result = on_picks(fit, "residual", list(product(range(5), repeat=5)))
    X = fit.X.to_numpy()
    expected = fit.residuals.var(ddof=0) * np.linalg.inv(X.T @ X)
    np.testing.assert_allclose(result.bias, 0, atol=1e-12)
    np.testing.assert_allclose(result.draws.cov(ddof=0), expected)


def test_rescaling_gives_the_classical_covariance():
    fit = lt.lm("y ~ x", SMALL[:5])
    result = on_picks(fit, "residual", list(product(range(5), repeat=5)), rescale=True)
    np.testing.assert_allclose(result.draws.cov(ddof=0), fit.vcov)


@pytest.mark.parametrize("estimator", [lt.lm, lt.robust, lt.lp, lt.lad])
def test_case_draws_are_refits_with_their_weights(estimator):
    jobs = JOBS.assign(w=np.linspace(1, 3, 45))
    result = lt.bootstrap(estimator(FORMULA, jobs, weights="w"), "case", 5, seed=3)
    for i, rows in enumerate(resamples(45, 5, np.random.default_rng(3))):
        again = quietly(estimator, FORMULA, jobs.iloc[rows], weights="w")
        np.testing.assert_allclose(result.draws.loc[i], again.coef, rtol=1e-7)


def test_robust_residuals_are_centred_without_an_intercept():
    x = np.linspace(-1, 3, 40)
    y = 5 + x + np.random.default_rng(0).normal(size=40)
    result = lt.bootstrap(lt.robust(x, y, intercept=False), draws=60)
    assert abs(result.bias.iloc[0]) < 4 * result.se.iloc[0] / np.sqrt(60)


def test_a_resample_without_the_far_row_is_solved_and_not_left_out():
    data = pd.DataFrame({"x": [*range(11), 1e9], "y": np.sin(np.arange(12))})
    result = lt.bootstrap(lt.lm("y ~ x", data), "case", 30)
    picks = resamples(12, 30, np.random.default_rng(0))
    assert (picks != 11).all(axis=1).any()
    refits = [lt.lm("y ~ x", data.iloc[rows]).coef for rows in picks]
    np.testing.assert_allclose(result.draws, refits, rtol=1e-8)


@pytest.mark.parametrize("estimator", [lt.lm, lt.robust])
def test_resamples_without_a_lone_level_are_counted_and_reported(estimator):
    jobs = JOBS.assign(g=["lone"] + ["a", "b"] * 22)
    lacking = (resamples(45, 50, np.random.default_rng(0)) != 0).all(axis=1)
    message = rf"Left out {lacking.sum()} of the 50 .*g\[lone\]"
    with pytest.warns(lt.RegressionWarning, match=message) as caught:
        result = lt.bootstrap(estimator("prestige ~ income + g", jobs), "case", 50)
    assert len(caught) == 1
    assert (result.aliased, result.failed) == (lacking.sum(), 0)
    assert list(result.draws.index) == list(np.flatnonzero(~lacking))
    for shown in result, quietly(result.confint, level=0.5):
        assert "Left out" in repr(shown)
        assert "Left out" in shown._repr_html_()


def test_a_level_that_the_bisquare_rejects_counts_as_aliased():
    data = pd.DataFrame({"g": list("a" * 20 + "bbb"), "y": np.sin(np.arange(23))})
    data.loc[22, "y"] = 40
    fit = lt.robust("y ~ g", data, "bisquare", start="huber")
    everyone, torn = np.arange(23), [0, *range(20), 21, 22]
    result = on_picks(fit, "case", [everyone, torn, everyone])
    assert (result.aliased, list(result.draws.index)) == (1, [0, 2])


def test_failed_and_unconverged_robust_fits_are_reported():
    with pytest.warns(lt.RegressionWarning, match="fit failed.*scale is zero"):
        result = lt.bootstrap(lt.robust("y ~ x", SMALL), "case", 20)
    assert len(result.draws) == 20 - result.failed - result.aliased < 20
    hasty = quietly(lt.robust, FORMULA, JOBS, max_iterations=1)
    with pytest.warns(lt.RegressionWarning, match="not converge in 5 resamples"):
        lt.bootstrap(hasty, "case", 5)
    with pytest.warns(lt.RegressionWarning, match="3 of the 45 residuals zero"):
        lt.bootstrap(lt.lad(FORMULA, JOBS), draws=3)


def test_no_usable_resample_is_an_error():
    fit = lt.lm("y ~ g", {"g": [f"g{i}" for i in [0, *range(20)]], "y": range(21)})
    with pytest.raises(lt.RegressionError, match=r"Too few resamples.*aliased"):
        lt.bootstrap(fit, "case", 10)


@both_methods
@pytest.mark.parametrize(("shift", "unit"), [(1.7e9, 1), (0, 1e-8)])
def test_origin_and_units_change_nothing(method, shift, unit):
    plain, moved = (
        quietly(lt.bootstrap, lt.lm("y ~ x", data), method, 300)
        for data in (SMALL, SMALL.assign(x=SMALL["x"] * unit + shift))
    )
    np.testing.assert_allclose(moved.draws["x"] * unit, plain.draws["x"], atol=1e-9)


def test_the_fit_s_notes_are_printed_and_its_aliased_column_is_nan():
    gappy = JOBS.assign(income=JOBS["income"].mask(JOBS.index == "pilot"))
    result = lt.bootstrap(quiet_lm("prestige ~ income + I(2 * income)", gappy), "case")
    assert result.aliased == 0
    assert result.confint().isna().sum(axis=1).tolist() == [0, 0, 2]
    assert "pilot" in repr(result)
    assert "44 cases" in repr(result)


def test_seeds_copies_and_pickling():
    result = lt.bootstrap(FIT, draws=50, seed=1)
    draws, coef = result.draws, result.coef
    draws.iloc[:], coef.iloc[:] = 0, 0
    again = pickle.loads(pickle.dumps(result))
    assert again.coef.equals(FIT.coef)
    assert again.draws.equals(lt.bootstrap(FIT, draws=50, seed=1).draws)
    assert not again.draws.equals(lt.bootstrap(FIT, draws=50, seed=2).draws)


def test_memory_does_not_grow_as_draws_times_rows():
    table = np.random.default_rng(0).normal(size=(20_000, 2))
    fit = lt.lm(table[:, 0], table[:, 1])
    tracemalloc.start()
    lt.bootstrap(fit, "case", 500)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500 * table[:, 0].nbytes / 5


def test_too_few_draws_for_the_level():
    with pytest.raises(lt.RegressionError, match="at least 399 draws"):
        lt.bootstrap(FIT, draws=38).confint()
    result = lt.bootstrap(FIT, draws=39)
    with pytest.warns(lt.RegressionWarning, match="vary with the seed"):
        limits = result.confint("percentile")
    np.testing.assert_allclose(limits.T, result.draws.agg(["min", "max"]))
    assert "Note" not in repr(lt.bootstrap(FIT, draws=399).confint())


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: lt.ar1(FORMULA, JOBS), "correlated"),
        (lambda: lt.mixed(FORMULA, JOBS, group="type"), "correlated"),
        (lambda: lt.step(FIT), "search chose"),
        (lambda: lt.lasso(FORMULA, JOBS, penalty=1), "biased"),
        (lambda: lt.ridge(FORMULA, JOBS, penalty=1), "biased"),
        (lambda: lt.pcr(FORMULA, JOBS, components=1), "biased"),
        (lambda: lt.lms("y ~ x", SMALL), "not a smooth"),
        (lambda: lt.lp(FORMULA, JOBS, np.inf), "most extreme"),
        (lambda: lt.lm("I(2 * x) ~ x", SMALL), "perfect"),
        (lambda: lt.lad("I(2 * x) ~ x", SMALL), "perfect"),
        (lambda: lt.tree(FORMULA, JOBS), "got Tree"),
        (lambda: SMALL, "got DataFrame"),
    ],
)
def test_refusals_give_the_reason(make, reason):
    with pytest.raises(lt.RegressionError, match=reason):
        lt.bootstrap(quietly(make))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "cases"}, "Did you mean 'case'"),
        ({"draws": 1}, "at least 2"),
        ({"draws": 100.5}, "whole number"),
        ({"seed": "a"}, "seed"),
        ({"rescale": "yes"}, "True or False"),
        ({"method": "case", "rescale": True}, "rescale is for"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.bootstrap(FIT, **options)


def test_bad_interval_options():
    result = lt.bootstrap(FIT)
    with pytest.raises(lt.RegressionError, match="reflection, percentile"):
        result.confint("bca")
    with pytest.raises(lt.RegressionError, match=r"write 0\.95"):
        result.confint(level=95)


def test_a_standard_error_from_a_few_wild_draws_is_doubted():
    fit = lt.robust("calls ~ year", lt.load("phones"), "bisquare", start="lms")
    with pytest.warns(lt.RegressionWarning, match="wild draws.*percentile"):
        result = lt.bootstrap(fit, "case", 400)
    slopes = result.draws["year"]
    assert slopes.std() > 5 * slopes.clip(*slopes.quantile([0.05, 0.95])).std()


def test_resampled_cases_print_the_percentile_interval():
    fit = lt.lm("dist ~ speed", lt.load("cars"))
    result = lt.bootstrap(fit, "case")
    line = next(x for x in repr(result).splitlines() if x.startswith("speed"))
    printed = [float(word) for word in line.split()[-2:]]
    limits = result.confint("percentile").loc["speed"]
    np.testing.assert_allclose(printed, limits, atol=1e-3)
    assert "lower" not in repr(lt.bootstrap(fit, "case", 20))
