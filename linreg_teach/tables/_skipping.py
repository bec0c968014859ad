"""Emptying the lines that the caller skips, before anything can stumble on them."""

import re
from collections.abc import Collection

from linreg_teach._errors import RegressionError, listing
from linreg_teach.tables._options import option

_OPENS = re.compile(r'(?:^|[,;|\t ])"(?:[^"]|"")*+$')
_CLOSES = re.compile(r'(?:[^"]|"")*+"(?:[,;|\t ]|$)')
_LONGEST_CELL = 20  # lines


def require_present(skip: Collection[int], last: int) -> None:
    """Refuse to skip a line past the end."""
    if max(skip, default=0) > last:
        raise RegressionError(
            f"{option('skip')} has line {max(skip)}, but the last is {last}."
        )


def in_ascii(content: bytes, skip: Collection[int]) -> bytes:
    """The content, with nothing in the skipped lines to hide its encoding."""
    if not skip:
        return content
    parts = re.split(rb"(\r\r?\n|\r|\n)", content, maxsplit=max(skip))
    for line in skip:
        if (place := 2 * (line - 1)) < len(parts):
            parts[place] = re.sub(rb"[^\t -~]", b"?", parts[place])
    return b"".join(parts)


def emptied(text: str, skip: Collection[int], notes: list[str]) -> str:
    """The text with these lines blank, so that the others keep their numbers."""
    if not skip:
        return text
    lines = text.removesuffix("\n").split("\n")
    require_present(skip, len(lines))
    others = {line for first in skip for line in _rest_of_cell(lines, first)} - {*skip}
    if others:
        notes.append(
            f"Skipped as the rest of a quoted cell: line {listing(sorted(others), 4)}."
        )
    for line in [*skip, *others]:
        lines[line - 1] = ""
    return "\n".join(lines) + "\n"


def _rest_of_cell(lines: list[str], first: int) -> range:
    """The further lines of a row that has a line break in a quoted cell."""
    if lines[first - 1].count('"') % 2 and _OPENS.search(lines[first - 1]):
        for last, line in enumerate(lines[first : first + _LONGEST_CELL], first + 1):
            if '"' in line:
                if line.count('"') % 2 and _CLOSES.match(line):
                    return range(first + 1, last + 1)
                break
    return range(0)
