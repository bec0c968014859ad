"""`box_cox`: choosing a power of the response by maximum likelihood."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, stats

from linreg_teach._calls.remedies._power_checks import (
    basis_with_constant,
    require_powerable,
)
from linreg_teach._display import Printed, Report, Table
from linreg_teach._display.numbers import percent
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    require_number,
    require_probability,
    warn,
)
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.require import require_estimates, require_fit
from linreg_teach._types import Matrix, Vector
from linreg_teach.remedies.powers import profile_loglik

_GRID = 61  # powers tried first, so that a second peak is not missed
_DRAWN = 201
_FAMILIAR = {-1: "reciprocal", 0: "logarithm", 0.5: "square root", 1: "unchanged"}


@dataclass(frozen=True, eq=False, repr=False)
class BoxCox(Printed):
    """What `box_cox` returns.

    - `.formula`: the model as text, before any power is taken.
    - `.power`: the likeliest power of the response, where 0 stands for the logarithm.
    - `.interval`: the least and greatest power that the likelihood-ratio test accepts.
    - `.level`: the coverage of that interval.
    - `.loglik`: the log-likelihood at `power`. It is for the response in its own units,
      and so compares with `Fit.loglik`.
    - `.bounds`: the least and greatest power that was searched.
    - `.notes`: the cautions that are printed with it.
    """

    formula: str
    power: float
    interval: tuple[float, float]
    level: float
    loglik: float
    bounds: tuple[float, float]
    notes: tuple[str, ...]
    _loglik_at: Callable[[float], float]

    @property
    def cutoff(self) -> float:
        """The log-likelihood that a power must reach to be in the interval."""
        return self.loglik - _drop(self.level)

    @property
    def profile(self) -> pd.Series:
        """The profile log-likelihood, at evenly spaced powers between the bounds."""
        powers = pd.Index(np.linspace(*self.bounds, _DRAWN), name="power")
        with progress("Trying powers"):
            return pd.Series(map(self._loglik_at, powers), powers, name="loglik")

    def test(self, power: float = 1) -> HypothesisTest:
        """The likelihood-ratio test of one power.

        - `power`: its value under the null hypothesis: 1 for no change, 0 for the log.
        """
        require_number("power", power)
        if not self.bounds[0] <= power <= self.bounds[1]:
            raise RegressionError(
                f"The power {power:g} is outside those searched, {self.bounds[0]:g} to "
                f"{self.bounds[1]:g}. Call box_cox again with wider bounds."
            )
        statistic = max(0.0, 2 * (self.loglik - self._loglik_at(power)))
        return HypothesisTest(
            name="Likelihood-ratio test of a Box-Cox power",
            null=f"the power is {power:g}",
            symbol="χ²",
            statistic=statistic,
            df=1,
            p_value=float(stats.chi2.sf(statistic, 1)),
            estimate=self.power,
            interval=self.interval,
            level=self.level,
            notes=self.notes,
        )

    def _report(self) -> Report:
        lower, upper = self.interval
        parts: list[Table | str] = [
            f"Power {self.power:z.3f}, {percent(self.level)} interval from "
            f"{lower:z.3f} to {upper:z.3f}"
        ]
        tests = {
            f"{name} ({power:g})": self.test(power)
            for power, name in _FAMILIAR.items()
            if self.bounds[0] <= power <= self.bounds[1]
        }
        if tests:
            rows = [(test.statistic, test.p_value) for test in tests.values()]
            table = Table(rows, list(tests), ["chi_squared", "p_value"])
            table._decimals = {"chi_squared": 2}
            parts.append(table)
        return Report(f"Box-Cox: {self.formula}", parts, self.notes)


def box_cox(
    fit: Fit, level: float = 0.95, *, bounds: tuple[float, float] = (-3, 3)
) -> BoxCox:
    """The power of the response under which the normal linear model is likeliest.

    The response must be positive. The interval holds the powers that the
    likelihood-ratio test accepts; R's car::powerTransform prints a Wald interval.

    A fit's weights are taken to be right for the transformed response. So choose the
    power before `feasible_wls`, whose weights belong to the scale it was given.

    - `bounds`: the least and greatest power to search. It warns if the estimate or its
      interval reaches one.

    Taught in Chapter 18. Mathematics: `profile_loglik` in remedies/powers.py.

    >>> from linreg_teach import lm, load
    >>> found = box_cox(lm("Volume ~ Girth + Height", load("trees")))
    >>> round(found.power, 3), round(found.test(0).p_value, 4)
    (0.307, 0.0024)
    """
    require_fit(fit, "box_cox")
    require_probability("level", level)
    bounds = _read_bounds(bounds)
    design, name = design_of(fit), str(fit.y.name)
    require_powerable(fit, design.y, name, "box_cox")
    require_estimates(fit, "box_cox")
    if fit.df_resid < 2:
        raise RegressionError(
            "box_cox needs at least 2 residual degrees of freedom, since the power "
            "uses one. Use fewer terms or more data."
        )
    Q = basis_with_constant(fit, "box_cox")
    loglik_at = partial(_loglik, Q, design.y, design.weights)

    grid = np.linspace(*bounds, _GRID)
    with progress("Trying powers"):
        heights = np.array([loglik_at(power) for power in grid])
        power = _summit(loglik_at, grid, heights)
        loglik = loglik_at(power)
        _refuse_degenerate(fit, power, loglik)
        interval = _crossings(loglik_at, grid, heights, power, loglik - _drop(level))
    notes = _cautions(power, interval, bounds, design.y)
    warn(notes)
    return BoxCox(fit.formula, power, interval, level, loglik, bounds, notes, loglik_at)


def _read_bounds(bounds: Any) -> tuple[float, float]:
    try:
        lower, upper = bounds
    except (TypeError, ValueError):
        raise RegressionError(
            f"bounds must be two numbers, as in (-3, 3), but is {bounds!r}."
        ) from None
    require_number("The lower bound", lower)
    require_number("The upper bound", upper)
    if lower >= upper:
        raise RegressionError(f"bounds must be in increasing order, but is {bounds!r}.")
    return float(lower), float(upper)


def _drop(level: float) -> float:
    return float(stats.chi2.ppf(level, 1)) / 2


def _loglik(Q: Matrix, y: Vector, weights: Vector, power: float) -> float:
    """The profile. A power at which the response overflows is never the best."""
    with np.errstate(all="ignore"):
        loglik = profile_loglik(Q, y, weights, power)
    return -np.inf if np.isnan(loglik) else loglik


def _summit(f: Callable[[float], float], grid: Vector, heights: Vector) -> float:
    best = int(heights.argmax())
    around = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    with np.errstate(invalid="ignore"):
        found = optimize.minimize_scalar(
            lambda power: -f(power), bounds=around, options={"xatol": 1e-9}
        )
    # The optimiser never tries an end of its range, which may be a bound.
    at_bound = grid[best] in (grid[0], grid[-1]) and abs(found.x - grid[best]) < 1e-5
    return float(grid[best] if at_bound or heights[best] > -found.fun else found.x)


def _refuse_degenerate(fit: Fit, power: float, loglik: float) -> None:
    if loglik == -np.inf:
        raise RegressionError(
            "The response overflows at every power tried. Use bounds nearer to 0."
        )
    y, weights = design_of(fit).y, design_of(fit).weights
    root = np.sqrt(weights)
    constant = _loglik((root / np.linalg.norm(root))[:, None], y, weights, power)
    if 2 * (constant - loglik) / fit.n < np.log(1e-14):  # the log of SSE/SST
        raise RegressionError(
            f"The fit is perfect at the power {power:z.4f}, so the likelihood has no "
            "maximum. Use that power: there is no error from which to make an interval."
        )


def _crossings(
    f: Callable[[float], float],
    grid: Vector,
    heights: Vector,
    summit: float,
    cutoff: float,
) -> tuple[float, float]:
    """The least and greatest powers at which f reaches the cutoff."""
    inside = np.append(grid[heights >= cutoff], summit)

    def end(last_in: float, beyond: Vector) -> float:
        if not beyond.size:
            return float(last_in)
        return float(optimize.bisect(lambda x: f(x) - cutoff, last_in, beyond[0]))

    least, greatest = inside.min(), inside.max()
    return end(least, grid[grid < least][::-1]), end(greatest, grid[grid > greatest])


def _cautions(
    power: float, interval: tuple[float, float], bounds: tuple[float, float], y: Vector
) -> tuple[str, ...]:
    reached = [f"{end:g}" for end in interval if end in bounds]
    if not reached:
        return ()
    if power in bounds:
        note = (
            f"The search stopped at the bound {power:g} with the likelihood still "
            "rising, so this is not the maximum, and the interval and tests are "
            "measured from the bound."
        )
    else:
        note = (
            f"The interval is cut short at {' and '.join(reached)}, where the search "
            "ends: powers beyond it are also plausible."
        )
    if y.max() < 3 * y.min():
        return (
            f"{note} The largest response is only {y.max() / y.min():.3g} times the "
            "smallest, and over so short a range all moderate powers are nearly alike.",
        )
    return (f"{note} Look for an outlier before you widen the bounds.",)
