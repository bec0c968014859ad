"""Linear regression, written to be read: the code of the book that derives it.

These arguments mean the same wherever they appear, unless a function says otherwise.

- `formula`, `data`: a model such as "dist ~ speed", and the table that has those
  columns: from pandas, polars or Arrow, a dict of columns, or a list of dicts. Chapter
  4 teaches the language. Where `data` has the default None, you may give the predictors
  X and the response y in their places, as arrays or tables.
- `intercept`: whether to add a column of ones to X. A formula says so itself, with
  `0 +`.
- `weights`: a number for each row, proportional to one over its variance: an array, a
  Series matched by its labels, or the name of a column.
- `fit`: a result of `lm`. Nothing that you pass it to changes it.
- `new`: the rows to predict: a table with the columns that the formula uses, before any
  transformation. If it uses only one, a number or a list will do. Left out, it is the
  rows that were fitted.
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

from linreg_teach._calls.diagnostics._findings import Finding as _Finding
from linreg_teach._calls.diagnostics.added_variable import added_variable
from linreg_teach._calls.diagnostics.autocorrelations import (
    Autocorrelations,
    autocorrelations,
)
from linreg_teach._calls.diagnostics.breusch_pagan import breusch_pagan
from linreg_teach._calls.diagnostics.brown_forsythe import brown_forsythe
from linreg_teach._calls.diagnostics.collinearity import Collinearity, collinearity
from linreg_teach._calls.diagnostics.curvature_test import curvature_test
from linreg_teach._calls.diagnostics.dfbetas import dfbetas
from linreg_teach._calls.diagnostics.diagnose import Diagnosis as _Diagnosis
from linreg_teach._calls.diagnostics.diagnose import diagnose
from linreg_teach._calls.diagnostics.durbin_watson import durbin_watson
from linreg_teach._calls.diagnostics.group_influence import (
    GroupInfluence,
    group_influence,
)
from linreg_teach._calls.diagnostics.influence import influence
from linreg_teach._calls.diagnostics.lack_of_fit import lack_of_fit
from linreg_teach._calls.diagnostics.lineup import Lineup, lineup
from linreg_teach._calls.diagnostics.local_influence import (
    LocalInfluence,
    local_influence,
)
from linreg_teach._calls.diagnostics.normality import normality
from linreg_teach._calls.diagnostics.outlier_test import outlier_test
from linreg_teach._calls.diagnostics.partial_residuals import partial_residuals
from linreg_teach._calls.diagnostics.qq_envelope import qq_envelope
from linreg_teach._calls.diagnostics.runs_test import runs_test
from linreg_teach._calls.diagnostics.vif import vif
from linreg_teach._calls.diagnostics.white_test import white_test
from linreg_teach._calls.estimation.lm import lm
from linreg_teach._calls.estimation.lm_chunks import lm_chunks
from linreg_teach._calls.inference.anova import anova
from linreg_teach._calls.inference.compare import compare
from linreg_teach._calls.inference.confidence_ellipse import confidence_ellipse
from linreg_teach._calls.inference.confint import confint
from linreg_teach._calls.inference.correlation import correlation
from linreg_teach._calls.inference.extrapolation import extrapolation
from linreg_teach._calls.inference.line_from_sums import line_from_sums
from linreg_teach._calls.inference.linear_hypothesis import linear_hypothesis
from linreg_teach._calls.inference.partial_correlation import partial_correlation
from linreg_teach._calls.inference.power import power
from linreg_teach._calls.inference.predict import predict
from linreg_teach._calls.inference.sigma_interval import sigma_interval
from linreg_teach._calls.inference.summary import Summary, summary
from linreg_teach._calls.inference.t_test import t_test
from linreg_teach._calls.remedies._ace_and_avas import TransformedAdditive
from linreg_teach._calls.remedies._additive_result import Additive
from linreg_teach._calls.remedies.ace import ace
from linreg_teach._calls.remedies.additive import additive
from linreg_teach._calls.remedies.ar1 import ar1
from linreg_teach._calls.remedies.avas import avas
from linreg_teach._calls.remedies.back_transform import back_transform
from linreg_teach._calls.remedies.bootstrap import Bootstrap, bootstrap
from linreg_teach._calls.remedies.box_cox import BoxCox, box_cox
from linreg_teach._calls.remedies.box_tidwell import BoxTidwell, box_tidwell
from linreg_teach._calls.remedies.feasible_wls import feasible_wls
from linreg_teach._calls.remedies.gls import gls
from linreg_teach._calls.remedies.lad import lad
from linreg_teach._calls.remedies.lms import lms
from linreg_teach._calls.remedies.lowess import Lowess, lowess
from linreg_teach._calls.remedies.lp import lp
from linreg_teach._calls.remedies.mixed import Mixed, mixed
from linreg_teach._calls.remedies.pcr import pcr
from linreg_teach._calls.remedies.ridge import ridge
from linreg_teach._calls.remedies.ridge_path import ridge_path
from linreg_teach._calls.remedies.robust import robust
from linreg_teach._calls.remedies.tree import Tree, tree
from linreg_teach._calls.selection.best_subsets import best_subsets
from linreg_teach._calls.selection.boost import boost
from linreg_teach._calls.selection.criteria import criteria
from linreg_teach._calls.selection.cross_validate import CrossValidation, cross_validate
from linreg_teach._calls.selection.gamma_lasso import gamma_lasso
from linreg_teach._calls.selection.group_lasso import group_lasso
from linreg_teach._calls.selection.lars import lars
from linreg_teach._calls.selection.lasso import lasso
from linreg_teach._calls.selection.lasso_path import lasso_path
from linreg_teach._calls.selection.scad import scad
from linreg_teach._calls.selection.ssvs import ssvs
from linreg_teach._calls.selection.step import Search, step
from linreg_teach._calls.selection.validate import Validation, validate
from linreg_teach._errors import RegressionError, RegressionWarning
from linreg_teach._guesses import call_advice as _call_advice
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._released import offer_in_parts as _offer_in_parts
from linreg_teach.course import Exercise, exercise, exercises, explain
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

_offer_in_parts([*map(globals().get, __all__), _Diagnosis, _Finding])


def __getattr__(name: str) -> ModuleType:
    # matplotlib is slow to import, so it waits until a plot is asked for.
    if name == "plots":
        return importlib.import_module("linreg_teach.plots")
    advice = "" if name[:1] == "_" else f" {_call_advice(name, [*__all__, 'plots'])}"
    raise AttributeError(f"module 'linreg_teach' has no attribute {name!r}.{advice}")
