"""The linear mixed model."""

import pickle
import tracemalloc

import numpy as np
import pytest
from scipy import linalg, optimize

import linreg_teach as lt
from linreg_teach.remedies import reml
from tests.reference import assert_agrees, table, values

pytestmark = pytest.mark.filterwarnings("ignore::linreg_teach.RegressionWarning")
R = values("correlated")["mixed"]
SLEEP = lt.load("sleepstudy")


def lines(data=SLEEP, formula="Reaction ~ Days", random="Days", group="Subject"):
    return lt.mixed(formula, data, group=group, random=random)


@pytest.mark.parametrize("name", R)
def test_agrees_with_lme4(name):
    r, row = R[name], np.arange(1, 181)
    ragged = SLEEP[(row % 7 != 0) & ((row < 2) | (row > 10))]
    data = ragged if r["data"] == "ragged" else table(r["data"])
    fit = lines(data, r["formula"], r["random"], r["group"])
    assert_agrees(fit.loglik, r["loglik"])
    assert_agrees(fit.sigma, r["sigma"], 1e-4)
    assert_agrees(fit.coef.dropna(), r["coef"], 1e-4)
    assert_agrees(fit.se.dropna(), r["se"], 1e-4)
    assert_agrees(fit.fitted[:20], r["fitted"], 1e-4)
    if name == "singular":
        assert max(r["cov"], 0) < 1e-12
        assert not fit.random_cov.to_numpy().any()
        assert "singular" in repr(fit)
    else:
        assert_agrees(np.ravel(fit.random_cov), np.ravel(r["cov"]), 1e-4)
        assert_agrees(np.ravel(fit.random_effects.T), r["effects"], 1e-4)


@pytest.mark.parametrize("spread", [1, 1e3])
def test_balanced_groups_give_the_anova_estimates(spread):
    data = SLEEP.assign(
        Reaction=SLEEP["Reaction"] + spread * SLEEP["Subject"].cat.codes
    )
    between, within = lt.anova(lt.lm("Reaction ~ Subject", data))["ms"]
    fit = lines(data, "Reaction ~ 1", "1")
    assert_agrees(fit.sigma**2, within, 1e-6)
    assert_agrees(fit.random_cov.iloc[0, 0], (between - within) / 10, 1e-6)


def test_order_units_and_form_of_the_input_change_nothing():
    fit, data = lines(), SLEEP.sample(frac=1, random_state=0)
    before = data.copy()
    X, y = data[["Days"]] + 1.7e9, data["Reaction"] * 1e-8
    other = lt.mixed(X, y, group=data["Subject"].astype(int).to_numpy(), random="Days")
    assert_agrees(other.fitted.sort_index() * 1e8, fit.fitted, 1e-6)
    assert_agrees(other.se["Days"] * 1e8, fit.se["Days"], 1e-5)
    assert_agrees(lines(data.set_axis([0] * 180).convert_dtypes()).se, fit.se, 1e-5)
    assert data.equals(before)


def test_predictions_use_the_group_if_it_is_known():
    fit = pickle.loads(pickle.dumps(lines()))
    assert_agrees(fit.predict(SLEEP), fit.fitted)
    assert_agrees(fit.fitted + fit.residuals, SLEEP["Reaction"])
    assert_agrees(fit.predict({"Days": [0, np.nan]}), [fit.coef["Intercept"], np.nan])
    with pytest.warns(lt.RegressionWarning, match="overall mean: new"):
        both = fit.predict({"Days": [0, 0], "Subject": ["308", "new"]})
    assert_agrees(both, [fit.fitted[0], fit.coef["Intercept"]])


def test_a_gap_in_a_random_term_drops_the_row():
    data = SLEEP.assign(t=SLEEP["Days"].where(SLEEP.index != 4))
    with pytest.warns(lt.RegressionWarning, match="missing value in t: 4"):
        fit = lines(data, random="t")
    assert_agrees(fit.coef, lines(SLEEP.drop(4)).coef, 1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"group": "subjet"}, "Did you mean 'Subject'"),
        ({"group": [1, 2]}, "one value for each"),
        ({"group": np.zeros(180)}, "one group"),
        ({"group": np.arange(180)}, "fit every row exactly"),
        ({"data": SLEEP.assign(Reaction=SLEEP["Days"])}, "fit every row exactly"),
        ({"formula": "Reaction ~ Days + Subject"}, "group out of the formula"),
        ({"random": "Days | Subject"}, "goes in group="),
        ({"random": "Dais"}, "Did you mean 'Days'"),
        ({"random": "Days + I(2 * Days)"}, "combinations"),
        ({"data": SLEEP.assign(arm=SLEEP.index // 90), "random": "arm"}, "told apart"),
    ],
)
def test_bad_input_is_explained(options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lines(**options)


def test_least_squares_tests_refuse_it():
    with pytest.raises(lt.RegressionError, match="no exact distribution"):
        lt.summary(lines())


def test_no_convergence_is_reported(monkeypatch):
    monkeypatch.setattr(reml, "_MOST_ROUNDS", 1)
    with pytest.warns(lt.RegressionWarning, match="did not converge"):
        lines(random="1")


def test_large_groups_need_no_square_matrix():
    rng = np.random.default_rng(0)
    group, x = rng.integers(5, size=50_000), rng.standard_normal(50_000)
    y = group + x * group**2 + rng.standard_normal(50_000)
    tracemalloc.start()
    fit = lt.mixed(x, y, group=group, random="x1")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6
    assert abs(fit.sigma - 1) < 4 / np.sqrt(2 * 50_000)


@pytest.mark.parametrize("seed", range(5))
def test_very_unequal_variances_reach_the_peak_of_the_dense_likelihood(seed):
    rng = np.random.default_rng(seed)
    group, (x, noise) = np.arange(24) % 4, rng.standard_normal((2, 24))
    X, y = np.column_stack([np.ones(24), x]), 30 * rng.normal(size=4)[group] * x + noise
    K, same = linalg.null_space(X.T), np.equal.outer(group, group)

    def deviance(theta):
        Z = X @ theta.reshape(2, 2)
        A = K.T @ (np.eye(24) + same * (Z @ Z.T)) @ K
        s2 = y @ K @ np.linalg.solve(A, K.T @ y) / 22
        return 22 * (np.log(2 * np.pi * s2) + 1) + np.linalg.slogdet(A)[1]

    best = (
        optimize.minimize(deviance, [1, 0, 0, 20]).fun + np.linalg.slogdet(X.T @ X)[1]
    )
    assert -2 * lt.mixed(x, y, group=group, random="x1").loglik < best + 1e-6
