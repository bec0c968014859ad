"""What each lab's script is given: its chapter's data, and quantiles."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

import linreg_teach as lt
from linreg_teach.inference.coefficients import t_multiplier
from linreg_teach.remedies.m_estimation import BISQUARE, HUBER


def _cars() -> dict[Any, Any]:
    return lt.load("cars").to_dict("list")


def _projection() -> dict[str, Any]:
    """The three rows that Chapter 2 makes up, since only three can be drawn."""
    return {"x": [0, 1, 2], "y": [3, 1, 5]}


def _coverage() -> dict[str, Any]:
    fit = lt.lm("log(y) ~ z2 + z4 + z5", lt.load("battery"))
    levels = range(50, 100)
    return {
        "predictors": fit.X.to_numpy().T[1:].tolist(),
        "means": fit.fitted.tolist(),
        "slope": fit.coef["z2"],
        "multipliers": {
            "t": {level: t_multiplier(level / 100, fit.df_resid) for level in levels},
            "normal": {level: stats.norm.ppf(0.5 + level / 200) for level in levels},
        },
    }


def _assumptions() -> dict[str, Any]:
    return {"multipliers": {n: t_multiplier(0.95, n - 2) for n in (15, 60, 240)}}


def _collinearity() -> dict[str, Any]:
    n = 20
    return {"n": n, "t": t_multiplier(0.95, n - 3), "f": stats.f.ppf(0.95, 2, n - 3)}


def _shrinkage() -> dict[str, Any]:
    patients = lt.load("diabetes")
    X, y = patients[["bmi", "s3", "s4", "s5"]], patients["target"]
    Z = (X - X.mean()) / X.std(ddof=0)
    return {"Z": Z.round(10).to_dict("list"), "y": np.round(y - y.mean(), 10).tolist()}


def _box_cox() -> dict[Any, Any]:
    return {**lt.load("trees").to_dict("list"), "drop": stats.chi2.ppf(0.95, 1) / 2}


def _robust() -> dict[str, Any]:
    return {"huber": HUBER, "bisquare": BISQUARE}


LAB_DATA: dict[str, Callable[[], dict[Any, Any]]] = {
    "squares": _cars,
    "projection": _projection,
    "coverage": _coverage,
    "shrinkage": _shrinkage,
    "influence": dict,  # it simulates all that it needs
    "collinearity": _collinearity,
    "box-cox": _box_cox,
    "assumptions": _assumptions,
    "flexibility": dict,
    "robust": _robust,
    "bootstrap": _cars,
}
