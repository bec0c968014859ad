"""The working of t tests, F tests and intervals."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._display import p_value
from linreg_teach._display.numbers import aligned, percent
from linreg_teach._errors import counted
from linreg_teach._model.working import FWorking, IntervalWorking, TWorking
from linreg_teach.course._steps import Name, Step, equal, figure, operand, over, say

_MOST_ROWS = 6
_SE_B, _SE_FIT = r"\mathrm{se}(b)", r"\mathrm{se}(\hat y)"
_SE_PRED = r"\mathrm{se}_{\mathrm{pred}}"


def t_steps(test: Any, working: TWorking) -> Iterator[Step]:
    """Standardise the estimate, find its tail, and decide."""
    null, alternative = Name(test.null), Name(test.alternative)
    yield say(
        "Each name stands for its coefficient. Test ",
        null,
        " against ",
        alternative,
        ".",
    )
    miss = f"{figure(test.estimate)} - {operand(working.null_value)}"
    yield equal(
        test.symbol,
        over(r"\text{estimate} - \text{null value}", r"\text{standard error}"),
        over(miss, figure(test.se)),
        figure(test.statistic),
    )
    variable = "Z" if test.df is None else f"t_{{{test.df}}}"
    law = "nearly standard normal in a large sample"
    if test.df is not None:
        law = f"t on {counted(test.df, 'degree')} of freedom"
        law = f"roughly {law}" if working.approximate else law
    yield say(f"If the null hypothesis is true, the statistic is {law}.")
    tail = {
        "two-sided": rf"2\,P({variable} \ge {figure(abs(test.statistic))})",
        "greater": rf"P({variable} \ge {figure(test.statistic)})",
        "less": rf"P({variable} \le {figure(test.statistic)})",
    }[working.alternative]
    yield equal(r"\text{p-value}", tail)
    yield _decision(test, 1 - test.level)


def f_steps(test: Any, working: FWorking) -> Iterator[Step]:
    """Price the restrictions in SSE, compare the price with noise, and decide."""
    q, df = test.df
    yield say(
        "Null hypothesis: ",
        Name(test.null),
        f". Imposing it costs {counted(q, 'free coefficient')} (q) and raises SSE.",
    )
    extra, full = r"\mathrm{extra}", r"\mathrm{SSE}_{\mathrm{full}}"
    yield equal(
        extra,
        rf"\mathrm{{SSE}}_{{\mathrm{{reduced}}}} - {full}",
        f"{figure(working.reduced_sse)} - {operand(working.sse)}",
        figure(working.extra_ss),
    )
    yield equal(
        "F",
        over(f"{extra} / q", f"{full} / (n - p)"),
        over(f"{operand(working.extra_ss)} / {q}", f"{operand(working.sse)} / {df}"),
        figure(test.statistic),
    )
    yield say(f"If the null hypothesis is true, this is F on {q} and {df} df.")
    yield equal(r"\text{p-value}", rf"P(F_{{{q},{df}}} \ge {figure(test.statistic)})")
    yield _decision(test, 0.05)


def _decision(test: Any, alpha: float) -> Step:
    level = f"at the {percent(alpha)} level"
    verdict = f"we reject the null hypothesis {level}"
    if test.p_value >= alpha:
        verdict = (
            f"we cannot reject the null hypothesis {level}. That does not prove it"
        )
    return say(f"Since p {p_value(test.p_value)}, {verdict}.")


def interval_steps(table: pd.DataFrame, working: IntervalWorking) -> Iterator[Step]:
    """The multiplier, and then each row's interval."""
    yield from _multiplier(working)
    centre, spread, target = {
        "coefficient": ("b", _SE_B, "this coefficient"),
        "confidence": (r"\hat y", _SE_FIT, "the mean response"),
        "prediction": (r"\hat y", _SE_PRED, "a new case"),
    }[working.kind]
    if working.mean_of > 1:
        target = f"the mean of {working.mean_of} new cases"
    for i, label in islice(enumerate(table.index), _MOST_ROWS):
        row = ["For " if centre == "b" else "For row ", Name(label)]
        if np.isnan(working.spread[i]):
            yield say(*row, " there is no interval: it is aliased, or has a gap.")
            continue
        yield say(*row, ":")
        if working.kind == "prediction":
            yield _prediction_spread(table["se"].iloc[i], working, i)
        estimate, c = figure(working.estimate[i]), figure(working.multiplier)
        lower, upper = table["lower"].iloc[i], table["upper"].iloc[i]
        yield equal(
            rf"{centre} \pm c\,{spread}",
            rf"{estimate} \pm {c} \times {operand(working.spread[i])}",
            rf"{estimate} \pm {figure((upper - lower) / 2)}",
        )
        ends = " to ".join(aligned([lower, upper]))
        yield say(f"The interval for {target} runs from {ends}.")
    if len(table) > _MOST_ROWS:
        yield say(f"The rest of the {len(table):,} rows go the same way.")


def _multiplier(working: IntervalWorking) -> Iterator[Step]:
    df, g, level = working.df, working.family, working.level
    confidence, c = f"{percent(level)} confidence", figure(working.multiplier)
    alpha = f"{1 - level:.10g}"
    if working.adjust is None or not g:
        yield say(f"The multiplier for {confidence} is a quantile of t.")
        yield equal("c", f"t_{{{df}}}({(1 + level) / 2:.10g})", c)
    elif working.adjust == "bonferroni":
        yield say(f"For {confidence} in all {g} at once, Bonferroni shares the risk.")
        yield equal("c", rf"t_{{{df}}}(1 - {alpha} / (2 \times {g}))", c)
    else:
        family = {
            "coefficient": f"every combination of {counted(g, 'coefficient')}",
            "confidence": f"the whole surface, which has {counted(g, 'coefficient')}",
            "prediction": f"{counted(g, 'prediction')} at once",
        }[working.kind]
        yield say(f"For {confidence} in {family}, the multiplier comes from F.")
        yield equal("c", rf"\sqrt{{{g}\,F_{{{g},{df}}}({level:.10g})}}", c)


def _prediction_spread(se: float, working: IntervalWorking, i: int) -> Step:
    divisors = {"m": str(working.mean_of)} if working.mean_of > 1 else {}
    if working.weights is not None:
        divisors["w"] = operand(working.weights[i])
    symbols = "".join(f" / {symbol}" for symbol in divisors)
    values = "".join(f" / {value}" for value in divisors.values())
    return equal(
        _SE_PRED,
        rf"\sqrt{{{_SE_FIT}^2 + s^2{symbols}}}",
        rf"\sqrt{{{operand(se)}^2 + {operand(working.sigma)}^2{values}}}",
        figure(working.spread[i]),
    )
