"""The labs on flexibility, robust lines and the bootstrap, against linreg_teach."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import linreg_teach as lt
from linreg_teach.remedies.resampling import percentile_interval
from linreg_teach.selection.misspecification import in_sample_error
from tests.browser.lab_page import SOURCES, Lab, build_site


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("simulation-labs")
    names = "flexibility", "robust", "bootstrap"
    built = build_site(root, labs="\n\n".join(SOURCES[name] for name in names))
    assert built.returncode == 0, built.stderr
    with browser.new_page() as page:
        page.goto((root / "_build/html/labs.html").as_uri())
        page.add_style_tag(content="html { scroll-behavior: auto !important }")
        yield page


def start(page, name, by="keyboard"):
    lab = Lab(page, name, by)
    lab.press("Start again")
    return lab


def over_seeds(lab, count, *changes):
    """Each readout of the present state, by seed and by change, with nothing drawn."""
    script = """(root, [name, state, count, changes]) => {
        const data = JSON.parse(root.querySelector(".lab-data").textContent);
        const { view } = Lab.labs[name](data);
        return JSON.stringify(Array.from({ length: count }, (_, i) => changes.map(
            (change) => view({ ...state, ...change, seed: i + 1 })
                .readouts.map(([, value]) => value))));
    }"""
    found = lab.root.evaluate(script, [lab.name, lab.state, count, changes or [{}]])
    return dict(zip(lab.readouts, np.transpose(json.loads(found)), strict=True))


# Bias against variance


def wave(n):
    x = np.linspace(0, 1, n)
    return x, 3 * np.exp(-2 * x) * np.sin(9 * x)


def polynomial(x, p):
    return np.polynomial.legendre.legvander(2 * x - 1, p - 1)


@pytest.mark.parametrize(
    ("p", "sigma", "n"), [(2, 1, 30), (6, 0.8, 30), (15, 0.2, 120)]
)
def test_the_fits_and_their_errors_are_those_of_the_chapter(page, p, sigma, n):
    lab = start(page, "flexibility")
    lab.slider("Coefficients").fill(str(p))
    lab.slider("Noise").fill(str(sigma))
    lab.choose(str(n))
    x, truth = wave(n)
    X, rows = polynomial(x, p), lab.rows
    for y, fitted in zip(rows["samples"], rows["fits"], strict=True):
        assert_allclose(fitted, lt.lm(X[:, 1:], np.array(y)).fitted, atol=1e-9)
    errors = (rows["samples"] - truth) / sigma
    assert stats.kstest(errors.ravel(), "norm").pvalue > 0.001

    parts, shown = in_sample_error(X, truth, sigma**2), lab.readouts
    assert shown["Squared bias"] == pytest.approx(parts.squared_bias / n, abs=1e-12)
    assert shown["Variance"] == pytest.approx(parts.variance / n)
    total = (parts.squared_bias + parts.variance) / n
    assert shown["Their sum"] == pytest.approx(total)


@pytest.mark.parametrize(
    ("sigma", "n", "best"), [(0.4, 30, 7), (0.8, 30, 6), (0.8, 120, 7)]
)
def test_noise_lowers_the_best_size_and_rows_restore_it(page, sigma, n, best):
    lab = start(page, "flexibility")
    lab.slider("Noise").fill(str(sigma))
    lab.choose(str(n))
    assert lab.readouts["Best number"] == best

    # The lab uses a formula, so find the best size by fitting.
    x, truth = wave(n)
    Y = truth[:, None] + np.random.default_rng(0).normal(0, sigma, (n, 4000))
    misses = {}
    for p in range(2, 16):
        X = polynomial(x, p)
        misses[p] = np.mean((X @ np.linalg.pinv(X) @ Y - truth[:, None]) ** 2)
    assert min(misses, key=misses.get) == best


# Robust lines


def assert_four_slopes(lab):
    x, y = (np.array(lab.rows[name]) for name in "xy")
    fits = {
        "Least squares slope": lt.lm(x, y),
        "LAD slope": lt.lad(x, y),
        "Huber slope": lt.robust(x, y),
        "Bisquare slope": lt.robust(x, y, loss="bisquare"),
    }
    slopes = {label: fit.coef.iloc[1] for label, fit in fits.items()}
    assert lab.readouts == pytest.approx(slopes, abs=1e-6)


@pytest.mark.parametrize("place", ["High above", "Far out"])
def test_the_four_lines_are_the_packages(page, place):
    lab = start(page, "robust")
    lab.press(place)
    for spoiled in range(11):
        lab.slider("Number spoiled").fill(str(spoiled))
        assert_four_slopes(lab)
        lab.press("New sample")


@pytest.mark.parametrize("by", ["mouse", "keyboard"])
def test_the_ring_carries_the_spoiled_points_and_no_others(page, by):
    lab = start(page, "robust", by)
    lab.slider("Number spoiled").fill("4")
    before = lab.rows
    lab.drag(lab.slider("The spoiled points"), 60, -40)
    dx, dy = (np.subtract(lab.rows[name], before[name]) for name in "xy")
    assert (dx > 1).sum() == (dy < -1).sum() == np.count_nonzero(dx) == 4
    assert_four_slopes(lab)


def test_robust_lines_resist_a_few_wild_responses_and_give_way_to_many(page):
    lab = start(page, "robust")
    lab.press("High above")
    slopes = over_seeds(lab, 100, *({"spoiled": m} for m in (4, 8, 10)))
    # For each method, whether it holds against four, eight and ten.
    holds = {
        "Least squares": [False, False, False],
        "LAD": [True, True, False],
        "Huber": [True, False, False],
        "Bisquare": [True, False, False],
    }
    for method, (four, *many) in holds.items():
        few, *more = slopes[f"{method} slope"]
        assert (abs(few - 1) < 0.35 if four else few > 1.5).all(), method
        for held, found in zip(many, more, strict=True):
            assert (found < 1.75 if held else found > 1.95).all(), method


def test_four_points_of_high_leverage_turn_every_line_downhill(page):
    lab = start(page, "robust", "mouse")
    lab.slider("Number spoiled").fill("4")
    lab.press("Far out")
    assert np.max([*over_seeds(lab, 100).values()]) < 0
    lab.drag(lab.slider("The spoiled points"), 60, -80)  # into the corner
    assert np.max([*over_seeds(lab, 100).values()]) < 0


# The bootstrap

CARS = {"All 50": lt.load("cars"), "Every fourth": lt.load("cars")[::4]}


def slopes_of_resamples(cars, method, picks):
    x, y = cars["speed"].to_numpy(), cars["dist"].to_numpy()
    if method == "Cases":
        return np.array([np.polyfit(x[rows], y[rows], 1)[0] for rows in picks])
    fit = lt.lm(x, y)
    Y = fit.fitted.to_numpy() + fit.residuals.to_numpy()[picks]
    return np.polyfit(x, Y.T, 1)[0]


@pytest.mark.parametrize("cars", CARS)
@pytest.mark.parametrize("method", ["Cases", "Residuals"])
def test_the_draws_are_those_of_a_fair_bootstrap(page, cars, method):
    lab = start(page, "bootstrap")
    lab.choose(cars)
    lab.choose(method)
    for draws in 2, 102, 2000:
        lab.slider("Draws").fill(str(draws))
        picks = np.array(lab.rows)
        assert picks.shape == (draws, len(CARS[cars]))
        slopes = slopes_of_resamples(CARS[cars], method, picks)
        lower, upper = percentile_interval(slopes, 0.95)
        expected = {
            "Latest slope": slopes[-1],
            "sd of the draws": slopes.std(ddof=1),
            "Middle 95% from": lower,
            "Middle 95% to": upper,
        }
        assert lab.readouts == pytest.approx(expected)

    counts = np.bincount(picks.ravel(), minlength=len(CARS[cars]))
    assert stats.chisquare(counts).pvalue > 0.001
    fit = lt.lm("dist ~ speed", CARS[cars])
    theirs = lt.bootstrap(fit, method.lower().removesuffix("s"), draws=20_000)
    assert stats.ks_2samp(slopes, theirs.draws["speed"]).pvalue > 0.001


def test_more_draws_steady_the_standard_error_and_do_not_shrink_it(page):
    lab = start(page, "bootstrap")
    lab.press("One more")
    lab.press("100 more")
    assert len(lab.rows) == 103
    few, many = over_seeds(lab, 20, {"draws": 200}, {"draws": 2000})["sd of the draws"]
    # From 200 draws a standard deviation is itself uncertain by 1 / √400, or 5%.
    assert_allclose(few, many, rtol=4 * 0.05)
    assert_allclose(few.mean(), many.mean(), rtol=4 * 0.05 / np.sqrt(20))
    assert many.std() < few.std() / 2


def test_the_two_methods_agree_for_fifty_cars_and_part_for_thirteen(page):
    lab = start(page, "bootstrap")
    lab.slide_to_end("Draws", "End")
    se = {}
    for cars in CARS:
        lab.choose(cars)
        both = over_seeds(lab, 5, {"method": "Cases"}, {"method": "Residuals"})
        se[cars] = both["sd of the draws"]
    assert_allclose(*se["All 50"], rtol=0.1)
    assert (se["Every fourth"] > 1.7 * se["All 50"]).all()
    by_case, by_residual = se["Every fourth"]
    assert (by_case > 1.3 * by_residual).all()


def test_the_left_hump_is_the_resamples_that_miss_the_longest_stop(page):
    lab, cars = start(page, "bootstrap"), CARS["Every fourth"]
    lab.choose("Every fourth")
    lab.slide_to_end("Draws", "End")
    picks = np.array(lab.rows)
    slopes = slopes_of_resamples(cars, "Cases", picks)
    (left, dip, right), _ = np.histogram(slopes, [2.3, 3, 3.7, 4.4])
    assert dip < 0.7 * min(left, right)
    missed = (cars["dist"].to_numpy()[picks] != 120).all(axis=1)
    assert np.mean(missed == (slopes < 3.35)) > 0.95
