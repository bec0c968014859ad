"""`back_transform` on many rows gives the average that defines it."""

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._calls.remedies import back_transform as module

RNG = np.random.default_rng(0)
X, W = RNG.uniform(1, 3, (2, 1100))
DATA = pd.DataFrame({"x": X, "w": W, "y": np.exp(X + RNG.uniform(-0.3, 0.3, 1100))})


def by_definition(fit, inverse, w=1.0):
    e = (fit.residuals * np.sqrt(w)).to_numpy()
    spreads = np.broadcast_to(1 / np.sqrt(w), len(e))
    return inverse(fit.fitted.to_numpy()[:, None] + np.outer(spreads, e)).mean(axis=1)


@pytest.mark.parametrize("weights", [None, "w"])
@pytest.mark.parametrize(
    ("response", "inverse"),
    [
        ("log(y)", np.exp),
        ("log2(y + 1)", lambda z: 2**z - 1),
        ("I(3 - 100 * log10(y / 7))", lambda z: 7 * 10 ** ((3 - z) / 100)),
        ("log(y + 1000000)", lambda z: np.exp(z) - 1e6),
        ("sqrt(y)", np.square),
        ("I(y^(-0.25))", lambda z: z**-4),
    ],
)
def test_a_smooth_inverse_needs_no_sum_by_row(response, inverse, weights, monkeypatch):
    monkeypatch.setattr(module, "smeared_mean", None)
    fit = lt.lm(f"{response} ~ x", DATA, weights)
    expected = by_definition(fit, inverse, W if weights else 1.0)
    # Taking a million from exp(z) leaves nine digits, by either route.
    tolerance = 1e-8 if "1000000" in response else 1e-12
    for given in None, inverse:
        found = lt.back_transform(fit, DATA, weights=weights, inverse=given)
        np.testing.assert_allclose(found["mean"], expected, rtol=tolerance)


@pytest.mark.parametrize("inverse", [np.floor, lambda z: np.maximum(z, 2)])
def test_a_rough_inverse_is_summed_in_full(inverse):
    fit = lt.lm("log(y) ~ x", DATA)
    found = lt.back_transform(fit, DATA, inverse=inverse)["mean"]
    np.testing.assert_allclose(found, by_definition(fit, inverse), rtol=1e-12)


def test_the_edge_of_a_power_is_still_reported():
    data = DATA.assign(y=(X - 1 + RNG.uniform(0, 1, len(X)) ** 4) ** 2)
    fit, new = lt.lm("sqrt(y) ~ x", data), data.assign(x=X.copy())
    new.loc[0, "x"], new.loc[1, "x"] = np.nan, 0.9
    with pytest.warns(lt.RegressionWarning, match="edge of its range"):
        found = lt.back_transform(fit, new)["mean"]
    expected = by_definition(fit, lambda z: np.maximum(z, 0) ** 2)
    np.testing.assert_allclose(found[2:], expected[2:], rtol=1e-9)
    assert np.isnan(found[0])


def test_a_confidence_interval_says_that_it_is_for_the_median():
    fit, note = lt.lm("log(y) ~ x", DATA), "interval is for the median"
    assert note in repr(lt.back_transform(fit, {"x": 2}, "confidence"))
    assert note not in repr(lt.back_transform(fit, {"x": 2}, "prediction"))
