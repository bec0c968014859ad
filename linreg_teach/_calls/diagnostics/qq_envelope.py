"""`qq_envelope`: the points of a Q-Q plot, and the band that should hold them."""

import numpy as np
import pandas as pd

from linreg_teach._display import Table
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    listing,
    random_generator,
    require_count,
    require_probability,
    warn,
)
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.limits import require_few_repeats
from linreg_teach._model.rows import (
    orthonormal_basis,
    require_residuals,
    row_facts,
    scaled_residuals,
)
from linreg_teach._types import Matrix, Vector
from linreg_teach.diagnostics import graphical, residuals

_MOST_DRAWS, _MOST_RESIDUALS = 1_000_000, 50_000_000
_MOST_SIMULATED_ROWS = 5000


def qq_envelope(
    fit: Fit, level: float = 0.95, draws: int = 999, seed: int | None = 0
) -> pd.DataFrame:
    """The points and band of a Q-Q plot.

    The rows ascend by residual. Those of leverage 1 are left out, with a warning.

    - `draws`: how many simulations give the limits. Above 5,000 rows a large-sample
      formula does.

    - [normal]: the normal score: about where the value of this rank falls in a standard
      normal sample.
    - [studentized]: as in `influence`.
    - [lower, upper]: limits that hold this residual with probability `level` if the
      model is right. So a few will often lie outside.

    Taught in Chapter 14. Mathematics: `normal_scores`, `null_residuals` and
    `simulated_envelope` in diagnostics/graphical.py.
    """
    require_residuals(fit, "qq_envelope", whitened=True)
    h = row_facts(fit).h
    table = qq_points(fit, h)
    table["lower"], table["upper"] = envelope_limits(fit, h, level, draws, seed)
    table._notes = left_out(fit, h)
    table._decimals = dict.fromkeys(table.columns, 3)
    warn(table._notes)
    return table


def qq_points(fit: Fit, h: Vector) -> Table:
    """The ordered studentized residuals, beside their normal scores."""
    r = residuals.studentized(scaled_residuals(fit), h, fit.sigma)
    order = np.argsort(r, kind="stable")[: np.isfinite(h).sum()]  # NaN sorts last
    columns = {"normal": graphical.normal_scores(len(order)), "studentized": r[order]}
    return Table(columns, design_of(fit).index[order])


@progress("Simulating")
def envelope_limits(
    fit: Fit, h: Vector, level: float, draws: int, seed: int | None
) -> Matrix:
    """A row of lower and a row of upper limits, for the points of `qq_points`."""
    require_probability("level", level)
    least = int(np.ceil(2 / (1 - level) - 1 - 1e-9))
    # Several arrays of this many rows are held at once.
    simulated = np.isfinite(h).sum() <= _MOST_SIMULATED_ROWS
    most = min(_MOST_DRAWS, _MOST_RESIDUALS // fit.n) if simulated else _MOST_DRAWS
    if least > most:
        raise RegressionError(
            f"A level of {level} needs {least:,} draws, and at most {most:,} can be "
            "made. Lower the level."
        )
    require_count("draws", draws, least)
    require_few_repeats("draws", draws, most)
    rng, Q, free = random_generator(seed), orthonormal_basis(fit), np.isfinite(h)
    n = int(free.sum())
    if simulated:
        e = graphical.null_residuals(Q, fit.sse, rng.standard_normal((draws, fit.n)))
        r = residuals.studentized(e[:, free], h[free], fit.sigma)
        return graphical.simulated_envelope(r, level)
    # Beta quantiles are slow, so take some ranks, closest where the limits bend most.
    half = np.geomspace(1, n / 2, 300).round()
    ranks = np.union1d(half, n + 1 - half)
    fixed = float(np.sum(Q[free].sum(axis=0) ** 2) / n)
    limits = graphical.large_sample_envelope(ranks, n, level, fixed)
    z = graphical.normal_scores(n)
    return np.array([np.interp(z, z[ranks.astype(int) - 1], side) for side in limits])


def left_out(fit: Fit, h: Vector) -> tuple[str, ...]:
    """The note on rows that have no studentized residual, if there are any."""
    if not (pinned := np.isnan(h)).any():
        return ()
    return (
        "These rows have leverage 1, so they have no studentized residual and are "
        f"left out: {listing(design_of(fit).index[pinned])}.",
    )
