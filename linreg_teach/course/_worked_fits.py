"""The working of a fit and of its analysis of variance."""

from collections.abc import Iterator

import pandas as pd

from linreg_teach._display import number, p_value
from linreg_teach._model.access import (
    design_of,
    solution_of,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.working import AnovaWorking
from linreg_teach.course._steps import Name, Step, equal, figure, operand, over, say

SSE, SSR, SST = (rf"\mathrm{{{name}}}" for name in ("SSE", "SSR", "SST"))
_SXX, _SXY, _SYY = "S_{xx}", "S_{xy}", "S_{yy}"
_CREDIT = {
    "sequential": "A term's sum of squares is the fall in SSE when it joins the terms "
    "above it.",
    "marginal": "A term's sum of squares is the fall in SSE when it joins all the "
    "terms that do not contain it.",
    "overall": "The regression and residual sums of squares add up to the total.",
}


def fit_steps(fit: Fit) -> Iterator[Step]:
    """A straight line from its sums; any other fit from its SSE onwards."""
    if design_of(fit).weighted:
        yield say("Every mean and every sum below is weighted.")
    if whitening_of(fit):
        yield say("The rows are whitened first, and every sum below is of those rows.")
    if fit.has_intercept and len(fit.coef) == fit.rank == 2 and not whitening_of(fit):
        yield from _line_steps(fit)
    else:
        yield say(
            f"The {fit.rank} estimates solve the normal equations, which is work for "
            "a computer. The residuals then give"
        )
        yield equal(SSE, figure(fit.sse))
    yield say("The error variance is estimated on the degrees of freedom that remain.")
    substituted = over(figure(fit.sse), f"{fit.n} - {fit.rank}")
    yield equal("s^2", over(SSE, "n - p"), substituted, figure(fit.sigma**2))
    if fit.sst:
        share = over(figure(fit.sse), figure(fit.sst))
        yield equal("R^2", f"1 - {over(SSE, SST)}", f"1 - {share}", figure(fit.r2))
        about = "its mean" if fit.has_intercept else "zero"
        yield say(
            f"The fit accounts for {fit.r2:z.1%} of the variation of the response "
            f"about {about}, and s = {number(fit.sigma)}."
        )


def _line_steps(fit: Fit) -> Iterator[Step]:
    solution, (b0, b1) = solution_of(fit), fit.coef
    x_mean, y_mean = solution.x_centre[1], solution.y_centre
    # The solver's triangular factor holds the sums: its last entry is √Sxx.
    root = solution.R[1, 1]
    sxx, sxy = root**2, root * solution.effects[1]
    x, y = Name(fit.coef.index[1]), Name(design_of(fit).recipe.formula.response.label)
    names = [] if (x, y) == ("x", "y") else ["Write x for ", x, " and y for ", y, ". "]
    yield say(*names, f"The {fit.n} rows have these means and sums about the means.")
    yield equal(r"(\bar x,\,\bar y)", rf"({figure(x_mean)},\,{figure(y_mean)})")
    for symbol, value in [(_SXX, sxx), (_SXY, sxy), (_SYY, fit.sst)]:
        yield equal(symbol, figure(value))
    yield say("They give the slope, the intercept and the error sum of squares.")
    yield equal("b_1", over(_SXY, _SXX), over(figure(sxy), figure(sxx)), figure(b1))
    for symbol, formula, whole, factor, result in [
        ("b_0", r"\bar y - b_1 \bar x", y_mean, x_mean, b0),
        (SSE, f"{_SYY} - b_1 {_SXY}", fit.sst, sxy, fit.sse),
    ]:
        substituted = rf"{figure(whole)} - {operand(b1)} \times {operand(factor)}"
        yield equal(symbol, formula, substituted, figure(result))
    yield say("So the fitted line is")
    sign = "-" if b1 < 0 else "+"
    yield equal(r"\hat y", rf"{figure(b0)} {sign} {figure(abs(b1))}\,x")


def anova_steps(table: pd.DataFrame, working: AnovaWorking) -> Iterator[Step]:
    """Each row's mean square, its F ratio and what that says."""
    overall = working.kind == "overall"
    *terms, error = list(table.itertuples())[: len(table) - overall]
    yield say(_CREDIT[working.kind])
    if overall and not working.centred:
        yield say("With no intercept, SST and SSR are measured from 0, not the mean.")
    if overall and terms:
        parts = f"{figure(table['ss'].iloc[0])} + {figure(table['ss'].iloc[1])}"
        yield equal(SST, f"{SSR} + {SSE}", parts, figure(table["ss"].iloc[2]))
    yield say("The residual mean square is the yardstick for every row.")
    _, df_resid, sse, mse, _, _ = error
    yield equal("s^2", over(SSE, "n - p"), over(figure(sse), df_resid), figure(mse))
    for name, df, ss, ms, f, p in terms:
        yield say("For ", Name(name), ":")
        formula = over(r"\mathrm{SS}", r"\mathrm{df}")
        yield equal(r"\mathrm{MS}", formula, over(figure(ss), df), figure(ms))
        formula = over(r"\mathrm{MS}", "s^2")
        yield equal("F", formula, over(figure(ms), figure(mse)), figure(f))
        yield say(
            f"On {df} and {df_resid} degrees of freedom, p {p_value(p)}. At the 5% "
            f"level this is {'more' if p < 0.05 else 'no more'} than noise would add."
        )
