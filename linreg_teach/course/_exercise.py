"""One variant of an exercise, and the marking of an answer to it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, counted
from linreg_teach.course._running import (
    fill,
    fresh_names,
    run,
    variant_rng,
    work_through,
)
from linreg_teach.course._source import Source


@dataclass(frozen=True, repr=False)
class Feedback:
    """What `Exercise.check` returns. It is true if the answer is right.

    - `.correct`: whether the answer is right.
    - `.message`: the verdict in words, which names the slip if it is a known one.
    """

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message


class Exercise:
    """What `exercise` returns. It prints as its question.

    - `.id`, `.variant`: what `exercise` was given, and needs to make the same one
      again.
    - `.chapter`, `.title`, `.kind`, `.difficulty`, `.self_checking`: the same as the
      columns of `exercises`.
    """

    def __init__(self, source: Source, variant: str | None) -> None:
        self.id, self.variant = source.id, variant
        self.chapter, self.title = source.chapter, source.title
        self.kind, self.difficulty = source.kind, source.difficulty
        self.self_checking = bool(source.key)
        self._source = source
        self._given = fresh_names()
        self._given["rng"] = variant_rng(self.id, variant or "")
        run(source.setup, self._given, f"setup of {self.id}")

    @property
    def data(self) -> pd.DataFrame | None:
        """A copy of this variant's table, if the question has one."""
        return self._given["data"].copy() if "data" in self._given else None

    @property
    def question(self) -> str:
        """The question in Markdown, ending with the precision wanted."""
        text = fill(self._source.question, self._given, self.id)
        if (decimals := self._source.decimals) is None:
            return text
        if decimals == 0:
            return f"{text}\n\nAnswer with a whole number."
        return f"{text}\n\nAnswer to {counted(decimals, 'decimal place')}."

    @property
    def hint(self) -> str:
        """A first step, in Markdown."""
        return fill(self._source.hint, self._given, self.id)

    @property
    def solution(self) -> str:
        """The worked solution in Markdown, with this variant's numbers and outputs."""
        return self._worked[0]

    def check(self, answer: Any) -> Feedback:
        """Mark an answer. A usual mistake gets a message that names it.

        - `answer`: one number, or the text of a choice, as the question asks.
        """
        if not self.self_checking:
            raise RegressionError(
                f"The exercise {self.id!r} has a written answer and cannot check "
                "itself. Compare yours with its .solution."
            )
        return judge(answer, *self._key, self._source.decimals)

    @cached_property
    def _key(self) -> tuple[Any, dict[str, Any]]:
        names = dict(self._given)
        run(self._source.key, names, f"key of {self.id}")
        if "answer" not in names:
            raise RegressionError(f"The key of {self.id!r} does not set `answer`.")
        if isinstance(names["answer"], str) != (self._source.decimals is None):
            raise RegressionError(
                f"{self.id!r} must set decimals exactly when its answer is a number."
            )
        return names["answer"], names.get("slips", {})

    @cached_property
    def _worked(self) -> tuple[str, Any]:
        """The solution's text, and the `answer` that its own code arrives at."""
        names = fresh_names() | {"ex": self}
        where = f"the solution of {self.id}"
        text = work_through(self._source.solution, self._given, names, where)
        return text, names.get("answer")

    def __repr__(self) -> str:
        return f"{self.title}\n\n{self.question}"

    def _repr_markdown_(self) -> str:
        return f"**{self.title}**\n\n{self.question}"


class Verdict(NamedTuple):
    """What is said of a word, or of any number within reach of a value."""

    expected: Any
    reach: float
    feedback: Feedback

    def covers(self, given: Any) -> bool:
        if isinstance(self.expected, str):
            word = self.expected.casefold()  # a question may print its choices as (P)
            return str(given).strip().casefold() in (word, f"({word})")
        return bool(abs(given - self.expected) <= self.reach)


OTHERWISE = Feedback(False, "Not yet, and it is none of the usual slips. Try .hint.")


def verdicts(right: Any, slips: dict[str, Any], decimals: int | None) -> list[Verdict]:
    """The one rule for marking, in Python and in the page. The first to cover wins."""
    # One unit in the last place forgives the rounding of a step on the way. A whole
    # number is usually a count, where one more or less is the mistake.
    allowed = 10.0**-decimals if decimals else 0.5
    reach, near = (slack * allowed * (1 + 1e-9) for slack in (1, 10))
    rule = [Verdict(right, reach, Feedback(True, "Correct."))]
    for message, wrong in slips.items():
        rule.append(Verdict(wrong, reach, Feedback(False, f"Not yet. {message}")))
    if decimals:
        close = Feedback(False, "Close. Keep more digits until the last step.")
        rule.append(Verdict(right, near, close))
    return rule


def judge(
    answer: Any, right: Any, slips: dict[str, Any], decimals: int | None
) -> Feedback:
    """Mark an answer, in a self-check or in an assignment."""
    given = answer if isinstance(right, str) else _one_number(answer)
    rule = verdicts(right, slips, decimals)
    return next((each.feedback for each in rule if each.covers(given)), OTHERWISE)


def _one_number(answer: Any) -> float:
    try:
        value = float(np.asarray(answer).item())
    except (TypeError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise RegressionError(f"The answer must be one number, but got {answer!r}.")
    return value
