"""Which functions of the mathematics each call really runs.

`PYTHONPATH=book/_ext python -m tests.pointers.tracing WORD` lists the calls for each
function whose full name has that word.
"""

import inspect
import sys
import warnings
from collections import defaultdict
from contextlib import contextmanager
from functools import cache

import matplotlib.pyplot as plt
import numpy as np

import linreg_teach as lt
from tests.pitfalls import calls
from tests.pitfalls.cases import Case, study
from tests.released.surface import OTHER_CALLS
from textbook import names, pointers

FUNCTIONS = {
    name: function
    for module in pointers.modules()
    for name, function in pointers.functions_in(module).items()
}
_BY_CODE = {inspect.unwrap(f).__code__: name for name, f in FUNCTIONS.items()}


def _long_fit(n):
    x, e = np.random.default_rng(0).normal(size=(2, n))
    return lt.lm(x, x + e)


LONG = _long_fit(5001)
_TESTS = ["correlation", "kolmogorov-smirnov", "chi-squared", "jarque-bera"]
_CURVES = "y ~ poly(x, 2) + ns(z, df=2) + bs(w, df=4) + g:block"

# Options that take a call along another road.
ROADS = {
    "back_transform": lambda f, c: f(LONG, LONG.X, inverse=np.exp),
    "bootstrap": lambda f, c: [
        f(c.fit, "case", draws=500).confint(each)
        for each in ["percentile", "reflection"]
    ],
    "box_cox": lambda f, c: f(c.fit).profile,
    "confint": lambda f, c: [
        f(c.fit, adjust=each, cov="HC3") for each in ["bonferroni", "scheffe"]
    ],
    "correlation": lambda f, c: f(c.data.x, c.data.y, "spearman", null=0.5),
    "cross_validate": lambda f, c: f(c.fit, c.fit.n),
    "durbin_watson": lambda f, c: f(LONG),
    "feasible_wls": lambda f, c: f(c.fit, "replicates", groups=c.blocks),
    "lars": lambda f, c: f("target ~ .", lt.load("diabetes"), lasso=True),
    "lasso": lambda f, c: [
        f("target ~ .", lt.load("diabetes"), each) for each in ["bic", "gcv"]
    ],
    "linear_hypothesis": lambda f, c: f(c.fit, "g", cov="HC3"),
    "lm": lambda f, c: f(_CURVES, c.data, refine=True).loglik,
    "lp": lambda f, c: f(c.formula, c.data, np.inf),
    "normality": lambda f, c: [f(c.fit, each, seed=1729) for each in _TESTS],
    "outlier_test": lambda f, c: f(c.fit, [0, 1]),
    "power": lambda f, c: f(c.fit, "g", 1),
    "predict": lambda f, c: [
        f(c.fit, c.new, "prediction", adjust="bonferroni"),
        f(c.fit, c.new, "confidence", adjust="scheffe", cov="HC3"),
    ],
    "qq_envelope": lambda f, c: f(LONG),
    "robust": lambda f, c: f(c.formula, c.data, "bisquare", start="lms"),
    "ssvs": lambda f, c: f(c.formula, c.data, spike=0.1, draws=20),
    "step": lambda f, c: f(c.fit, "forward"),
    "summary": lambda f, c: f(c.fit, "HC3"),
    "t_test": lambda f, c: f(c.fit, "x", cov="HC3"),
    "tree": lambda f, c: f(c.formula, c.data, penalty=50).fitted,
}


@contextmanager
def recording(found):
    """Add to a set each function of the mathematics that starts to run."""

    def notice(frame, event, _):
        if event == "call" and frame.f_code in _BY_CODE:
            found.add(_BY_CODE[frame.f_code])

    before = sys.getprofile()
    sys.setprofile(notice)
    try:
        yield
    finally:
        sys.setprofile(before)


def _run(name, found):
    """Only the call itself is watched, and not the fits that it is given."""

    def watched(*arguments, **options):
        with recording(found):
            result = calls.function(name)(*arguments, **options)
            if not name.startswith("plots."):
                repr(result)
            return result

    case = Case(study())
    case.fit  # noqa: B018
    if name in calls.CALLS:
        calls.CALLS[name].run(watched, case)
    if name in OTHER_CALLS:
        OTHER_CALLS[name](watched, case)
    if name in ROADS:
        with recording(found):
            ROADS[name](calls.function(name), case)
    plt.close("all")


@cache
def traced():
    """For each `lt.name`, the full names of the functions that it ran."""
    ran = defaultdict(set)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        for name, thing in names.public().items():
            if inspect.isfunction(thing):
                _run(name.removeprefix("lt."), ran[name])
    return dict(ran)


def callers(function):
    return [call for call, ran in traced().items() if function in ran]


if __name__ == "__main__":
    for each in filter(lambda name: sys.argv[1] in name, FUNCTIONS):
        print(f"{each.removeprefix('linreg_teach.')}: {' '.join(callers(each)) or '-'}")
