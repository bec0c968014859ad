"""`diagnose` on special responses, sorted rows, and a stated order or grouping."""

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt

RNG = np.random.default_rng(3)
N = 120
DATA = pd.DataFrame({"x": RNG.normal(size=N), "g": RNG.choice(list("abc"), N)})
DATA["y"] = DATA["x"] + RNG.normal(size=N)
PROSTATE = lt.load("prostate")
LAKE = lt.load("lakehuron")
SLEEP = lt.load("sleepstudy")


@pytest.mark.parametrize("cut", [0, 2.5])
@pytest.mark.parametrize("values", [(0, 1), (False, True), (-1, 1), (1.5, 2.5)])
def test_a_two_valued_response_is_sent_to_logistic_regression(values, cut):
    fit = lt.lm("y ~ x", DATA.assign(y=np.where(DATA["y"] > cut, *values)))
    found = lt.diagnose(fit)
    assert set(found.kinds) - {"influence"} == {"binary response"}
    assert "logistic regression" in found.findings[0].remedy
    assert "Transform the response" not in repr(found)


def test_counts_and_proportions_get_a_note_only_when_the_line_suits_them_badly():
    def notes(y):
        return " ".join(lt.diagnose(lt.lm("y ~ x", DATA.assign(y=y))).notes)

    assert "Poisson" in notes(np.random.default_rng(0).poisson(np.exp(DATA["x"])))
    assert "logistic" in notes(1 / (1 + np.exp(-3 * DATA["y"] - 3 * DATA["x"])))
    assert notes(0.5 + DATA["y"] / 20) == notes((100 + 10 * DATA["y"]).round()) == ""


SORTED = {
    "up": ("lpsa ~ lcavol + lweight", PROSTATE),
    "down": ("lpsa ~ lcavol + lweight", PROSTATE[::-1]),
    "within levels": ("y ~ x + g", DATA.sort_values(["g", "y"])),
}


@pytest.mark.parametrize("case", SORTED)
def test_sorting_by_the_response_is_not_taken_for_correlation(case):
    fit = lt.lm(*SORTED[case])
    found = lt.diagnose(fit)
    assert "correlated errors" not in found.kinds
    assert "sorted by the response" in " ".join(found.notes)
    for call in lt.durbin_watson, lt.runs_test, lt.autocorrelations, lt.ar1:
        with pytest.warns(lt.RegressionWarning, match="sorted by the response"):
            call(fit)


def test_a_series_that_only_grows_is_still_checked():
    t = np.arange(60.0)
    fit = lt.lm("y ~ t", {"t": t, "y": t + np.sin(t / 2)})
    assert "correlated errors" in lt.diagnose(fit).kinds
    assert lt.durbin_watson(fit).notes == ()


def test_a_bend_in_rows_sorted_by_the_predictor_is_reported_once():
    bent = DATA.assign(y=DATA["y"] + DATA["x"] ** 2).sort_values("x")
    assert lt.durbin_watson(lt.lm("y ~ x", bent)).p_value < 0.001
    kinds = lt.diagnose(lt.lm("y ~ x", bent)).kinds
    assert "curvature" in kinds
    assert "correlated errors" not in kinds


def test_a_stated_order_gives_the_finding_of_the_rows_in_that_order():
    def evidence(data, **options):
        found = lt.diagnose(lt.lm("level ~ year", data), **options).findings
        return [each.evidence for each in found if each.kind == "correlated errors"]

    shuffled = LAKE.sort_values("level")
    dates = pd.to_datetime(LAKE["year"].astype(str), format="%Y")
    for order in "year", LAKE["year"], shuffled["year"].tolist(), dates:
        assert evidence(shuffled, order=order) == evidence(LAKE) != []


def test_ties_in_the_order_do_not_keep_the_sorting():
    fit = lt.lm("y ~ x", DATA.sort_values("y"))
    assert lt.diagnose(fit, order=pd.Series(np.arange(N) % 3)).kinds == ()


@pytest.mark.parametrize("weights", [None, 1 / (1 + SLEEP["Days"])])
def test_the_check_of_groups_is_the_f_test_of_their_factor(weights):
    data = SLEEP.assign(arm=pd.factorize(SLEEP["Subject"])[0] % 2 * 0.1)
    data["y"] = data["Reaction"].rank()  # so that no outlier is set aside
    fit = lt.lm("y ~ Days + arm", data, weights)
    full = lt.lm("y ~ Days + factor(Subject)", data, weights)
    f = (fit.sse - full.sse) / 16 / full.sigma**2
    found = lt.diagnose(fit, groups=data["Subject"]).findings
    assert any(f"F = {f:.1f} on 16 and 161 df" in each.evidence for each in found)


def test_groups_that_mean_nothing_raise_no_alarm():
    assert lt.diagnose(lt.lm("y ~ x", DATA), groups=DATA["g"]).kinds == ()
    assert lt.diagnose(lt.lm("y ~ x + g", DATA), groups="g").kinds == ()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": "time"}, "pass its values"),
        ({"order": DATA["g"]}, "holds text"),
        ({"order": [1, 2]}, "one value for each"),
        ({"groups": DATA["g"].mask(DATA.index == 4)}, "no value for row 4"),
        ({"groups": np.ones(N)}, "same in every row"),
    ],
)
def test_a_bad_order_or_grouping_is_refused(options, message):
    with pytest.raises(lt.RegressionError, match=message):
        lt.diagnose(lt.lm("y ~ x", DATA), **options)
