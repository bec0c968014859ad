"""What the residuals of a correct model would look like: envelopes and line-ups."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach._display import Report, Table
from linreg_teach._errors import (
    RegressionError,
    listing,
    random_generator,
    require_count,
    require_probability,
    warn,
)
from linreg_teach._types import Matrix, Vector
from linreg_teach.diagnostics import graphical, residuals
from linreg_teach.diagnostics._rows import (
    orthonormal_basis,
    require_residuals,
    row_facts,
    scaled_residuals,
)
from linreg_teach.estimation import Fit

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
    return Table(columns, fit._design.index[order])


def envelope_limits(
    fit: Fit, h: Vector, level: float, draws: int, seed: int | None
) -> Matrix:
    """A row of lower and a row of upper limits, for the points of `qq_points`."""
    require_probability("level", level)
    require_count("draws", draws, least=int(np.ceil(2 / (1 - level) - 1 - 1e-9)))
    rng, Q, free = random_generator(seed), orthonormal_basis(fit), np.isfinite(h)
    n = int(free.sum())
    if n <= _MOST_SIMULATED_ROWS:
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
        f"left out: {listing(fit._design.index[pinned])}.",
    )


@dataclass(frozen=True, eq=False, repr=False)
class Lineup:
    """What `lineup` returns. Printing it does not give the answer away.

    - `.residuals`: a table of the sets, with a column for each panel, numbered from 1.
    - `.answer`: the number of the panel that holds the real residuals.
    - `.seed`: the seed that gives the same line-up again.
    """

    residuals: pd.DataFrame
    answer: int
    seed: int

    def _report(self) -> Report:
        n, panels = self.residuals.shape
        title = f"Line-up of {panels} sets of {n} residuals, from seed {self.seed}"
        return Report(title, ["One set is real. Its number is in .answer."])

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()


def lineup(fit: Fit, panels: int = 20, seed: int | None = None) -> Lineup:
    """The residuals, hidden among sets that a correct model might have left.

    Every set has the fit's SSE and is orthogonal to its columns. Each residual is
    multiplied by the root of its weight.

    - `panels`: how many sets, the real one included: from 2 to 100.
    - `seed`: fixes the draws. Without one a new one is drawn and kept, so that the real
      set is not always in the same place.
    """
    require_residuals(fit, "lineup", whitened=True)
    require_count("panels", panels, least=2)
    if panels > 100:
        raise RegressionError(f"A line-up has at most 100 panels, not {panels}.")
    if seed is None or isinstance(seed, np.random.Generator):
        seed = int(random_generator(seed).integers(10_000))  # one that can be retyped
    rng = random_generator(seed)
    answer = int(rng.integers(panels)) + 1
    z = rng.standard_normal((panels, fit.n))
    sets = graphical.null_residuals(orthonormal_basis(fit), fit.sse, z)
    sets[answer - 1] = scaled_residuals(fit)
    table = pd.DataFrame(sets.T, fit._design.index, range(1, panels + 1), copy=False)
    return Lineup(table, answer, seed)
