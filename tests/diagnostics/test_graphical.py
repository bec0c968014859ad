"""The numbers behind the plots, against R, refits and simulation."""

import numpy as np
import pytest

import linreg_teach as lt
from linreg_teach._calls.diagnostics import qq_envelope
from tests.reference import MODELS, assert_agrees, fit_model, quiet_lm, values


@pytest.mark.filterwarnings("ignore:.*is also in")
@pytest.mark.parametrize("name", MODELS)
def test_agrees_with_r(name):
    fit, theirs = fit_model(name), values("residual_plots")[name]
    points = lt.qq_envelope(fit, draws=39)[:12]
    assert_agrees(points["normal"], theirs["normal"])
    assert_agrees(points["studentized"], theirs["studentized"])
    assert_agrees(lt.added_variable(fit, fit.X.columns[1])[:12], theirs["added"])
    for term, column in zip(fit.terms, np.transpose(theirs["partial"]), strict=True):
        if not set(fit.terms[term]) <= set(fit.aliased):
            assert_agrees(lt.partial_residuals(fit, term)["partial"][:12], column)


@pytest.mark.parametrize("formula", ["y ~ g + z", "y ~ 0 + g + z"])
def test_a_factor_gets_its_levels_back(small, formula):
    assert list(lt.partial_residuals(lt.lm(formula, small), "g")["x"]) == list("aabbcc")


def test_the_envelope_holds_each_point_as_often_as_it_says():
    fit, rng = fit_model("weighted"), np.random.default_rng(1)
    band = lt.qq_envelope(fit, level=0.8, draws=9999)
    X = fit.X.to_numpy() * np.sqrt(fit.weights.to_numpy())[:, None]
    M = np.eye(fit.n) - X @ np.linalg.pinv(X)
    e = rng.normal(size=(10_000, fit.n)) @ M
    s = np.sqrt((e**2).sum(axis=1, keepdims=True) / fit.df_resid)
    r = np.sort(e / s / np.sqrt(np.diag(M)))
    held = ((band["lower"].to_numpy() < r) & (r < band["upper"].to_numpy())).mean(0)
    assert abs(held - 0.8).max() < 4 * np.sqrt(2 * 0.8 * 0.2 / 10_000)


@pytest.mark.parametrize("intercept", [True, False])
def test_the_large_sample_envelope_matches_the_simulated(monkeypatch, intercept):
    x, y = np.random.default_rng(2).normal(size=(2, 1000))
    fit = lt.lm(x, y, intercept=intercept)
    simulated = lt.qq_envelope(fit, draws=3999)[["lower", "upper"]].to_numpy()
    monkeypatch.setattr(qq_envelope, "_MOST_SIMULATED_ROWS", 0)
    formula = lt.qq_envelope(fit)[["lower", "upper"]].to_numpy()
    # A simulated limit has a standard error near a hundredth of the band's width.
    assert (abs(formula - simulated) / np.diff(simulated)).max() < 0.06


def test_every_set_in_a_lineup_could_be_the_residuals():
    fit = fit_model("everything")
    sets, root = lt.lineup(fit, 6, seed=3), np.sqrt(fit.weights)
    assert_agrees(sets.residuals[sets.answer], root * fit.residuals)
    for _, e in sets.residuals.items():
        again = quiet_lm(fit.X.iloc[:, 1:], fit.fitted + e / root, fit.weights)
        assert_agrees(again.fitted, fit.fitted)
        assert again.sse == pytest.approx(fit.sse)
    assert not sets.residuals.T.duplicated().any()


def test_a_lineup_repeats_from_its_seed_and_uses_every_place():
    fit = fit_model("line")
    first = lt.lineup(fit)
    assert first.residuals.equals(lt.lineup(fit, seed=first.seed).residuals)
    assert {lt.lineup(fit, 4, seed).answer for seed in range(30)} == {1, 2, 3, 4}


def test_leverage_one_is_left_out_and_named(small):
    with pytest.warns(lt.RegressionWarning, match="leverage 1.*: 5"):
        band = lt.qq_envelope(lt.lm("y ~ x + I(x == 6)", small))
    assert sorted(band.index) == [0, 1, 2, 3, 4]
    assert np.isfinite(band.to_numpy()).all()


def test_a_term_in_an_interaction_gets_a_warning(small):
    with pytest.warns(lt.RegressionWarning, match="also in x:z"):
        lt.partial_residuals(lt.lm("y ~ x * z", small), "x")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: lt.partial_residuals(fit, "X"), "Did you mean 'x'"),
        (lambda fit: lt.partial_residuals(fit, "I(2 * x)"), "aliased"),
        (lambda fit: lt.added_variable(fit, "I(2 * x)"), "aliased"),
        (lambda fit: lt.added_variable(fit, "g"), r"g\[b\], g\[c\]"),
        (lambda fit: lt.qq_envelope(fit, level=95), "write 0.95"),
        (lambda fit: lt.qq_envelope(fit, draws=10), "at least 39"),
        (lambda fit: lt.qq_envelope(fit, seed="a"), "seed"),
        (lambda fit: lt.lineup(fit, 1), "at least 2"),
        (lambda fit: lt.lineup(fit.residuals), "least-squares fit"),
        (lambda fit: lt.lineup(quiet_lm([1, 2, 3], [2, 4, 6])), "perfect"),
    ],
)
def test_bad_input(small, call, message):
    with pytest.raises(lt.RegressionError, match=message):
        call(quiet_lm("y ~ x + I(2 * x) + g", small))


def test_a_lineup_from_a_generator_can_be_drawn_again():
    fit = lt.lm("dist ~ speed", lt.load("cars"))
    first = lt.lineup(fit, seed=np.random.default_rng(1))
    assert lt.lineup(fit, seed=first.seed).residuals.equals(first.residuals)
