import pickle

import numpy as np
import pytest

import linreg_teach as lt
from tests.reference import quiet_lm

# From R, on 4 degrees of freedom.
T = 2.776445105  # qt(0.975, 4)
BONFERRONI = {2: 3.495405933, 3: 3.960786483}  # qt(1 - 0.025 / g, 4)
SCHEFFE = {2: 3.726733666, 3: 4.446813055}  # sqrt(q * qf(0.95, q, 4))
NEW = {"x": [0, 3, 9, None]}


@pytest.fixture
def fit(small):
    return lt.lm("y ~ x", small)


def half_width(table):
    return ((table["upper"] - table["lower"]) / 2).dropna().to_numpy()


@pytest.mark.parametrize(
    ("adjust", "expected"),
    [(None, T), ("bonferroni", BONFERRONI[2]), ("scheffe", SCHEFFE[2])],
)
def test_an_aliased_coefficient_is_not_one_of_the_family(small, adjust, expected):
    fit = quiet_lm("y ~ x + I(2*x)", small)
    table = lt.confint(fit, adjust=adjust)
    assert table.loc["I(2*x)"].isna().all()
    np.testing.assert_allclose(half_width(table) / fit.se.dropna(), expected)


def test_the_family_may_be_named(small, fit):
    table = lt.confint(fit, adjust="bonferroni", coefficients="x")
    assert half_width(table) == pytest.approx(T * fit.se["x"])
    by_term = lt.confint(lt.lm("y ~ x + g", small), coefficients=["g"])
    assert list(by_term.index) == ["g[b]", "g[c]"]


@pytest.mark.parametrize(
    ("interval", "adjust", "expected"),
    [
        ("confidence", "bonferroni", BONFERRONI[3]),
        ("confidence", "scheffe", SCHEFFE[2]),
        ("confidence", "working-hotelling", SCHEFFE[2]),
        ("prediction", "bonferroni", BONFERRONI[3]),
        ("prediction", "scheffe", SCHEFFE[3]),
    ],
)
def test_each_adjustment_has_its_multiplier(fit, interval, adjust, expected):
    adjusted = lt.predict(fit, NEW, interval, adjust=adjust)
    assert adjusted.loc[3].isna().all()
    ratio = half_width(adjusted) / half_width(lt.predict(fit, NEW, interval))
    np.testing.assert_allclose(ratio, expected / T)


def test_a_weighted_prediction_needs_the_new_weight(small):
    fit = lt.lm("y ~ x", small, 1 / small["x"])
    with pytest.raises(lt.RegressionError, match="new case's weight"):
        lt.predict(fit, {"x": 6}, "prediction")
    for weights in 1 / 6, [1 / 6], "w":
        table = lt.predict(fit, {"x": 6, "w": 1 / 6}, "prediction", weights=weights)
        assert table.loc[0, ["lower", "upper"]].round(2).tolist() == [-0.74, 12.28]


def test_timestamps_lose_no_digits(small, fit):
    shifted = lt.lm("y ~ x", small.assign(x=small["x"] + 1.7e9))
    table = lt.predict(shifted, {"x": 1.7e9 + 9}, "prediction")
    np.testing.assert_allclose(table, lt.predict(fit, {"x": 9}, "prediction"), 1e-12)


def test_a_row_within_each_range_can_be_outside(small):
    fit = lt.lm("y ~ x + z", small)
    table = lt.extrapolation(fit, {"x": [3, 1, 6, None], "z": [4, 9, 9, 1]})
    X = fit.X.to_numpy()
    inverse = np.linalg.inv(X.T @ X)
    assert table["leverage"][1] == pytest.approx([1, 1, 9] @ inverse @ [1, 1, 9])
    assert table["limit"][0] == pytest.approx(np.diag(X @ inverse @ X.T).max())
    assert table["outside"].tolist() == [False, True, False, True]


def test_a_table_survives_pickling(fit):
    table = lt.anova(fit)
    assert repr(pickle.loads(pickle.dumps(table))) == repr(table)


@pytest.mark.parametrize(
    "call",
    [
        lambda fit, level: lt.confint(fit, level),
        lambda fit, level: lt.predict(fit, NEW, "confidence", level),
        lambda fit, level: lt.sigma_interval(fit, level),
        lambda fit, level: lt.confidence_ellipse(fit, ["Intercept", "x"], level),
        lambda fit, level: lt.t_test(fit, "x", level=level),
        lambda fit, level: lt.power(fit, "x", 1, alpha=level),
    ],
)
def test_a_bad_level_or_fit_is_refused(small, fit, call):
    for level, message in (95, r"write 0\.95"), (1, "strictly"), ("95%", "a number"):
        with pytest.raises(lt.RegressionError, match=message):
            call(fit, level)
    with pytest.raises(lt.RegressionError, match="perfect"):
        call(quiet_lm("I(2*x) ~ x", small), 0.95)
    with pytest.raises(lt.RegressionError, match="least-squares fit"):
        call(small, 0.95)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"interval": "predict"}, "Did you mean 'prediction'"),
        ({"interval": "confidence", "adjust": "Scheffé"}, "Did you mean 'scheffe'"),
        ({"adjust": "scheffe"}, "needs interval"),
        ({"interval": "confidence", "mean_of": 3}, "describe new cases"),
        ({"interval": "prediction", "mean_of": 0}, "positive"),
        ({"interval": "prediction", "mean_of": 2.5}, "counts new cases"),
        ({"interval": "prediction", "weights": 0}, "weight zero"),
        ({"interval": "prediction", "weights": [1, 2]}, "each of the 4 rows"),
        ({"interval": "prediction", "adjust": "working-hotelling"}, "mean response"),
    ],
)
def test_bad_options_for_a_prediction(fit, options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.predict(fit, NEW, **options)


def test_an_unseen_level_is_refused(small):
    with pytest.raises(lt.RegressionError, match="known levels are: a, b, c"):
        lt.predict(lt.lm("y ~ g", small), {"g": "d"}, "confidence")


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["x", "x"], "two different"),
        (["x", "w"], "no coeff"),
        (["x", "I(2*x)"], "alias"),
    ],
)
def test_an_ellipse_needs_two_estimates(small, names, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.confidence_ellipse(quiet_lm("y ~ x + I(2*x)", small), names)


def test_coefficients_may_be_named_by_any_collection(fit):
    assert list(lt.confint(fit, coefficients={"x"}).index) == ["x"]
    with pytest.raises(lt.RegressionError, match="no coefficient"):
        lt.confint(fit, coefficients=[["x"]])


def test_a_row_beyond_a_range_can_pass_the_leverage_rule():
    trees = lt.load("trees")
    fit = lt.lm("log(Volume) ~ log(Girth) + log(Height)", trees)
    assert trees["Girth"].min() > 8
    assert not lt.extrapolation(fit, {"Girth": 8, "Height": 65})["outside"].item()
    assert "check the ranges too" in lt.extrapolation.__doc__
