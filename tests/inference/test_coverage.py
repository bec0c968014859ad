"""Each interval, band and test of the public functions keeps its level."""

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt

# A low level, so that a wrong multiplier shows within a few hundred samples.
LEVEL, SAMPLES, SIGMA = 0.7, 700, 2.0
X = np.array([0.0, 1, 1, 2, 4, 5, 7, 10])
W = np.array([1.0, 2, 1, 0.5, 1, 3, 1, 2])
BETA = np.array([3.0, -1.0])
NEW = np.array([-3.0, 4.0, 12.0])
# Far enough out to stand for the whole line.
EVERYWHERE = 4 + 3 * np.tan(np.linspace(-1.57, 1.57, 200))


def mean(x):
    return BETA[0] + BETA[1] * x


def holds(table, truth):
    return ((table["lower"] <= truth) & (truth <= table["upper"])).to_numpy()


def inside(curve, point):
    a, b = (curve.to_numpy() - point).T
    turns = a[:-1] * b[1:] - a[1:] * b[:-1]
    return (turns > 0).all() or (turns < 0).all()


def one_sample(rng):
    fit = lt.lm(X, mean(X) + rng.normal(0, SIGMA / np.sqrt(W)), W)
    cases = mean(NEW) + rng.normal(0, SIGMA / 2, (5, 3))  # each of weight 4

    def means(x, adjust=None):
        return holds(lt.predict(fit, x, "confidence", LEVEL, adjust), mean(x))

    def new(truth, **options):
        table = lt.predict(fit, NEW, "prediction", LEVEL, weights=4, **options)
        return holds(table, truth)

    one_sided = lt.t_test(fit, "x1", BETA[1], "greater", LEVEL)
    return {
        "coefficient": holds(lt.confint(fit, LEVEL), BETA)[1],
        "one-sided limit": one_sided.interval[0] <= BETA[1],
        "one-sided test": one_sided.p_value > 1 - LEVEL,
        "F test": lt.linear_hypothesis(fit, np.eye(2), BETA).p_value > 1 - LEVEL,
        "sigma": holds(lt.sigma_interval(fit, LEVEL), SIGMA)[0],
        "ellipse": inside(lt.confidence_ellipse(fit, fit.coef.index, LEVEL), BETA),
        "mean": means(NEW)[0],
        "new case": new(cases[0])[1],
        "mean of five": new(cases.mean(axis=0), mean_of=5)[1],
        "band": means(EVERYWHERE, "working-hotelling").all(),
        "joint Bonferroni": holds(lt.confint(fit, LEVEL, "bonferroni"), BETA).all(),
        "joint Scheffé": holds(lt.confint(fit, LEVEL, "scheffe"), BETA).all(),
        "joint means": means(NEW, "bonferroni").all(),
        "joint cases, Bonferroni": new(cases[0], adjust="bonferroni").all(),
        "joint cases, Scheffé": new(cases[0], adjust="scheffe").all(),
        "unadjusted cases": new(cases[0]).all(),
    }


@pytest.mark.slow
def test_coverage():
    rng = np.random.default_rng(7)
    coverage = pd.DataFrame([one_sample(rng) for _ in range(SAMPLES)]).mean()
    error = 3 * np.sqrt(LEVEL * (1 - LEVEL) / SAMPLES)
    assert coverage.pop("unadjusted cases") < LEVEL - error
    for name, share in coverage.items():
        if name.startswith("joint"):
            assert LEVEL - error < share < 0.95, name
        else:
            assert share == pytest.approx(LEVEL, abs=error), name
