"""Linear regression, written to be read: the code of the book that derives it.

These arguments mean the same wherever they appear, unless a function says otherwise.

- `formula`, `data`: a model such as "dist ~ speed", and the table that has those
  columns. Chapter 4 teaches the language. Where `data` has the default None, you may
  give the predictors X and the response y in their places, as arrays or tables.
- `intercept`: whether to add a column of ones to X. A formula says so itself, with
  `0 +`.
- `weights`: a number for each row, proportional to one over its variance: an array, a
  Series matched by its labels, or the name of a column.
- `fit`: a result of `lm`. Nothing that you pass it to changes it.
- `new`: the rows to predict: a table with the columns that the formula uses, before any
  transformation.
- `folds`: for cross-validation, how many folds to deal at random, or a label for each
  row used that names its fold.
- `cov`: "classical" gives the usual standard errors. "HC0" to "HC3" give sandwich ones,
  which allow unequal variances (Chapter 19). "HC3" is the safest in a small sample.
- `level`: the coverage of an interval, as a proportion.
- `alternative`: where the truth lies if the null hypothesis is false: "greater" than
  its value, "less", or "two-sided" for either.
- `seed`: a whole number that fixes the random draws, so that the same call gives the
  same answer. None gives other draws each time.
- `ax`: the matplotlib Axes on which a plot draws. With None it makes a new figure.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from linreg_teach._errors import RegressionError, RegressionWarning
from linreg_teach.course import Exercise, exercise, exercises, explain
from linreg_teach.diagnostics import (
    Autocorrelations,
    Collinearity,
    GroupInfluence,
    Lineup,
    LocalInfluence,
    added_variable,
    autocorrelations,
    breusch_pagan,
    brown_forsythe,
    collinearity,
    curvature_test,
    dfbetas,
    diagnose,
    durbin_watson,
    group_influence,
    influence,
    lack_of_fit,
    lineup,
    local_influence,
    normality,
    outlier_test,
    partial_residuals,
    qq_envelope,
    runs_test,
    vif,
    white_test,
)
from linreg_teach.estimation import Estimate, Fit, lm, lm_chunks
from linreg_teach.inference import (
    HypothesisTest,
    Summary,
    anova,
    compare,
    confidence_ellipse,
    confint,
    correlation,
    extrapolation,
    line_from_sums,
    linear_hypothesis,
    partial_correlation,
    power,
    predict,
    sigma_interval,
    summary,
    t_test,
)
from linreg_teach.remedies import (
    Additive,
    Bootstrap,
    BoxCox,
    BoxTidwell,
    Lowess,
    Mixed,
    TransformedAdditive,
    Tree,
    ace,
    additive,
    ar1,
    avas,
    back_transform,
    bootstrap,
    box_cox,
    box_tidwell,
    feasible_wls,
    gls,
    lad,
    lms,
    lowess,
    lp,
    mixed,
    pcr,
    ridge,
    ridge_path,
    robust,
    tree,
)
from linreg_teach.selection import (
    CrossValidation,
    Search,
    Validation,
    best_subsets,
    boost,
    criteria,
    cross_validate,
    gamma_lasso,
    group_lasso,
    lars,
    lasso,
    lasso_path,
    scad,
    ssvs,
    step,
    validate,
)
from linreg_teach.tables import data_path, datasets, load, read_table

if TYPE_CHECKING:
    from linreg_teach import plots as plots

__all__ = [
    "Additive",
    "Autocorrelations",
    "Bootstrap",
    "BoxCox",
    "BoxTidwell",
    "Collinearity",
    "CrossValidation",
    "Estimate",
    "Exercise",
    "Fit",
    "GroupInfluence",
    "HypothesisTest",
    "Lineup",
    "LocalInfluence",
    "Lowess",
    "Mixed",
    "RegressionError",
    "RegressionWarning",
    "Search",
    "Summary",
    "TransformedAdditive",
    "Tree",
    "Validation",
    "ace",
    "added_variable",
    "additive",
    "anova",
    "ar1",
    "autocorrelations",
    "avas",
    "back_transform",
    "best_subsets",
    "boost",
    "bootstrap",
    "box_cox",
    "box_tidwell",
    "breusch_pagan",
    "brown_forsythe",
    "collinearity",
    "compare",
    "confidence_ellipse",
    "confint",
    "correlation",
    "criteria",
    "cross_validate",
    "curvature_test",
    "data_path",
    "datasets",
    "dfbetas",
    "diagnose",
    "durbin_watson",
    "exercise",
    "exercises",
    "explain",
    "extrapolation",
    "feasible_wls",
    "gamma_lasso",
    "gls",
    "group_influence",
    "group_lasso",
    "influence",
    "lack_of_fit",
    "lad",
    "lars",
    "lasso",
    "lasso_path",
    "line_from_sums",
    "linear_hypothesis",
    "lineup",
    "lm",
    "lm_chunks",
    "lms",
    "load",
    "local_influence",
    "lowess",
    "lp",
    "mixed",
    "normality",
    "outlier_test",
    "partial_correlation",
    "partial_residuals",
    "pcr",
    "power",
    "predict",
    "qq_envelope",
    "read_table",
    "ridge",
    "ridge_path",
    "robust",
    "runs_test",
    "scad",
    "sigma_interval",
    "ssvs",
    "step",
    "summary",
    "t_test",
    "tree",
    "validate",
    "vif",
    "white_test",
]


def __getattr__(name: str) -> ModuleType:
    # matplotlib is slow to import, so it waits until a plot is asked for.
    if name == "plots":
        return importlib.import_module("linreg_teach.plots")
    raise AttributeError(f"module 'linreg_teach' has no attribute {name!r}")
