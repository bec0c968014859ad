"""How to call each public function on a Case, and what its answer comes to."""

import inspect
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from operator import attrgetter, itemgetter

import matplotlib.pyplot as plt
import numpy as np

import linreg_teach as lt
from tests.pitfalls.cases import CLEAN
from tests.pitfalls.reading import drawn_shapes

# The public functions that take no data of the user's, or that are tested elsewhere.
UNREACHED = {
    "data_path": "bundled data",
    "datasets": "bundled data",
    "load": "bundled data",
    "exercise": "bundled data",
    "exercises": "bundled data",
    "read_table": "files: see tests/tables",
    "line_from_sums": "six numbers: see tests/inference",
    "plots.use_style": "no arguments",
}


@dataclass(frozen=True)
class Call:
    """`run(function, case)` makes the call.

    `gist` takes from the result what no origin, unit or aliased column may change,
    except that it is in the units of y to the power `units`. The `traits` are:

    - raw: it reads the table itself, and not a fit made by lm
    - unweighted: it takes no weights
    - ordered: the order of the rows matters, to the method or to its random draws
    - penalised: a second copy of a column changes the problem
    - pair: it uses x and y alone
    - new: it takes new rows
    """

    run: Callable
    gist: Callable
    units: int = 0
    traits: str = ""
    tolerance: float = 1e-6

    def has(self, trait):
        return trait in self.traits.split()


def of_fit(**options):
    return lambda f, c: f(c.fit, **options | c.options)


def of_x(**options):
    return lambda f, c: f(c.fit, c.x, **options | c.options)


def of_new(**options):
    return lambda f, c: f(c.fit, c.new, **options | c.options)


def of_table(folds=False, **options):
    def run(f, c):
        given = options | ({"folds": c.blocks} if folds else {})
        given |= {} if c.weights is None else {"weights": c.weights}
        return f(c.formula, c.data, **given | c.options)

    return run


def of_result(name):
    return lambda f, c: f(result(name, CLEAN if c.options else c), **c.options)


def p_value(run=None, traits=""):
    return Call(run or of_fit(), attrgetter("p_value"), 0, traits)


def estimator(traits="", tolerance=1e-6, **options):
    gist = attrgetter("residuals")
    return Call(of_table(**options), gist, 1, f"raw {traits}", tolerance)


def path(traits="", **options):
    def gist(found):
        return found.standardised.iloc[-1].iloc[:2]

    return Call(of_table(**options), gist, 1, f"raw penalised {traits}")


def plot(run, traits="", tolerance=1e-5):
    return Call(run, drawn_shapes, 0, traits, tolerance)


def _gls(f, c):
    # Rows of one block are correlated, wherever they stand.
    same = np.equal.outer(*[c.blocks.to_numpy(float)] * 2)
    return f(c.formula, c.data, cov=np.eye(len(same)) + same / 2, **c.options)


def _chunks(f, c):
    parts = [c.data.iloc[:20], c.data.iloc[20:]]
    return f(c.formula, parts, c.weights, like=c.data)


def _back_transform(f, c):
    logged = c.formula.replace("y ~", "log(y) ~") if c.y == "y" else c.formula
    inverse = {} if c.y == "y" else {"inverse": np.exp}
    given = inverse | ({} if c.weights is None else {"weights": 1}) | c.options
    return f(lt.lm(logged, c.data, c.weights), c.new, "confidence", **given)


def _validate(f, c):
    weights = None if c.weights is None else np.ones(len(c.new))
    return f(c.fit, c.new, weights=weights)


def _one_row(f, c):
    return f(c.fit, [c.data.index[-1]])


def _width(table):
    return table["upper"] - table["lower"]


def _worked_t(working):
    return float(re.search(r"≥ ([\d.]+)", repr(working))[1])


def _of_z(values):
    """The slope of z, whose units no test changes."""
    return values.loc["z"]


CALLS = {
    "ace": Call(of_table(df=2, response_df=2), attrgetter("r2"), 0, "raw unweighted"),
    "added_variable": Call(lambda f, c: f(c.fit, c.z), lambda t: t.iloc[:, 1], 1),
    "additive": estimator(df=2),
    "anova": Call(of_fit(), lambda t: t["p_value"].dropna().to_numpy()),
    "ar1": estimator("unweighted ordered"),
    "autocorrelations": p_value(traits="ordered"),
    "avas": Call(
        of_table(df=2, max_iterations=3), attrgetter("r2"), 0, "raw unweighted"
    ),
    "back_transform": Call(_back_transform, _width, 1, "new"),
    "best_subsets": Call(of_fit(max_size=3), itemgetter("r2")),
    "boost": estimator("penalised", steps=20),
    "bootstrap": Call(of_fit(draws=200), lambda b: _of_z(b.se), 1, "ordered"),
    "box_cox": Call(of_fit(), attrgetter("power"), tolerance=1e-5),
    "box_tidwell": Call(of_x(), attrgetter("powers"), tolerance=1e-5),
    "breusch_pagan": p_value(),
    "brown_forsythe": p_value(),
    "collinearity": Call(of_fit(centred=True), attrgetter("eigenvalues")),
    "compare": p_value(lambda f, c: f(c.smaller(), c.fit)),
    "confidence_ellipse": Call(
        lambda f, c: f(c.fit, [c.x, c.z], **c.options), lambda t: np.ptp(t["z"]), 1
    ),
    "confint": Call(of_fit(), _of_z, 1),
    "correlation": p_value(
        lambda f, c: f(c.data[c.x], c.data[c.y], **c.options), "raw unweighted pair"
    ),
    "criteria": Call(of_fit(), itemgetter(["adj_r2", "pred_r2"])),
    "cross_validate": Call(
        lambda f, c: f(c.fit, **{"folds": c.blocks} | c.options), attrgetter("mse"), 2
    ),
    "curvature_test": p_value(),
    "dfbetas": Call(of_fit(), itemgetter("z")),
    "diagnose": Call(
        of_fit(), lambda d: [each.chapter for each in d.findings], 0, "ordered"
    ),
    "durbin_watson": p_value(traits="ordered"),
    "explain": Call(
        lambda f, c: f(lt.t_test(c.fit, c.z)),
        _worked_t,
    ),
    "extrapolation": Call(of_new(), itemgetter("leverage"), 0, "new"),
    "feasible_wls": Call(of_fit(), attrgetter("residuals"), 1, "unweighted"),
    "gamma_lasso": estimator("penalised", penalty=0.3, gamma=1),
    "gls": Call(_gls, attrgetter("residuals"), 1, "raw unweighted"),
    "group_influence": Call(_one_row, attrgetter("cooks_d")),
    "group_lasso": estimator("penalised", 1e-4, penalty=0.3),
    "influence": Call(of_fit(), lambda t: t.drop(columns="deleted")),
    "lack_of_fit": p_value(),
    "lad": estimator(),
    "lars": path(),
    "lasso": estimator("penalised", folds=True),
    "lasso_path": path(),
    "linear_hypothesis": p_value(lambda f, c: f(c.fit, {c.x: 1}, **c.options)),
    "lineup": Call(of_fit(panels=4, seed=1), attrgetter("residuals"), 1, "ordered"),
    "lm": estimator(),
    "lm_chunks": Call(_chunks, attrgetter("sigma"), 1, "raw"),
    "lms": estimator("ordered", draws=30),
    "local_influence": Call(of_fit(), attrgetter("row_curvature")),
    "lowess": Call(
        lambda f, c: f(c.data[c.x], c.data[c.y], **c.options),
        attrgetter("residuals"),
        1,
        "raw unweighted pair",
    ),
    "lp": estimator(),
    "mixed": estimator("unweighted", 1e-5, group="block"),
    "normality": p_value(),
    "outlier_test": p_value(),
    "partial_correlation": Call(of_fit(), _of_z),
    "partial_residuals": Call(of_x(), itemgetter("partial"), 1),
    "pcr": estimator("penalised", folds=True),
    "power": Call(lambda f, c: f(c.fit, {c.x: 1}, c.fit.se[c.x], **c.options), float),
    "predict": Call(of_new(interval="confidence"), _width, 1, "new"),
    "qq_envelope": Call(of_fit(draws=99), lambda t: t, 0, "ordered"),
    "ridge": estimator("penalised", 1e-5),
    "ridge_path": path(penalties=[1, 0.3, 0.1]),
    "robust": estimator(),
    "runs_test": p_value(traits="ordered"),
    "scad": estimator("penalised", penalty=0.3),
    "sigma_interval": Call(of_fit(), lambda t: t.iloc[0], 1),
    "ssvs": estimator("penalised", draws=20, chains=2),
    "step": Call(of_fit(), attrgetter("residuals"), 1),
    "summary": Call(of_fit(), lambda s: s.coefficients["t"][["x", "z"]]),
    "t_test": p_value(of_x()),
    "tree": estimator(folds=True, min_leaf=5),
    "validate": Call(_validate, attrgetter("mspr"), 2, "new"),
    "vif": Call(of_fit(), itemgetter(["x", "z"])),
    "white_test": p_value(),
    "plots.acf": plot(of_fit(), "ordered"),
    "plots.added_variable": plot(of_x()),
    "plots.box_cox": plot(of_result("box_cox")),
    "plots.bubble": plot(of_fit()),
    "plots.coefficient_path": plot(of_result("ridge_path"), "penalised"),
    "plots.cp": plot(of_result("best_subsets")),
    "plots.diagnostics": plot(of_fit()),
    "plots.fit": plot(of_x()),
    "plots.inclusion": plot(of_result("ssvs"), "penalised"),
    "plots.lag": plot(of_fit(), "ordered"),
    "plots.lineup": plot(of_fit(panels=2, seed=1), "ordered"),
    "plots.pairs": plot(lambda f, c: f(c.data[[c.x, c.y]]), "raw unweighted pair"),
    "plots.partial_residual": plot(of_x(labels=2)),
    "plots.pruning_curve": plot(of_result("tree")),
    "plots.qq": plot(of_fit(draws=99), "ordered"),
    "plots.residuals_vs": plot(of_x()),
    "plots.residuals_vs_fitted": plot(of_fit()),
    "plots.residuals_vs_leverage": plot(of_fit()),
    "plots.response_curve": plot(of_result("ace"), "unweighted"),
    "plots.scale_location": plot(of_fit()),
    "plots.term_curve": plot(lambda f, c: f(result("additive", c), c.x)),
    "plots.tree_diagram": plot(of_result("tree")),
    "plots.tuning_curve": plot(of_result("ridge"), "penalised"),
}


PLOTS = [name for name in CALLS if name.startswith("plots.")]


def function(name):
    return attrgetter(name)(lt)


def parameters(name):
    """Without an argument's older name, which tests/released tries."""
    return inspect.signature(inspect.unwrap(function(name))).parameters


def result(name, case):
    run = partial(CALLS[name].run, function(name), case)
    return run() if name in PLOTS else case.once(name, run)


def outcome(name, case):
    """The result, and the text of its warnings. Any other warning is an error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", lt.RegressionWarning)
        try:
            found = result(name, case)
        finally:
            plt.close("all")
    return found, " ".join(str(each.message) for each in caught)


@cache
def clean(name):
    """The outcome on the study as it stands."""
    return outcome(name, CLEAN)


def names(*, having="", without="", but=()):
    """The functions that have all the traits `having`, and none of `without`."""
    return [
        name
        for name, call in CALLS.items()
        if all(map(call.has, having.split()))
        and not any(map(call.has, without.split()))
        and name not in but
    ]
