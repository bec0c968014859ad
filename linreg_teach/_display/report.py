"""Tables and reports, each as plain text and as HTML. Names are always escaped."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

import pandas as pd

from linreg_teach._display.layout import END_ROWS, LINE_WIDTH, Uncut, as_text, too_long
from linreg_teach._display.numbers import aligned, fixed, p_values
from linreg_teach._guesses import attribute_advice

# Columns in the same units, which are read against each other.
_SHARE_DECIMALS = ("estimate", "fit", "se", "lower", "upper")
_TEST_STATISTICS = ("t", "f")


class Table(pd.DataFrame):
    """A DataFrame that prints with sensible digits. It holds every digit.

    What is computed from it is a plain DataFrame.
    """

    _title = ""  # what the numbers are, where the names of the columns do not say
    _notes: tuple[str, ...] = ()
    _warnings: tuple[str, ...] = ()  # those of the notes that its call issues
    _blank_gaps = False  # in an ANOVA table a gap is layout, not a failure
    _decimals: Mapping[Any, int] = {}  # for columns that are read on a fixed scale
    _working: Any = None  # how the numbers arose, for `explain`
    # pandas keeps these through pickling.
    _metadata = ["_title", "_notes", "_blank_gaps", "_decimals", "_working"]  # noqa: RUF012

    def __copy__(self, deep: bool = True) -> "Table":
        table = Table(self.copy())
        for name in self._metadata:
            setattr(table, name, getattr(self, name))
        return table

    def _as_text(self) -> pd.DataFrame:
        cells = pd.DataFrame(self)
        if too_long(self):
            cells = pd.concat([cells.head(END_ROWS), cells.tail(END_ROWS)])
        floats = [name for name in cells if cells[name].dtype.kind == "f"]
        shared = [name for name in floats if name in _SHARE_DECIMALS]
        together = aligned(cells[shared].to_numpy().ravel().tolist())
        cells = cells.astype(object)
        for name in floats:
            values = cells[name].tolist()
            if name in self._decimals:
                cells[name] = fixed(values, self._decimals[name])
            elif name in shared:
                cells[name] = together[shared.index(name) :: len(shared)]
            elif name == "p_value":
                cells[name] = p_values(values)
            elif name in _TEST_STATISTICS:
                cells[name] = fixed(values, 3)
            else:
                cells[name] = aligned(values)
        if too_long(self):
            gap = pd.DataFrame("...", ["..."], cells.columns)
            cells = pd.concat([cells.iloc[:END_ROWS], gap, cells.iloc[END_ROWS:]])
        return cells.replace("NaN", "") if self._blank_gaps else cells

    @property
    def _all_notes(self) -> tuple[str, ...]:
        return (*self._notes, *[f"There are {len(self):,} rows."] * too_long(self))

    def __repr__(self) -> str:
        lines = as_text(self._as_text()).splitlines()
        table = "\n".join(line.rstrip() for line in lines)
        notes = _notes_as_text(self._all_notes)
        return "\n\n".join(filter(None, [self._title, table, notes]))

    def _repr_html_(self) -> str:
        table = self._as_text().to_html()
        title = [f"<p><strong>{escape(self._title)}</strong></p>"] * bool(self._title)
        return _block([*title, table, *_notes_as_html(self._all_notes)])


class WideTable(Table):
    """A table of which pandas would cut columns, even from a few chosen rows."""

    @property
    def _constructor(self) -> type[Uncut]:
        return Uncut


class Paragraphs:
    """Sentences to be wrapped: a leading paragraph, and others set in beneath it."""

    def __init__(self, lead: str, *others: str) -> None:
        self.lead, self.others = lead, others

    def __str__(self) -> str:
        indent = " " * 3
        return "\n".join(
            textwrap.fill(
                text,
                LINE_WIDTH,
                initial_indent=indent * bool(j),
                subsequent_indent=indent,
            )
            for j, text in enumerate([self.lead, *self.others])
        )

    def _repr_html_(self) -> str:
        others = (f'<p style="margin-left:1.5em">{escape(x)}</p>' for x in self.others)
        return "\n".join([f"<p>{escape(self.lead)}</p>", *others])


@dataclass(frozen=True)
class Report:
    """A title, then tables and lines of text, then notes."""

    title: str
    parts: Sequence[Table | Paragraphs | str]
    notes: Sequence[str] = ()

    def text(self) -> str:
        blocks = [self.title, *map(str, self.parts), _notes_as_text(self.notes)]
        return "\n\n".join(block for block in blocks if block)

    def html(self) -> str:
        blocks = [f"<p><strong>{escape(self.title)}</strong></p>"]
        for part in self.parts:
            if isinstance(part, Table | Paragraphs):
                blocks.append(part._repr_html_())
            else:
                blocks.append("<p>" + escape(part).replace("\n", "<br>") + "</p>")
        return _block([*blocks, *_notes_as_html(self.notes)])


class Printed:
    """A result that prints as its report, in a terminal and in a notebook."""

    def _report(self) -> Report:
        raise NotImplementedError

    if not TYPE_CHECKING:  # or an editor would take any name for an attribute

        def __getattr__(self, name: str) -> Any:
            advice = "" if name[:1] == "_" else attribute_advice(name, self)
            kind = type(self).__name__
            raise AttributeError(f"This {kind} has no {name!r}. {advice}".strip())

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()


def _notes_as_text(notes: Sequence[str]) -> str:
    return "\n".join(textwrap.fill(f"Note: {note}", LINE_WIDTH) for note in notes)


def _notes_as_html(notes: Sequence[str]) -> list[str]:
    return [f"<p><em>Note: {escape(note)}</em></p>" for note in notes]


def _block(parts: Sequence[str]) -> str:
    # The two classes keep MathJax away from a dollar sign in a name.
    body = "\n".join(parts)
    return f'<div class="lt-report tex2jax_ignore mathjax_ignore">\n{body}\n</div>'
