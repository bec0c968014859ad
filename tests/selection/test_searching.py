"""Best subsets and stepwise search, against R and against fitting every model."""

import pickle
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._calls.selection._search_space import search_space
from linreg_teach.selection import bounding, searching
from tests.reference import MODELS, assert_agrees, fit_model, quiet_lm, table, values

R = values("search")
CEMENT = lt.lm("y ~ .", lt.load("cement"))
# R too lets a square stay without its line.
AS_IN_R = pytest.mark.filterwarnings("ignore:.*hierarchy=True")


def correlated(n, k, seed):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, k)) @ (np.eye(k) + rng.normal(size=(k, k)) / 2)
    return X, X @ rng.normal(size=k) / 8 + rng.normal(size=n)


def direct_sse(X, y, columns):
    A = np.column_stack([np.ones(len(y)), X[:, sorted(columns)]])
    return np.sum((y - A @ np.linalg.lstsq(A, y, rcond=None)[0]) ** 2)


def unordered(label):
    return sorted(label.replace(" ", "").lstrip("+-").split(":"))


@pytest.mark.parametrize("name", MODELS)
@AS_IN_R
def test_step_takes_the_path_that_r_takes(name):
    for options, theirs in R["searches"][name].items():
        if options == "drop1":
            continue
        search = lt.step(fit_model(name), *options.split("_"))
        moves, criterion = search.history["move"][1:], options.split("_")[1]
        assert list(map(unordered, moves)) == list(map(unordered, theirs["moves"]))
        assert_agrees(search.history[criterion], theirs["score"])
        assert_agrees(search.fitted, theirs["fitted"])


@pytest.mark.parametrize("name", MODELS)
@AS_IN_R
def test_the_first_backward_tests_are_those_of_drop1(name):
    theirs = R["searches"][name]["drop1"]
    ours = lt.step(fit_model(name), "backward", "p").candidates.loc[1].drop("none")
    labels = [f"- {term}" for term in theirs["terms"]]
    assert sorted(ours.index) == sorted(labels)
    assert_agrees(ours.loc[labels, "f"], theirs["f"])
    assert_agrees(ours.loc[labels, "p_value"], theirs["p_value"], rtol=1e-8)


@pytest.mark.parametrize("name", R["subsets"])
@AS_IN_R
def test_best_subsets_are_those_of_leaps(name):
    ours, theirs = lt.best_subsets(fit_model(name), n_best=3), R["subsets"][name]
    assert list(ours["terms"].map(" + ".join)) == theirs["terms"]
    for column in "sse", "cp", "r2", "adj_r2":
        assert_agrees(ours[column], theirs[column])


@pytest.mark.parametrize(("seed", "batch"), [(0, 300_000), (1, 200), (2, 1)])
def test_both_trees_find_what_fitting_every_subset_finds(seed, batch, monkeypatch):
    monkeypatch.setattr(bounding, "_BATCH", batch)
    X, y = correlated(30, 10, seed)
    fit = lt.lm(X, y)
    found, short = lt.best_subsets(fit, n_best=4), lt.best_subsets(fit, max_size=4)
    plain = searching.branch_and_bound(lambda model: direct_sse(X, y, model), 10)
    assert list(short["size"]) == [1, 2, 3, 4]
    for size in range(1, 11):
        every = sorted(direct_sse(X, y, c) for c in combinations(range(10), size))
        np.testing.assert_allclose(found["sse"][found["size"] == size], every[:4])
        np.testing.assert_allclose(direct_sse(X, y, plain[size]), every[0])
        np.testing.assert_allclose(short["sse"][short["size"] == size], every[0])


@pytest.mark.parametrize(
    "right", ["f * g + x * z + poly(w, 3) + h", "f * h + x + I(2 * x) + z"]
)
def test_subsets_of_whole_terms_match_their_own_fits(right):
    data = table("simulated")
    full = quiet_lm(f"y ~ {right}", data, "w")
    refits = {
        terms: quiet_lm(f"y ~ {' + '.join(terms)}", data, "w")
        for size in range(1, len(full.terms) + 1)
        for terms in combinations(full.terms, size)
        if all(part in terms for term in terms for part in term.split(":"))
    }
    for n_best in 1, 2, 1000:
        found = lt.best_subsets(full, n_best)
        for size in range(1, len(full.terms) + 1):
            every = sorted(f.sse for terms, f in refits.items() if len(terms) == size)
            assert_agrees(found["sse"][found["size"] == size], every[:n_best])
        assert list(found["p"]) == [refits[terms].rank for terms in found["terms"]]
    assert "can differ in p" in repr(found)


def test_subsets_have_the_scores_that_criteria_gives():
    row = lt.best_subsets(CEMENT).iloc[1]
    scores = lt.criteria(lt.lm("y ~ x1 + x2", lt.load("cement")), CEMENT)
    names = ["sse", "r2", "adj_r2", "cp", "aic", "bic"]
    assert_agrees(row[names], scores[names])


def test_nearly_dependent_columns_do_not_mislead_the_bound():
    X, y = correlated(40, 8, 3)
    X[:, 1], X[:, 5] = X[:, 0] + 1e-8 * X[:, 1], X[:, 4] + X[:, 3] + 1e-8 * X[:, 5]
    every = [
        min(direct_sse(X, y, c) for c in combinations(range(8), size))
        for size in range(1, 9)
    ]
    np.testing.assert_allclose(lt.best_subsets(lt.lm(X, y))["sse"], every, rtol=1e-6)


def test_origin_and_units_change_no_choice():
    X, y = correlated(40, 8, 4)
    fit, moved = lt.lm(X, y), lt.lm(X * np.logspace(-8, 6, 8), 1e9 + 1e5 * y)
    shifted = lt.lm(X + 1.7e9, y)
    for other in moved, shifted:
        assert lt.step(other).formula == lt.step(fit).formula
        assert lt.best_subsets(other)["terms"].equals(lt.best_subsets(fit)["terms"])


def test_too_large_a_search_is_refused_and_its_advice_works():
    X, y = correlated(80, 70, 5)
    with pytest.raises(lt.RegressionError, match=r"40 terms.*max_size to 2.*step"):
        lt.best_subsets(lt.lm(X, y))
    best = lt.best_subsets(lt.lm(X, y), max_size=1)["sse"]
    assert_agrees(best, [min(direct_sse(X, y, [j]) for j in range(70))])
    with pytest.raises(lt.RegressionError, match=r"aliased.*x21.*50,000"):
        lt.best_subsets(quiet_lm(X[:, [*range(20), 0]], y))
    with pytest.raises(lt.RegressionError, match=r"50,000.*Lower n_best"):
        lt.best_subsets(lt.lm(X[:, :30], y), n_best=10**6)


def test_forty_terms_are_refused_only_if_the_bound_would_not_cut():
    rng = np.random.default_rng(0)
    X, noise = rng.normal(size=(2000, 40)), rng.normal(size=2000)
    with pytest.raises(lt.RegressionError, match=r"minutes.*max_size to 3.*step"):
        lt.best_subsets(lt.lm(X, X.sum(axis=1) + noise))
    table = lt.best_subsets(lt.lm(X, X[:, :3].sum(axis=1) + noise))
    assert table["terms"][2] == ("x1", "x2", "x3")


def test_the_estimated_work_is_near_the_work_done(monkeypatch):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(500, 18))
    space = search_space(lt.lm(X, X.sum(axis=1) + rng.normal(size=500)), "test")
    records, done, expand = bounding.Records(space, 1, 18), [], bounding._expand
    bounding._greedy_records(records)
    estimate = bounding._estimated_work(records, np.inf)

    def counting(nodes, *rest):
        done.append(nodes.directions.size)
        return expand(nodes, *rest)

    monkeypatch.setattr(bounding, "_expand", counting)
    lt.best_subsets(space.full)
    assert 0.5 < estimate / sum(done) < 2


@pytest.mark.parametrize(
    "function", [lt.criteria, lt.summary, lt.anova, lt.explain, lt.best_subsets]
)
def test_a_search_given_in_place_of_its_fit_is_told_so(function):
    search = lt.step(CEMENT)
    with pytest.raises(lt.RegressionError, match=r"pass its \.fit"):
        function(search)
    function(search.fit)


@pytest.mark.parametrize(
    ("options", "moves"),
    [
        ({"criterion": "f", "start": "null"}, ["+ x4", "+ x1", "+ x2", "- x4"]),
        ({"criterion": "p", "start": "null"}, ["+ x4", "+ x1", "+ x2", "- x4"]),
        ({"criterion": "p", "start": "null", "enter": 0.05}, ["+ x4", "+ x1"]),
        ({"criterion": "f", "direction": "forward"}, ["+ x4", "+ x1", "+ x2"]),
        ({"criterion": "f", "direction": "backward"}, ["- x3", "- x4"]),
    ],
)
def test_a_search_by_tests_makes_the_comparisons_of_nested_fits(options, moves):
    history = lt.step(CEMENT, **options).history
    assert list(history["move"][1:]) == moves
    model = set(CEMENT.terms) if moves[0][0] == "-" else set()
    for move, f in zip(moves, history["f"][1:], strict=True):
        pair = model - {move[2:]}, model | {move[2:]}
        fits = [lt.lm(f"y ~ {'+'.join(m) or 1}", lt.load("cement")) for m in pair]
        assert_agrees(f, lt.compare(*fits).statistic)
        model ^= {move[2:]}


def test_p_values_that_underflow_are_still_ranked():
    rng = np.random.default_rng(6)
    X = rng.normal(size=(20_000, 2))
    fit = lt.lm(X, X @ [1, 2] + rng.normal(size=20_000))
    assert list(lt.step(fit, "forward", "p").history["move"][1:]) == ["+ x2", "+ x1"]


def test_a_search_that_would_go_round_stops():
    assert searching.stepwise(frozenset(), lambda model: 0) == [set(), {0}]


def test_the_rows_are_fixed_and_stated(small):
    small.loc[1, "z"] = np.nan
    fit = quiet_lm("y ~ x + z", small)
    search = lt.step(fit, criterion="f", enter=2)
    assert search.formula == "y ~ x"
    assert_agrees(search.coef, lt.lm("y ~ x", small.dropna()).coef)
    assert list(search.residuals.index) == [0, 2, 3, 4, 5]
    assert "same 5 rows" in repr(search)
    assert "same 5 rows" in repr(lt.best_subsets(fit))
    assert_agrees(search.predict({"x": [0]}), search.coef[:1])


def test_the_summary_owns_up_to_the_search():
    search = lt.step(CEMENT)
    assert "ignore that search" in " ".join(repr(lt.summary(search.fit)).split())
    assert "ignore that search" in search._repr_html_()
    assert len(lt.step(search.fit).notes) == 1
    assert not CEMENT.notes


def test_kept_terms_stay_with_the_terms_within_them():
    fit = lt.lm("y ~ x + g * h + w", table("simulated"))
    for start in "full", "null":
        search = lt.step(fit, criterion="bic", start=start, keep="g:h")
        assert {"g", "h", "g:h"} <= set(search.fit.terms)
    assert "g:h" not in lt.step(fit, criterion="bic").fit.terms


def test_without_an_intercept_each_subset_means_what_its_formula_says():
    data = table("simulated")
    found = lt.best_subsets(lt.lm("y ~ 0 + h + f + x", data), n_best=9)
    refits = [lt.lm(f"y ~ 0 + {' + '.join(t)}", data).sse for t in found["terms"]]
    assert_agrees(found["sse"], refits)


def test_cross_validation_repeats_the_search_in_each_fold():
    X, y = correlated(40, 8, 7)
    folds = np.arange(40) % 4
    search = pickle.loads(pickle.dumps(lt.step(lt.lm(X, y), criterion="bic")))
    ours = lt.cross_validate(search, folds).predictions
    for out in folds == np.arange(4)[:, None]:
        again = lt.step(lt.lm(X[~out], y[~out]), criterion="bic")
        assert_agrees(ours[out], again.predict(X[out]))


def test_a_level_given_as_an_f_is_queried():
    with pytest.warns(lt.RegressionWarning, match="criterion='p'"):
        assert "values of F" in repr(lt.step(CEMENT, criterion="f", enter=0.05))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"direction": "backwards"}, "Did you mean 'backward'"),
        ({"criterion": "AIC"}, "Did you mean 'aic'"),
        ({"start": "empty"}, "no start"),
        ({"direction": "forward", "start": "full"}, "nowhere to go"),
        ({"enter": 0.05}, "no use for enter"),
        ({"criterion": "p", "enter": 5}, "write 0.05"),
        ({"criterion": "f", "leave": -1}, "negative"),
        ({"criterion": "p", "enter": 0.2, "leave": 0.1}, "for ever"),
        ({"criterion": "f", "enter": 2, "leave": 4}, "for ever"),
        ({"keep": ["x1", "x9"]}, "no term 'x9'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.step(CEMENT, **options)


@pytest.mark.parametrize("function", [lt.step, lt.best_subsets])
def test_fits_that_cannot_be_searched_are_refused(function, small):
    for fit, message in [
        (lt.lm("y ~ 1", small), "has none"),
        (quiet_lm("y ~ x + z", small.assign(y=small["x"])), "perfect"),
        (pd.DataFrame(), "least-squares fit"),
    ]:
        with pytest.raises(lt.RegressionError, match=message):
            function(fit)


def test_other_impossible_requests_are_refused():
    with pytest.raises(lt.RegressionError, match="nothing is left"):
        lt.step(lt.lm("y ~ 0 + x", {"x": [1, 1, 1, 1.1], "y": [1, -1, 1, -1]}))
    for name in "n_best", "max_size":
        with pytest.raises(lt.RegressionError, match=name):
            lt.best_subsets(CEMENT, **{name: 0})
