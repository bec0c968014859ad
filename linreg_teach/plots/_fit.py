"""The data, with the fitted curve and its band."""

import textwrap
import warnings
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from linreg_teach._calls.inference.predict import predict
from linreg_teach._calls.remedies._ace_and_avas import TransformedAdditive
from linreg_teach._calls.selection.step import Search
from linreg_teach._display.numbers import percent
from linreg_teach._errors import (
    RegressionError,
    RegressionWarning,
    listing,
    require_choice,
    require_probability,
    warn,
)
from linreg_teach._model.access import design_of, require_rows, whitening_of
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach.plots import _held
from linreg_teach.plots._axes import axes_or_new, plain
from linreg_teach.plots._held import Predictor
from linreg_teach.plots._points import draw_points, name_levels, positions
from linreg_teach.plots._style import BLUE, GREEN, ORANGE, PURPLE, RED, SKY

_COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
_MARKERS = "os^Dv<"
_LINES = ("-", "--", "-.", ":")
_MOST_CURVES = 12


def fit(
    result: Any,
    x: str | None = None,
    by: str | None = None,
    interval: str | None = "confidence",
    *,
    at: Mapping[str, Any] | None = None,
    level: float = 0.95,
    ax: Axes | None = None,
) -> Axes:
    """The data, with the fitted line or curve and its band.

    The response is on the formula's scale, and x is in its own units. The points are
    the data as observed. The curve holds any other predictor still, at the value that
    the title states, so the points may lie further from it than their residuals do.

    - `result`: what `lm` or any other estimator returned.
    - `x`: the column along the horizontal axis: by default the first of numbers. For a
      factor there is a fitted mean at each level.
    - `by`: a second column, with a curve for each level. A number with more than four
      values has one for each quartile. With two factors this is the interaction plot.
    - `interval`: "confidence" is a band for the mean response at each x, "prediction"
      one for a new case, and None leaves it out. Only least squares has a band.
    - `at`: the values at which to hold other columns, as in {"age": 40}. By default a
      number is at its mean, and a factor at its first level.

    Taught in Chapter 1. Mathematics: `mean_se` in inference/prediction.py.
    """
    model = _model_of(result)
    require_choice("interval", interval, [None, "confidence", "prediction"])
    require_probability("level", level)
    interval = _available(model, interval)
    known = _held.predictors(design_of(model))
    if not known:
        raise RegressionError(f"{model.formula} has no predictor to plot against.")
    numbers = (name for name in known if not known[name].is_factor and name != by)
    first = next((name for name in known if name != by), by)
    across = _held.named(next(numbers, first) if x is None else x, known)
    split = None if by is None else _held.named(by, known)
    held = _held_values(known, across, split, at)
    split = split and split.as_levels_if_few()
    settings = [None] if split is None else list(split.spread)
    if len(settings) > _MOST_CURVES:
        raise RegressionError(
            f"{by} has {len(settings)} levels, and the limit is {_MOST_CURVES} curves. "
            f"Leave out by=, and choose one level with at={{{by!r}: ...}}."
        )

    ax, y = axes_or_new(ax), (model.fitted + model.residuals).to_numpy()
    places = _places(across)
    if not (split and split.is_factor):
        draw_points(ax, places, y)
    styles = zip(
        settings, cycle(_COLOURS if split else [RED]), cycle(_MARKERS), cycle(_LINES)
    )
    for j, (value, colour, marker, line) in enumerate(styles):
        reach, fixed = across, held | ({split.name: value} if split else {})
        if split and split.is_factor:  # a level's curve stops where its rows do
            own = np.asarray(split.values == value)
            reach = across.among(own)
            draw_points(ax, places[own], y[own], colour=colour, marker=marker)
        table = _predicted(model, {across.name: reach.grid, **fixed}, interval, level)
        shift = (j - (len(settings) - 1) / 2) * 0.3 / len(settings)
        label = plain(split.saying(value)) if split else "_fit"
        _draw_curve(ax, reach, table, shift, color=colour, linestyle=line, label=label)

    if across.is_factor:
        name_levels(ax.xaxis, across.values, room=45)
        for points in (each for each in ax.lines if each.get_label() == "_rows"):
            points.set_alpha(0.25)  # or they would hide the means
    if split:
        ax.legend(fontsize=9)
    response = design_of(model).recipe.formula.response.label
    transformed = "Transformed " * isinstance(model, TransformedAdditive)
    ax.set(xlabel=plain(_held.axis_label(across)), ylabel=plain(transformed + response))
    still = [known[name].saying(value) for name, value in held.items()]
    ax.set_title(plain(_title(interval, level, across, still)), fontsize=10)
    return ax


def _model_of(result: Any) -> Any:
    model = result.fit if isinstance(result, Search) else result
    if not isinstance(model, FittedModel):
        inner = isinstance(getattr(model, "fit", None), Fit)
        raise RegressionError(
            "plots.fit needs a fitted model, such as lm returns, but got "
            f"{type(model).__name__}." + " Pass its .fit instead." * inner
        )
    if isinstance(model, Fit):
        require_rows(model, "plots.fit")
    return model


def _available(model: Any, interval: str | None) -> str | None:
    """The band that can be drawn. One that was asked for by name is never dropped."""
    has_bands = isinstance(model, Fit) and model.sse > 0
    if interval != "prediction":
        return interval if has_bands else None
    if not has_bands:
        reason = "needs a least-squares fit that is not perfect"
    elif design_of(model).weighted or whitening_of(model):
        reason = "needs errors that are uncorrelated and equally variable"
    else:
        return interval
    raise RegressionError(f"A prediction band {reason}. Leave out interval=.")


def _held_values(
    known: dict[str, Predictor], across: Predictor, split: Predictor | None, at: Any
) -> dict[str, Any]:
    if split is across:
        raise RegressionError(f"x and by are both {across.name!r}. Leave out by=.")
    if not isinstance(at, Mapping | None):
        raise RegressionError('at must be a dict of values, as in {"age": 40}.')
    for name, value in (at or {}).items():
        if _held.named(name, known) in (across, split):
            raise RegressionError(f"{name} varies in the plot. Take it out of at=.")
        if np.ndim(value) or pd.isna(value):
            raise RegressionError(f"at needs one value for {name}, not {value!r}.")
    others = (each for each in known.values() if each not in (across, split))
    return {each.name: (at or {}).get(each.name, each.typical) for each in others}


def _places(across: Predictor) -> Any:
    if across.is_factor:
        return positions(across.values)
    return _held.along_axis(across.values)


def _predicted(
    model: Any, columns: dict[str, Any], interval: str | None, level: float
) -> pd.DataFrame:
    new = pd.DataFrame(columns)
    with warnings.catch_warnings():  # they would name rows that are not the user's
        warnings.simplefilter("ignore", RegressionWarning)
        try:
            if interval:
                table = predict(model, new, interval, level)
            else:
                table = model.predict(new).to_frame("fit")
        except RegressionError as error:
            raise RegressionError(
                "The curve cannot be drawn with the other columns at these values: "
                f"choose others with at=. Among its own rows, {error}"
            ) from error
    if table["fit"].isna().any():
        warn(["The curve has gaps where the data cannot settle the mean response."])
    return table


def _draw_curve(
    ax: Axes, across: Predictor, table: pd.DataFrame, shift: float, **style: Any
) -> None:
    """A line with a band. For a factor it has bars, and is moved aside by `shift`."""
    lower, upper, colour = table.get("lower"), table.get("upper"), style["color"]
    if across.is_factor:
        x = np.arange(len(table)) + shift
        ax.plot(x, table["fit"], marker="o", markeredgecolor="black", zorder=4, **style)
    else:
        x = _held.along_axis(across.grid)
        ax.plot(x, table["fit"], linewidth=1.8, **style)
    if lower is None or upper is None:
        return
    if across.is_factor:
        ax.vlines(x, lower, upper, color=colour, linewidth=2.2, zorder=3)
    else:
        ax.fill_between(x, lower, upper, color=colour, alpha=0.16, linewidth=0)


def _title(
    interval: str | None, level: float, across: Predictor, held: list[str]
) -> str:
    shape = "intervals" if across.is_factor else "band"
    what = "the mean" if interval == "confidence" else "a new case"
    band = f" with {percent(level)} {shape} for {what}" * bool(interval)
    where = f", at {listing(held, 4)}" * bool(held)
    return textwrap.fill(f"Fit{band}{where}", 60)
