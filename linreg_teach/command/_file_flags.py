"""The arguments of `read_table` as flags, and the flags as its messages name them."""

import argparse
import csv
import re
import shlex
from collections import defaultdict
from typing import Any

from linreg_teach.tables._dates import ORDERS
from linreg_teach.tables._limits import CELLS
from linreg_teach.tables._options import runs, spelt_by
from linreg_teach.tables._reading import Reading, read

_SEPARATORS = {"tab": "\t", "space": " ", r"\t": "\t"}
_ANSWERS = {"yes": True, "true": True, "no": False, "false": False}


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each argument of `read_table`."""
    add = parser.add_argument_group(
        "reading the file",
        "Start with none of these. If the file can be read in two ways, the error\n"
        "names the flag that settles it.",
    ).add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    add(
        "--separator",
        type=_separator,
        metavar="MARK",
        help="one character, or tab, or space for any run of blanks",
    )
    add(
        "--skip",
        type=_lines,
        action="extend",
        metavar="LINES",
        help="all the lines to leave out, such as 1-3,40; none keeps every line",
    )
    add(
        "--header",
        type=_header,
        metavar="yes|no|NAMES",
        help="whether the first line has the names (if not, they are V1, V2, ...), "
        "or names such as x,y, which replace the file's own if it has any",
    )
    add(
        "--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,"
    )
    add("--dates", choices=ORDERS, help="the order of day, month and year")
    add(
        "--missing",
        action="append",
        metavar="MARK",
        help="another mark for a missing value, such as -99; may be repeated",
    )
    add(
        "--missing-in",
        type=_column_and_mark,
        action="append",
        metavar="COLUMN=MARK",
        help="the same for one column; may be repeated",
    )
    add(
        "--text",
        action="append",
        metavar="COLUMN",
        help="a column to keep as it is written; may be repeated",
    )


def read_file(arguments: argparse.Namespace) -> Reading:
    """Read `arguments.file` as the flags say."""
    missing_in = defaultdict(list)
    for column, mark in arguments.missing_in or ():
        missing_in[column].append(mark)
    with spelt_by(_flag):
        return read(
            arguments.file,
            sheet=arguments.sheet,
            encoding=arguments.encoding,
            separator=arguments.separator,
            skip=arguments.skip,
            header=arguments.header,
            decimal=arguments.decimal,
            dates=arguments.dates,
            missing=arguments.missing or (),
            missing_in=missing_in,
            text=arguments.text or (),
        )


def _flag(name: str, value: Any) -> str:
    """What to type for an argument of `read_table`.

    >>> _flag("skip", [1, 2, 3, 9]), _flag("missing", ("dry mass", ["NA"], False))
    ('--skip 1-3,9', '--missing-in "dry mass=NA"')
    """
    if value is None:
        return f"--{name}"
    if isinstance(value, bool):
        value = "yes" if value else "no"
    elif name == "missing":
        column, value, everywhere = value
        if not everywhere:
            name, value = "missing-in", [f"{column}={mark}" for mark in value]
    elif name == "skip":
        value = _ranges(value)
    values = value if isinstance(value, list) else [value]
    return " ".join(_typed(name, str(each)) for each in values)


def _ranges(lines: list[int]) -> str:
    spans = runs(lines)
    return ",".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)


def _typed(name: str, value: str) -> str:
    # argparse would take a value such as -x for another flag.
    joint = "=" if re.match(r"-(?!\d*$)", value) else " "
    if re.search(r'[$`\\!"]', value):
        value = shlex.quote(value)
    elif not re.fullmatch(r"[\w.,+/:=-]+", value):
        value = f'"{value}"'  # unlike single quotes, these also work on Windows
    return f"--{name}{joint}{value}"


def _separator(text: str) -> str:
    mark = _SEPARATORS.get(text.lower(), text)
    if len(mark) != 1 or not mark.isascii() or mark in '"\r\n':
        raise argparse.ArgumentTypeError(
            f"give one character, or tab or space, not {text!r}"
        )
    return mark


def _lines(text: str) -> list[int]:
    lines: list[int] = []
    for part in [] if text.lower() == "none" else text.split(","):
        found = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part.strip())
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= CELLS:
            raise argparse.ArgumentTypeError(
                f"give lines counted from 1, such as 1-3,40, or none, not {text!r}"
            )
        lines += range(first, last + 1)
    return lines


def _header(text: str) -> bool | list[str]:
    if text.lower() in _ANSWERS:
        return _ANSWERS[text.lower()]
    fields = next(csv.reader([" ".join(text.split())], skipinitialspace=True))
    names = [name.strip() for name in fields]
    if not names or not all(names):
        raise argparse.ArgumentTypeError(
            f"give yes, no, or a name for every column, such as x,y, not {text!r}"
        )
    return names


def _column_and_mark(text: str) -> tuple[str, str]:
    column, _, mark = text.rpartition("=")
    if not column:
        raise argparse.ArgumentTypeError(
            f"give a column and its mark, such as age=-99, not {text!r}"
        )
    return column, mark
