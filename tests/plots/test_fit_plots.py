"""The picture of a fit has the data, and the curve and band that the formulas give."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import linreg_teach as lt
from tests.pitfalls import calls
from tests.pitfalls.cases import CLEAN

CARS, STAFF, DATA = lt.load("cars"), lt.load("salaries"), CLEAN.data
LINE = lt.lm("dist ~ speed", CARS)


@pytest.fixture(autouse=True)
def closed():
    yield
    plt.close("all")


def lines(ax, label):
    return [each.get_xydata().T for each in ax.lines if each.get_label() == label]


def band(ax, x):
    """The lower and upper edges at x."""
    corners = ax.collections[0].get_paths()[0].vertices
    heights = corners[corners[:, 0] == x, 1]
    return heights.min(), heights.max()


@pytest.mark.parametrize(("interval", "own"), [("confidence", 0), ("prediction", 1)])
def test_a_line_has_the_textbook_band(interval, own):
    ax = lt.plots.fit(LINE, interval=interval, level=0.9)
    x, y = CARS["speed"], CARS["dist"]
    slope, intercept = np.polyfit(x, y, 1)
    s = np.sqrt(np.sum((y - intercept - slope * x) ** 2) / 48)
    np.testing.assert_allclose(lines(ax, "_rows")[0], [x, y])
    ((grid, curve),) = lines(ax, "_fit")
    np.testing.assert_allclose(curve, intercept + slope * grid)
    assert (grid[0], grid[-1]) == (4, 25)
    for at in grid[[0, 100, -1]]:
        h = 1 / 50 + (at - x.mean()) ** 2 / np.sum((x - x.mean()) ** 2)
        reach = stats.t.ppf(0.95, 48) * s * np.sqrt(own + h)
        np.testing.assert_allclose(
            band(ax, at), intercept + slope * at + [-reach, reach]
        )
    assert "90% band" in ax.get_title(loc="left") + ax.get_title()


def title(ax):
    return " ".join((ax.get_title(loc="left") + ax.get_title()).split())


def test_x_keeps_its_units_and_the_others_are_held_where_the_title_says():
    fit = lt.lm("log(y) ~ log(x) + z + g", DATA)
    b = fit.coef
    for at, z, level, said in [
        (None, DATA["z"].mean(), 0, f"z = {DATA['z'].mean():.3g}, g = a"),
        ({"z": 50, "g": "c"}, 50, b["g[c]"], "z = 50, g = c"),
    ]:
        ax = lt.plots.fit(fit, at=at)
        ((grid, curve),) = lines(ax, "_fit")
        expected = b["Intercept"] + b["log(x)"] * np.log(grid) + b["z"] * z + level
        np.testing.assert_allclose(curve, expected)
        np.testing.assert_allclose(lines(ax, "_rows")[0], [DATA.x, np.log(DATA.y)])
        assert said in title(ax)
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("x", "log(y)")


def test_each_level_has_its_own_line_over_its_own_rows():
    ax = lt.plots.fit(lt.lm("y ~ g * x", DATA), by="g")
    for (level, rows), points in zip(
        DATA.groupby("g"), lines(ax, "_rows"), strict=True
    ):
        ((grid, curve),) = lines(ax, f"g = {level}")
        np.testing.assert_allclose(
            curve, np.polyval(np.polyfit(rows.x, rows.y, 1), grid)
        )
        np.testing.assert_allclose(points, [rows.x, rows.y])
        assert (grid[0], grid[-1]) == (rows.x.min(), rows.x.max())


def test_two_factors_give_the_means_of_the_cells():
    ax = lt.plots.fit(lt.lm("salary ~ rank * sex", STAFF), "rank", "sex")
    means = STAFF.groupby(["sex", "rank"], observed=True)["salary"].mean()
    for sex in "Female", "Male":
        np.testing.assert_allclose(lines(ax, f"sex = {sex}")[0][1], means[sex])
    assert [t.get_text() for t in ax.get_xticklabels()] == list(means["Male"].index)


def test_a_number_that_the_formula_makes_a_factor_has_levels():
    ((_, means),) = lines(lt.plots.fit(lt.lm("y ~ factor(block)", DATA)), "_fit")
    np.testing.assert_allclose(means, DATA.groupby("block")["y"].mean())


def test_a_second_number_is_held_at_its_few_values_or_at_its_quartiles():
    ax = lt.plots.fit(lt.lm("y ~ x * block", DATA), by="block")
    assert [t.get_text()[-1] for t in ax.get_legend().get_texts()] == list("0123")
    ax = lt.plots.fit(lt.lm("y ~ x * z", DATA), by="z")
    shown = [float(t.get_text().split("=")[1]) for t in ax.get_legend().get_texts()]
    np.testing.assert_allclose(shown, np.percentile(DATA["z"], [25, 50, 75]))


@pytest.mark.parametrize(
    "name", calls.names(having="raw", but=["correlation", "lm_chunks", "plots.pairs"])
)
def test_every_estimator_is_drawn_through_its_own_predictions(name):
    model = calls.clean(name)[0]
    ax = lt.plots.fit(model)
    ((grid, curve),) = lines(ax, "_fit")
    new = pd.DataFrame({"x": grid, "z": DATA["z"].mean(), "g": "a"})
    np.testing.assert_allclose(curve, model.predict(new))
    assert bool(ax.collections) == isinstance(model, lt.Fit) == ("band" in title(ax))


@pytest.mark.filterwarnings("ignore::linreg_teach.RegressionWarning")
def test_a_search_that_kept_only_a_square_still_knows_its_x():
    search = lt.step(lt.lm("dist ~ speed + I(speed^2)", CARS))
    assert search.formula == "dist ~ I(speed^2)"
    np.testing.assert_allclose(lines(lt.plots.fit(search), "_rows")[0][0], CARS.speed)


def test_the_picture_is_of_the_data_as_they_were_fitted():
    rows = CARS.astype(float)
    fit = lt.lm("dist ~ log(speed)", rows)
    rows.loc[0, "speed"] = 99
    assert lines(lt.plots.fit(fit), "_rows")[0][0].max() == 25


def test_an_empty_cell_is_a_gap_with_a_warning():
    with pytest.warns(lt.RegressionWarning, match="Aliased"):
        fit = lt.lm(
            "salary ~ rank * sex", STAFF.query("rank != 'Prof' | sex == 'Male'")
        )
    with pytest.warns(lt.RegressionWarning, match="has gaps"):
        ax = lt.plots.fit(fit, "rank", "sex")
    assert np.isnan(lines(ax, "sex = Female")[0][1]).tolist() == [False, False, True]


def test_residuals_go_against_a_predictor_an_omitted_column_or_the_order():
    fit = lt.lm("y ~ log(x)", DATA)
    e = DATA["y"] - np.polyval(np.polyfit(np.log(DATA.x), DATA.y, 1), np.log(DATA.x))
    shuffled = DATA["z"].sample(frac=1, random_state=0)
    for x, expected in ("x", DATA.x), (shuffled, DATA.z), (None, DATA.index + 1):
        (points,) = lines(lt.plots.residuals_vs(fit, x), "_rows")
        np.testing.assert_allclose(points, [expected, e])
    bars = lt.plots.residuals_vs(fit, DATA["g"]).collections[0].get_segments()
    np.testing.assert_allclose([bar[0, 1] for bar in bars], e.groupby(DATA["g"]).mean())


def test_rows_that_lack_the_variable_are_named():
    with pytest.warns(lt.RegressionWarning, match="not drawn: 2"):
        ax = lt.plots.residuals_vs(LINE, CARS["speed"].where(CARS.index != 2))
    assert len(lines(ax, "_rows")[0][0]) == 49


WIDE = lt.lm("y ~ x + z + factor(block)", DATA)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lt.plots.fit(CARS), "needs a fitted model"),
        (lambda: lt.plots.fit(lt.summary(LINE)), r"Pass its \.fit"),
        (lambda: lt.plots.fit(lt.lm("dist ~ 1", CARS)), "no predictor"),
        (lambda: lt.plots.fit(calls.clean("lm_chunks")[0]), "needs the rows"),
        (lambda: lt.plots.fit(LINE, "sped"), "Did you mean 'speed'"),
        (lambda: lt.plots.fit(LINE, CARS["speed"]), "Name a column"),
        (lambda: lt.plots.fit(LINE, by="speed"), "both 'speed'"),
        (lambda: lt.plots.fit(WIDE, at={"x": 1}), "x varies"),
        (lambda: lt.plots.fit(WIDE, at={"z": [1, 2]}), "one value for z"),
        (lambda: lt.plots.fit(WIDE, at={"block": 9}), "choose others with at="),
        (lambda: lt.plots.fit(WIDE, at=3), "at must be a dict"),
        (lambda: lt.plots.fit(lt.lad("y ~ x", DATA), interval="prediction"), "needs a"),
        (
            lambda: lt.plots.fit(lt.lm("y ~ x", DATA, "w"), interval="prediction"),
            "equally variable",
        ),
        (
            lambda: lt.plots.fit(lt.lm("dist ~ factor(speed)", CARS), by="speed"),
            "both 'speed'",
        ),
        (lambda: lt.plots.residuals_vs(WIDE, "w"), r"as in data\['w'\]"),
        (lambda: lt.plots.residuals_vs(LINE, [1, 2]), "each of the 50 rows"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(lt.RegressionError, match=message):
        call()
