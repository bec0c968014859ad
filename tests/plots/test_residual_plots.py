"""What the plots of residuals and predictors put on the page."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import linreg_teach as lt
from linreg_teach._calls.remedies.lowess import trend
from linreg_teach.plots._axes import label_points
from tests.reference import assert_agrees, fit_model, quiet_lm, values


@pytest.fixture(autouse=True)
def _no_window():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def drawn(ax, label="_rows"):
    (line,) = (each for each in ax.lines if each.get_label() == label)
    return line.get_xydata().T


def names(ax):
    return [text.get_text() for text in ax.texts]


@pytest.mark.parametrize("name", ["line", "everything", "cell_means"])
def test_the_four_panels_hold_rs_values(name):
    fit, theirs = fit_model(name), values("influence")[name]
    first, second, third, fourth = lt.plots.diagnostics(fit).axes
    r, e = np.array(theirs["studentized"]), np.array(theirs["semistudentized"])
    assert_agrees(drawn(first), [fit.fitted, e * fit.sigma])
    assert_agrees(drawn(second)[1], np.sort(r))
    assert_agrees(drawn(third)[1] ** 2, abs(r))
    assert_agrees(drawn(fourth), [theirs["leverage"], r])
    worst = fit.y.index[np.argsort(theirs["cooks_d"])[:-4:-1]]
    assert names(fourth)[-3:] == [str(row) for row in worst]
    x, curve = drawn(first, "_smoother")
    assert_agrees(curve, lt.lowess(*drawn(first)).predict(x))


def test_a_contour_has_its_cooks_distance():
    fit = lt.lm("prestige ~ income + education", lt.load("duncan"))
    h, r = drawn(lt.plots.residuals_vs_leverage(fit), "Cook's D = 0.5")
    minister = lt.influence(fit).loc["minister"]
    on_contour = np.interp(minister["leverage"], h[:300], r[:300])
    ratio = (minister["studentized"] / on_contour) ** 2
    assert 0.5 * ratio == pytest.approx(minister["cooks_d"], rel=1e-3)


def test_leverage_one_gives_one_warning(small):
    with pytest.warns(lt.RegressionWarning, match="leverage 1.*: 5") as caught:
        figure = lt.plots.diagnostics(lt.lm("y ~ x + I(x == 6)", small))
    assert len(caught) == 1
    shown = [np.isfinite(drawn(ax)[1]).sum() for ax in figure.axes]
    assert shown == [6, 5, 5, 5]


@pytest.mark.parametrize("formula", ["y ~ 1", "y ~ g"])
def test_equal_leverages_stay_equal(small, formula):
    ax = lt.plots.diagnostics(lt.lm(formula, small)).axes[3]
    assert np.ptp(drawn(ax)[0]) == 0


def test_many_rows_get_a_short_smoother_and_the_band():
    x, noise = np.random.default_rng(0).normal(size=(2, 20_000))
    fit = lt.lm(x, x + noise)
    assert drawn(lt.plots.scale_location(fit), "_smoother").shape[1] <= 60
    corners = lt.plots.qq(fit).collections[0].get_paths()[0].vertices
    assert corners[:, 1].max() == lt.qq_envelope(fit)["upper"].max()


def test_the_smoother_of_very_many_rows_finds_the_trend():
    rng = np.random.default_rng(1)
    x = np.sort(rng.uniform(size=200_000))
    grid, curve = trend(x, 3 * x + rng.normal(size=len(x)))
    assert np.ptp(grid) > 0.999
    assert abs(curve - 3 * grid).max() < 0.06  # four standard errors at the ends


def test_partial_residuals_by_level_and_against_the_variable():
    jobs = lt.load("prestige")
    fit = quiet_lm("prestige ~ poly(income, 2) + type", jobs)
    ax = lt.plots.partial_residual(fit, "type")
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["bc", "prof", "wc"]
    ax = lt.plots.partial_residual(fit, "poly(income, 2)", against=jobs["income"])
    assert_agrees(drawn(ax)[0], jobs.dropna()["income"])


def test_the_added_variable_line_is_the_points_own():
    ax = lt.plots.added_variable(fit_model("weighted"), "speed")
    (x, y), (ends, heights) = drawn(ax), drawn(ax, "_slope")
    assert_agrees(heights, ends * (x @ y) / (x @ x))


def test_a_lineup_tells_only_when_asked():
    fit = fit_model("line")
    answer = lt.lineup(fit, 4, seed=1).answer
    hidden = lt.plots.lineup(fit, 4, seed=1).axes
    assert [ax.get_title() for ax in hidden] == list("1234")
    assert len({ax.get_ylim() for ax in hidden}) == 1
    assert_agrees(drawn(hidden[answer - 1])[1], fit.residuals)
    shown = lt.plots.lineup(fit, 4, seed=1, reveal=True).axes
    assert shown[answer - 1].get_title() == f"{answer}: the data"


def test_pairs_takes_gaps_factors_and_fits(small):
    data = small[["x", "g", "y"]].assign(x=small["x"].where(small.index != 1))
    axes = lt.plots.pairs(data.convert_dtypes()).axes
    assert_agrees(drawn(axes[6]), [data["x"], data["y"]])
    assert list(drawn(axes[7])[0].round()) == [0, 0, 1, 1, 2, 2]
    axes = lt.plots.pairs(lt.lm("y ~ log(x)", small)).axes
    assert_agrees(drawn(axes[2]), [np.log(small["x"]), small["y"]])


def test_dollars_are_not_mathematics(small):
    data = small.rename(columns={"y": "$y^$"}, index=lambda i: f"${i}^$")
    ax = lt.plots.added_variable(lt.lm("`$y^$` ~ x", data), "x")
    ax.figure.canvas.draw()
    assert names(ax)[0] == r"\$4^\$"


def test_names_of_one_point_do_not_overlap():
    ax = plt.subplots()[1]
    ax.plot([0, 1], [0, 1])
    label_points(ax, [0.5, 0.5, np.nan], [0.5, 0.5, 0], ["one", "two", "gap"])
    one, two = (text.get_window_extent() for text in ax.texts)
    assert not one.overlaps(two)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: lt.plots.diagnostics(fit, ax=plt.gca()), "must hold 4"),
        (lambda fit: lt.plots.qq(fit, ax=[plt.gca()]), "one matplotlib Axes"),
        (lambda fit: lt.plots.qq(fit.residuals), "least-squares fit"),
        (lambda fit: lt.plots.scale_location(fit, labels=-1), "labels"),
        (lambda fit: lt.plots.pairs(lt.load("baseball")), "from 2 to 10"),
        (lambda fit: lt.plots.pairs({"a": [1, np.inf], "b": [1, 2]}), "infinite"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(lt.RegressionError, match=message):
        call(fit_model("line"))


def test_rows_missing_from_against_are_named():
    cars = lt.load("cars")
    fit, some = lt.lm("dist ~ speed", cars), cars["speed"].where(cars["speed"] > 5)
    with pytest.warns(lt.RegressionWarning, match="these rows: 0, 1"):
        lt.plots.partial_residual(fit, "speed", against=some)
