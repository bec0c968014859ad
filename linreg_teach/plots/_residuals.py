"""The four standard plots of a fit's residuals, and the line-up."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from linreg_teach._calls.diagnostics.influence import influence_table
from linreg_teach._calls.diagnostics.lineup import lineup as lineup_sets
from linreg_teach._calls.diagnostics.qq_envelope import (
    envelope_limits,
    left_out,
    qq_points,
)
from linreg_teach._errors import require_flag, warn
from linreg_teach._model.access import (
    design_of,
    solution_of,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import require_residuals, scaled_residuals
from linreg_teach._types import Vector
from linreg_teach.diagnostics.graphical import cooks_contour
from linreg_teach.plots._axes import axes_or_new, plain
from linreg_teach.plots._points import (
    draw_points,
    draw_smoother,
    draw_zero,
    name_largest,
    panels_or_new,
)
from linreg_teach.plots._style import GREY, RED

_CONTOURS = {0.5: "--", 1.0: "-."}


def diagnostics(fit: Fit, *, labels: int = 3, ax: Any = None) -> Figure:
    """The four plots of R's `plot(fit)`.

    Rows of leverage 1 appear in the first plot only. Every row is drawn, but above
    50,000 rows a smoother follows a fixed random sample of them.

    - `labels`: how many of its most extreme rows each plot names.
    - `ax`: four Axes to draw on, in place of a new figure.

    Taught in Chapter 14. Mathematics: `studentized` in diagnostics/residuals.py;
    `normal_scores` and `cooks_contour` in diagnostics/graphical.py.
    """
    rows = _rows(fit, "diagnostics")
    figure, axes = panels_or_new(ax, 4, 2, (6.4, 6.0))
    residuals_vs_fitted(fit, labels=labels, ax=axes[0])
    _qq(axes[1], fit, rows, labels)
    _scale_location(axes[2], fit, rows, labels)
    _leverage(axes[3], fit, rows, labels)
    return figure


def residuals_vs_fitted(fit: Fit, *, labels: int = 3, ax: Axes | None = None) -> Axes:
    """The residuals against the fitted values. A bend shows a wrong mean.

    After a weighted fit, each residual is multiplied by the root of its weight.

    - `labels`: how many rows to name, of those whose residuals are furthest from zero.

    Taught in Chapter 14. Mathematics: `lowess_curve` in remedies/local.py.
    """
    require_residuals(fit, "residuals_vs_fitted", whitened=True)
    ax, x, e = axes_or_new(ax), _fitted(fit), scaled_residuals(fit)
    _scatter(ax, x, e)
    draw_zero(ax)
    ax.set(xlabel=_fitted_label(fit), ylabel=residual_label(fit))
    ax.set_title("Residuals against fitted")
    name_largest(ax, x, e, design_of(fit).index, abs(e), labels)
    return ax


def qq(
    fit: Fit,
    *,
    envelope: bool = True,
    level: float = 0.95,
    draws: int = 999,
    seed: int | None = 0,
    labels: int = 3,
    ax: Axes | None = None,
) -> Axes:
    """The ordered studentized residuals against normal scores, with the line y = x.

    The band is that of `lt.qq_envelope`. It holds each point, and not all at once,
    with probability `level`.

    - `envelope`: False leaves out the band, and so the simulations.
    - `draws`: as in `qq_envelope`.
    - `labels`: how many rows to name, of those whose residuals are furthest from zero.

    Taught in Chapter 14. Mathematics: `normal_scores` and `simulated_envelope` in
    diagnostics/graphical.py.
    """
    require_flag("envelope", envelope)
    rows = _rows(fit, "qq")
    if not envelope:
        return _qq(axes_or_new(ax), fit, rows, labels)
    lower, upper = envelope_limits(fit, rows["h"], level, draws, seed)
    ax = _qq(axes_or_new(ax), fit, rows, labels, (lower, upper))
    ax.set_title(f"Normal Q-Q, {100 * level:g}% pointwise")
    return ax


def scale_location(fit: Fit, *, labels: int = 3, ax: Axes | None = None) -> Axes:
    """√|studentized residual| against fitted values. A slope shows unequal spread.

    - `labels`: how many rows to name, of those that lie highest.

    Taught in Chapter 14. Mathematics: `studentized` in diagnostics/residuals.py.
    """
    rows = _rows(fit, "scale_location")
    return _scale_location(axes_or_new(ax), fit, rows, labels)


def residuals_vs_leverage(fit: Fit, *, labels: int = 3, ax: Axes | None = None) -> Axes:
    """The studentized residuals against leverage, with contours of Cook's distance.

    The contours are at 0.5 and 1.

    - `labels`: how many rows to name, of those with the largest distances.

    Taught in Chapter 14. Mathematics: `cooks_contour` in diagnostics/graphical.py;
    `leverages` in diagnostics/residuals.py.
    """
    rows = _rows(fit, "residuals_vs_leverage")
    return _leverage(axes_or_new(ax), fit, rows, labels)


def lineup(
    fit: Fit,
    panels: int = 20,
    *,
    seed: int | None = None,
    reveal: bool = False,
    ax: Any = None,
) -> Figure:
    """The plot of residuals against fitted values, hidden among simulated ones.

    The figure shows its seed. Once you have chosen, draw it again with that seed and
    `reveal=True`, or ask for `lt.lineup(fit, panels, seed).answer`.

    - `panels`, `seed`: as in `lt.lineup`.
    - `reveal`: whether to mark the panel that holds the real residuals.
    - `ax`: an Axes for each panel, in place of a new figure.

    Taught in Chapter 14. Mathematics: `null_residuals` in diagnostics/graphical.py.
    """
    require_flag("reveal", reveal)
    sets = lineup_sets(fit, panels, seed)
    across = int(np.sqrt(panels - 1)) + (panels <= 4)
    size = (6.4, 0.6 + 4.8 / across * -(-panels // across))
    figure, axes = panels_or_new(ax, panels, across, size)
    x, reach = _fitted(fit), 1.1 * abs(sets.residuals.to_numpy()).max()
    for number, panel in enumerate(axes, start=1):
        draw_points(panel, x, sets.residuals[number].to_numpy(), size=3.2)
        draw_zero(panel)
        real = reveal and number == sets.answer
        panel.set(xticks=[], yticks=[], ylim=(-reach, reach))
        panel.set_title(f"{number}: the data" if real else str(number), pad=3)
        panel.spines[:].set(visible=True, color=RED if real else GREY)
    figure.supxlabel(f"{_fitted_label(fit)} (seed {sets.seed})", fontsize="medium")
    figure.supylabel(residual_label(fit), fontsize="medium")
    return figure


def _rows(fit: Fit, function: str) -> dict[str, Vector]:
    require_residuals(fit, function, whitened=True)
    table = influence_table(fit)
    h = table["leverage"].where(table["leverage"] < 1).to_numpy()
    warn(left_out(fit, h))
    return {
        "h": h,
        "r": table["studentized"].to_numpy(),
        "cook": table["cooks_d"].to_numpy(),
    }


def _qq(
    ax: Axes,
    fit: Fit,
    rows: dict[str, Vector],
    labels: int,
    band: tuple[Vector, Vector] | None = None,
) -> Axes:
    points = qq_points(fit, rows["h"])
    z, r = points.to_numpy().T
    if band is not None:
        some = np.unique(np.searchsorted(z, np.linspace(z[0], z[-1], 2000)))
        lower, upper = (side[some] for side in band)
        ax.fill_between(z[some], lower, upper, color=GREY, alpha=0.25, linewidth=0)
    ax.plot(z[[0, -1]], z[[0, -1]], "--", color=GREY, linewidth=1)
    draw_points(ax, z, r)
    ax.set(xlabel="Normal score", ylabel="Studentized residual", title="Normal Q-Q")
    name_largest(ax, z, r, points.index, abs(r), labels)
    return ax


def _scale_location(ax: Axes, fit: Fit, rows: dict[str, Vector], labels: int) -> Axes:
    x, root = _fitted(fit), np.sqrt(abs(rows["r"]))
    _scatter(ax, x, root)
    ax.set(xlabel=_fitted_label(fit), ylabel="√|Studentized residual|")
    ax.set(title="Scale-location", ylim=(0, 1.1 * np.nanmax(root)))
    name_largest(ax, x, root, design_of(fit).index, root, labels)
    return ax


def _leverage(ax: Axes, fit: Fit, rows: dict[str, Vector], labels: int) -> Axes:
    # Rounding error must not spread out the equal leverages of a balanced design.
    h, r = rows["h"].round(13), rows["r"]
    _scatter(ax, h, r)
    draw_zero(ax)
    right, reach = min(1.0, 1.1 * float(np.nanmax(h))) or 1.0, 1.15 * np.nanmax(abs(r))
    grid = np.geomspace(right / 1e4, right, 300)
    for distance, style in _CONTOURS.items():
        curve = cooks_contour(distance, grid, fit.rank)
        if curve[-1] < reach:
            x, y = np.r_[grid, np.nan, grid], np.r_[curve, np.nan, -curve]
            ax.plot(x, y, style, color=GREY, lw=1, label=f"Cook's D = {distance:g}")
    ax.set(xlim=(0, right), ylim=(-reach, reach), title="Residuals against leverage")
    ax.set(xlabel="Leverage", ylabel="Studentized residual")
    ax.locator_params("x", nbins=5)
    for line in ax.get_legend_handles_labels()[0]:
        _name_contour(ax, line)
    name_largest(ax, h, r, design_of(fit).index, rows["cook"], labels)
    return ax


def _name_contour(ax: Axes, line: Any) -> None:
    """Write its value in the margin, where no point can lie under it."""
    if not line.get_label().startswith("Cook's "):
        return
    x, y = line.get_xydata()[-1]
    # The two contours meet at leverage 1, so one is named above and one below.
    above = line.get_linestyle() == _CONTOURS[0.5]
    ax.annotate(
        line.get_label().removeprefix("Cook's "),
        (x, -y if above else y),
        (2, 0),
        textcoords="offset points",
        va="bottom" if above else "top",
        color=GREY,
        fontsize=8.5,
    )


def _scatter(ax: Axes, x: Vector, y: Vector) -> None:
    draw_points(ax, x, y)
    draw_smoother(ax, x, y)


def _fitted(fit: Fit) -> Vector:
    # Unlike y - e or a matrix product, this gives equal rows exactly equal values.
    solution, X = solution_of(fit), design_of(fit).X
    fitted = np.full(len(X), solution.y_centre)
    for j, slope in zip(solution.kept, solution.centred_coef, strict=True):
        fitted += slope * (X[:, j] - solution.x_centre[j])
    return fitted


def _fitted_label(fit: Fit) -> str:
    return f"Fitted {plain(fit.y.name)}"


def residual_label(fit: Fit) -> str:
    if whitening_of(fit):
        return "Whitened residual"
    return "Residual × √weight" if design_of(fit).weighted else "Residual"
