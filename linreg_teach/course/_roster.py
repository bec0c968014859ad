"""Reading a class list as people save it. Every value stays text."""

import csv
import io
import os
import re
from dataclasses import dataclass
from pathlib import Path

from linreg_teach._display.text import INVISIBLE
from linreg_teach._errors import RegressionError, counted, listing, warn
from linreg_teach.course._safe_text import student_folder
from linreg_teach.tables._decoding import decode, read_bytes

# Headings, without case, spaces or punctuation. The earliest here is preferred.
_ID = (
    *("id", "studentid", "idnumber", "studentnumber", "userid", "username", "login"),
    *("email", "emailaddress", "student", "name"),
)
_WHOLE_NAME = ("name", "fullname", "studentname", "student")
_NAME_PARTS = ("firstname", "givenname", "lastname", "surname", "familyname")
_KNOWN = {*_ID, *_WHOLE_NAME, *_NAME_PARTS}
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 10  # rows
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)
# What a spreadsheet or a script makes of an id that it takes for a number.
_DRESSED = re.compile(
    r"""(\d+)[.,]0{1,2}|([1-9]\d{0,2}(?:[,.' ]\d{3})+)|'(\d+)|="(\d+)\""""
)
_NO_ID = re.compile(
    r"nan|NaN|None|NULL|null|<NA>|#[A-Z/0]+[!?]?|(?i:total|mean|average)"
)

_Row = tuple[int, list[str]]  # a line's number, and its cells


@dataclass(frozen=True)
class Student:
    id: str
    name: str  # may be empty
    folder: str  # also the student's id in nbgrader


def read_roster(path: Path) -> list[Student]:
    """The students in a CSV file with a column of ids, or in a plain list of ids."""
    path = Path(os.path.expanduser(path))
    notes: list[str] = []
    headings, rows = _table(_text(path, notes), path, notes)
    id_heading = next(heading for heading in _ID if heading in headings)
    if headings.count(id_heading) > 1:
        raise RegressionError(f"{path} has two columns {id_heading!r}. Rename one.")
    if len(headings) > 1 and id_heading in ("student", "name"):
        notes.append(f"{path} has no column id, so its column {id_heading} is used.")
    whole = [each for each in _WHOLE_NAME if each in headings and each != id_heading]
    name_headings = tuple(whole[:1]) or _NAME_PARTS
    if whole[:1] == ["name"] and "surname" in headings:
        name_headings = ("name", "surname")

    students: list[Student] = []
    seen: dict[str, tuple[int, str]] = {}
    for line, cells in rows:
        where = f"Line {line} of {path}"
        if any(cells[len(headings) :]):
            raise RegressionError(
                f"{where} has more values than there are headings. Put quotes "
                "round a value that holds a separator."
            )
        row = dict(zip(headings, cells, strict=False))
        id = row.get(id_heading, "")
        if not any(map(str.isalnum, id)):
            raise RegressionError(
                f"{where} has no id in the column {id_heading!r}. Give it one, or "
                "delete the line."
            )
        if _heading(id) in ("id", id_heading):
            raise RegressionError(
                f"{where} is a second line of headings. Keep one, at the top."
            )
        if _ROUNDED.fullmatch(id):
            raise RegressionError(
                f"{where} has the id {id}, which a spreadsheet has rounded. Format "
                "the column as text, and enter the ids again."
            )
        folder = student_folder(id)
        for key in id.casefold(), folder.casefold():
            first_line, first = seen.setdefault(key, (line, id))
            if first_line != line:
                alike = "" if first == id else f" (as {first!r}; case is ignored)"
                raise RegressionError(
                    f"{where} has the duplicate id {id!r}, which is also on line "
                    f"{first_line}{alike}. Give each student one line and their own id."
                )
        name = " ".join(filter(None, map(row.get, name_headings)))
        students.append(Student(id, name, folder))
    if not students:
        raise RegressionError(f"{path} lists no students.")
    warn(notes + _doubts([student.id for student in students], path))
    return students


def _doubts(ids: list[str], path: Path) -> list[str]:
    """Notes on ids that may not be as they were typed. The id decides the numbers."""
    notes, plain = [], {}
    for id in ids:
        if found := _DRESSED.fullmatch(id):
            plain[id] = re.sub(r"\D", "", next(filter(None, found.groups())))
    if plain:
        first = next(iter(plain))
        notes.append(
            f"{path} has the id {listing(plain, 4)}, perhaps from a program that took "
            f"ids for numbers. {first} is another student than {plain[first]}, and "
            "gets other numbers. If that is wrong, format the column as text and "
            "enter the ids again."
        )
    numbers: dict[str, str] = {}
    for id in filter(str.isdecimal, ids):
        if (other := numbers.setdefault(id.lstrip("0"), id)) != id:
            notes.append(
                f"{path} has the ids {other} and {id}, which count as two students. "
                "If they are one, delete a line."
            )
            break
    if odd := list(filter(_NO_ID.fullmatch, ids)):
        notes.append(
            f"{path} has the id {listing(odd, 4)}, which is taken for a student. If it "
            "is none, delete the line or give it an id."
        )
    return notes


def _text(path: Path, notes: list[str]) -> str:
    content, guessed = read_bytes(path), list[str]()
    try:
        text = decode(content, None, guessed)
    except RegressionError:  # its advice is an option that `assign` does not have
        what = "is a workbook" if content.startswith(b"PK\3\4") else "is not UTF-8 text"
        raise RegressionError(f"{path} {what}. Save it as CSV UTF-8.") from None
    if guessed:
        words = listing(dict.fromkeys(re.findall(r"\w*[^\x00-\x7f]\w*", text)), 4)
        notes.append(
            f"{path} is not UTF-8, and was read as Western European, which gives "
            f"{words}. If that is misspelt, save it as CSV UTF-8."
        )
    # A mark of no width would make two ids of what looks like one.
    return INVISIBLE.sub("", text)


def _table(text: str, path: Path, notes: list[str]) -> tuple[list[str], list[_Row]]:
    """The headings and the rows below them, by the separator that shows an id."""
    readings = {separator: _rows(text, separator, path) for separator in _SEPARATORS}
    # The first line with the most headings, as a student's line may say "Student".
    headers = [
        (-len(headings & _KNOWN), at, -len(cells), separator)
        for separator, rows in readings.items()
        for at, (_, cells) in enumerate(rows[:_HEADER_WITHIN])
        if (headings := set(map(_heading, cells))) & set(_ID)
    ]
    if headers:
        _, at, _, separator = min(headers, key=lambda header: header[:3])
        rows = readings[separator]
        if at:
            notes.append(
                f"The headings of {path} are on line {rows[at][0]}, so the "
                f"{counted(at, 'line')} of text above them will not be used."
            )
        _require_closed_quotes(rows, separator, text, path)
        return list(map(_heading, rows[at][1])), rows[at + 1 :]
    if any(any(cells[1:]) for rows in readings.values() for _, cells in rows):
        raise RegressionError(
            f"{path} has no column of ids. Its first line must hold headings, one "
            "of which is id, as in: id,name"
        )
    if rows := readings[","]:
        _require_closed_quotes(rows, ",", text, path)
        notes.append(
            f"{path} has no heading id, so its first line, {rows[0][1][0]!r}, is "
            "taken for a student."
        )
    return ["id"], rows


def _rows(text: str, separator: str, path: Path) -> list[_Row]:
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [" ".join(c.split()) for c in r]) for r in reader]
    except csv.Error as error:
        raise RegressionError(f"Cannot read {path}: {error}.") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _require_closed_quotes(
    rows: list[_Row], separator: str, text: str, path: Path
) -> None:
    """An open quote would swallow every student below it, and a last line too."""
    if len(_rows(f"{text}\nend", separator, path)) == len(rows):
        after = f" after line {rows[-2][0]}" if len(rows) > 1 else ""
        raise RegressionError(f"A quote in {path}{after} is never closed.")


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())
