"""`best_subsets`: the best subsets of each size."""

from collections.abc import Callable
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._from_formula import or_formula
from linreg_teach._calls.selection._search_space import SearchSpace, search_space
from linreg_teach._display import Table
from linreg_teach._display.progress import progress
from linreg_teach._display.report import WideTable
from linreg_teach._errors import RegressionError, listing, require_count, warn
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import UNCENTRED, Fit
from linreg_teach.estimation.projection import adjusted_r_squared, r_squared
from linreg_teach.selection.bounding import Records, search_tree
from linreg_teach.selection.scores import aic, bic, mallows_cp

_MOST_TERMS = 40  # for branch and bound
_MOST_WORK = 2e10  # numbers that branch and bound handles in a few minutes
_MOST_FITS = 50_000  # subsets that are fitted one by one, as those in the table are


@or_formula
def best_subsets(
    fit: Fit, n_best: int = 1, max_size: int | None = None, *, hierarchy: bool = False
) -> pd.DataFrame:
    """The subsets of the fit's terms with the least SSE, for each size.

    The rows are sorted by size and then SSE. Every subset has the fit's rows, weights
    and intercept, and Cp uses the fit's s². A factor is one term, and an interaction
    appears only with the terms within it.

    The search is exact, by branch and bound, for up to 40 terms. The bound cuts least
    when all the terms matter about equally, and 30 such terms can take a minute or two.
    So the work is first estimated from a sample of the tree, and a search that would
    take more than a few minutes is refused. In that case, or with more terms or aliased
    columns, `max_size` must leave at most 50,000 subsets to fit. The table too is
    limited to 50,000 rows.

    - `n_best`: how many subsets to keep of each size.
    - `max_size`: the most terms in a subset; by default, all of them.
    - `hierarchy`: whether a power such as `I(x^2)` may appear only with the lower
      powers that the fit has. Otherwise a winner that lacks one gets a warning.
    - `data`, `weights`, `intercept`: as in `lm`, when a formula or X stands in place of
      the fit. The data can come second, as in `best_subsets("y ~ .", data)`.

    - [terms]: a tuple of the names of the subset's terms.
    - [size]: how many terms it has.
    - [sse, r2, adj_r2, cp, aic, bic]: as in `criteria`.
    - [p]: how many coefficients it has, the intercept included.

    Taught in Chapter 11. Mathematics: `search_tree` in selection/bounding.py.

    >>> from linreg_teach import lm, load
    >>> table = best_subsets(lm("y ~ .", load("cement")))
    >>> table.loc[table["cp"].idxmin(), "terms"]
    ('x1', 'x2')
    """
    space = search_space(fit, "best_subsets", hierarchy)
    require_count("n_best", n_best)
    if max_size is not None:
        require_count("max_size", max_size)
    k = len(space.names)
    largest = min(max_size or k, k)
    if sum(min(n_best, comb(k, size + 1)) for size in range(largest)) > _MOST_FITS:
        raise RegressionError(
            f"The search is too large. With n_best={n_best:,} the table could pass its "
            f"limit of {_MOST_FITS:,} subsets. Lower n_best or max_size."
        )
    records = Records(space, n_best, largest)
    with progress("Searching subsets") as report:
        bounded = k <= _MOST_TERMS and not space.aliased
        if not (bounded and search_tree(records, _MOST_WORK, report)):
            _require_few(fit, largest)
            _try_all(records, largest, report)
    table = _table(space, records)
    warn(table._warnings)
    return table


def _require_few(fit: Fit, largest: int) -> None:
    k, reach, count = len(fit.terms), 0, 0
    while reach < largest and (count := count + comb(k, reach + 1)) <= _MOST_FITS:
        reach += 1
    if reach == largest:
        return
    if k > _MOST_TERMS:
        limit = f"Branch and bound is limited to {_MOST_TERMS} terms, and here are {k}"
    elif not fit.aliased:
        limit = (
            "Branch and bound is limited to a few minutes' work, about that of 30 "
            f"equally useful columns, and a trial shows that these {k} terms need more"
        )
    else:
        limit = (
            f"Branch and bound needs a fit without aliased columns, and this one has "
            f"{listing(fit.aliased)}"
        )
    raise RegressionError(
        f"The search is too large. {limit}. Without it the limit is {_MOST_FITS:,} "
        f"subsets. Set max_size to {reach} or less, remove terms, or use step or lasso."
    )


def _try_all(records: Records, largest: int, report: Callable[[str], None]) -> None:
    space = records.space
    for size in range(1, largest + 1):
        report(f"size {size} of {largest}")
        for model in map(frozenset, combinations(range(len(space.columns)), size)):
            if space.allowed(model):
                records.offer(model, space.solve(model)[0])


def _table(space: SearchSpace, records: Records) -> Table:
    fit = space.full
    # Solved afresh, so that no rounding from the search reaches the table.
    rows = [
        (space.labels(model), len(model), *space.solve(model))
        for best in records.best
        for model in best
    ]
    found = pd.DataFrame(rows, columns=["terms", "size", "sse", "p"])
    found = found.sort_values(["size", "sse"], ignore_index=True)
    sse, p, n = found["sse"].to_numpy(), found.pop("p").to_numpy(), fit.n
    df_total = n - fit.has_intercept
    scores = {
        "r2": np.vectorize(r_squared)(sse, fit.sst),
        "adj_r2": np.vectorize(adjusted_r_squared)(sse, fit.sst, n - p, df_total),
        "cp": mallows_cp(sse, n, p, fit.sigma**2),
        "aic": aic(sse, n, p),
        "bic": bic(sse, n, p),
    }
    table = WideTable(found.assign(**scores, p=p))
    table._decimals = {"r2": 4, "adj_r2": 4, "cp": 2, "aic": 2, "bic": 2}
    table._notes = design_of(fit).cautions
    if not fit.has_intercept:
        table._notes += (UNCENTRED,)
    if fit.dropped.size:
        table._notes += (f"Every subset is fitted to the same {n:,} rows.",)
    if np.ptp([len(columns) for columns in space.columns]):
        table._notes += (
            "Subsets of one size can differ in p, so the least SSE need not have the "
            "least score. Raise n_best to see the others.",
        )
    table._warnings = _broken_winner(space, table)
    table._notes += table._warnings
    return table


def _broken_winner(space: SearchSpace, table: Table) -> tuple[str, ...]:
    """The caution that is due if the best subset by some score lacks a lower power."""
    for score, name in {"cp": "Cp", "aic": "AIC", "bic": "BIC"}.items():
        terms = table["terms"].iloc[int(table[score].argmin())]
        model = frozenset(map(space.names.index, terms))
        if notes := space.hierarchy_notes(model, f"The subset of least {name}"):
            return notes
    return ()
