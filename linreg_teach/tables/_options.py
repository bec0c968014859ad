"""How a message names an argument of `read_table`: in Python, or as a flag.

Each message asks `option` for the spelling as it is put together, so nothing that is
quoted from a file is ever rewritten.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

Spelling = Callable[[str, Any], str]


class Marks(NamedTuple):
    """Marks to advise for `missing`, and whether they suit other columns too."""

    column: str
    marks: Sequence[str | int]
    everywhere: bool = True


@dataclass(frozen=True)
class Keywords:
    """Python's spelling. An argument is given once, so advice repeats what it holds.

    >>> print(Keywords(missing=[-99])("missing", Marks("age", ["?"])))
    missing=[-99, '?']
    >>> Keywords()("skip", [*range(1, 61), 65])
    'skip=[*range(1, 61), 65]'
    """

    missing: Sequence[Any] = ()
    missing_in: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    text: Sequence[str] = ()

    def __call__(self, name: str, value: Any) -> str:
        if value is None:
            return f"{name}="
        if name == "skip":
            parts = (
                f"*range({run[0]}, {run[-1] + 1})" if len(run) > 9 else str(run)[1:-1]
                for run in runs(value)
            )
            return f"skip=[{', '.join(parts)}]"
        if name == "text":
            value = [*self.text, *value]
        elif name == "missing":
            column, marks, everywhere = value
            if self.missing or (everywhere and not self.missing_in):
                value = [*self.missing, *marks]
            else:
                own = [*self.missing_in.get(column, ()), *marks]
                value = {**self.missing_in, column: own}
        return f"{name}={value!r}"


_SPELLING: ContextVar[Spelling] = ContextVar("spelling")


def option(name: str, value: Any = None) -> str:
    """An argument as the user would type it, with its value if it has one.

    >>> option("decimal", ","), option("skip")
    ("decimal=','", 'skip=')
    """
    return _SPELLING.get(Keywords())(name, value)


@contextmanager
def spelt_by(spelling: Spelling) -> Iterator[None]:
    """Have `option` use another spelling within a block."""
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)


def runs(lines: Iterable[int]) -> list[list[int]]:
    """Sorted lines, in groups of consecutive ones."""
    groups = groupby(enumerate(lines), lambda pair: pair[1] - pair[0])
    return [[line for _, line in group] for _, group in groups]
