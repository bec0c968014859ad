import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from tests.reference import quiet_lm, table

DATA = table("simulated")
FIT = lt.lm("y ~ x + z + f + log(w, 2) + x:z", DATA)


def rows(*restrictions):
    return [[row.get(name, 0) for name in FIT.coef.index] for row in restrictions]


@pytest.mark.parametrize(
    ("text", "C", "d"),
    [
        ("x = z", rows({"x": 1, "z": -1}), 0),
        ("x", rows({"x": 1}), 0),
        ("x:z == 1e-1", rows({"x:z": 1}), 0.1),
        ("x = z = 1", rows({"x": 1}, {"z": 1}), 1),
        ("2*x - 1 = -(z + 3)/2", rows({"x": 2, "z": 0.5}), -0.5),
        (
            "f[b] = f[c], log(w,2) = 3",
            rows({"f[b]": 1, "f[c]": -1}, {"log(w, 2)": 1}),
            [0, 3],
        ),
        ("f = 0", rows({"f[b]": 1}, {"f[c]": 1}), 0),
        (["`Intercept` = 2", "z = 0"], rows({"Intercept": 1}, {"z": 1}), [2, 0]),
        ({"z": 1, "x": -2}, rows({"x": -2, "z": 1}), 0),
        (pd.DataFrame({"z": [1, 0], "x": [0, 1]}), rows({"x": 1}, {"z": 1}), 0),
    ],
)
def test_text_and_labels_mean_the_matrix(text, C, d):
    miss = C @ FIT.coef.to_numpy() - d
    wald = miss @ np.linalg.solve(C @ FIT.vcov.to_numpy() @ np.transpose(C), miss)
    test = lt.linear_hypothesis(FIT, text)
    assert test.statistic == pytest.approx(wald / len(C))
    assert test.df == (len(C), FIT.df_resid)


def test_a_hypothesis_is_the_comparison_with_its_restricted_fit():
    reduced = lt.lm("y ~ I(x + z)", DATA)
    full = lt.lm("y ~ x + z + f", DATA)
    expected = (reduced.sse - full.sse) / 3 / full.sigma**2
    test = lt.linear_hypothesis(full, "x = z, f = 0")
    assert test.null == "x - z = 0, f[b] = 0, f[c] = 0"
    assert test.statistic == pytest.approx(expected)
    assert lt.compare(reduced, full).statistic == pytest.approx(expected)


@pytest.mark.parametrize(
    ("hypothesis", "message"),
    [
        ("xx = 0", "no coefficient 'xx'. Did you mean 'x'"),
        ("f[a] = 0", r"no coefficient 'f\[a\]'"),
        ("z:z = 0", "no coefficient 'z:z'"),
        ("x * z = 0", "linear hypothesis"),
        ("x / 0 = 1", "linear hypothesis"),
        ("x > 0", "linear hypothesis"),
        ("x >= 0", "linear hypothesis"),
        ("x != 0", "linear hypothesis"),
        ("x =", "linear hypothesis"),
        ("", "linear hypothesis"),
        ("x = x", "involves no coefficient"),
        ("x = 0, z = 0, x = z", "Restriction 3, on x - z, is redundant"),
        ("x = 0, x = 1", "contradictory"),
        (np.vstack([np.eye(7), np.ones(7)]), "Restriction 8"),
        ([1, 0], "each of the 7 coefficients"),
        ([], "each of the 7 coefficients"),
        (None, "each of the 7 coefficients"),
        ({"w": 1}, "no coefficient 'w'"),
    ],
)
def test_a_faulty_hypothesis_names_its_fault(hypothesis, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.linear_hypothesis(FIT, hypothesis)


def test_the_right_side_is_given_once():
    with pytest.raises(lt.RegressionError, match="only one"):
        lt.linear_hypothesis(FIT, "x = 1", rhs=2)
    with pytest.raises(lt.RegressionError, match="each of 2 restrictions"):
        lt.linear_hypothesis(FIT, "x, z", rhs=[1, 2, 3])


def test_only_an_estimable_combination_is_tested(small):
    fit = quiet_lm("y ~ x + I(2*x)", small)
    with pytest.raises(lt.RegressionError, match="x is not estimable"):
        lt.linear_hypothesis(fit, "x = 0")
    with pytest.raises(lt.RegressionError, match="not estimable"):
        lt.t_test(fit, "I(2*x)")
    for test in lt.linear_hypothesis(fit, "x + 2*I(2*x) = 0"), lt.t_test(fit, "x"):
        assert test.p_value == pytest.approx(0.0605, abs=5e-5)


def test_a_t_test_takes_one_quantity():
    assert lt.t_test(FIT, "x - z = 1").statistic == lt.t_test(FIT, "x - z", 1).statistic
    with pytest.raises(lt.RegressionError, match="linear_hypothesis"):
        lt.t_test(FIT, "f")
    with pytest.raises(lt.RegressionError, match="cannot be one-sided"):
        lt.power(FIT, "f", 1, alternative="less")


def test_the_wald_test_uses_the_normal_distribution():
    null = FIT.coef["x"] - 1.959963985 * FIT.se["x"]
    test = lt.t_test(FIT, "x", null, large_sample=True)
    assert (test.p_value, test.interval[0]) == pytest.approx((0.05, null))
    assert test.df is None


@pytest.mark.parametrize("hypothesis", ["x", "f"])
def test_power_runs_from_alpha_to_one(hypothesis):
    assert lt.power(FIT, hypothesis, 0) == pytest.approx(0.05)
    for effect in 5, 50, 5000:
        assert lt.power(FIT, hypothesis, effect) == pytest.approx(1)


@pytest.mark.parametrize(
    ("reduced", "full", "message"),
    [
        ("y ~ x", "y ~ x + gappy", "different rows: 40 and 37.*1, 16, 29"),
        ("y ~ w", "y ~ x + z", "not nested.*cannot reproduce w"),
        ("y ~ x", "y ~ 0 + x + z + w", "not nested.*cannot reproduce Intercept"),
        ("y ~ x + z", "y ~ x", "first model is the larger"),
        ("y ~ x + I(x^2)", "y ~ poly(x, 2)", "same column space"),
        ("log(y) ~ x", "y ~ x + z", "different responses"),
    ],
)
def test_models_that_cannot_be_compared(reduced, full, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.compare(quiet_lm(reduced, DATA), quiet_lm(full, DATA))


def test_compared_models_need_the_same_weights():
    with pytest.raises(lt.RegressionError, match="different weights"):
        lt.compare(lt.lm("y ~ x", DATA), lt.lm("y ~ x + z", DATA, "w"))


@pytest.mark.parametrize(
    ("reduced", "full"),
    [
        ("y ~ poly(x, 3)", "y ~ bs(x, df=7)"),
        ("y ~ scale(x)", "y ~ ns(x, df=3)"),
        ("y ~ poly(x, 5)", "y ~ poly(x, 8, raw=TRUE)"),
        ("y ~ 1", "y ~ 0 + f"),
        ("y ~ 0 + x", "y ~ x"),
    ],
)
def test_nesting_is_of_spaces_and_rows_may_be_in_any_order(reduced, full):
    a, b = lt.lm(reduced, DATA[::-1]), lt.lm(full, DATA)
    expected = (a.sse - b.sse) / (b.rank - a.rank) / b.sigma**2
    assert lt.compare(a, b).statistic == pytest.approx(expected)


def test_relabelled_rows_are_not_blamed_on_missing_values():
    with pytest.raises(lt.RegressionError, match="label their rows differently"):
        lt.compare(lt.lm("y ~ x", DATA.rename(index=str)), lt.lm("y ~ x + z", DATA))


def test_a_baseline_level_is_not_taken_for_a_misspelling_of_another():
    fit = lt.lm("prestige ~ type", lt.load("duncan"))
    with pytest.raises(lt.RegressionError, match="baseline level has none"):
        lt.linear_hypothesis(fit, "type[bc] = type[prof]")
