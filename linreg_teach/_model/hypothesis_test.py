"""The one type that every test returns."""

from dataclasses import dataclass, field
from typing import Any

from scipy import stats

from linreg_teach._display import Printed, Report, number, p_value
from linreg_teach._display.numbers import aligned, percent
from linreg_teach._model.working import FWorking

ALTERNATIVES = {"two-sided": "≠", "greater": ">", "less": "<"}


@dataclass(frozen=True, repr=False, kw_only=True)
class HypothesisTest(Printed):
    """A test's result. A field that does not apply to the test is None.

    - `.name`: which test it is, as its title prints.
    - `.null`, `.alternative`: the two hypotheses, as text.
    - `.symbol`: the name of the statistic, such as t.
    - `.statistic`: the value of the test statistic.
    - `.df`: its degrees of freedom, which for an F test are a pair: the numerator's and
      the denominator's.
    - `.p_value`: the chance, under the null hypothesis, of a statistic at least so
      extreme.
    - `.estimate`, `.se`: in a test of one quantity, its estimate and that estimate's
      standard error.
    - `.interval`: the lower and upper confidence limits for that quantity. A one-sided
      test has a one-sided interval.
    - `.level`: the coverage of that interval.
    - `.notes`: the cautions that are printed with it.

    Taught in Chapter 5.
    """

    name: str
    null: str
    symbol: str
    statistic: float
    df: int | tuple[int, int] | None
    p_value: float
    alternative: str | None = None
    estimate: float | None = None
    se: float | None = None
    interval: tuple[float, float] | None = None
    level: float | None = None
    notes: tuple[str, ...] = ()
    _working: Any = field(default=None, compare=False)  # for `explain`

    def _line(self) -> str:
        df = " and ".join(map(str, self.df)) if isinstance(self.df, tuple) else self.df
        on = "" if df is None else f" on {df} df"
        statistic = f"{self.symbol} = {number(self.statistic)}"
        return f"{statistic}{on}, p {p_value(self.p_value)}"

    def _report(self) -> Report:
        lines = [f"Null hypothesis: {self.null}"]
        if self.alternative:
            lines.append(f"Alternative: {self.alternative}")
        if self.estimate is not None:
            se = "" if self.se is None else f", standard error {number(self.se)}"
            lines.append(f"Estimate {number(self.estimate)}{se}")
        if self.interval and self.level:
            lower, upper = aligned(self.interval)
            lines.append(f"{percent(self.level)} interval from {lower} to {upper}")
        if isinstance(self._working, FWorking):
            lines.append(str(self._working))
        return Report(self.name, ["\n".join([*lines, self._line()])], self.notes)


def f_result(
    name: str,
    null: str,
    f: float,
    df: tuple[int, int],
    notes: tuple[str, ...] = (),
    working: Any = None,
) -> HypothesisTest:
    """The test that rejects when f is large for the F distribution on these df."""
    return HypothesisTest(
        name=name,
        null=null,
        symbol="F",
        statistic=f,
        df=df,
        p_value=float(stats.f.sf(f, *df)),
        notes=notes,
        _working=working,
    )
