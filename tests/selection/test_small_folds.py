"""The closed form for small folds gives what refitting without each fold does."""

import warnings

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._calls.selection import cross_validate as module

N = 120
RNG = np.random.default_rng(0)
X, E = RNG.normal(size=(2, N))
DATA = pd.DataFrame({"x": X, "y": X + E, "w": RNG.uniform(0.1, 10, N)})
DATA["g"] = ["alone", "pair", "pair", *RNG.choice(["a", "b"], N - 3)]
DATA["far"], DATA["wild"] = np.append(1e9, X[1:]), np.append(1e14, E[1:])
FOLDS = {
    "count": N,
    "labels": [f"row {i}" for i in RNG.permutation(N)],
    "pairs": (np.arange(N) + 1) // 2,
    "uneven": np.minimum(np.arange(N), 60),
}


@pytest.mark.parametrize("folds", FOLDS)
@pytest.mark.parametrize("weights", [None, "w"])
@pytest.mark.parametrize(
    "formula",
    ["y ~ x", "y ~ 0 + x", "y ~ x + I(2*x)", "y ~ x + g", "y ~ far", "wild ~ x"],
)
def test_it_equals_the_refits(formula, weights, folds):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        fit = lt.lm(formula, DATA, weights)
        found = lt.cross_validate(fit, FOLDS[folds])
    A, y = fit.X.to_numpy()[:, fit.coef.notna()], fit.y.to_numpy()
    root = np.sqrt(DATA["w"].to_numpy()) if weights else np.ones(N)
    expected = np.full(N, np.nan)
    for fold in found.folds.unique():
        out = (found.folds == fold).to_numpy()
        size = abs(A[~out]).max(axis=0) + 1e-300
        b, _, rank, _ = np.linalg.lstsq(
            (root[:, None] * A)[~out] / size, (root * y)[~out], rcond=None
        )
        lost = DATA["g"].isin(set(DATA["g"]) - set(DATA["g"][~out])) & (rank < len(b))
        expected[out] = np.where(lost[out], np.nan, A[out] @ (b / size))
    np.testing.assert_allclose(found.predictions, expected, rtol=1e-7)
    assert found.n == np.isfinite(expected).sum()


def test_only_a_row_of_leverage_one_is_refitted(monkeypatch):
    refitted, refit = [], module._least_squares

    def watched(train, test):
        refitted.extend(test.index)
        return refit(train, test)

    monkeypatch.setattr(module, "_least_squares", watched)
    with pytest.warns(lt.RegressionWarning, match="leaves out 1 row"):
        lt.cross_validate(lt.lm("y ~ x + g", DATA), N)
    assert refitted == [0]
