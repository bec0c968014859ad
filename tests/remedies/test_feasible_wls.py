import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._calls.remedies import feasible_wls
from linreg_teach.remedies.weighting import weighted_least_squares
from tests.reference import assert_agrees, fit_model, quiet_lm, values

R = values("unequal_variances")
FIRMS = lt.load("ornstein")
FORMULA = "interlocks ~ sqrt(assets) + nation"


def assert_same_fit(fit, expected, rtol=1e-9):
    for name in "coef", "se", "weights":
        assert_agrees(getattr(fit, name), expected[name], rtol)


@pytest.fixture(scope="module")
def firms():
    return lt.lm(FORMULA, FIRMS)


@pytest.mark.parametrize("method", ["sd", "variance", "log"])
@pytest.mark.parametrize("name", R["feasible"])
def test_variance_functions_agree_with_r(name, method):
    expected = R["feasible"][name][method]
    if expected == "negative":
        with pytest.raises(lt.RegressionError, match=r'negative.*method="log"'):
            lt.feasible_wls(fit_model(name), method)
    else:
        assert_same_fit(lt.feasible_wls(fit_model(name), method), expected)


def test_iteration_agrees_with_r(firms):
    assert_same_fit(lt.feasible_wls(firms, iterate=True), R["iterated"], 1e-6)


def test_predictors_may_be_terms_or_values(firms):
    for predictors in ["sqrt(assets)", "nation"], firms.X:
        fit = lt.feasible_wls(firms, "log", predictors=predictors)
        assert_same_fit(fit, R["on_terms"])


def test_replicates_agree_with_r(firms):
    cells = lt.lm("salary ~ rank + discipline", lt.load("salaries"))
    assert_same_fit(lt.feasible_wls(cells, "replicates"), R["replicates"])
    for groups in "nation", FIRMS["nation"][::-1]:
        fit = lt.feasible_wls(firms, "replicates", groups=groups)
        assert_same_fit(fit, R["near_replicates"])


def test_the_result_is_an_ordinary_weighted_fit(firms):
    fit = lt.feasible_wls(firms)
    plain = lt.lm(FORMULA, FIRMS, weights=fit.weights)
    pd.testing.assert_frame_equal(lt.influence(fit), lt.influence(plain))
    assert_agrees(lt.confint(fit, cov="HC3"), lt.confint(plain, cov="HC3"))
    arrays = (each.to_numpy() for each in (fit.X, fit.y, fit.weights))
    assert_agrees(weighted_least_squares(*arrays), fit.coef)
    assert "treat them as known" in " ".join(str(lt.summary(fit)).split())
    assert firms.weights is None


def test_origin_and_units_do_not_matter():
    cars = lt.load("cars")
    moved = cars.assign(speed=cars["speed"] + 1.7e9, dist=cars["dist"] * 1e-8)
    for predictors in None, "speed":
        a, b = (
            lt.feasible_wls(lt.lm("dist ~ speed", each), predictors=predictors)
            for each in (cars, moved)
        )
        assert_agrees(a.weights, b.weights * 1e-16)


def test_dropped_rows_keep_their_labels_and_their_note():
    gappy = FIRMS.assign(assets=FIRMS["assets"].mask(FIRMS.index == 3))
    fit = lt.feasible_wls(quiet_lm(FORMULA, gappy), "log", predictors=gappy["assets"])
    assert fit.weights.index.equals(FIRMS.index.drop(3))
    assert "Dropped 1 row" in str(fit)


def test_a_row_of_leverage_one_does_not_shape_the_variance_function():
    cars = lt.load("cars").assign(last=np.arange(50) == 49)
    with pytest.warns(lt.RegressionWarning, match="leverage 1"):
        fit = lt.feasible_wls(
            lt.lm("dist ~ speed + last", cars), "log", predictors="speed"
        )
    without = lt.feasible_wls(lt.lm("dist ~ speed", cars[:49]), "log")
    assert_agrees(fit.weights[:49], without.weights)


def test_few_replicates_are_reported(small):
    with pytest.warns(lt.RegressionWarning, match="smallest group has 2"):
        fit = lt.feasible_wls(lt.lm("y ~ g", small), "replicates")
    assert_agrees(fit.weights, [2, 2, 2, 2, 0.5, 0.5])
    assert "smallest group" in " ".join(fit.notes)


def test_a_dominant_weight_is_reported():
    x = np.repeat([0.01, 1, 2, 3], 2)
    with pytest.warns(lt.RegressionWarning, match="median weight: 0, 1"):
        lt.feasible_wls(lt.lm(x, x * np.tile([1, 3], 4)))


def test_no_convergence_is_reported(firms, monkeypatch):
    monkeypatch.setattr(feasible_wls, "_MOST_ROUNDS", 2)
    with pytest.warns(lt.RegressionWarning, match="did not converge"):
        assert "converge" in str(lt.feasible_wls(firms, iterate=True))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "replicate"}, "Did you mean 'replicates'"),
        ({"method": "replicates"}, "no replicate"),
        ({"method": "replicates", "predictors": "x"}, "takes groups"),
        ({"method": "replicates", "groups": [1, 2]}, "each of the 6 rows"),
        ({"groups": "x"}, "needs method"),
        ({"predictors": "z"}, "no term 'z'"),
        ({"predictors": np.ones(6)}, "predictor that varies"),
        ({"predictors": np.eye(6)}, "fewer coefficients"),
        ({"iterate": 3}, "True or False"),
    ],
)
def test_bad_options(small, options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.feasible_wls(lt.lm("y ~ x", small), **options)


def test_fits_that_cannot_be_reweighted(small):
    tied = lt.lm("y ~ g", small.assign(y=[2, 2, 4, 3, 7, 5]))
    for fit, method, message in [
        (small, "sd", "DataFrame"),
        (lt.lm("y ~ x", small, weights="z"), "sd", "already has weights"),
        (lt.lm("y ~ 1", small), "sd", "all the same"),
        (quiet_lm("I(2 * x) ~ x", small), "sd", "perfect"),
        (lt.gls("y ~ x", small, cov=np.eye(6) + 0.5), "sd", "correlated errors"),
        (tied, "replicates", "infinite: 0, 1"),
        (tied, "log", "no logarithm: 0, 1"),
    ]:
        with pytest.raises(lt.RegressionError, match=message):
            lt.feasible_wls(fit, method)


def test_a_column_in_place_of_the_method_is_sent_to_predictors():
    cars = lt.load("cars")
    with pytest.raises(lt.RegressionError, match=r"got Series\. Give columns as pred"):
        lt.feasible_wls(lt.lm("dist ~ speed", cars), cars["speed"])
