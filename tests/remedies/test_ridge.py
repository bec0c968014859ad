"""Ridge and principal components against R, direct solutions and refits."""

import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import linreg_teach as lt
from linreg_teach.remedies import filtering
from tests.reference import MODELS, assert_agrees, fit_model, table, values

R = values("ridge")
LONGLEY, PETROL = lt.load("longley"), lt.load("gasoline")
X, Y = LONGLEY.drop(columns="Employed").to_numpy(float), LONGLEY["Employed"].to_numpy()
SPECTRA, OCTANE = PETROL.to_numpy()[:, 1:], PETROL["octane"].to_numpy()
W = np.linspace(1, 9, 16)
quiet = pytest.mark.filterwarnings("ignore::linreg_teach.RegressionWarning")


def arguments(name):
    spec = MODELS[name]
    data = table(spec["data"])
    weights = spec["weights"] and data.eval(spec["weights"])
    return (spec["formula"], data), {"weights": weights}


def penalty_matrix(X, w, k, intercept=True):
    centred = X - intercept * np.average(X, axis=0, weights=w)
    return k * np.diag(w @ centred**2)


@quiet
@pytest.mark.parametrize("name", R["models"])
def test_agrees_with_lm_ridge_and_pls(name):
    (given, _), theirs = arguments(name), R["models"][name]
    path = lt.ridge_path(*given, R["penalties"])
    assert_agrees(path.coefs, theirs["coefs"])
    assert_agrees(lt.ridge(*given, R["penalties"][1]).coef, theirs["coefs"][1])
    # MASS leaves the intercept out of the count, and does not multiply by n.
    n, scores, one = path.n, path.scores, "Intercept" in path.coef
    ratio = ((n - one - scores["df"]) / (n - scores["df"])) ** 2
    assert_agrees(scores["gcv"] * ratio / n, theirs["gcv"])
    for m, coef in enumerate(theirs.get("pcr", []), 1):
        assert_agrees(lt.pcr(*given, m).coef, coef)


def test_more_columns_than_rows_agrees_with_r():
    theirs = R["gasoline"]
    assert_agrees(lt.ridge_path(SPECTRA, OCTANE, [0.3, 0.01]).coefs, theirs["coefs"])
    assert_agrees(lt.pcr(SPECTRA, OCTANE, 6).coef, theirs["pcr"])
    chosen = lt.pcr(SPECTRA, OCTANE, folds=np.arange(60) % 10)
    assert_agrees(chosen.tuning["score"][1:21], theirs["cv"])
    assert_agrees(chosen.explained["variance"][:20], theirs["variance"])
    assert chosen.components == np.argmin(theirs["cv"]) + 1
    assert len(chosen.explained) == 59


@quiet
@pytest.mark.parametrize("name", MODELS)
def test_penalised_normal_equations_and_the_least_squares_end(name):
    (given, options), fit = arguments(name), fit_model(name)
    design, w = fit.X.to_numpy(), fit._design.weights
    result = lt.ridge(*given, 0.2, **options)
    penalty = penalty_matrix(design, w, 0.2, "Intercept" in fit.coef)
    pull = design.T @ (w * result.residuals)
    np.testing.assert_allclose(pull, penalty @ result.coef, atol=1e-8 * abs(pull).max())
    assert_agrees(lt.ridge(*given, 0, **options).fitted, fit.fitted)
    most = fit.rank - ("Intercept" in fit.coef)
    assert_agrees(lt.pcr(*given, most, **options).fitted, fit.fitted)


def test_scores_with_no_penalty_are_those_of_least_squares():
    fit, ours = lt.lm(X, Y, W), lt.ridge_path(X, Y, [0], weights=W).scores.iloc[0]
    names = ["sse", "gcv", "press", "cp", "bic"]
    assert_agrees(ours[names], lt.criteria(fit, fit)[names])
    assert_agrees(lt.ridge(X, Y, 0, weights=W).vif, lt.vif(fit))


@pytest.mark.parametrize("k", [1e-7, 0.05])
@pytest.mark.parametrize("rows", [6, 16])
def test_press_equals_refits_with_the_scales_fixed(rows, k):
    Z, y, w = X[:rows] - X[:rows].mean(axis=0), Y[:rows], W[:rows]
    design = np.column_stack([np.ones(rows), Z])
    root, press = np.sqrt(penalty_matrix(design, w, k)), 0
    for i in range(rows):
        kept = np.sqrt(w) * (np.arange(rows) != i)
        stacked = np.vstack([kept[:, None] * design, root])
        b = np.linalg.lstsq(stacked, np.append(kept * y, np.zeros(7)), rcond=None)[0]
        press += w[i] * (y[i] - design[i] @ b) ** 2
    assert_agrees(lt.ridge_path(Z, y, [k], weights=w).scores["press"], [press])


@pytest.mark.parametrize("rule", ["gcv", "press", "cp", "bic"])
def test_a_chosen_penalty_beats_a_fine_grid(rule):
    chosen = lt.ridge(X, Y, rule)
    scores = lt.ridge_path(X, Y, np.geomspace(1e-6, 10, 2000)).scores
    assert chosen.tuning["score"].min() <= scores[rule].min()
    best = scores["penalty"][scores[rule].idxmin()]
    assert chosen.penalty == pytest.approx(best, rel=0.01)


def test_cross_validation_equals_refitting_at_that_setting():
    ridge, pcr = lt.ridge(X, Y, "cv", weights=W), lt.pcr(X, Y, weights=W)
    for chosen, fixed in [
        (ridge, lt.ridge(X, Y, ridge.penalty, weights=W)),
        (pcr, lt.pcr(X, Y, pcr.components, weights=W)),
    ]:
        best = chosen.tuning.loc[chosen.tuning["score"].idxmin()]
        direct = lt.cross_validate(fixed)
        assert_agrees(best[["score", "se"]], [direct.mse, direct.se])
        near = chosen.tuning[chosen.tuning["score"] <= direct.mse + direct.se]
        simplest = ridge.penalty_1se if chosen is ridge else pcr.components_1se
        assert simplest == near.iloc[0, 0]


@quiet
@pytest.mark.parametrize("method", [lt.ridge, lt.pcr])
def test_tuning_is_repeated_inside_each_fold(method):
    outer = np.arange(16) % 2
    result = pickle.loads(pickle.dumps(method(X, Y, "cv", folds=4)))
    by_hand = method(X[outer == 1], Y[outer == 1], "cv", folds=4).predict(X[outer == 0])
    assert_agrees(lt.cross_validate(result, outer).predictions[outer == 0], by_hand)


def test_targets_are_met():
    correlations = np.corrcoef(X.T)
    for target, result in [
        (10, lt.ridge(X, Y, "vif")),
        (0.01, lt.ridge(X, Y, "vif", target=0.01)),
    ]:
        inverse = np.linalg.inv(correlations + result.penalty * np.eye(6))
        assert_agrees(result.vif, np.diag(inverse @ correlations @ inverse))
        assert_agrees(result.vif.max(), target)
    k = lt.ridge(X, Y, "df", target=2.5).penalty
    hat = np.linalg.solve(correlations + k * np.eye(6), correlations)
    assert_agrees(np.trace(hat), 2.5)
    assert lt.ridge(X, Y, "df", target=6).penalty == 0
    assert lt.ridge(X, Y, "vif", target=2000).penalty == 0
    shares = np.cumsum(np.linalg.eigvalsh(correlations)[::-1]) / 6
    for target in 0.5, 0.95, 0.999:
        found = lt.pcr(X, Y, "variance", target=target).components
        assert found == np.searchsorted(shares, target) + 1


def test_components_are_scored_as_least_squares_on_them():
    result, full = lt.pcr(X, Y, "cp"), lt.lm(X, Y)
    components = (X - X.mean(axis=0)) / X.std(axis=0) @ result.eigenvectors.T.to_numpy()
    for m in range(1, 7):
        fit = lt.lm(components[:, :m], Y)
        assert_agrees(result.tuning["score"][m], lt.criteria(fit, full)["cp"])
        assert_agrees(result.explained["r2"][m], fit.r2)
    assert_agrees(lt.pcr(X, Y, 0).fitted, np.full(16, Y.mean()))


def test_error_and_posterior_formulas_when_columns_outnumber_rows():
    rng = np.random.default_rng(0)
    Z, gamma = rng.normal(size=(4, 7)), rng.normal(size=7)
    axes, inverse = filtering.decompose(Z), np.linalg.inv(Z.T @ Z + 0.25 * np.eye(7))
    f = filtering.ridge_shares(axes.eigenvalues, 0.25)
    expected = np.sum((0.25 * inverse @ gamma) ** 2), 4 * np.sum((inverse @ Z.T) ** 2)
    assert_agrees(filtering.error_parts(axes, f, gamma, 2), expected)
    assert_agrees(filtering.posterior_variances(axes, 2, 4), 4 * np.diag(inverse))


@pytest.mark.parametrize(("method", "setting"), [(lt.ridge, 0.1), (lt.pcr, 1)])
def test_shifts_units_gaps_and_dtypes(small, method, setting):
    before, base = small.copy(), method("y ~ x + z", small, setting)
    moved = small.assign(y=small["y"] + 1000, x=small["x"] + 1.7e9, z=small["z"] * 1e-8)
    slopes = method("y ~ x + z", moved, setting).coef[1:]
    assert_agrees(slopes * [1, 1e-8], base.coef[1:])
    assert_agrees(method("y ~ x + z", small.convert_dtypes(), setting).coef, base.coef)
    gappy = small.assign(x=small["x"].where(small.index != 1))
    with pytest.warns(lt.RegressionWarning, match="Dropped 1 row"):
        assert list(method("y ~ x + z", gappy, setting).fitted.index) == [0, 2, 3, 4, 5]
    with pytest.raises(lt.RegressionError, match="biased"):
        lt.summary(base)
    pd.testing.assert_frame_equal(small, before)


def test_results_that_need_care_say_so(small):
    flat = {"x": [-1, -1, 1, 1], "z": [-1, 1, -1, 1], "y": [1, -1, -1, 1]}
    for call, message in [
        (lambda: lt.ridge("y ~ x + I(x / 3 + 1.7e9)", small, 1), "have rank 1"),
        (lambda: lt.ridge(SPECTRA, OCTANE, 0), "the shortest"),
        (lambda: lt.ridge("y ~ x + z", flat), "largest penalty tried is the best"),
        (lambda: lt.ridge("I(x + z) ~ x + z", small), "all but least squares"),
        (lambda: lt.pcr("y ~ x + z", flat, 1), "same eigenvalue"),
    ]:
        with pytest.warns(lt.RegressionWarning, match=message) as caught:
            result = call()
        assert len(caught) == 1
        assert message in " ".join(repr(result).split())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lt.ridge(X, Y, -1), "cannot be negative"),
        (lambda: lt.ridge(X, Y, [1, 2]), "must be a number"),
        (lambda: lt.ridge(X, Y, "GCV"), "Did you mean 'gcv'"),
        (lambda: lt.ridge(X, Y, "df"), "as in target=1"),
        (lambda: lt.ridge(X, Y, "df", target=7), "only 6 degrees"),
        (lambda: lt.ridge(X, Y, "vif", target=0), "positive"),
        (lambda: lt.ridge(X, Y, target=3), "target goes with"),
        (lambda: lt.ridge(X[:5], Y[:5], "cp"), "fits all 5 rows"),
        (lambda: lt.ridge(X[:5], Y[:5], "bic"), "fits all 5 rows"),
        (lambda: lt.ridge(X, np.ones(16)), "response is constant"),
        (lambda: lt.ridge_path(X, Y, [1, np.nan]), "finite numbers"),
        (lambda: lt.pcr(X, Y, 7), "only 6 components"),
        (lambda: lt.pcr(X, Y, 1.5), "whole number"),
        (lambda: lt.pcr(X, Y, "variance", target=95), "write 0.95"),
        (lambda: lt.pcr(X, Y, 2, target=0.9), "target goes with"),
        (
            lambda: lt.pcr(X[:2], Y[:2], folds=2),
            "1 row outside fold 1.*Use other folds",
        ),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(lt.RegressionError, match=message):
        call()


@pytest.mark.parametrize("rule", ["gcv", "press", "cp", "bic", "cv"])
def test_trace_and_tuning_curve_draw_the_result(rule):
    result, (left, right) = lt.ridge(X, Y, rule), Figure().subplots(1, 2)
    lt.plots.coefficient_path(result, ax=left)
    lt.plots.tuning_curve(result, ax=right)
    assert left.lines[-1].get_xdata()[0] == result.penalty
    assert_agrees(right.lines[0].get_ydata(), result.tuning["score"])


def test_a_share_in_place_of_a_count_is_sent_to_target():
    with pytest.raises(lt.RegressionError, match=r"'variance' with target=0\.9"):
        lt.pcr("Employed ~ .", lt.load("longley"), 0.9)
