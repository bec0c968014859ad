"""The one-standard-error rule, the scale of weighted scores, and validation's bias."""

import numpy as np
import pytest

import linreg_teach as lt

MEN = lt.load("prostate")
MODEL = "lpsa ~ lcavol + lweight + age + lbph + svi"
W = np.resize([2.0, 6.0, 22.0], len(MEN))


@pytest.mark.parametrize(
    "method", [lt.lasso, lt.scad, lt.group_lasso, lt.gamma_lasso, lt.ridge, lt.pcr]
)
def test_1se_is_the_fit_at_the_choice_that_cv_reports(method):
    cv, fit = (method(MODEL, MEN, rule, folds=3) for rule in ("cv", "1se"))
    choice = cv.components_1se if method is lt.pcr else cv.penalty_1se
    np.testing.assert_allclose(fit.coef, method(MODEL, MEN, choice).coef, atol=1e-7)
    assert not np.allclose(fit.coef, cv.coef)


def test_the_curve_of_1se_still_marks_the_least_score():
    ax = lt.plots.tuning_curve(lt.lasso(MODEL, MEN, "1se"))
    cv = lt.lasso(MODEL, MEN)
    assert [line.get_xdata()[0] for line in ax.lines[1:]] == [
        cv.penalty,
        cv.penalty_1se,
    ]


def test_each_weighted_score_names_its_scale():
    fit, factor = lt.lm(MODEL, MEN, W), f"it by {W.mean():.4g} for"
    tuned = [method(fit, None, "cv") for method in (lt.ridge, lt.pcr, lt.tree)]
    scored = [lt.cross_validate(fit), lt.validate(fit, MEN, weights=W)]
    for result in *tuned, *scored:
        assert f"Divide {factor}" in repr(result)
    assert all("Σwe²/n." in repr(result.tuning) for result in tuned)
    lasso = lt.lasso(fit)
    assert f"Multiply {factor}" in repr(lasso)
    assert "Σwe²/Σw." in repr(lasso.tuning)
    # With almost no penalty each is least squares, so the stated factor joins them.
    converted = lasso.tuning["score"].iloc[-1] * W.mean()
    assert converted == pytest.approx(scored[0].mse, rel=1e-3)
    assert "Σ" not in repr(lt.lasso(MODEL, MEN))


@pytest.mark.parametrize("weights", [None, W])
def test_validation_shows_a_shift_that_the_correlation_cannot(weights):
    fit = lt.lm(MODEL, MEN, weights)
    own = lt.validate(fit, MEN, weights=weights)
    assert (own.bias, own.r2) == pytest.approx((0, fit.r2), abs=1e-12)
    moved = lt.validate(fit, MEN.assign(lpsa=MEN["lpsa"] + 100), weights=weights)
    total = len(MEN) if weights is None else weights.sum()
    assert moved.bias == pytest.approx(-100)
    assert moved.r2 == pytest.approx(fit.r2 - 100**2 * total / fit.sst)
    assert "Null hypothesis: the predictions are uncorrelated" in repr(moved)
