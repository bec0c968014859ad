"""Plots of the residuals against their own past."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from linreg_teach._calls.diagnostics._serial_tests import order_notes
from linreg_teach._calls.diagnostics.autocorrelations import (
    autocorrelations,
    require_lag,
)
from linreg_teach._errors import warn
from linreg_teach._model.access import (
    design_of,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import require_residuals, scaled_residuals
from linreg_teach.plots._axes import axes_or_new
from linreg_teach.plots._style import BLUE, GREY


def acf(fit: Fit, lags: int | None = None, *, ax: Axes | None = None) -> Axes:
    """The autocorrelations by lag, with dashed bounds that hold about 95% by chance.

    - `lags`: as in `autocorrelations`.

    Taught in Chapter 15. Mathematics: `lagged_correlations` in diagnostics/serial.py.
    """
    result = autocorrelations(fit, lags)
    r = result.correlations
    ax = axes_or_new(ax)
    ax.axhline(0, color=GREY, linewidth=0.8)
    for bound in -result.bound, result.bound:
        ax.axhline(bound, color=GREY, linewidth=1, linestyle="--")
    ax.vlines(r.index, 0, r, color=BLUE)
    ax.scatter(r.index, r, color=BLUE)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.set(xlabel="Lag (rows)", ylabel="Autocorrelation", xlim=(0, len(r) + 1))
    return ax


def lag(fit: Fit, lag: int = 1, *, ax: Axes | None = None) -> Axes:
    """Each residual, times √weight, against an earlier one.

    - `lag`: how many rows earlier.

    Taught in Chapter 15.
    """
    require_residuals(fit, "lag", whitened=True)
    require_lag("lag", lag, fit)
    warn(order_notes(fit))
    e, lag = scaled_residuals(fit), int(lag)
    what = "Weighted residual" if design_of(fit).weighted else "Residual"
    what = "Whitened residual" if whitening_of(fit) else what
    ax = axes_or_new(ax)
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.scatter(e[:-lag], e[lag:], color=BLUE, s=16)
    ax.set(xlabel=f"{what} {lag} row{'' if lag == 1 else 's'} earlier", ylabel=what)
    return ax
