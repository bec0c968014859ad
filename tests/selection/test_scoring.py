"""Scores and held-out errors against R, against refits and on bad input."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import linreg_teach as lt
from linreg_teach._model.fitting import fit_design
from linreg_teach._model.parts import with_terms
from linreg_teach.selection import scores
from tests.reference import MODELS, assert_agrees, fit_model, quiet_lm, values


@pytest.mark.parametrize("name", MODELS)
def test_agrees_with_r(name):
    fit, theirs = fit_model(name), values("scores")[name]
    ours, shared = lt.criteria(fit), ["aic", "bic", "press"]
    assert_agrees(ours[shared], [theirs[each] for each in shared])
    cp = scores.mallows_cp(fit.sse, fit.n, fit.rank, 2)
    assert_agrees(cp, theirs["cp_at_scale_2"])
    held_out = lt.cross_validate(fit, np.arange(fit.n) % 7)
    assert_agrees(held_out.predictions, theirs["held_out"])
    assert_agrees(held_out.mse, theirs["mse"])
    assert held_out.predictions.index.equals(fit.residuals.index)


@pytest.mark.parametrize("name", ["weighted", "everything", "no_intercept"])
def test_leaving_one_out_gives_press(name):
    fit = fit_model(name)
    result, ours = lt.cross_validate(fit, fit.n), lt.criteria(fit)
    squared = lt.influence(fit)["deleted"] ** 2
    assert result.mse == pytest.approx(ours["press"] / fit.n)
    assert result.se == pytest.approx(stats.sem(squared))
    assert ours["pred_r2"] == pytest.approx(1 - squared.sum() / fit.sst)


def test_gcv_is_mean_press_when_the_leverages_are_equal(small):
    ours = lt.criteria(lt.lm("y ~ g", small))
    assert ours["gcv"] == pytest.approx(ours["press"] / 6)


def test_cp_follows_from_the_f_test(small):
    fit, full = lt.lm("y ~ x", small), lt.lm("y ~ x + g", small)
    f = lt.compare(fit, full).statistic
    assert lt.criteria(fit, full)["cp"] == pytest.approx(2 + 2 * (f - 1))
    assert np.isnan(lt.criteria(fit)["cp"])


def test_scores_take_arrays_and_never_reward_a_saturated_model():
    p = np.array([2.5, 8, 10, 12])
    exact = 10 * np.log(0.3) + 10 * 12.5 / 5.5 - 12
    assert list(scores.aicc(3, 10, p)) == pytest.approx([exact, *[np.inf] * 3])
    assert list(scores.gcv(3, 10, p)) == pytest.approx([8 / 15, 7.5, np.inf, np.inf])


def test_criteria_names_what_it_cannot_compute(small):
    with pytest.warns(lt.RegressionWarning, match="leverage 1.*: 5"):
        ours = lt.criteria(lt.lm("y ~ x + I(x == 6)", small), lt.lm("y ~ x + g", small))
    assert list(ours.index[ours.isna()]) == ["press", "pred_r2"]
    with pytest.warns(lt.RegressionWarning, match="AICc is infinite"):
        lt.criteria(lt.lm("y ~ x + g", small))


def test_criteria_refuses_what_is_not_comparable(small):
    fit = lt.lm("y ~ x", small)
    for full, message in [
        (lt.lm("y ~ x + z", small[1:]), "different rows"),
        (lt.lm("log(y) ~ x + z", small), "different responses"),
        (lt.lm("y ~ x + z", small, weights="z"), "different weights"),
        (lt.lm("y ~ 1", small), "largest second"),
        (quiet_lm("y ~ x + w", small.assign(w=small["y"])), "full model is perfect"),
        (small, "needs a least-squares fit"),
    ]:
        with pytest.raises(lt.RegressionError, match=message):
            lt.criteria(fit, full)


def test_the_seed_settles_the_folds_and_a_shift_changes_nothing():
    cars = lt.load("cars")
    first = lt.cross_validate(lt.lm("dist ~ speed", cars))
    shifted = lt.lm("dist ~ I(speed + 1.7e9)", cars)
    assert lt.cross_validate(shifted).mse == pytest.approx(first.mse, rel=1e-9)
    assert lt.cross_validate(shifted, seed=1).mse != pytest.approx(first.mse)
    squared = (cars["dist"] - first.predictions) ** 2
    assert first.se == pytest.approx(stats.sem(squared.groupby(first.folds).mean()))
    assert repr(pickle.loads(pickle.dumps(first))) == repr(first)


def ridge(design):
    """Like any penalised fit, it has a coefficient even for an absent level."""
    X = design.X
    b = np.linalg.solve(X.T @ X + np.eye(X.shape[1]), X.T @ design.y)
    return lt.Estimate(
        method="Ridge", _design=design, _coef=b, _why_no_tests="", _refit=ridge
    )


def best_term(design):
    fits = [fit_design(with_terms(design, [term])) for term in design.recipe.terms]
    return min(fits, key=lambda fit: fit.sse)


def test_the_choice_is_repeated_in_each_fold():
    noise = np.random.default_rng(0).normal(size=(20, 9))
    X, y = noise[:, 1:], noise[:, 0]
    result = lt.cross_validate(replace(ridge(lt.lm(X, y)._design), _refit=best_term), 4)
    chosen = set()
    for fold in range(4):
        out = (result.folds == fold).to_numpy()
        j = np.argmax(abs(np.corrcoef(noise[~out].T)[0, 1:]))
        line = np.polyfit(X[~out, j], y[~out], 1)
        assert_agrees(result.predictions[out], np.polyval(line, X[out, j]))
        chosen.add(j)
    assert len(chosen) > 1


@pytest.mark.parametrize("penalised", [False, True])
@pytest.mark.parametrize("level", ["a", "z"])  # the baseline, and not
@pytest.mark.parametrize("terms", ["speed + g", "0 + h + g", "g * h"])
def test_a_level_that_the_other_folds_lack_is_reported(penalised, level, terms):
    cars = lt.load("cars").assign(g=["m", "n"] * 25, h=list("uuvv" * 13)[:50])
    cars.loc[7, "g"] = level
    fit = quiet_lm(f"dist ~ {terms}", cars)
    with pytest.warns(lt.RegressionWarning, match="cannot predict: 7\\.") as caught:
        result = lt.cross_validate(ridge(fit._design) if penalised else fit)
    assert (len(caught), result.n) == (1, 49)
    assert list(cars.index[result.predictions.isna()]) == [7]
    squared = (cars["dist"] - result.predictions) ** 2
    assert result.mse == pytest.approx(squared.mean())
    assert "leaves out 1 row" in repr(result)
    assert "leaves out 1 row" in result._repr_html_()


def test_cross_validate_refuses_bad_input(small):
    fit = lt.lm("y ~ x + g", small)
    once = replace(ridge(fit._design), _refit=None)
    for model, folds, message in [
        (fit, 10, "6 rows cannot fill 10 folds"),
        (fit, 1, "at least 2"),
        (fit, "g", r"folds=data\['g'\]"),
        (fit, small["g"], "Too few rows can be predicted"),
        (once, 3, "can repeat.*Ridge"),
        (small, 3, "can repeat.*DataFrame"),
        (replace(once, _refit=fit_design), [0, 1] * 3, "3 rows outside fold 1"),
    ]:
        with pytest.raises(lt.RegressionError, match=message):
            lt.cross_validate(model, folds)


def test_validation_agrees_with_numpy_and_scipy():
    cars = lt.load("cars")
    old, new = cars[::2], cars[1::2]
    line = np.polyfit(old["speed"], np.log(old["dist"]), 2)
    predicted, y = np.polyval(line, new["speed"]), np.log(new["dist"])
    test = stats.pearsonr(y, predicted, alternative="greater")
    from_arrays = lt.lm(np.vander(old["speed"], 3)[:, :2], np.log(old["dist"]))
    for result in [
        lt.validate(lt.lm("log(dist) ~ poly(speed, 2)", old), new),
        lt.validate(from_arrays, np.vander(new["speed"], 3)[:, :2], y.to_numpy()),
    ]:
        assert_agrees(result.mspr, np.mean((y - predicted) ** 2))
        assert_agrees(result.se, stats.sem((y - predicted) ** 2))
        assert_agrees(result.correlation.estimate, test.statistic)
        assert_agrees(result.correlation.p_value, test.pvalue)


def test_validating_on_the_training_rows_gives_their_own_error(small):
    fit = lt.lm("y ~ x", small, weights="z")
    assert lt.validate(fit, small, weights="z").mspr == pytest.approx(fit.sse / 6)
    other = ridge(lt.lm("y ~ x", small)._design)
    assert lt.validate(other, small).mspr == pytest.approx((other.residuals**2).mean())


def test_validation_reports_gaps_and_constant_predictions(small):
    new = small.assign(x=[1, None, 3, 4, 5, 6], y=[2, 1, None, 3, 7, 5])
    before = new.copy()
    with pytest.warns(lt.RegressionWarning, match="Left out 2 rows.*: 1, 2"):
        assert lt.validate(lt.lm("y ~ x", small), new).n == 4
    pd.testing.assert_frame_equal(new, before)
    with pytest.warns(lt.RegressionWarning, match="no correlation check"):
        result = lt.validate(lt.lm("y ~ 1", small), small)
    assert result.correlation is None
    assert result.mspr == pytest.approx(np.var(small["y"]))


def test_validation_prints_the_warning_about_a_perfect_correlation(small):
    fit = lt.lm("y ~ x", small)
    with pytest.warns(lt.RegressionWarning, match="perfect"):
        assert "perfect" in repr(lt.validate(fit, small.assign(y=fit.fitted + 1)))


def test_validate_refuses_bad_input(small):
    fit = lt.lm("y ~ x + g", small)
    for model, new, message in [
        (fit, small.drop(columns="y"), "no column 'y'"),
        (fit, small.assign(g="d"), "known levels"),
        (fit, small.assign(y=[1, 2, "7kg", 4, 5, 6]), "7kg"),
        (fit, small[:0], "at least 2 rows"),
        (lt.lm("scale(y) ~ x", small), small, "another scale"),
        (lt.lm("y ~ x", small, weights="z"), small, "weights="),
        (lt.lm(small[["x"]], small["y"]), small, "fit, X, y"),
        (small, small, "got DataFrame"),
    ]:
        with pytest.raises(lt.RegressionError, match=message):
            lt.validate(model, new)
