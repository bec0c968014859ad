"""The lasso family against glmnet, its optimality conditions and brute force."""

import itertools
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.selection import groups, least_angle, reweighting, shrinkage
from tests.reference import MODELS, fit_model, table, values

FAMILY = [lt.lasso, lt.scad, lt.group_lasso, lt.gamma_lasso]
DIABETES = lt.load("diabetes")
BIRTHS = "bwt ~ poly(age, 3) + lwt + factor(race) + smoke + factor(ftv)"
each_method = pytest.mark.parametrize("method", FAMILY)


def quiet(method, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        return method(*arguments, **options)


def on_model(method, name, *arguments):
    spec = MODELS[name]
    data = table(spec["data"])
    weights = spec["weights"] and data.eval(spec["weights"])
    return quiet(method, spec["formula"], data, *arguments, weights=weights)


def assert_optimal(X, y, coef, rates):
    """The conditions, from the raw columns and the reported coefficients."""
    X, y, coef = map(np.asarray, (X, y, coef))
    residuals, varies = y - coef[0] - X @ coef[1:], X.std(axis=0) > 0
    pull = (residuals @ X)[varies] / X.std(axis=0)[varies] / len(y)
    signs, rates = (
        np.sign(coef[1:][varies]),
        np.broadcast_to(rates, len(varies))[varies],
    )
    assert abs(residuals.mean()) < 1e-8
    assert (abs(pull) <= rates + 1e-8).all()
    assert (abs(pull - rates * signs)[signs != 0] < 1e-8).all()


def awkward(kind, seed):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(12, 300 if kind == "wide" else 6))
    if kind == "tied":
        X = rng.integers(0, 2, (8, 25)).astype(float)
    if kind == "copies":
        X = np.column_stack([X, 3 * X[:, 0], -X[:, 1], X[:, 0] + X[:, 1]])
    return X, X[:, 0] + X[:, 1] + rng.integers(0, 3, len(X))


@pytest.mark.parametrize("name", values("lasso")["paths"])
def test_path_agrees_with_glmnet(name):
    theirs, fit = values("lasso")["paths"][name], fit_model(name)
    assert on_model(lt.lasso_path, name).penalties[0] == pytest.approx(
        theirs["largest"]
    )
    ours = on_model(lt.lasso_path, name, theirs["penalties"]).coefs.to_numpy()
    X, coefs = fit.X.to_numpy(), np.array(theirs["coefs"])
    np.testing.assert_allclose(ours @ X.T, coefs @ X.T, rtol=1e-7)
    if not fit.aliased:  # otherwise only the fitted values are unique
        np.testing.assert_allclose(ours, coefs, rtol=1e-6)


@pytest.mark.parametrize("kind", ["plain", "weighted"])
def test_cross_validation_agrees_with_glmnet(kind):
    theirs = values("lasso")["validated"][kind]
    weights = 1 / DIABETES["bmi"] if kind == "weighted" else None
    fit = lt.lasso("target ~ .", DIABETES, folds=np.arange(442) % 10, weights=weights)
    np.testing.assert_allclose(fit.tuning["score"], theirs["score"], rtol=1e-8)
    np.testing.assert_allclose(fit.tuning["se"], theirs["se"], rtol=1e-7)
    assert fit.penalty == pytest.approx(theirs["best"])
    assert fit.penalty_1se == pytest.approx(theirs["one_se"])


@pytest.mark.parametrize("name", MODELS)
def test_no_penalty_is_least_squares(name):
    for fit in on_model(lt.lars, name), *(on_model(each, name, 0) for each in FAMILY):
        np.testing.assert_allclose(fit.fitted, fit_model(name).fitted, rtol=1e-7)


def test_lars_on_the_diabetes_data():
    plain, bent = (
        lt.lars("target ~ .", DIABETES, lasso=flag) for flag in (False, True)
    )
    numbers = [DIABETES.columns.get_loc(name) + 1 for name in plain.order]
    assert numbers == [3, 9, 4, 7, 2, 10, 5, 8, 6, 1]
    assert (len(plain.coefs), len(bent.coefs), bent.order) == (11, 13, plain.order)
    assert list(bent.coefs["s3"][9:] != 0) == [True, False, False, True]
    X = DIABETES.drop(columns="target")
    for step, coef in plain.coefs.iterrows():
        residuals = DIABETES["target"] - coef.iloc[0] - X @ coef.iloc[1:]
        pull = abs(residuals @ X / X.std(ddof=0) / 442)
        level = pull[list(plain.order[: step + 1])]
        np.testing.assert_allclose(level, plain.penalties[step], atol=1e-9)


@pytest.mark.parametrize("kind", ["wide", "tied", "copies"])
def test_awkward_columns_meet_the_conditions(kind):
    for seed in range(4):
        X, y = awkward(kind, seed)
        path = quiet(lt.lars, X, y, lasso=True)
        assert path.penalties.iloc[-1] == 0
        for step, penalty in path.penalties.items():
            assert_optimal(X, y, path.coefs.loc[step], penalty)
        assert_optimal(X, y, quiet(lt.lars, X, y).coef, 0)
        assert_optimal(X, y, quiet(lt.group_lasso, X, y, 0.03).coef, 0.03)
        coef = quiet(lt.scad, X, y, 0.03, a=3).coef
        size = abs(coef.to_numpy()[1:]) * X.std(axis=0)
        rates = np.where(size <= 0.03, 0.03, np.maximum(0.09 - size, 0) / 2)
        assert_optimal(X, y, coef, rates)
        fit = quiet(lt.gamma_lasso, X, y, 0.03, gamma=4)
        before = abs(fit.path.coefs.to_numpy()[-2, 1:]) * X.std(axis=0) / y.std()
        assert_optimal(X, y, fit.coef, 0.03 / (1 + 4 * before))


def test_columns_that_tie_exactly_enter_together():
    X = np.array(list(itertools.product([-1.0, 1], repeat=3)))
    path = lt.lars(X, X @ [2, -2, 1], lasso=True)
    np.testing.assert_allclose(path.penalties, [2, 1, 0])
    np.testing.assert_allclose(path.standardised, [[0, 0, 0], [1, -1, 0], [2, -2, 1]])


def test_three_algorithms_find_the_best_of_all_sign_patterns():
    rng = np.random.default_rng(1)
    Z = rng.normal(size=(30, 4)) + rng.normal(size=(30, 1))
    Z = (Z - Z.mean(axis=0)) / Z.std(axis=0)
    y, rivals = Z @ [2, -1, 0, 0] + rng.normal(size=30), []
    for signs in map(np.array, itertools.product([-1, 0, 1], repeat=4)):
        A, b = Z[:, signs != 0], np.zeros(4)
        b[signs != 0] = np.linalg.solve(A.T @ A, A.T @ y - 6 * signs[signs != 0])
        rivals.append(b)
    best = min(rivals, key=lambda b: np.mean((y - Z @ b) ** 2) / 2 + 0.2 * sum(abs(b)))
    for found in (
        shrinkage.coordinate_descent(Z, y, 0.2)[-1],
        list(least_angle.corners(Z, y, smallest=0.2))[-1][1],
        reweighting.weighted_lasso(Z, y, np.full(4, 0.2), -np.ones(4)),
    ):
        np.testing.assert_allclose(found, best, atol=1e-8)
    assert shrinkage.violations(Z, y, best, 0.2).max() < 1e-12
    assert shrinkage.violations(Z, y, best, 0.3).max() == pytest.approx(0.1)


def test_scad_on_orthogonal_columns_is_its_threshold():
    X = np.array(list(itertools.product([-1.0, 1], repeat=4)))
    u, expected = np.array([0.5, -1.5, 3, 5]), [0, -0.5, (2.7 * 3 - 3.7) / 1.7, 5]
    np.testing.assert_allclose(reweighting.scad_threshold(u, 1), expected)
    np.testing.assert_allclose(lt.scad(X, X @ u, 1).coef[1:], expected)


def test_gamma_zero_and_groups_of_one_are_the_lasso():
    expected = lt.lasso("target ~ .", DIABETES, 0.08).coef
    for fit in (
        lt.gamma_lasso("target ~ .", DIABETES, 0.08, gamma=0),
        lt.group_lasso("target ~ .", DIABETES, 0.08),
    ):
        np.testing.assert_allclose(fit.coef, expected, rtol=1e-6)


def test_group_lasso_meets_its_conditions_in_any_coding():
    births = lt.load("birthwt")
    fit, X = lt.group_lasso(BIRTHS, births, 50), lt.lm(BIRTHS, births).X
    assert 1 < len(fit.selected) < 5
    for term, names in fit._design.recipe.terms.items():
        block = X[list(names)] - X[list(names)].mean()
        reachable = block @ np.linalg.lstsq(block, fit.residuals, rcond=None)[0]
        part, price = block @ fit.coef[list(names)], 50 * np.sqrt(len(names))
        assert (fit.coef[list(names)] != 0).all() == (term in fit.selected)
        if term in fit.selected:
            expected = price * part / part.std(ddof=0)
            np.testing.assert_allclose(reachable, expected, atol=1e-5)
        else:
            assert reachable.std(ddof=0) < price
    recoded = lt.group_lasso(BIRTHS, births.assign(race=-births["race"]), 50)
    np.testing.assert_allclose(recoded.fitted, fit.fitted)


@each_method
def test_each_fold_is_a_fit_to_the_other_rows_alone(method):
    trees, fold = lt.load("trees"), np.arange(31) % 2
    fit = method("Volume ~ .", trees, folds=fold)
    penalty, score = fit.tuning.loc[20, ["penalty", "score"]]
    options = {"gamma": 0} if method is lt.gamma_lasso else {}
    if options:  # its answer depends on the grid, which each fit makes for itself
        score = method("Volume ~ .", trees, folds=fold, **options).tuning["score"][20]
    misses = [
        trees["Volume"][out]
        - method("Volume ~ .", trees[~out], penalty, **options).predict(trees[out])
        for out in (fold == 0, fold == 1)
    ]
    assert score == pytest.approx((pd.concat(misses) ** 2).mean())


def test_bic_and_gcv_count_the_coefficients_kept():
    coefs = lt.lasso_path("target ~ .", DIABETES).coefs
    X, p = lt.lm("target ~ .", DIABETES).X, (coefs != 0).sum(axis=1)
    mse = ((coefs @ X.T - DIABETES["target"]) ** 2).mean(axis=1)
    scores = {
        "bic": 442 * np.log(mse) + np.log(442) * p,
        "gcv": mse / (1 - p / 442) ** 2,
    }
    for name, score in scores.items():
        fit = lt.lasso("target ~ .", DIABETES, name)
        np.testing.assert_allclose(fit.tuning["score"], score)
        np.testing.assert_allclose(fit.coef, coefs.loc[score.idxmin()])


def test_bic_does_not_choose_a_fit_through_every_row():
    X, y = awkward("wide", 0)
    fit = lt.lasso(X, y, "bic")
    assert len(fit.selected) < 6 < fit.tuning["size"].max()
    with pytest.warns(lt.RegressionWarning, match="smallest that was scored"):
        lt.lasso(X, X[:, 0], "bic")  # with no noise, less shrinkage is always better


@each_method
def test_units_and_origins_change_nothing(method, small):
    before = small.copy()
    fit = method("y ~ x + z + g", small, 0.2)
    moved = small.assign(x=small.x + 1.7e9, z=small.z * 1e-8, y=50 * small.y + 1000)
    other = method("y ~ x + z + g", moved.convert_dtypes(), 10)
    np.testing.assert_allclose(other.fitted, 50 * fit.fitted + 1000, rtol=1e-6)
    assert other.selected == fit.selected
    pd.testing.assert_frame_equal(small, before)


@each_method
def test_the_first_of_two_copies_is_kept_with_one_warning(method, small):
    gappy = small.assign(c=1.0, y=small.y.where(small.x != 2))
    with pytest.warns(
        lt.RegressionWarning, match="Dropped.*Constant.*repeats x"
    ) as seen:
        fit = method("y ~ x + I(3 * x) + c", gappy, 0.1)
    assert len(seen) == 1
    assert fit.selected == ("x",)
    assert list(fit.fitted.index) == [0, 2, 3, 4, 5]
    assert "repeats x" in " ".join(repr(fit).split())


@each_method
def test_a_tuned_fit_can_be_stored_and_repeated_on_fewer_rows(method):
    trees = lt.load("trees")
    fit = pickle.loads(
        pickle.dumps(method("Volume ~ .", trees, folds=np.arange(31) % 2))
    )
    direct = method("Volume ~ .", trees[:20], folds=2)
    np.testing.assert_allclose(fit._refit(direct._design).coef, direct.coef)


@pytest.mark.parametrize("blur", [0, 3e-7])
def test_no_penalty_on_dependent_columns_is_a_warning(blur):
    x, z, noise, y = np.random.default_rng(0).normal(size=(4, 30))
    X = np.column_stack([x, z, x + z + blur * noise])
    for method, options in [
        (lt.lars, {}),
        (lt.lasso_path, {"penalties": [1, 0]}),
        (lt.lasso, {"penalty": 0}),
    ]:
        with pytest.warns(lt.RegressionWarning, match="dependent.*use lm"):
            method(X, y, **options)
        assert not method(X[:, :2], y, **options).notes
    assert not lt.lasso_path(X, y, [1, 0.1]).notes


def test_a_path_of_one_penalty_prints_it(small):
    assert "penalty = 0.5" in repr(lt.lasso_path("y ~ x", small, [0.5]))


def test_penalties_keep_the_order_given(small):
    path = lt.lasso_path("y ~ x", small, [0, 99, 0.5])
    expected = [32 / 35, 0, 32 / 35 - 0.5 / np.std(small["x"])]
    np.testing.assert_allclose(path.coefs["x"], expected)


@pytest.mark.parametrize(
    ("method", "module", "limit"),
    [
        (lt.lasso, least_angle, "_STEPS_PER_COLUMN"),
        (lt.scad, reweighting, "_MOST_STEPS"),
        (lt.gamma_lasso, reweighting, "_MOST_STEPS"),
        (lt.group_lasso, groups, "_MOST_STEPS"),
    ],
)
def test_stopping_short_is_a_warning(method, module, limit, monkeypatch):
    monkeypatch.setattr(module, limit, 1)
    with pytest.warns(lt.RegressionWarning, match="did not converge"):
        method("target ~ .", DIABETES, 0.01)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (lt.lasso, {"penalty": -1}, "cannot be negative"),
        (lt.lasso, {"penalty": "aic"}, "cv, bic, gcv"),
        (lt.lasso, {"penalty": np.nan}, "must be a number"),
        (lt.lasso, {"penalty": [1, 2]}, "must be a number"),
        (lt.lasso, {}, "6 rows cannot fill 10 folds"),
        (lt.lasso, {"folds": [0, 0, 0, 0, 0, 1]}, "outside fold 1.*Choose the penalty"),
        (lt.scad, {"a": 2}, "above 2"),
        (lt.gamma_lasso, {"gamma": -1}, "cannot be negative"),
        (lt.lars, {"lasso": "no"}, "True or False"),
        *[
            (lt.lasso_path, {"penalties": each}, "list of finite numbers")
            for each in ([], [1, -1], "cv", [np.inf], [[1, 2]])
        ],
    ],
)
def test_bad_options_are_named(method, options, message, small):
    with pytest.raises(lt.RegressionError, match=message):
        method("y ~ x + z", small, **options)


def test_nothing_to_fit_or_to_test(small):
    with pytest.raises(lt.RegressionError, match="response is constant"):
        lt.lasso("y ~ x", small.assign(y=0.1), 1)
    with pytest.raises(lt.RegressionError, match="No predictor varies"):
        lt.lars("y ~ 1", small)
    with pytest.raises(lt.RegressionError, match="shrunk"):
        lt.summary(lt.lasso("y ~ x", small, 0.1))
    for method in FAMILY:  # y is orthogonal to x
        assert method([-1, 0, 1, 0], [1, 0, 1, 0], "gcv").selected == ()
