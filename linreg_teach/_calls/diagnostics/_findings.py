"""The checks that `diagnose` makes. Each gives a finding, or None if all is well.

A test alone is not enough for a finding, since with many rows it rejects for faults
that do no harm. The fault must also be large.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    require_testable,
)
from linreg_teach._calls.diagnostics._unit_columns import unit_columns
from linreg_teach._calls.diagnostics.breusch_pagan import breusch_pagan
from linreg_teach._calls.diagnostics.normality import normality
from linreg_teach._display import number, p_value
from linreg_teach._errors import counted, listing
from linreg_teach._model.access import (
    column_names,
    design_of,
    whitened,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import orthonormal_basis, scaled_residuals
from linreg_teach._types import Mask, Vector
from linreg_teach.diagnostics.inflation import log_generalised_inflation

LEVEL = 0.02  # of each of five tests, so that about one sound model in ten is doubted
SHARE = 0.01  # of the variation that a pattern must account for
_SKEWNESS, _KURTOSIS = 0.5, 1.0
_COOKS_D = 0.5
_VIF = 10


@dataclass(frozen=True)
class Finding:
    """One thing that `diagnose` found wrong.

    - `.kind`: "binary response", "outliers", "influence", "curvature",
      "unequal variances", "correlated errors", "non-normal errors" or "collinearity".
    - `.message`: what is wrong, in plain words.
    - `.evidence`: the numbers that show it, as text.
    - `.remedy`: what to do about it.
    - `.chapter`: the number of the chapter to read.
    - `.rows`, `.terms`: the labels of the rows and the names of the terms to blame, if
      any are.
    """

    kind: str
    message: str
    evidence: str
    remedy: str
    chapter: int
    rows: tuple[object, ...] = ()
    terms: tuple[str, ...] = ()


def outlying(fit: Fit, influence: pd.DataFrame) -> Mask:
    """The rows that fail the Bonferroni test."""
    if fit.df_resid < 2:
        return np.zeros(fit.n, dtype=bool)
    limit = stats.t.isf(LEVEL / (2 * fit.n), fit.df_resid - 1)
    return abs(influence["rstudent"].to_numpy()) > limit


def outliers(influence: pd.DataFrame, flagged: Mask) -> Finding | None:
    if not flagged.any():
        return None
    worst = influence[flagged].sort_values("rstudent", key=abs, ascending=False)
    return Finding(
        "outliers",
        f"The model misses {_rows(worst.index)} by too much for chance.",
        f"The most extreme R-student is {worst['rstudent'].iloc[0]:.1f}, and that "
        f"row's Cook's D is {worst['cooks_d'].iloc[0]:.2f}.",
        "Check the record for a mistake. If there is none, report the fit with and "
        "without, or use a robust fit (Chapter 22).",
        16,
        rows=tuple(worst.index),
    )


def influential(fit: Fit, influence: pd.DataFrame, flagged: Mask) -> Finding | None:
    alone = influence.index[influence["leverage"].to_numpy() == 1]  # D is NaN
    heavy = (influence["cooks_d"].to_numpy() > _COOKS_D) & ~flagged
    if alone.empty and not heavy.any():
        return None
    worst = influence[heavy].sort_values("cooks_d", ascending=False)
    evidence, remedy = [], ["Check the record."]
    if len(alone):
        evidence.append(
            f"The leverage is 1 in {_rows(alone)}. Such a row settles part of the "
            "fit alone, and no other row can check it."
        )
        remedy.append("Get more rows of that kind, or fit a smaller model.")
    if len(worst):
        evidence.append(
            f"The largest Cook's D is {worst['cooks_d'].iloc[0]:.2f}, and that row's "
            f"leverage is {worst['leverage'].iloc[0]:.2f}."
        )
        # group_influence refuses a fit with correlated errors.
        how = "Refit" if whitening_of(fit) else "Use group_influence"
        remedy.append(
            f"{how} to see whether your conclusion survives without "
            f"{'the row' if len(worst) == 1 else 'these rows'}."
        )
    rows = alone.append(worst.index)
    return Finding(
        "influence",
        f"The coefficients depend heavily on {_rows(rows)}.",
        " ".join(evidence),
        " ".join(remedy),
        16,
        rows=tuple(rows),
    )


def curvature(fit: Fit) -> Finding | None:
    require_testable(fit, "The check of curvature", whitened=True)
    Q, e = orthonormal_basis(fit), scaled_residuals(fit)
    shares: dict[str, float] = {}
    for name, values in _might_bend(fit):
        unit = np.ptp(values) or 1  # fourth powers must neither overflow nor vanish
        square = whitened(fit, ((values - values.mean()) / unit) ** 2)
        u = square - Q @ (Q.T @ square)
        if np.linalg.norm(u) > NEGLIGIBLE * np.linalg.norm(square):
            shares[name] = min(1.0, float((u @ e) ** 2 / (u @ u)) / fit.sse)
    if not shares:
        return None
    name = max(shares, key=shares.__getitem__)
    # A squared partial correlation has this beta distribution: it is the t test.
    p = min(1, len(shares) * stats.beta.sf(shares[name], 0.5, (fit.df_resid - 1) / 2))
    if p >= LEVEL or shares[name] < SHARE:
        return None
    return Finding(
        "curvature",
        f"The response bends against {name or 'the fitted values'}.",
        f"Adding the square would remove {shares[name]:.0%} of SSE (p {p_value(p)}).",
        "Transform the response or a predictor, or add a square, a spline or an "
        "interaction (Chapter 4).",
        18,
        terms=(name,) if name else (),
    )


def _might_bend(fit: Fit) -> Iterator[tuple[str, Vector]]:
    """The terms that are one column, and then the fitted values with no name."""
    for term, columns in fit.terms.items():
        if len(columns) == 1 and columns[0] not in fit.aliased:
            yield term, design_of(fit).X[:, column_names(fit).get_loc(columns[0])]
    if fit.rank - fit.has_intercept > 1 and fit.ssr > NEGLIGIBLE**2 * fit.sse:
        yield "", fit.fitted.to_numpy()


def unequal_variances(fit: Fit) -> Finding | None:
    slopes = fit.rank - fit.has_intercept
    if not slopes:
        return None
    tests = {"the fitted values": breusch_pagan(fit, True, predictors="fitted")}
    if slopes > 1 and fit.df_resid > 2:
        tests["the predictors"] = breusch_pagan(fit, True)
    what, test = min(tests.items(), key=lambda item: item[1].p_value)
    p = min(1, len(tests) * test.p_value)
    if p >= LEVEL or test.statistic / fit.n < SHARE:
        return None
    return Finding(
        "unequal variances",
        f"The spread of the errors changes with {what}, so the standard errors and "
        "prediction intervals are unreliable.",
        f"The studentized Breusch-Pagan test gives χ² = {number(test.statistic, 3)} "
        f"on {test.df} df (p {p_value(p)}).",
        "Transform the response (Chapter 18), weight the rows, or use sandwich "
        "standard errors.",
        19,
    )


def non_normal_errors(fit: Fit) -> Finding | None:
    test = normality(fit)
    if test.p_value >= LEVEL:
        return None
    e = scaled_residuals(fit) / fit.sigma
    skewness, kurtosis = stats.skew(e), stats.kurtosis(e)
    remedy = (
        "Transform the response, or use a robust fit (Chapter 22) or the bootstrap "
        "(Chapter 24)."
    )
    if abs(skewness) >= _SKEWNESS:
        shape = f"are skewed to the {'right' if skewness > 0 else 'left'}"
    elif kurtosis >= _KURTOSIS:
        shape = "have heavier tails than normal"
    elif kurtosis <= -_KURTOSIS:
        shape = "have lighter tails than normal"
        remedy = "Look for two groups that the model omits, or a bounded response."
    else:
        return None
    return Finding(
        "non-normal errors",
        f"The errors {shape}. That harms prediction intervals, and with few rows "
        "the tests too.",
        f"Skewness is {skewness:z.1f} and excess kurtosis {kurtosis:z.1f} "
        f"({test.name}, p {p_value(test.p_value)}).",
        remedy,
        18,
    )


def collinear_terms(fit: Fit) -> Finding | None:
    if fit.aliased:
        return Finding(
            "collinearity",
            f"The other columns exactly reproduce {listing(fit.aliased, 5)}, so the "
            "data cannot separate their effects.",
            f"X has {counted(len(column_names(fit)), 'column')} but rank {fit.rank}.",
            "Take out a term that repeats others, or ask only about estimable "
            "combinations.",
            4,
            terms=tuple(
                term for term, own in fit.terms.items() if set(own) & set(fit.aliased)
            ),
        )
    if not fit.has_intercept or fit.rank < 3:
        return None
    factors, leading = _inflation_beyond_powers(fit)
    high = [term for term in factors if factors[term] > _VIF]
    if not high:
        return None
    high.sort(key=lambda term: -factors[term])
    worst = high[0]
    measure = "VIF" if len(fit.terms[worst]) == 1 else "squared adjusted VIF"
    aside = ", with powers and interactions left out" if worst in leading else ""
    return Finding(
        "collinearity",
        f"The other terms nearly reproduce {'each of ' * (len(high) > 1)}"
        f"{listing(high, 5)}, so the separate coefficients are poorly determined.",
        f"The {measure} of {worst} is {factors[worst]:.0f}{aside}.",
        "Test or combine such terms together, or use ridge regression (Chapter 21). "
        "Predictions for rows like these are not harmed.",
        17,
        terms=tuple(high),
    )


def _inflation_beyond_powers(fit: Fit) -> tuple[dict[str, float], list[str]]:
    """Each term's VIF, and the terms that were judged without their relatives.

    x is bound to resemble x² and x:z, and centring would remove that for nothing. So
    of the terms that share a variable only the first is judged, without the rest.
    """
    uses = [
        {name for variable in term for name in variable.columns}
        for term in design_of(fit).recipe.formula.terms
    ]
    firsts, leading = [], []
    for i, term in enumerate(fit.terms):
        if not any(uses[i] & earlier for earlier in uses[:i]):
            firsts.append(term)
            if any(uses[i] & later for later in uses[i + 1 :]):
                leading.append(term)
    in_full = _inflation_among(fit, list(fit.terms))
    apart = _inflation_among(fit, firsts) if leading else {}
    return {t: (apart if t in leading else in_full)[t] for t in firsts}, leading


def _inflation_among(fit: Fit, terms: list[str]) -> dict[str, float]:
    """GVIF^(1/q) for each of these terms, if the model had no others."""
    Z, names = unit_columns(fit, centred=True)
    places = names.get_indexer(pd.Index([c for t in terms for c in fit.terms[t]]))
    sizes = [len(fit.terms[term]) for term in terms]
    own = np.split(np.arange(len(places)), np.cumsum(sizes)[:-1])
    logs = log_generalised_inflation(Z[:, places], own)
    return dict(zip(terms, np.exp(logs / sizes), strict=True))


def _rows(labels: pd.Index) -> str:
    if len(labels) == 1:
        return f"row {labels[0]}"
    return f"{counted(len(labels), 'row')} ({listing(labels, 5)})"
