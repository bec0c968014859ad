"""Which character separates the cells, and where a run of blanks does."""

import re
from collections import Counter

from linreg_teach._errors import RegressionError
from linreg_teach.tables import _numbers
from linreg_teach.tables._options import option

SAMPLE_LINES = 500


def find_separator(text: str, decimal: str | None) -> str:
    """The character that cuts most lines into the same number of fields."""
    top = "\n".join(text[:2_000_000].split("\n")[:SAMPLE_LINES])
    masked = re.sub(r'(?<![^\s,;|])"(?:\\"|[^"]|"")*+"', "Q", top)
    lines = [line for line in masked.split("\n") if line.strip()]
    lines = [line for line in lines if not line.startswith("# ")] or lines or [""]
    # R's write.table, whose decimal commas can be as regular as its blanks.
    if re.fullmatch("Q( Q)+", lines[0]):
        return " "
    share = {mark: _agreement([line.count(mark) for line in lines]) for mark in "\t;|,"}
    blanks = _agreement([len(line.split()) - 1 for line in lines])
    best = max(share, key=lambda mark: share[mark])
    loose_comma = [bool(re.search(r"(?<!\d),|,(?!\d)", line)) for line in lines]

    if best == "," and "," not in lines[0] and share[best] >= 0.5:
        # Commas that only ever stand between digits may be parts of numbers.
        if blanks > share[best] and not any(loose_comma):
            return " "
        numbers = [re.fullmatch(r"-?[\d.]+(,\d+)*(\.\d+)?", x) for x in lines[1:]]
        if all(numbers):
            if decimal:
                return ";"
            read = {line: n for line in lines[1:] if (n := _numbers.parse(line))}
            marks = [option("decimal", m) for m in _numbers.marks_shown(read) or ",."]
            raise RegressionError(
                f"{lines[0]!r} is one name, but the lines below it have commas. For "
                f"one column of numbers give {' or '.join(marks)} as its mark, or "
                f"{option('separator', ',')} for several columns."
            )
    if best in ";|" and share[best] == share[","] > 0 and any(loose_comma[1:]):
        raise RegressionError(
            f"Both ',' and {best!r} cut the lines into equal numbers of fields. "
            f"Give {option('separator', ',')} or {option('separator', best)}."
        )
    uneven_tabs = len({line.count("\t") for line in lines} - {0}) > 1
    if blanks == 1 and (share[best] < 0.5 or (best == "\t" and uneven_tabs)):
        return " "
    # Blanks separate some numbers, and a tab others.
    mixed = [_mixes_gaps(line, lines[0]) for line in lines]
    if best == "\t" and any(mixed) and (blanks >= share[best] or _mostly(mixed)):
        return " "
    if share[best] >= 0.5:
        return best
    has_numbers = re.search(r"(?m)(^|\s)(-?[\d.,]+|Q)(\s|$)", "\n".join(lines[1:]))
    if blanks > share[best] and has_numbers:
        return " "
    return best if share[best] else ","


def _mixes_gaps(line: str, first: str) -> bool:
    """Whether several numbers stand between two tabs, and not below a single name."""
    fields, names = line.split("\t"), first.split("\t")
    if len(fields) == len(names):
        fields = [f for f, name in zip(fields, names, strict=True) if " " in name]
    return any(map(_several_numbers, fields))


def _several_numbers(field: str) -> bool:
    """Whether a field is numbers with blanks between, unlike 1 234 or 3 May 2020."""
    words = field.split()
    numbers = [
        word for word in words if re.fullmatch(r"[-+]?[\d.,]*\d\.?(?i:e.?\d+)?", word)
    ]
    others = {*words} - {*numbers, "Q", "NA", "?", "*", "."}
    # Telephone numbers have such groups too, but no decimals and no wide gaps.
    digits = re.fullmatch(r"[+0]\d+( \d+)+|\d{3,}( \d{3,})+", field.strip())
    return (
        len(words) > 1
        and bool(numbers)
        and not (others or digits or _numbers.parse(field.strip()))
    )


def _mostly(answers: list[bool]) -> bool:
    return sum(answers) > len(answers) / 2


def _agreement(counts: list[int]) -> float:
    """The share of lines with the usual count of separators, if most have some."""
    some = Counter(count for count in counts if count)
    if some.total() < len(counts) / 2 and not all(counts[-3:]):
        return 0
    return max(some.values(), default=0) / len(counts)


def close_gaps(text: str) -> tuple[str, str]:
    """Aligned columns with one delimiter in each gap, and that delimiter."""
    lines = [line.strip() for line in text.split("\n")]
    full = [line for line in lines if line and not line.startswith("#")]
    # If wide gaps alone give a rectangle, single spaces lie inside cells: New York.
    wide = re.compile(r"\s{2,}|\t")
    counts = {len(wide.findall(line)) for line in full}
    ragged = len({len(line.split()) for line in full}) > 1
    if ragged and len(counts) == 1 and counts != {0} and '"' not in text:
        return "\n".join(wide.sub("\t", line) for line in lines), "\t"
    # Text that has a tab before it needs no quotes, though blanks separate the rest.
    if ragged and '"' not in text and (tabbed := _tabs_between_numbers(lines, full)):
        return tabbed, "\t"
    quotation = r'("(?:\\"|[^"])*")'
    # pandas puts one space between cells, and nothing in a missing one.
    if ragged and "  " not in text.partition("\n")[0] and "\t" not in text:
        tabbed = re.sub(quotation + "| ", lambda m: m[1] or "\t", text)
        if len({line.count("\t") for line in tabbed.split("\n") if line}) == 1:
            return tabbed, "\t"
    gap = re.compile(quotation + r"|[ \t]+")
    return "\n".join(gap.sub(lambda m: m[1] or " ", line) for line in lines), " "


def _tabs_between_numbers(lines: list[str], full: list[str]) -> str:
    """The text with tabs for blanks in its fields of several numbers, if it has any."""
    rows = [line.split("\t") for line in full[:SAMPLE_LINES] if "\t" in line]
    if (
        len({len(row) for row in rows}) != 1
        or len(rows) <= len(full[:SAMPLE_LINES]) / 2
    ):
        return ""
    cut = [
        _mostly(list(map(_several_numbers, each))) for each in zip(*rows, strict=True)
    ]

    def tabbed(line: str) -> str:
        fields = line.split("\t")
        if line.startswith("#") or len(fields) != len(cut):
            return "\t".join(line.split())
        pairs = zip(fields, cut, strict=True)
        return "\t".join(
            "\t".join(each.split()) if many else each for each, many in pairs
        )

    return "\n".join(map(tabbed, lines)) if any(cut) else ""
