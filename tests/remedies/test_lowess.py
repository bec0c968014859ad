"""Lowess against R, and against weighted fits made one at a time."""

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from tests.reference import assert_agrees, values


@pytest.mark.parametrize("name", values("lowess"))
def test_agrees_with_r(name):
    case = values("lowess")[name]
    for theirs in case["fits"]:
        ours = lt.lowess(case["x"], case["y"], theirs["span"], theirs["iterations"])
        assert_agrees(ours.fitted, theirs["fitted"])
        assert_agrees(ours.fitted + ours.residuals, case["y"])
        assert_agrees(ours.predict(case["x"]), theirs["fitted"])


def test_a_prediction_is_a_weighted_line():
    cars = lt.load("cars")
    smooth = lt.lowess("dist ~ speed", cars, span=0.5)
    distance = abs(cars["speed"] - 14.3)
    tricube = (1 - (distance / np.sort(distance)[24]).clip(upper=1) ** 3) ** 3
    root = np.sqrt(tricube * smooth.weights)
    line = np.polyfit(cars["speed"], cars["dist"], 1, w=root)
    assert_agrees(smooth.predict({"speed": 14.3}), [np.polyval(line, 14.3)])


def test_a_line_survives_an_outlier():
    x = np.arange(30.0)
    y = 0.1 * x + 50 * (x == 12)
    assert lt.lowess(x, y).fitted.to_numpy() == pytest.approx(0.1 * x)
    assert lt.lowess(x, y, iterations=0).fitted[12] > 4


@pytest.mark.parametrize(("scale", "shift"), [(1, 1.7e9), (1e-8, 0)])
def test_units_change_nothing(scale, shift):
    x, y = lt.load("cars").to_numpy().T
    assert_agrees(lt.lowess(scale * x + shift, y).fitted, lt.lowess(x, y).fitted)


def test_a_grid_is_close_to_the_whole_and_says_so():
    rng = np.random.default_rng(0)
    x = rng.lognormal(size=500)
    y = np.log(x) + rng.normal(size=500)
    quick = lt.lowess(x, y, grid=60)
    assert abs(quick.fitted - lt.lowess(x, y).fitted).max() < 0.02
    assert "interpolated" in repr(quick)


def test_missing_rows_are_reported_and_labels_kept(small):
    data = small.assign(x=small["x"].where(small.index != 1)).convert_dtypes()
    before = data.copy()
    with pytest.warns(lt.RegressionWarning, match="Dropped 1 row"):
        smooth = lt.lowess(data["x"], data["y"], span=1)
    assert list(smooth.fitted.index) == [0, 2, 3, 4, 5]
    assert "Dropped 1 row" in smooth._repr_html_()
    pd.testing.assert_frame_equal(data, before)


def test_no_curve_beyond_the_data(small):
    with pytest.warns(lt.RegressionWarning, match="from 1 to 6"):
        heights = lt.lowess(small["x"], small["y"]).predict([0, 2.5, np.nan])
    assert list(heights.isna()) == [True, False, True]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2, 3], [1, 2]), "one value for each"),
        (([1, 1, 1], [1, 2, 3]), "two different values"),
        ((list("aab"), [1, 2, 3]), "has a factor"),
        ((np.eye(3), [1, 2, 3]), "one numerical predictor"),
        (([1, 2, np.inf], [1, 2, 3]), "inf"),
        (([1, 2, 3], [1, 2, 3], 0), "span must be a positive"),
        (([1, 2, 3], [1, 2, 3], 30), "share of the rows"),
        (([1, 2, 3], [1, 2, 3], 1, 1.5), "iterations must be a whole"),
        ((np.arange(30_000), np.ones(30_000)), "grid=200"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.lowess(*arguments)


@pytest.mark.parametrize("name", values("lowess_delta"))
def test_delta_agrees_with_r(name):
    case = values("lowess_delta")[name]
    for theirs in case["fits"]:
        ours = lt.lowess(case["x"], case["y"], 0.4, delta=theirs["delta"])
        assert_agrees(ours.fitted, theirs["fitted"])
        assert_agrees(ours.predict(case["x"]), theirs["fitted"])


def test_a_slow_call_points_to_options_that_work(monkeypatch):
    monkeypatch.setattr("linreg_teach._calls.remedies.lowess._SLOW_WORK", 1000)
    x = np.linspace(0, 3, 500)
    with pytest.warns(lt.RegressionWarning, match="delta=0.03, .* grid=200.* delta=0"):
        whole = lt.lowess(x, np.sin(x), iterations=0).fitted
    assert lt.lowess(x, np.sin(x), iterations=0, delta=0).fitted.equals(whole)
    for option in {"delta": 0.03}, {"grid": 200}:
        quick = lt.lowess(x, np.sin(x), iterations=0, **option)
        assert abs(quick.fitted - whole).max() < 1e-3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"delta": -1}, "negative"),
        ({"delta": "auto"}, "must be a number"),
        ({"delta": 1, "grid": 10}, "only one"),
    ],
)
def test_bad_delta(options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.lowess([1, 2, 3], [1, 3, 2], **options)
