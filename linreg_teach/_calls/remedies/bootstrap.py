"""`bootstrap`: the fits that it accepts, what it reports, and its intervals."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from linreg_teach._calls.remedies._bootstrap_draws import (
    LeastSquaresDraws,
    RobustDraws,
    Tally,
)
from linreg_teach._calls.remedies.lms import MedianFit
from linreg_teach._calls.remedies.lp import NormFit
from linreg_teach._calls.remedies.mixed import Mixed
from linreg_teach._calls.remedies.robust import ReweightedFit
from linreg_teach._calls.selection.step import Search
from linreg_teach._display import Printed, Report, Table, number
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    listing,
    random_generator,
    require_choice,
    require_count,
    require_flag,
    require_probability,
    warn,
)
from linreg_teach._model.access import (
    design_of,
    whitening_of,
)
from linreg_teach._model.describing import cautions_of, title_of
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fit import Fit
from linreg_teach._model.limits import require_few_repeats
from linreg_teach._model.require import require_estimates, require_fit
from linreg_teach.remedies.resampling import (
    percentile_interval,
    reflection_interval,
    resamples,
)

_BATCH = 250_000  # entries of the resampled design matrices held at a time
_ROBUST_BATCH = 20  # resamples between reports of progress
_FEW_IN_TAIL = 10
_MOST_DRAWS = 1_000_000
_FEWEST_FOR_LIMITS = 39  # draws, below which 95% limits lie beyond them all
_WILD = 3  # a standard error this many times that of the central draws is doubted


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Bootstrap(Printed):
    """What `bootstrap` returns. Each Series or table taken from it is a copy.

    - `.method`: what was resampled, "residual" or "case".
    - `.aliased`: how many resamples gave no estimate because a column was aliased in
      them.
    - `.failed`: how many gave none because a robust fit could not be made.
    - `.notes`: the cautions that are printed with it.
    """

    method: str
    aliased: int
    failed: int
    notes: tuple[str, ...]
    _title: str
    _line: str
    _coef: pd.Series
    _draws: pd.DataFrame

    @property
    def coef(self) -> pd.Series:
        """The estimates from the data themselves."""
        return self._coef.copy()

    @property
    def draws(self) -> pd.DataFrame:
        """The estimates from each resample that gave any, by its number from 0."""
        return self._draws.copy()

    @property
    def se(self) -> pd.Series:
        """The standard deviation of the draws."""
        return self._draws.std().rename("se")

    @property
    def bias(self) -> pd.Series:
        """The mean of the draws less the estimate."""
        return (self._draws - self._coef).mean().rename("bias")

    def confint(
        self, method: str = "reflection", *, level: float = 0.95
    ) -> pd.DataFrame:
        """An interval for each coefficient, by "reflection" or "percentile".

        Prefer "percentile" after resampling cases, if the rows are few or some have
        high leverage. Reflection can then cover far too seldom: in Chapter 24's
        simulation with 15 rows, its 95% interval covers 67% of the time and the
        percentile interval 89%. Reflection suits resampled residuals.

        R's `boot.ci` calls them "basic" and "perc". It gives the same limits from the
        same B draws if (B + 1)(1 - level) / 2 is whole, and otherwise interpolates
        between the same two draws a little differently.

        - `method`: "percentile" takes the quantiles of the draws. "reflection" takes
          twice the estimate less each of those quantiles.

        - [lower, upper]: the limits, each with (1 - level)/2 of the draws in its tail.
        """
        require_choice("method", method, ["reflection", "percentile"])
        require_probability("level", level)
        count, tail = len(self._draws), (1 - level) / 2
        enough = math.ceil(round(_FEW_IN_TAIL / tail, 6)) - 1
        advice = f"Use at least {enough:,} draws, not counting any that are left out."
        advice = advice if enough <= _MOST_DRAWS else "Lower the level."
        if round((count + 1) * tail, 6) < 1:
            raise RegressionError(
                f"With {counted(count, 'draw')} the limits of a {100 * level:g}% "
                f"interval lie beyond them all. {advice}"
            )
        notes = []
        if count < enough:
            notes.append(
                f"With {counted(count, 'draw')} each limit rests on fewer than "
                f"{_FEW_IN_TAIL} of them, and will vary with the seed. {advice}"
            )
        warn(notes)
        b, draws = self._coef.to_numpy(), self._draws.to_numpy()
        lower, upper = (
            reflection_interval(b, draws, level)
            if method == "reflection"
            else percentile_interval(draws, level)
        )
        table = Table({"lower": lower, "upper": upper}, self._coef.index)
        table._notes = (*self.notes, *notes)
        return table

    def _report(self) -> Report:
        table = Table({"estimate": self.coef, "se": self.se})
        line = self._line
        if self.method == "case" and len(self._draws) >= _FEWEST_FOR_LIMITS:
            limits = percentile_interval(self._draws.to_numpy(), 0.95)
            table["lower"], table["upper"] = limits
            line += (
                '\nThe limits are the 95% percentile interval, confint("percentile").'
                "\nconfint() reflects them, and can then cover less often."
            )
        return Report(self._title, [table, line], self.notes)


def bootstrap(
    fit: Fit | Estimate,
    method: str = "residual",
    draws: int = 2000,
    *,
    rescale: bool = False,
    seed: int | None = 0,
) -> Bootstrap:
    """Repeat a fit on resamples of its data, to see how much the estimates vary.

    The rows must be independent. Weights are treated as known: they travel with their
    rows, or else it is √w e that is resampled. Levels, knots and scalings stay those of
    the fit.

    A resample in which a column is aliased, or a robust fit fails, is left out and
    counted, with a warning. After resampling cases from few rows, prefer
    `confint("percentile")`: the default, reflection, can then cover far too seldom. So
    the result of resampling cases prints the percentile interval. A standard error that
    is over three times what the central 80% of the draws suggest gets a warning.

    - `fit`: a result of `lm`, `feasible_wls`, `robust`, `lad` or `lp`.
    - `method`: "residual" adds resampled residuals to the fitted values, and so assumes
      that the errors share one distribution. "case" resamples whole rows.
    - `draws`: how many resamples to fit, up to a million.
    - `rescale`: whether to multiply the residuals by √(n / (n - p)), which makes up for
      their being smaller than errors.

    Taught in Chapter 24. Mathematics: `residual_moves`, `case_moves`,
    `percentile_interval` and `reflection_interval` in remedies/resampling.py.

    >>> from linreg_teach import lm, load
    >>> result = bootstrap(lm("dist ~ speed", load("cars")), "case")
    >>> print(result.draws.shape, f"{result.se['speed']:.1f}")
    (2000, 2) 0.4
    """
    _require_repeatable(fit)
    _check_options(method, draws, rescale)
    rng = random_generator(seed)
    coef = fit.coef
    n, p = fit.n, int(coef.count())
    require_few_repeats("draws", draws, _MOST_DRAWS, len(coef))
    inflation = math.sqrt(n / (n - p)) if rescale else 1.0
    size = max(1, _BATCH // (n * p))
    repeat: LeastSquaresDraws | RobustDraws
    if isinstance(fit, Fit):
        repeat, title = LeastSquaresDraws(fit, method, inflation), title_of(fit)
    else:
        repeat, size = RobustDraws(fit, method, inflation), min(size, _ROBUST_BATCH)
        title = f"{fit.method}: {fit.formula}"

    values = np.full((draws, len(coef)), np.nan)
    with progress("Resampling") as report:
        for first in range(0, draws, size):
            report(f"draw {first + 1:,} of {draws:,}")
            picks = resamples(n, min(size, draws - first), rng)
            values[first : first + size, repeat.kept] = repeat(picks)
    table = pd.DataFrame(values, columns=coef.index).dropna(how="all")

    cautions = _cautions(repeat.tally, draws)
    if len(table) < 2:
        raise RegressionError(
            " ".join(["Too few resamples gave an estimate.", *cautions])
        )
    if method == "residual" and isinstance(fit, NormFit) and fit.power == 1:
        cautions.append(
            f"Least absolute deviations makes at least {p} of the {n} residuals zero, "
            'so resampling them tends to understate the spread. Use method="case".'
        )
    cautions += _wild_draws(table)
    warn(cautions)
    inherited = cautions_of(fit) if isinstance(fit, Fit) else fit.notes
    kind = "rescaled residual" if rescale else method
    return Bootstrap(
        method=method,
        aliased=repeat.tally.aliased,
        failed=repeat.tally.failed,
        notes=(*inherited, *cautions, *design_of(fit).unit_notes()),
        _title=title,
        _line=f"Bootstrap from {len(table):,} resamples of {counted(n, kind)}",
        _coef=coef,
        _draws=table.rename_axis("draw"),
    )


def _check_options(method: str, draws: int, rescale: bool) -> None:
    require_choice("method", method, ["residual", "case"])
    require_count("draws", draws, least=2)
    require_flag("rescale", rescale)
    if rescale and method == "case":
        raise RegressionError('rescale is for method="residual": rows have no scale.')


def _require_repeatable(fit: Any) -> None:
    if reason := _why_not(fit):
        raise RegressionError(f"bootstrap cannot be used on this fit. {reason}")
    if isinstance(fit, Fit):
        require_fit(fit, "bootstrap")
        require_estimates(fit, "bootstrap")
    elif not isinstance(fit, Estimate):
        raise RegressionError(
            "bootstrap needs a fit with coefficients from lm, feasible_wls, robust, "
            f"lad or lp, but got {type(fit).__name__}."
        )


def _why_not(fit: Any) -> str:
    """Why resampling would mislead, if this is a fit for which it would."""
    if isinstance(fit, Mixed) or (isinstance(fit, Fit) and whitening_of(fit)):
        return (
            "Its errors are correlated, and resampling one row at a time would destroy "
            "the correlation. Use the fit's own standard errors, which allow for it."
        )
    if isinstance(fit, Search):
        return (
            "A search chose its terms, so each estimate jumps between zero and other "
            "values, and resamples do not jump as often as new samples would. "
            "Bootstrap the model with all the terms."
        )
    if not isinstance(fit, Estimate):
        return ""
    if not isinstance(fit, ReweightedFit | NormFit | MedianFit):
        return (
            f"Its estimates ({fit.method}) are shrunk or selected, and so biased by an "
            "amount that resamples do not reproduce. The intervals would be centred "
            "in the wrong place. Bootstrap lm's fit, or use cross_validate."
        )
    if isinstance(fit, MedianFit):
        return (
            "Least median of squares is not a smooth function of the data, and its "
            "resamples do not vary as new samples do, however large n is. Bootstrap "
            "robust(..., loss='bisquare', start='lms') instead."
        )
    if isinstance(fit, NormFit) and fit.power == np.inf:
        return (
            "A minimax fit rests on the most extreme errors, and no resample can go "
            "beyond those in the data. Use a smaller power."
        )
    if isinstance(fit, NormFit) and fit.objective == 0:
        return "It is perfect: every residual is zero, so no resample would differ."
    return ""


def _wild_draws(draws: pd.DataFrame) -> list[str]:
    """The caution that is due if a few draws account for most of a standard error."""
    se = draws.std()
    central = (draws.quantile(0.9) - draws.quantile(0.1)) / (2 * special.ndtri(0.9))
    # With tied data the central draws can all be equal, and then measure nothing.
    spread_out = central > 1e-9 * (se + draws.median().abs())
    ratio = (se / central)[spread_out & (se > _WILD * central)]
    if ratio.empty or len(draws) < _FEWEST_FOR_LIMITS:
        return []
    worst = ratio.idxmax()
    return [
        f"A few wild draws inflate the standard error of {listing(ratio.index)}. For "
        f"{worst} it is {number(se[worst], 3)}, where the central 80% of the draws "
        f"suggest {number(central[worst], 3)}. Look at .draws, and report "
        'confint("percentile") in place of a standard error.'
    ]


def _cautions(tally: Tally, draws: int) -> list[str]:
    cautions = []
    if tally.aliased:
        names = listing(name for name, _ in tally.columns.most_common())
        cautions.append(
            f"Left out {tally.aliased:,} of the {draws:,} resamples, in which a column "
            f"was aliased ({names}). A coefficient that rests on so few rows has a "
            "bootstrap spread that may be far too small. Merge rare levels, or use "
            "fewer terms."
        )
    if tally.failed:
        cautions.append(
            f"Left out {tally.failed:,} of the {draws:,} resamples, in which the fit "
            f"failed, so the rest may misstate the spread. The first failure was: "
            f"{tally.first_failure}"
        )
    if tally.unconverged:
        cautions.append(
            f"The fit did not converge in {counted(tally.unconverged, 'resample')}, "
            "whose last values are used. Fit again with a larger max_iterations."
        )
    return cautions
