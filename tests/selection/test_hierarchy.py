"""Searches that keep lower powers, and searches that are given a formula."""

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt

CARS = lt.load("cars")
QUADRATIC = "dist ~ speed + I(speed^2)"


@pytest.mark.parametrize("direction", ["backward", "forward", "both"])
@pytest.mark.parametrize("square", ["I(speed^2)", "I(speed*speed)", "I((speed+1)**2)"])
def test_a_square_without_its_line_warns_and_the_advice_works(square, direction):
    fit = lt.lm(f"dist ~ {square} + speed", CARS)
    with pytest.warns(lt.RegressionWarning, match="without speed.*hierarchy=True"):
        lt.step(fit, direction)
    assert "speed" in lt.step(fit, direction, hierarchy=True).fit.terms


def test_the_option_is_repeated_in_each_fold():
    search = lt.step(QUADRATIC, CARS, hierarchy=True)
    assert lt.cross_validate(search).notes == ()


def test_best_subsets_are_the_best_of_those_that_keep_lower_powers():
    x, z, e = np.random.default_rng(0).normal(size=(3, 60))
    data = {"x": x, "z": z, "y": x**3 + z * x**2 + e}
    fit = lt.lm("y ~ I(x^3) + I(x^2)*z + x*z", data)
    with pytest.warns(lt.RegressionWarning, match="hierarchy=True"):
        every = lt.best_subsets(fit, 100)
    needs = {"I(x^3)": {"I(x^2)"}, "I(x^2)": {"x"}, "I(x^2):z": {"x:z", "z:x"}}
    sound = [
        all(needs[term] & set(terms) for term in terms if term in needs)
        for terms in every["terms"]
    ]
    expected = every[sound].groupby("size").head(1)["terms"].tolist()
    assert lt.best_subsets(fit, hierarchy=True)["terms"].tolist() == expected


def test_a_formula_or_arrays_give_the_search_of_their_fit():
    data, w = lt.load("cement"), np.arange(1.0, 14)
    fit, X = lt.lm("y ~ .", data, w), data.drop(columns="y")
    for search in (
        lt.step("y ~ .", data, "forward", "bic", weights=w),
        lt.step("y ~ .", direction="forward", criterion="bic", data=data, weights=w),
        lt.step(X, data["y"], "forward", criterion="bic", weights=w),
    ):
        pd.testing.assert_frame_equal(
            search.history, lt.step(fit, "forward", "bic").history
        )
    assert lt.best_subsets("y ~ .", data, 2, weights=w).equals(lt.best_subsets(fit, 2))


@pytest.mark.parametrize("search", [lt.step, lt.best_subsets])
def test_the_cautions_of_the_fit_and_the_search_are_one_warning(search):
    gap = CARS.assign(dist=CARS["dist"].mask(CARS.index == CARS.index[3]))
    with pytest.warns(lt.RegressionWarning, match="Dropped 1 row.*hierarchy") as caught:
        search(QUADRATIC, gap)
    assert len(caught) == 1
