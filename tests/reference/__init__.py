"""R's values, and the same models fitted by this package."""

import json
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import linreg_teach as lt


@cache
def values(topic):
    return json.loads(
        (Path(__file__).parent / "values" / f"{topic}.json").read_text("utf-8")
    )


MODELS = values("models")["models"]


def table(name):
    if name == "simulated":
        return pd.DataFrame(values("models")["simulated"])
    return lt.load(name)


def quiet_lm(*arguments, **options):
    """For a model that is meant to have dropped rows or aliased columns."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        return lt.lm(*arguments, **options)


@cache
def fit_model(name):
    spec = MODELS[name]
    data = table(spec["data"])
    weights = spec["weights"] and data.eval(spec["weights"])
    return quiet_lm(spec["formula"], data, weights)


def assert_agrees(ours, theirs, rtol=1e-9):
    """Equal to nine digits, with NaN where R has NA.

    A value that is zero in theory is noise in both, so it may be off by a thousandth
    of the tolerance on the largest.
    """
    ours, theirs = np.asarray(ours, dtype=float), np.asarray(theirs, dtype=float)
    assert ours.shape == theirs.shape
    largest = np.abs(theirs[np.isfinite(theirs)]).max(initial=0)
    np.testing.assert_allclose(ours, theirs, rtol=rtol, atol=rtol * largest / 1000)
