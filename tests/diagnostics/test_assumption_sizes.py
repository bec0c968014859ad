"""How often each test rejects a true model at the 5% level."""

from functools import cache

import numpy as np
import pytest
from scipy import signal, stats
from scipy.optimize import brentq

import linreg_teach as lt
from linreg_teach._calls.diagnostics import normality
from linreg_teach.diagnostics import linearity, serial, shape, spread
from tests.diagnostics.test_assumptions import METHODS, TESTS

DRAWS = 2000
MARGIN = 3 * np.sqrt(0.05 * 0.95 / DRAWS)


@cache
def simulate(n):
    """Lines at ten settings of x, and each test's p-values as a function of them."""
    group = np.arange(n) // (n // 10)
    x, ones, upper = group * 1.0, np.ones(n), group >= 5
    Q = np.linalg.qr(np.vander(x, 3, increasing=True))[0]
    line, u = Q[:, :2], Q[:, 2]
    errors = np.random.default_rng(n).normal(size=(DRAWS, n))
    E = errors - errors @ line @ line.T

    def each(statistic):
        return np.array([statistic(e) for e in E])

    def f_test(sums, q, m):
        return stats.f.sf(sums[:, 0] / q / (sums[:, 1] / m), q, m)

    def score(Z, studentize):
        s = each(lambda e: spread.variance_score(e, Z @ (e**2 @ Z), studentize))
        return stats.chi2.sf(s, Z.shape[1] - 1)

    def runs_z(e):
        mean, variance = serial.runs_moments(np.sum(e > 0), np.sum(e < 0))
        return (serial.count_runs(e > 0) - mean) / variance**0.5

    def ljung_box(e):
        return serial.ljung_box_statistic(serial.lagged_correlations(e, lags), n)

    lags, classes = min(10, n // 5), shape.class_count(n)
    t = each(lambda e: linearity.added_column_t(e, u, n - 2))
    r, null = each(shape.quantile_correlation), normality._null_gaps(min(n, 200), 0)
    gaps = normality._steadied(shape.largest_gaps(E), n)
    pearson = each(lambda e: shape.pearson_statistic(e, classes))
    lack = each(lambda e: linearity.split_sse(e, group, ones))
    distances = each(lambda e: spread.distance_sums([e[upper], e[~upper]]))
    p_values = {
        "lack_of_fit": f_test(lack, 8, n - 10),
        "curvature": 2 * stats.t.sf(abs(t), n - 3),
        "shapiro": each(lambda e: stats.shapiro(e).pvalue),
        "correlation": [shape.correlation_p_value(one, n) for one in r],
        "kolmogorov-smirnov": [shape.simulated_p_value(gap, null) for gap in gaps],
        "chi-squared": stats.chi2.sf(pearson, classes - 3),
        "jarque-bera": stats.chi2.sf(each(shape.jarque_bera_statistic), 2),
        "brown_forsythe": f_test(distances, 1, n - 2),
        "breusch_pagan": score(line, False),
        "cook_weisberg": score(line, False),
        "koenker": score(line, True),
        "white": score(Q, True),
        "runs": 2 * stats.norm.sf(abs(each(runs_z))),
        "ljung_box": stats.chi2.sf(each(ljung_box), lags),
    }
    return lt.lm(x, 10 * x + errors[0]), line, E, p_values


def size(key, n):
    fit, _, _, p_values = simulate(n)
    # The quick route above is the public function's.
    assert p_values[key][0] == pytest.approx(TESTS[key](fit).p_value, rel=1e-4)
    return np.mean(np.array(p_values[key]) <= 0.05)


@pytest.mark.parametrize("key", [key for key in TESTS if key != "durbin_watson"])
def test_every_size_is_right_in_a_large_sample(key):
    assert abs(size(key, 1000) - 0.05) < MARGIN


@pytest.mark.parametrize(
    "key", ["lack_of_fit", "curvature", *METHODS[:3], "breusch_pagan"]
)
def test_these_are_right_in_a_small_one(key):
    assert abs(size(key, 20) - 0.05) < MARGIN


def test_jarque_bera_rejects_too_seldom_in_a_small_one():
    assert size("jarque-bera", 20) < 0.05 - MARGIN


def test_ljung_box_rejects_too_often_in_a_small_one():
    assert 0.05 + MARGIN < size("ljung_box", 20) < 0.12


@pytest.mark.parametrize("n", [20, 1000])
def test_durbin_watson_is_right_by_both_methods(n):
    fit, Q, E, _ = simulate(n)
    if n == 20:
        nu = serial.durbin_watson_eigenvalues(Q)

        def p_value(d):
            return serial.chance_negative(nu - d)
    else:
        mean, variance = serial.durbin_watson_moments(Q)
        p_value = stats.norm(mean, variance**0.5).cdf
    d = np.array([serial.durbin_watson_statistic(e) for e in E])
    assert p_value(d[0]) == pytest.approx(lt.durbin_watson(fit).p_value)
    critical = brentq(lambda d: p_value(d) - 0.05, 0.5, 2.5)
    assert abs(np.mean(d < critical) - 0.05) < MARGIN


def test_kolmogorov_smirnov_and_jarque_bera_are_right_past_5000_rows():
    rng, null = np.random.default_rng(1), normality._null_gaps(200, 0)
    rejected = []
    for _ in range(DRAWS):
        e = rng.normal(size=6000)
        gap = normality._steadied(shape.largest_gaps(e[None]), len(e))[0]
        jarque_bera = shape.jarque_bera_statistic(e) > -2 * np.log(0.05)
        rejected.append([shape.simulated_p_value(gap, null) <= 0.05, jarque_bera])
    assert np.mean(rejected, axis=0) == pytest.approx(0.05, abs=MARGIN)


def test_durbin_watson_is_not_exact_with_a_lagged_response_and_says_so():
    rng, p_values = np.random.default_rng(2), []
    for _ in range(600):
        y = signal.lfilter([1], [1, -0.5], rng.normal(size=80))[-41:]
        p_values.append(lt.durbin_watson(lt.lm(y[:-1], y[1:])).p_value)
    assert np.mean(np.array(p_values) < 0.05) < 0.05 - 4 * np.sqrt(0.05 * 0.95 / 600)
    assert "lagged response" in lt.durbin_watson.__doc__
