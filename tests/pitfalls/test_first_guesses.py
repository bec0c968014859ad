"""What a newcomer tries first either works, or is answered with what does."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach import _guesses
from tests.pitfalls.calls import CALLS, clean, names, outcome, parameters
from tests.pitfalls.cases import CLEAN

CARS = lt.load("cars")
LINE = lt.lm("dist ~ speed", CARS)
CROSSED = lt.lm("y ~ x * g", CLEAN.data)


def advice(thing, name):
    with pytest.raises(AttributeError) as caught:
        getattr(thing, name)
    return str(caught.value)


def followed(thing, name):
    """The value of what the message says to write."""
    code = re.search(r"Write (.*?)\.( It .*)?$", advice(thing, name))[1]
    known = {"lt": lt, "fit": thing, "new": CARS[:2], "name": "speed"}
    known["reduced"] = lt.lm("dist ~ 1", CARS)
    return eval("fit" * code.startswith(".") + code, known)


# R's summary(lm(dist ~ speed, cars)), and confint of it.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("params", [-17.5791, 3.9324]),
        ("coef_", [-17.5791, 3.9324]),
        ("intercept_", -17.5791),
        ("bse", [6.7584, 0.4155]),
        ("tvalues", [-2.601, 9.464]),
        ("pvalues", [0.01232, 1.49e-12]),
        ("conf_int", [[-31.168, -3.990], [3.097, 4.768]]),
        ("rsquared", 0.6511),
        ("rsquared_adj", 0.6438),
        ("mse_resid", 15.38**2),
        ("nobs", 50),
        ("df_model", 1),
        ("sgima", 15.38),
    ],
)
def test_the_advice_for_another_programs_attribute_gives_that_number(name, expected):
    np.testing.assert_allclose(followed(LINE, name), expected, rtol=1e-3)


def test_all_the_advice_for_a_fit_can_be_followed():
    for ours, theirs in _guesses._OF_A_FIT.items():
        assert all(ours in advice(LINE, name) for name in theirs.split()), ours
        assert followed(LINE, theirs.split()[0]) is not None


@pytest.mark.parametrize("name", [n for n in CALLS if not n.startswith("plots.")])
def test_no_result_advises_what_it_does_not_have(name):
    result = clean(name)[0]
    if not hasattr(result, "_report"):
        return  # a table or a number
    tables = [*_guesses._ATTRIBUTES.values(), *_guesses._OF_A_FIT.values()]
    for guess in [*" ".join(tables).split(), "fit", "intercept_"]:
        if guess not in dir(result):
            said = advice(result, guess)
            assert not said.endswith(f"{guess!r}."), "it gives no advice"
            if own := re.search(r"Write \.(\w+)", said):
                assert own[1] in dir(result), said
            assert "Write lt." not in said or isinstance(result, lt.Fit)


def test_an_estimate_says_why_it_has_no_tests_and_a_search_points_to_its_fit():
    assert "do not apply" in advice(clean("lasso")[0], "pvalues")
    assert "its .fit" in advice(clean("step")[0], "summary")
    assert "leave out .fit()" in advice(LINE, "fit")


def test_another_programs_function_leads_to_ours():
    assert followed(lt, "ols") is lt.lm
    assert followed(lt, "plot") is lt.plots
    assert followed(lt, "Lasso") is lt.lasso
    assert followed(lt, "sumary") is lt.summary
    assert ".residuals" in advice(lt, "resid")
    for module, table in (lt, _guesses._CALLS), (lt.plots, _guesses._PLOTS):
        for ours, theirs in table.items():
            found = {followed(module, name) for name in theirs.split()}
            assert found == {getattr(module, ours)}


@pytest.mark.parametrize(
    "call",
    [
        *(
            lambda c=c: lt.summary(LINE, cov=c)
            for c in ["HAC", "HC4", "cluster", "CR2"]
        ),
        *(lambda m=m: lt.bootstrap(LINE, m) for m in ["cluster", "wild", "block"]),
        lambda: lt.step(LINE, criterion="aicc"),
        lambda: lt.confint(LINE, adjust="holm"),
        lambda: lt.normality(LINE, "anderson"),
        lambda: lt.correlation(CARS.speed, CARS.dist, "kendall"),
        lambda: lt.robust("dist ~ speed", CARS, "hampel"),
        *(
            lambda f=f: lt.lm(f"dist ~ {f}(speed)", CARS)
            for f in ["asinh", "arctanh", "acos", "logit", "cosh", "rank", "lag"]
        ),
    ],
)
def test_another_method_is_never_offered_as_what_was_meant(call):
    with pytest.raises(lt.RegressionError, match="The choices are") as caught:
        call()
    assert "Did you mean" not in str(caught.value)


@pytest.mark.parametrize(
    ("call", "meant"),
    [
        (lambda: lt.summary(LINE, cov="hc3"), "HC3"),
        (lambda: lt.bootstrap(LINE, "cases"), "case"),
        (lambda: lt.predict(LINE, 21, "pred"), "prediction"),
        (lambda: lt.t_test(LINE, "speed", alternative="two.sided"), "two-sided"),
        (lambda: lt.anova(LINE, "sequentail"), "sequential"),
    ],
)
def test_a_slip_of_the_fingers_is_still_corrected(call, meant):
    with pytest.raises(lt.RegressionError, match=f"Did you mean '{meant}'"):
        call()


@pytest.mark.parametrize(
    "term",
    [
        "C(g, Treatment('b'))",
        "C(g, Treatment(reference='b'))",
        "C(g, contr.sum)",
        "C(g, Sum)",
        "C(g, contr.treatment(3, base=2))",
    ],
)
def test_another_programs_coding_leads_to_relevel(term):
    with pytest.raises(lt.RegressionError, match=r"relevel\(g, 'low'\)") as caught:
        lt.lm(f"y ~ {term}", CLEAN.data)
    assert "Did you mean" not in str(caught.value)


def test_a_column_may_still_be_called_sum():
    assert lt.lm("dist ~ log(Sum)", CARS.rename(columns={"speed": "Sum"})).n == 50


@pytest.mark.parametrize("name", [n for n in CALLS if "level" in parameters(n)])
def test_a_level_that_was_meant_as_alpha_is_doubted(name):
    assert "level=0.95" in outcome(name, CLEAN.but(options={"level": 0.05}))[1]
    assert "level=" not in outcome(name, CLEAN.but(options={"level": 0.5}))[1]


def test_an_alpha_that_was_meant_as_a_level_is_doubted():
    with pytest.warns(lt.RegressionWarning, match=r"alpha=0\.05"):
        lt.power(LINE, "speed", 1, alpha=0.95)


@pytest.mark.parametrize(
    ("table", "title"),
    [
        (lt.confint(LINE, 0.9), "90% confidence intervals"),
        (lt.confint(LINE, adjust="bonferroni"), "all at once by Bonferroni"),
        (lt.sigma_interval(LINE, 0.99), "99% confidence interval"),
        (lt.predict(LINE, 21, "confidence"), "95% confidence intervals for the mean"),
        (lt.predict(LINE, 21, "prediction", mean_of=3), "mean of 3 new cases"),
        (lt.anova(LINE), "Sequential (type I)"),
        (lt.anova(LINE, "marginal"), "Marginal (type II)"),
    ],
)
def test_a_table_says_its_level_and_kind(table, title):
    assert title in repr(table).splitlines()[0]
    assert title in table._repr_html_()


def test_f_tests_print_their_sums_of_squares():
    # R: anova(lm(dist ~ speed, cars), lm(dist ~ factor(speed), cars)).
    assert "11354: lack of fit 4589, and pure error 6765" in repr(lt.lack_of_fit(LINE))
    means = lt.lm("dist ~ factor(speed)", CARS)
    assert "from 11354 under the null to 6765, by 4589" in repr(lt.compare(LINE, means))


@pytest.mark.parametrize("test", [lt.t_test, lt.linear_hypothesis])
@pytest.mark.parametrize("cov", ["classical", "HC3"])
def test_a_term_inside_an_interaction_says_where_it_is_tested(test, cov):
    assert "about x only where g is a." in test(CROSSED, "x", cov=cov).notes[0]
    assert "about g only where x is 0." in test(CROSSED, "g[b]", cov=cov).notes[0]
    for whole in "x + x:g[b]", "x:g[b]":
        assert "only where" not in repr(test(CROSSED, whole, cov=cov))


def test_that_note_is_true():
    baseline = lt.lm("y ~ x", CLEAN.data.query("g == 'a'"))
    assert lt.t_test(CROSSED, "x").estimate == pytest.approx(baseline.coef["x"])


@pytest.mark.parametrize(
    ("call", "names"),
    [
        (lambda n: lt.t_test(CROSSED, n).statistic, "x:g[b] g[b]:x"),
        (lambda n: lt.t_test(CROSSED, f"x + 2*{n}").statistic, "x:g[b] g[b]:x"),
        (lambda n: lt.linear_hypothesis(CROSSED, f"{n} = 0").statistic, "x:g g:x"),
        (lambda n: lt.linear_hypothesis(CROSSED, {n: 1}).statistic, "x:g[b] g[b]:x"),
        (lambda n: lt.power(CROSSED, n, 0.1), "x:g g:x"),
        (lambda n: lt.confint(CROSSED, coefficients=n).to_dict(), "x:g g:x"),
        (lambda n: lt.added_variable(CROSSED, n).to_dict(), "x:g[c] g[c]:x"),
        (lambda n: lt.partial_residuals(CROSSED, n).to_dict(), "x:g g:x"),
        (lambda n: lt.breusch_pagan(CROSSED, predictors=n).statistic, "x:g g:x"),
    ],
)
def test_an_interaction_may_be_named_in_either_order(call, names):
    as_fitted, reordered = names.split()
    assert call(reordered) == call(as_fitted)


@pytest.mark.parametrize("name", names(having="raw", but=["lm_chunks"]))
def test_predict_with_no_rows_gives_the_fitted_values(name):
    if hasattr(model := clean(name)[0], "predict"):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", lt.RegressionWarning)
            pd.testing.assert_series_equal(
                model.predict(), model.fitted, check_names=False
            )


def test_predict_takes_no_rows_a_number_or_a_list():
    weighted = lt.lm("dist ~ speed", CARS, weights=1 / CARS.speed)
    for fit, weights in (LINE, None), (weighted, weighted.weights):
        expected = lt.predict(fit, CARS, "prediction", weights=weights)
        assert lt.predict(fit, interval="prediction").equals(expected)
    curve = lt.lm("dist ~ poly(speed, 2)", CARS)
    for new in 21, [21], np.array([21.0]):
        assert lt.predict(LINE, new)["fit"][0] == pytest.approx(65.0015, abs=1e-4)
        assert curve.predict(new).equals(curve.predict({"speed": 21}))
    with pytest.raises(lt.RegressionError, match=r"\{'x': \.\.\., 'g': \.\.\.\}"):
        lt.predict(CROSSED, [21, "a"])
    with pytest.raises(lt.RegressionError, match="not kept its rows"):
        lt.predict(clean("lm_chunks")[0])


@pytest.mark.parametrize(
    "twin", ["East\xa0side", "East side ", "East  side", "East\u200b side"]
)
def test_levels_that_look_alike_are_pointed_out(twin):
    rows = CLEAN.data.assign(
        g=CLEAN.data.g.map({"a": "East side", "b": twin, "c": "W"})
    )
    for fit in [
        lambda: lt.lm("y ~ x + g", rows),
        lambda: lt.lasso("y ~ x + factor(g)", rows, 1),
        lambda: lt.lm_chunks("y ~ g", [rows]),
        lambda: lt.mixed("y ~ x", rows, group="g"),
    ]:
        with pytest.warns(lt.RegressionWarning, match=re.escape(ascii(twin))):
            fit()
    mended = lt.lm("y ~ g", rows.replace({twin: "East side"}))
    with pytest.raises(lt.RegressionError, match="look alike"):
        mended.predict({"g": twin})


def test_two_spellings_of_an_accent_look_alike_and_two_cases_do_not():
    y = [1, 2, 4, 3]
    with pytest.warns(lt.RegressionWarning, match="look alike"):
        lt.lm("y ~ g", {"y": y, "g": ["\xe9", "e\u0301"] * 2})
    assert lt.lm("y ~ g", {"y": y, "g": ["Aa", "aa"] * 2}).notes == ()


@pytest.mark.parametrize(
    "term",
    [f"I({'+'.join(['speed'] * n)})" for n in [400, 1000, 20_000]]
    + [f"I({'-' * 3000}speed)"],
    ids=len,
)
def test_an_endless_expression_is_refused_or_computed(term):
    try:
        assert lt.lm(f"dist ~ {term}", CARS).r2 == pytest.approx(LINE.r2)
    except lt.RegressionError as error:
        assert "Compute it as a column" in str(error)  # noqa: PT017


def test_a_long_sum_is_computed_and_a_longer_hypothesis_has_a_way_out():
    assert lt.lm(f"dist ~ I({'+'.join(['speed'] * 150)})", CARS).n == 50
    with pytest.raises(lt.RegressionError, match="Give a dict"):
        lt.t_test(LINE, "+".join(["speed"] * 3000))
    assert lt.t_test(LINE, {"speed": 3000}).statistic == pytest.approx(9.464, abs=1e-3)


def test_a_dot_that_sweeps_in_the_weights_says_so_and_both_ways_out_work():
    rows = CLEAN.data[["y", "x", "w"]]
    with pytest.warns(lt.RegressionWarning, match=r"\. - w, and .* \. \+ w"):
        swept = lt.lm("y ~ .", rows, weights="w")
    assert lt.lm("y ~ . + w", rows, weights="w").coef.equals(swept.coef)
    assert list(lt.lm("y ~ . - w", rows, weights="w").terms) == ["x"]


def test_back_transform_and_step_take_the_same_short_cuts():
    for weights in None, 1 / CARS.speed:
        fit = lt.lm("log(dist) ~ speed", CARS, weights=weights)
        expected = lt.back_transform(fit, CARS, "prediction", weights=weights)
        assert lt.back_transform(fit, interval="prediction").equals(expected)
    assert "x:g" in lt.step(CROSSED, keep="g:x").fit.terms
