"""The data on which advice is tried, and what a call says about them."""

import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.computation import gram_schmidt, pivoting, svd
from linreg_teach.estimation.line import centred_sums

_N = 36
_rng = np.random.default_rng(3)
D = pd.DataFrame({name: _rng.uniform(1, 9, _N) for name in ("x", "z", "w")})
D["g"] = np.tile(["a", "b", "low"], _N // 3)
D["y"] = 5 + 2 * D.x + D.z + _rng.normal(size=_N) * (1 + D.x / 4)
FIT = lt.lm("y ~ x + z", D)

# A case is the text of a call, which may use these and any of the package's names.
_KNOWN = {name: getattr(lt, name) for name in lt.__all__} | {
    "lt": lt,
    "np": np,
    "pd": pd,
    "plt": plt,
    "plots": lt.plots,
    "gram_schmidt": gram_schmidt,
    "pivoting": pivoting,
    "svd": svd,
    "centred_sums": centred_sums,
    "d": D,
    "X": D[["x", "z"]],
    "new": D[:5],
    "f": "y ~ x + z",
    "fit": FIT,
    "line": lt.lm("y ~ x", D),
    "weighted": lt.lm("log(y) ~ x", D, "w"),
    "factored": lt.lm("y ~ x + g", D),
    "gap": D.assign(x=D.x.mask(D.index == 2)),
    "twice": D.set_axis(D.index // 2),  # each label is shared by two rows
    "moved": D.set_axis(D.index + 100),
    "mixed_up": D.sample(frac=1, random_state=0),
    "lone": D.assign(g=D.g.mask(D.index == 0, "c")),  # a level with one row
    "spaced": D.rename(columns={"x": "my x"}),
    "V": np.eye(_N) + 0.5 * np.equal.outer(*[D.g.to_numpy()] * 2),
}


def value(call):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        return eval(call, dict(_KNOWN))


def said(call):
    """The warnings of a call, and what it prints."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", lt.RegressionWarning)
        try:
            printed = repr(eval(call, dict(_KNOWN)))
        finally:
            plt.close("all")
    return " ".join(" ".join([*(str(w.message) for w in caught), printed]).split())


def follow(call, advice, *mended):
    """The call gives the advice, and each way of following it succeeds without it."""
    try:
        message = said(call)
    except lt.RegressionError as error:
        message = str(error)
    assert advice in message, message
    for each in mended:
        assert advice not in said(each), each


def each_of(table):
    """A paragraph is a case: a call, then the advice, then the calls that follow it."""
    cases = [paragraph.splitlines() for paragraph in table.strip().split("\n\n")]
    return pytest.mark.parametrize("case", cases, ids=[case[0] for case in cases])
