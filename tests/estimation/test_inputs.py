"""Missing values, dtypes, weights and arrays."""

import dataclasses
import datetime

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._model.design import formula_and_table
from tests.reference import quiet_lm

SLOPE = 32 / 35
DAYS = pd.date_range("2024-02-26", periods=6)


def slope(x, y, weights=None):
    return np.polyfit(x, y, 1, w=None if weights is None else np.sqrt(weights))[0]


def test_a_missing_value_drops_one_row_and_says_so(small):
    data = small.assign(x=[1, np.nan, 3, 4, 5, 6]).set_axis(list("uvwxyz"))
    with pytest.warns(lt.RegressionWarning, match="1 row .* in x: v") as caught:
        fit = lt.lm("y ~ scale(x)", data)
    assert [each.filename for each in caught] == [__file__]
    assert (fit.n, list(fit.dropped)) == (5, ["v"])
    assert list(fit.residuals.index) == list(fit.fitted.index) == list("uwxyz")
    assert fit.X["scale(x)"].std() == pytest.approx(1)
    assert "Dropped 1 row" in str(fit)


def test_several_cautions_make_one_warning(small):
    data = small.assign(x=[1, None, 3, 4, 5, 6])
    with pytest.warns(lt.RegressionWarning, match="Dropped.*Aliased") as caught:
        lt.lm("y ~ x + I(2 * x)", data)
    assert len(caught) == 1


def test_a_gap_in_an_unused_column_drops_nothing(small):
    assert lt.lm("y ~ . - z", small.assign(z=np.nan)).n == 6


def test_a_level_seen_only_in_dropped_rows_gets_no_column(small):
    fit = quiet_lm("y ~ g", small.assign(y=[None, None, 4, 3, 7, 5]))
    assert fit.coef.to_dict() == pytest.approx({"Intercept": 3.5, "g[c]": 2.5})


@pytest.mark.parametrize(
    "convert",
    [
        lambda data: data.convert_dtypes(),
        lambda data: data.astype(object),
        lambda data: data.astype({"x": "uint8", "y": "float32", "g": "category"}),
        lambda data: data.assign(g=pd.Categorical(data["g"], list("0abdc"))),
        lambda data: data.assign(g=pd.Categorical(data["g"], ordered=True)),
        lambda data: data.to_dict("list"),
        lambda data: data.set_axis([7, 7, 3, 3, 1, 1]),
    ],
)
def test_the_dtype_does_not_change_the_fit(small, convert):
    # R: lm(y ~ x + g)
    expected = {"Intercept": 3.5, "x": -4 / 3, "g[b]": 14 / 3, "g[c]": 59 / 6}
    fit = lt.lm("y ~ x + g", convert(small))
    assert fit.coef.to_dict() == pytest.approx(expected)
    np.testing.assert_allclose(fit.predict(convert(small)), fit.fitted)


def test_nullable_gaps_are_missing(small):
    data = small.assign(b=small["x"] > 2).convert_dtypes()
    data.loc[0, "x"] = data.loc[2, "b"] = pd.NA
    assert list(quiet_lm("y ~ x + b", data).dropped) == [0, 2]


@pytest.mark.parametrize("dtype", [bool, "boolean", object, int])
def test_truth_values_give_the_difference_of_two_means(small, dtype):
    fit = lt.lm("y ~ b", small.assign(b=(small["x"] > 3).astype(dtype)))
    assert fit.coef.iloc[1] == pytest.approx(5 - 7 / 3)


def test_levels_are_in_dictionary_order(small):
    fit = lt.lm("y ~ g", small.assign(g=["b", "b", "C", "C", "a", "a"]))
    assert fit.terms["g"] == ("g[b]", "g[C]")


@pytest.mark.parametrize(
    "days",
    [
        DAYS,
        DAYS.as_unit("s"),
        DAYS.tz_localize("Asia/Tokyo"),
        DAYS.date,
        DAYS.to_period("D"),
        DAYS.strftime("%Y-%m-%d"),
        DAYS - DAYS[0],
    ],
)
def test_a_date_has_one_slope_per_day(small, days):
    data = small.assign(day=days)
    fit = lt.lm("y ~ day", data)
    assert fit.coef["day"] == pytest.approx(SLOPE)
    assert "per day" in str(fit)
    np.testing.assert_allclose(fit.predict(data), fit.fitted)


def test_a_date_is_predicted_from_a_date_and_not_from_a_number(small):
    fit = lt.lm("y ~ day", small.assign(day=DAYS))
    for day in "2024-02-26", datetime.date(2024, 2, 26):
        assert fit.predict({"day": day})[0] == pytest.approx(fit.fitted[0])
    with pytest.raises(lt.RegressionError, match="must hold dates"):
        fit.predict({"day": 2024})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"y": [2, 1, "7kg", 3, 7, 5]}, "'y'.*row 2 holds '7kg'"),
        ({"y": ["2", "1", "7kg", "3", "7", "5"]}, "'y'.*row 2 holds '7kg'"),
        ({"x": ["1", "2", "3", "?", "5", "6"]}, r"row 3 holds '\?'.*factor\(x\)"),
        ({"x": list("123456")}, r"pd.to_numeric.*factor\(x\)"),
        ({"x": [f"0{day}/02/2024" for day in range(1, 7)]}, "day and month"),
        ({"x": [1, 2, np.inf, 4, 5, 6]}, "x is infinite.*row 2"),
        ({"y": [2, 1, 4, -np.inf, 7, 5]}, "y is infinite.*row 3"),
        ({"x": np.arange(6) * 1e200}, "too large in row 1"),
        ({"x": np.arange(6) * 1j}, "complex"),
        ({"x": np.nan}, "No row is left.*missing value in x"),
        ({"x": "a"}, "'a' in every row"),
        ({"x": list("abcdef")}, "6 rows for 6 coefficients"),
    ],
)
def test_a_bad_column_is_named(small, change, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.lm("y ~ x", small.assign(**change))


def test_factor_settles_text_that_looks_numeric(small):
    fit = lt.lm("y ~ factor(g)", small.assign(g=list("112233")))
    assert fit.coef.to_numpy() == pytest.approx([1.5, 2, 4.5])


@pytest.mark.parametrize(
    ("rows", "message"), [(0, "no rows"), (1, "1 row"), (2, "2 r")]
)
def test_too_few_rows(small, rows, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.lm("y ~ x", small[:rows])


def test_weights_come_as_an_array_a_name_or_a_series_in_any_order(small):
    w = 1 / small["x"]
    for weights in w.to_numpy(), list(w), "w", w[::-1]:
        fit = lt.lm("y ~ x", small.assign(w=w), weights)
        assert fit.coef["x"] == pytest.approx(slope(small["x"], small["y"], w))
        np.testing.assert_allclose(fit.weights, w)


@pytest.mark.parametrize(
    ("weight", "reason"), [(0, "of zero"), (np.nan, "the weights")]
)
def test_a_zero_or_missing_weight_drops_its_row(small, weight, reason):
    with pytest.warns(lt.RegressionWarning, match=f"{reason}: 5"):
        fit = lt.lm("y ~ x", small, [1, 1, 1, 1, 1, weight])
    assert fit.df_resid == 3
    assert fit.coef["x"] == pytest.approx(slope(small["x"][:5], small["y"][:5]))


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([1, 1, -2, 1, 1, 1], "row 2 has -2"),
        ([1, 1, np.inf, 1, 1, 1], "row 2 has inf"),
        ([1, 2], "each of the 6 rows"),
        ([0] * 6, "No row is left"),
        ("g", "must hold numbers"),
        ("zz", "Did you mean 'z'"),
        (pd.Series(1.0, list("abcdef")), "labels of weights"),
    ],
)
def test_bad_weights_are_named(small, weights, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.lm("y ~ x", small, weights)


def test_arrays_and_tables_give_the_formula_s_fit(small):
    X, y = small[["x", "z"]], small["y"]
    expected = np.linalg.lstsq(np.column_stack([np.ones(6), X]), y, rcond=None)[0]
    for given in (X, y), (X, y[::-1]), (X.to_numpy(), list(y)), (X, small[["y"]]):
        np.testing.assert_allclose(lt.lm(*given).coef, expected)
    assert list(lt.lm(X.to_numpy(), y).coef.index) == ["Intercept", "x1", "x2"]
    assert lt.lm(X, y).formula == "y ~ x + z"
    assert lt.lm(small["x"], y, intercept=False).coef["x"] == pytest.approx(93 / 91)


def test_a_labelled_response_labels_an_array_s_rows(small):
    y = small["y"].set_axis(list("abcdef"))
    assert list(lt.lm(small["x"].to_numpy(), y).residuals.index) == list("abcdef")


def test_a_predictor_called_y_is_not_overwritten(small):
    fit = lt.lm(small["x"].rename("y"), small["y"].to_numpy())
    assert fit.coef["y"] == pytest.approx(SLOPE)


def test_a_masked_value_is_missing(small):
    assert quiet_lm(np.ma.masked_equal(small["x"].to_numpy(), 2), small["y"]).n == 5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("y ~ x",), "DataFrame or a dict"),
        (("y ~ x", {"x": [1, 2], "y": [1]}), "equal length"),
        (([1, 2, 3],), "X and then y"),
        ((pd.DataFrame({"x": [1]}), "y ~ x"), "formula and then its data"),
        (([1, 2, 3], [1, 2]), "each of the 3 rows"),
        (([[1, 2], [3]], [1, 2]), "differ in length"),
        ((np.ones((3, 2, 2)), [1, 2, 3]), "rows by columns"),
    ],
)
def test_arguments_of_the_wrong_form(arguments, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.lm(*arguments)


def test_the_caller_s_data_and_the_fit_do_not_touch(small):
    data = small.astype({"x": float, "y": float}).assign(w=1.0)
    before = data.copy()
    fits = [lt.lm("y ~ x", data, "w"), lt.lm(data[["x"]], data["y"], data["w"])]
    pd.testing.assert_frame_equal(data, before)

    data.loc[:, ["x", "y", "w"]] = 0.0
    for fit in fits:
        for part in fit.coef, fit.X, fit.y, fit.residuals, fit.vcov, fit.weights:
            part.iloc[:] = 0
        assert fit.coef["x"] == pytest.approx(SLOPE)
        assert fit.y.tolist() == before["y"].tolist()
        assert fit.sigma == pytest.approx(1.4752, abs=1e-4)
        with pytest.raises(dataclasses.FrozenInstanceError):
            fit.sigma = 1


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (["1", "NA", "NA", "", "2", "3"], "looks numeric: row 1 holds 'NA'"),
        ([[1], [2]] * 3, "one value in each row"),
        (set(range(6)), "one-dimensional"),
    ],
)
def test_a_column_that_is_neither_numbers_nor_levels_is_refused(small, x, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.lm("y ~ x", {"x": x, "y": small["y"]})


def test_levels_that_only_look_like_gaps_are_kept(small):
    assert lt.lm("y ~ g", small.assign(g=["NA", "-"] * 3)).rank == 2


def test_a_response_of_text_is_not_told_to_become_a_factor(small):
    y = pd.array(["2", "1", "7kg", "3", "7", "5"], dtype="string")
    with pytest.raises(lt.RegressionError, match="must hold numbers, but row 2"):
        lt.lm("y ~ x", small.assign(y=y))


def test_weights_are_not_a_formula(small):
    with pytest.raises(lt.RegressionError, match="Pass their values"):
        lt.lm("y ~ x", small, weights="1/x")


def test_a_record_array_keeps_its_names(small):
    fit = lt.lm(small[["x"]].to_records(index=False), small["y"])
    assert fit.coef["x"] == pytest.approx(SLOPE)


def test_a_new_value_cannot_be_complex(small):
    with pytest.raises(lt.RegressionError, match="complex"):
        lt.lm("y ~ x", small).predict({"x": [1 + 2j]})


@pytest.mark.filterwarnings("error")
def test_a_wide_frame_is_taken_quietly_and_without_a_copy():
    rows = np.random.default_rng(0).normal(size=(160, 151))
    # One array for each column, as read_csv gives.
    X = pd.DataFrame({f"x{j}": rows[:, j].copy() for j in range(150)}, copy=False)
    y = pd.Series(rows[:, -1], name="y")
    np.testing.assert_allclose(lt.lm(X, y).coef, lt.lm(rows[:, :-1], y).coef)
    _, table = formula_and_table(X, y, True)
    assert np.shares_memory(table["x7"].to_numpy(), X["x7"].to_numpy())
    assert "y" not in X
