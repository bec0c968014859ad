"""Dates as people write them: 2020-04-03 and 3.4.2020 and 4/3/20 and 3 Apr 2020."""

import re
from collections.abc import Iterable

import pandas as pd

from linreg_teach._errors import RegressionError
from linreg_teach.tables._grid import missing_also, where
from linreg_teach.tables._options import option

ORDERS = ("dmy", "mdy", "ymd")
# A time of day as programs write it.
TIME = re.compile(r"\d\d:\d\d(:[\d.]+)?")

# Not the calendar module's names, which follow the computer's locale.
_NAMES = (
    "january february march april may june july august september october november "
    "december"
)
_MONTHS = {
    spelling: str(number)
    for number, name in enumerate(_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_PART = rf"(\d{{4}}|\d\d?|{'|'.join(_MONTHS)})(?:st|nd|rd|th)?"
_GAP = r"(?:[-/]|[.,]? |\.|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d))"
_DATE = re.compile(
    rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?{_PART}{_GAP}{_PART}{_GAP}{_PART}"
    r"\.?(?:(?:t|,? )(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?([ap]m)?"
    r" ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?)?"
)
# How any date begins. Most words fail this at once.
_START = re.compile(
    rf"(?i)\d|mon|tue|wed|thu|fri|sat|sun|{'|'.join(m[:3] for m in _NAMES.split())}"
)


def parse_all(texts: Iterable[str]) -> dict[str, dict[str, str]]:
    """For those texts that are shaped like dates, the ISO spelling in each order."""
    likely = filter(_START.match, texts)
    return {text: readings for text in likely if (readings := parse(text))}


def parse(text: str) -> dict[str, str]:
    """A date's ISO spelling in each order. One that shows its own has it in all.

    >>> parse("3/4/2020")
    {'dmy': '2020-04-03', 'mdy': '2020-03-04'}
    """
    found = _DATE.fullmatch(" ".join(text.lower().split()))
    if not found:
        return {}
    *parts, hour, rest, half, zone = (part or "" for part in found.groups())
    if half and int(hour) <= 12:
        hour = str(int(hour) % 12 + 12 * (half == "pm"))
    zone = "Z" if zone.isalpha() else zone
    time = f"T{hour:0>2}{rest}{zone}" if hour else ""
    readings = {}
    for order in ORDERS:
        year, month, day = (parts[order.index(letter)] for letter in "ymd")
        month = _MONTHS.get(month, month)
        if (year + day).isdigit() and len(year) > 1 and max(len(day), len(month)) < 3:
            if len(year) == 2:
                year = ("19" if year >= "69" else "20") + year
            readings[order] = f"{year}-{month:0>2}-{day:0>2}{time}"
    named = any(part.isalpha() for part in parts)
    if len(readings) == 1 and (named or len(parts[0]) == 4):
        return dict.fromkeys(ORDERS, *readings.values())
    return readings


def to_dates(
    cells: pd.Series,
    dates: dict[str, dict[str, str]],
    order: str | None,
    notes: list[str],
) -> pd.Series:
    """A column's dates, in the given order or the only one that suits them all."""
    # 03-Apr-20 is Excel's own spelling, which has the day first.
    named = all(re.search(r"(?i)^\d+\W?[a-z]{3}", text) for text in dates)
    orders = [order] if order else ["dmy"] if named else ORDERS
    tried = pd.DataFrame(
        {
            each: pd.to_datetime(
                [readings.get(each, "") for readings in dates.values()],
                format="ISO8601",
                errors="coerce",
                utc=True,
            ).tz_localize(None)
            for each in orders
        },
        index=list(dates),
    )
    possible = tried.dropna(axis="columns")
    if possible.empty:
        best = tried.count().idxmax()
        wrong = list(tried.index[tried[best].isna()])
        raise RegressionError(
            f"{where(cells, wrong[0])}, which is no date in the order {best!r}. Mend "
            f"it, or give {'another ' + option('dates') + ', ' if order else ''}"
            f"{missing_also(cells.name, wrong)} or {option('text', [cells.name])}."
        )
    chosen = possible.iloc[:, 0]
    differs = possible.ne(chosen, axis="index").any(axis="columns")
    if differs.any():
        text = str(differs.idxmax())
        choices = (
            f"{option('dates', o)} for {possible[o][text]:%Y-%m-%d}" for o in possible
        )
        raise RegressionError(
            f"{where(cells, text)}, and no date in it shows which part is the day. "
            f"Give {' or '.join(choices)}, or {option('text', [cells.name])} if it is "
            "no date."
        )
    # Plot 10-1-2 is a date only with the year first, and such dates have their zeros.
    label = next((t for t in dates if re.fullmatch(r"\d\d\D(\d\D\d+|\d+\D\d)", t)), "")
    if label and not order and list(possible) == ["ymd"]:
        raise RegressionError(
            f"{where(cells, label)}, which may be a label or a date. Give "
            f"{option('text', [cells.name])} or {option('dates', 'ymd')}."
        )
    if short := next((text for text in dates if not re.search(r"\d{4}", text)), None):
        notes.append(
            f"Two-digit years in {cells.name!r} were put in 1969 to 2068: {short!r} "
            f"is {chosen[short]:%Y-%m-%d}."
        )
    if any(re.search("T.*[-+Z]", d[str(chosen.name)]) for d in dates.values()):
        notes.append(f"Times with a zone in {cells.name!r} were converted to UTC.")
    return chosen.reindex(cells).set_axis(cells.index).dt.as_unit("us")
