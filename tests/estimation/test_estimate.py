"""What the estimators other than lm share, tried with least squares itself."""

import inspect
import pickle
import pydoc
from dataclasses import dataclass
from typing import get_type_hints

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._model.fitting import fit_design
from linreg_teach._model.parts import with_rows, with_terms
from linreg_teach._model.scaled import scaled
from tests.pitfalls import calls
from tests.pitfalls.cases import CLEAN
from tests.reference import assert_agrees, fit_model, quiet_lm


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Trial(lt.Estimate):
    slopes: pd.Series


def through_the_common_scale(fit):
    common = scaled(fit._design)
    slopes = np.linalg.lstsq(common.Z, common.y, rcond=None)[0]
    return Trial(
        method="Trial",
        _design=fit._design,
        _coef=common.original(slopes),
        _why_no_tests="It is only a trial.",
        slopes=pd.Series(slopes),
        _warnings=common.cautions,
    )


@pytest.mark.parametrize("name", ["factors", "weighted", "no_intercept", "collinear"])
def test_scaling_and_scaling_back_leaves_least_squares_alone(name):
    fit = fit_model(name)
    estimate = through_the_common_scale(fit)
    assert_agrees(np.mean(scaled(fit._design).Z ** 2, axis=0), estimate.slopes**0)
    assert_agrees(estimate.coef, fit.coef)
    np.testing.assert_allclose(estimate.residuals, fit.residuals, atol=1e-6)


def test_a_constant_column_gets_zero_and_a_note(small):
    estimate = through_the_common_scale(quiet_lm("y ~ c + x", small.assign(c=0.1)))
    assert estimate.coef["c"] == 0
    assert "given the coefficient 0: c" in repr(estimate)
    assert estimate.predict({"x": 7, "c": 0.1})[0] == pytest.approx(103 / 15)


def test_an_estimate_survives_pickling_and_hands_out_copies():
    estimate = pickle.loads(pickle.dumps(through_the_common_scale(fit_model("line"))))
    taken = estimate.slopes
    taken[:] = 0
    assert estimate.slopes.all()
    assert "slopes" in dir(estimate)
    assert not hasattr(estimate, "se")


@pytest.mark.parametrize("function", [lt.summary, lt.confint, lt.anova, lt.influence])
def test_least_squares_inference_refuses_it_and_says_why(function):
    with pytest.raises(lt.RegressionError, match=r"\(Trial\). It is only a trial"):
        function(through_the_common_scale(fit_model("line")))


def test_a_cut_design_fits_as_the_smaller_formula_does_on_those_rows():
    staff = lt.load("salaries")
    full = lt.lm("salary ~ sex + rank * yrs.service", staff)._design
    cut = fit_design(
        with_rows(with_terms(full, ["yrs.service", "rank"]), np.arange(99))
    )
    direct = lt.lm("salary ~ rank + yrs.service", staff[:99])
    assert cut.formula == direct.formula
    assert_agrees(cut.predict(staff.drop(columns="sex")), direct.predict(staff))


@pytest.mark.parametrize(
    "name", calls.names(having="raw", but=["correlation", "plots.pairs"])
)
def test_every_fitted_model_has_the_common_properties(name):
    gappy = CLEAN.assign(x=CLEAN.data["x"].where(CLEAN.data.index != 3))
    model, _ = calls.outcome(name, gappy)
    assert model.formula.startswith("y ~ ")
    assert (model.n, list(model.dropped)) == (len(CLEAN.data) - 1, [3])
    assert "Dropped 1 row" in model.notes[0]


@pytest.mark.parametrize(
    "name", ["boost", "lad", "lars", "lasso", "lms", "pcr", "ssvs"]
)
def test_help_and_an_editor_see_an_estimators_own_attributes(name):
    estimate, _ = calls.clean(name)
    declared = get_type_hints(inspect.unwrap(calls.function(name)))["return"]
    own = {each for each in dir(estimate) if each[0] != "_"} - {*dir(lt.Estimate)}
    assert own == {"method", *inspect.get_annotations(declared)}
    helped = pydoc.render_doc(type(estimate))
    assert [each for each in own - {"method"} if f"`.{each}`" not in helped] == []
