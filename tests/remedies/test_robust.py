"""robust, lad, lp and lms: against R, brute force, known truths and bad input."""

import pickle
import warnings
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.remedies import m_estimation
from tests.reference import MODELS, assert_agrees, table, values

R = values("robust")
SPECS = MODELS | {
    name: {"data": name, "formula": formula, "weights": None}
    for name, formula in [
        ("phones", "calls ~ year"),
        ("starscyg", "log.light ~ log.Te"),
        ("stackloss", "stack.loss ~ ."),
    ]
}
M_FITS = {
    "huber": {},
    "bisquare": {"loss": "bisquare"},
    "from_huber": {"loss": "bisquare", "start": "huber"},
    "tuned": {"tuning": 2},
}
from_lms = partial(lt.robust, loss="bisquare", start="lms")
bisquare = partial(lt.robust, loss="bisquare")
every_method = pytest.mark.parametrize(
    "method", [lt.robust, bisquare, from_lms, lt.lad, lt.lp, lt.lms]
)


def quietly(method, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        return method(*arguments, **options)


def fit_spec(method, name, **options):
    spec = SPECS[name]
    data = table(spec["data"])
    weights = spec["weights"] and data.eval(spec["weights"])
    return quietly(method, spec["formula"], data, weights=weights, **options)


def scaled_residuals(fit):
    return fit.residuals.to_numpy() * np.sqrt(fit._design.weights)


@pytest.fixture
def data():
    rng = np.random.default_rng(22)
    x = np.round(rng.uniform(0, 10, 25), 3)
    return pd.DataFrame({"x": x, "y": 1 + 2 * x + rng.standard_t(3, 25)})


@pytest.mark.parametrize("kind", M_FITS)
@pytest.mark.parametrize("name", SPECS)
def test_robust_agrees_with_rlm(name, kind):
    fit, theirs = fit_spec(lt.robust, name, **M_FITS[kind]), R[name][kind]
    assert fit.converged
    assert_agrees(fit.coef.dropna(), theirs["coef"], 1e-6)
    assert_agrees(fit.scale, theirs["scale"], 1e-6)
    np.testing.assert_allclose(fit.weights, theirs["weights"], atol=1e-6)


@pytest.mark.parametrize("name", SPECS)
def test_lad_agrees_with_rq(name):
    fit = fit_spec(lt.lad, name)
    assert_agrees(fit.objective, R[name]["lad_sum"])
    assert_agrees(abs(scaled_residuals(fit)).sum(), R[name]["lad_sum"])
    if "not unique" not in repr(fit):
        assert_agrees(fit.coef.dropna(), R[name]["lad"], 1e-8)


@pytest.mark.parametrize("power", ["1.5", "4"])
@pytest.mark.parametrize("name", SPECS)
def test_lp_agrees_with_optim(name, power):
    fit = fit_spec(lt.lp, name, power=float(power))
    assert fit.converged
    assert_agrees(fit.coef.dropna(), R[name]["lp"][power], 1e-4)


@pytest.mark.parametrize("name", SPECS)
def test_lms_is_about_as_good_as_lqs(name):
    fit = fit_spec(lt.lms, name)
    width = np.sort(abs(scaled_residuals(fit)))[fit.cover - 1]
    # Longley's band is 1e-7 of y, so the rounding of y shows in its eighth digit.
    assert fit.objective**0.5 == pytest.approx(width, rel=1e-9, abs=1e-11)
    if name in ("line", "phones", "starscyg"):  # both searches are exact
        assert_agrees(fit.objective, R[name]["lms"])
    assert fit.objective <= 1.1 * R[name]["lms"]


def test_lad_is_the_best_line_through_two_rows_and_knows_when_it_has_a_rival():
    rng, seen = np.random.default_rng(1), set()
    for _ in range(40):
        x, y = rng.permutation(9)[:7] // 2, rng.integers(0, 5, 7)
        X = np.column_stack([np.ones(7), x])
        pairs = [[i, j] for i, j in combinations(range(7), 2) if x[i] != x[j]]
        lines = np.array([np.linalg.solve(X[pair], y[pair]) for pair in pairs])
        sums = abs(y - lines @ X.T).sum(axis=1)
        several = bool(np.ptp(lines[sums < sums.min() + 1e-9], axis=0).max() > 1e-9)
        fit = quietly(lt.lad, x, y)
        assert fit.objective == pytest.approx(sums.min())
        assert ("not unique" in repr(fit)) == several
        seen.add(several)
    assert seen == {True, False}


def test_the_ends_of_the_lp_family(data):
    fit = partial(lt.lp, "y ~ x", data)
    assert_agrees(fit(2).coef, lt.lm("y ~ x", data).coef)
    assert_agrees(fit(1.01).coef, lt.lad("y ~ x", data).coef, 1e-2)
    assert_agrees(fit(500).coef, fit(np.inf).coef, 1e-2)
    # The minimax half-width is the largest that any three rows force.
    x, y = data.sort_values("x").to_numpy().T
    forced = max(
        abs(y[j] - np.interp(x[j], x[[i, k]], y[[i, k]])) / 2
        for i, j, k in combinations(range(25), 3)
    )
    assert_agrees(fit(np.inf).objective, forced)


@pytest.mark.parametrize(("method", "within"), [(lt.lms, 0.3), (from_lms, 0.1)])
def test_a_known_truth_survives_forty_per_cent_of_bad_leverage(method, within):
    rng = np.random.default_rng(2)
    X = rng.normal(size=(200, 3))
    y = 1 + X @ [2, -1, 3] + rng.normal(scale=0.3, size=200)
    X[:80] += 10
    y[:80] -= 30
    np.testing.assert_allclose(method(X, y).coef, [1, 2, -1, 3], atol=within)
    assert abs(lt.robust(X, y).coef - [1, 2, -1, 3]).max() > 1


def test_lms_finds_subsets_when_levels_are_rare():
    rng = np.random.default_rng(3)
    g = np.array(["common"] * 100 + list("abcdef") * 2)
    x = rng.normal(size=112)
    data = {"g": g, "x": x, "y": 2 * x + rng.normal(scale=0.1, size=112)}
    fit = lt.lms("y ~ x + g", data, draws=200)
    assert fit.coef["x"] == pytest.approx(2, abs=0.1)
    assert fit.coef.equals(lt.lms("y ~ x + g", data, draws=200).coef)


@pytest.mark.parametrize("loss", ["huber", "bisquare"])
def test_a_weight_is_the_slope_of_the_loss_over_u(loss):
    u = np.linspace(-7, 7, 100)
    rho, w = (getattr(m_estimation, f"{loss}_{part}") for part in ("loss", "weights"))
    slope = (rho(u + 1e-6) - rho(u - 1e-6)) / 2e-6
    np.testing.assert_allclose(w(u) * u, slope, atol=1e-7)


@every_method
def test_units_and_origins_change_nothing(method, data):
    before = data.copy()
    fit = method("y ~ x", data)
    for x, y, factor in [
        (data.x + 1.7e9, data.y, 1),
        (data.x * 1e-8, data.y, 1e8),
        (data.x, data.y * 1e-12, 1e-12),
        (data.x, data.y + 1e8, 1),
    ]:
        assert_agrees(method(x, y).coef["x"], fit.coef["x"] * factor, 1e-5)
    pd.testing.assert_frame_equal(data, before)


@pytest.mark.parametrize("method", [lt.robust, bisquare, from_lms, lt.lad, lt.lms])
def test_the_size_of_a_wild_response_does_not_matter(method, data):
    fits = [
        method("y ~ x", data.assign(y=data.y.mask(data.index == 3, wild))).coef
        for wild in (1e3, 1e15)
    ]
    assert_agrees(*fits, 1e-6)


@every_method
def test_gaps_and_aliases_are_reported_once(method, data):
    data.loc[1, "x"] = np.nan
    with pytest.warns(lt.RegressionWarning, match=r"Dropped 1 row.*I\(2") as caught:
        fit = method("y ~ x + I(2 * x)", data)
    assert len(caught) == 1
    assert_agrees(fit.coef, [*method("y ~ x", data.dropna()).coef, np.nan])
    assert list(fit.residuals.index) == [0, *range(2, 25)]
    assert fit.predict(data).isna().sum() == 1


@every_method
def test_it_prints_pickles_refits_and_refuses_t_tests(method, data):
    fit = pickle.loads(pickle.dumps(method("y ~ x", data)))
    assert fit.method in repr(fit)
    assert "<table" in fit._repr_html_()
    folds = np.arange(25) % 2
    held_out = lt.cross_validate(fit, folds=folds).predictions[folds == 0]
    assert_agrees(held_out, method("y ~ x", data[folds == 1]).predict(data[folds == 0]))
    with pytest.raises(lt.RegressionError, match="resample the rows"):
        lt.summary(fit)
    with pytest.raises(AttributeError, match=r"bootstrap\(fit, 'case'\)\.confint"):
        _ = fit.se


@pytest.mark.parametrize("method", [lt.robust, bisquare, from_lms])
@pytest.mark.parametrize(("slope", "wild"), [(0, 0), (0.3, 0), (0, 50), (0.3, 50)])
def test_a_zero_scale_is_an_error(method, slope, wild):
    x = np.arange(15.0)
    with pytest.raises(lt.RegressionError, match="robust scale is zero"):
        method(x, slope * x + wild * (x == 6))


def test_exact_fits_stand_where_no_scale_is_needed():
    x = np.arange(15.0)
    y = 0.3 * x + 50 * (x == 6)
    with pytest.warns(lt.RegressionWarning, match="scale is zero: 14 of the 15"):
        assert lt.lms(x, y).coef.iloc[1] == pytest.approx(0.3)
    assert lt.lad(x, y).coef.iloc[1] == pytest.approx(0.3)
    with pytest.warns(lt.RegressionWarning, match="perfect"):
        assert lt.lp(x, 0.3 * x).objective == 0


@pytest.mark.parametrize("method", [lt.robust, lt.lp])
def test_no_convergence_is_said_and_printed(method, data):
    with pytest.warns(lt.RegressionWarning, match="did not converge in 1 iteration"):
        fit = method("y ~ x", data, max_iterations=1)
    assert not fit.converged
    assert "did not converge" in repr(fit)


def test_a_level_with_no_weight_left_is_reported(data):
    data["g"] = ["b", "b"] + ["a"] * 23
    data.loc[[0, 1], "y"] = [500, -500]
    with pytest.warns(lt.RegressionWarning, match="do not determine every"):
        bisquare("y ~ x + g", data)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (lt.robust, {"loss": "hubert"}, "Did you mean 'huber'"),
        (lt.robust, {"start": "lts"}, "no start"),
        (lt.robust, {"tuning": 0}, "positive"),
        (lt.robust, {"max_iterations": 0}, "at least 1"),
        (lt.robust, {"seed": "a"}, "seed"),
        (bisquare, {"tuning": 1e-9}, "every weight is 0"),
        (lt.lp, {"power": 0.5}, "at least 1"),
        (lt.lp, {"power": np.nan}, "at least 1"),
        (lt.lp, {"power": "2"}, "at least 1"),
        (lt.lms, {"cover": 2}, "at least 3"),
        (lt.lms, {"cover": 26}, "only 25 rows"),
        (lt.lms, {"draws": 0}, "draws"),
        (lt.lad, {"weights": -np.ones(25)}, "negative"),
    ],
)
def test_bad_options(method, options, message, data):
    with pytest.raises(lt.RegressionError, match=message):
        method("y ~ x", data, **options)


@every_method
def test_too_few_rows(method, data):
    with pytest.raises(lt.RegressionError, match="more rows than coefficients"):
        method("y ~ x", data.head(2))
