"""`anova`: analysis of variance tables."""

import numpy as np
import pandas as pd
from scipy import stats

from linreg_teach._display import Table
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, listing, require_choice
from linreg_teach._model.access import (
    column_names,
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_estimates
from linreg_teach._model.working import AnovaWorking
from linreg_teach.inference.hypotheses import f_statistic

_Source = tuple[str, int, float]  # its name, degrees of freedom and sum of squares
_TITLES = {
    "sequential": "Sequential (type I) sums of squares: each term after those above it",
    "marginal": "Marginal (type II) sums of squares: each term after the others",
    "overall": "Analysis of variance, with all the terms together",
}


def anova(fit: Fit, kind: str = "sequential") -> pd.DataFrame:
    """An ANOVA table, with the residual row after the terms.

    - `kind`: "sequential" (type I) credits each term with what it adds to those before
      it. "marginal" (type II) credits it with what it adds to all the others, apart
      from interactions that contain it. "overall" pools the terms, and ends with a
      total.

    - [df]: degrees of freedom: how many coefficients the term adds, or n - p for the
      residual.
    - [ss]: the sum of squares: how far the term lowers SSE, or SSE itself for the
      residual.
    - [ms]: the mean square, ss/df. The residual's is s².
    - [f]: the term's mean square over the residual's.
    - [p_value]: the chance of so large an F if the term added nothing.

    Taught in Chapter 6. Mathematics: `Solution.reordered_effects` in
    computation/solve.py; `f_statistic` in inference/hypotheses.py.

    >>> from linreg_teach import lm, load
    >>> anova(lm("dist ~ speed", load("cars")), "overall")
    Analysis of variance, with all the terms together
    <BLANKLINE>
                df     ss       ms       f  p_value
    Regression   1  21185  21185.5  89.567  <0.0001
    Residual    48  11354    236.5
    Total       49  32539
    """
    if isinstance(getattr(kind, "fit", kind), Fit):
        raise RegressionError("To test one model against another, use compare.")
    require_estimates(fit, "anova", whitened=True)
    require_choice("kind of table", kind, list(_TITLES))
    if kind == "overall":
        sources = [("Regression", fit.rank - fit.has_intercept, fit.ssr)]
    elif kind == "sequential":
        sources = _added_in_turn(fit, list(fit.terms))
    else:
        with progress("Dropping each term"):
            sources = [
                _added_in_turn(fit, [*_others(fit, t), t])[-1] for t in fit.terms
            ]

    names, rows = [], []
    for name, df, ss in sources:
        if df:
            f = f_statistic(ss, df, fit.sse, fit.df_resid)
            names.append(name)
            rows.append((df, ss, ss / df, f, stats.f.sf(f, df, fit.df_resid)))
    names.append("Residual")
    rows.append((fit.df_resid, fit.sse, fit.sigma**2, np.nan, np.nan))
    if kind == "overall":
        names.append("Total")
        rows.append((fit.n - fit.has_intercept, fit.sst, np.nan, np.nan, np.nan))

    table = Table(rows, names, ["df", "ss", "ms", "f", "p_value"])
    table._title = _TITLES[kind]
    table._blank_gaps = True
    table._working = AnovaWorking(kind, fit.has_intercept, table.copy())
    if kind != "overall" and (empty := [name for name, df, _ in sources if not df]):
        table._notes = (f"No row for {listing(empty)}: other terms can reproduce it.",)
    return table


def _added_in_turn(fit: Fit, terms: list[str]) -> list[_Source]:
    columns = {
        term: column_names(fit).get_indexer(pd.Index(fit.terms[term])) for term in terms
    }
    order = [0] * fit.has_intercept + [int(j) for t in terms for j in columns[t]]
    kept, effects = solution_of(fit).reordered_effects(order)
    own = {term: effects[np.isin(kept, columns[term])] for term in terms}
    return [(term, len(each), float(each @ each)) for term, each in own.items()]


def _others(fit: Fit, term: str) -> list[str]:
    """The terms that neither are nor contain this one."""
    parts = dict(
        zip(fit.terms, map(set, design_of(fit).recipe.formula.terms), strict=True)
    )
    return [other for other in parts if not parts[term] <= parts[other]]
