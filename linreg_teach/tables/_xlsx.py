"""From an Excel workbook to cells.

This calls openpyxl, the engine of `pandas.read_excel`, directly: through pandas an
error, an uncalculated formula and a merged cell all look like an empty cell.
"""

import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Collection
from typing import Any
from xml.etree import ElementTree

import pandas as pd

from linreg_teach._errors import RegressionError, listing, unknown
from linreg_teach.tables import _limits
from linreg_teach.tables._grid import Grid
from linreg_teach.tables._options import option
from linreg_teach.tables._skipping import require_present


def read_sheet(
    content: bytes,
    sheet: str | None,
    skip: Collection[int],
    notes: list[str],
    report: Callable[[str], None],
) -> Grid:
    """The cells of the named sheet, or of the only one that holds anything."""
    import openpyxl  # slow to import, and seldom needed

    try:
        _check_archive(content)
        with warnings.catch_warnings():
            # These concern styles and extensions, which would matter only on saving.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            page = _choose(book.worksheets, sheet, notes)
            cells, exact = _cells(page, skip, report)
            merged = _inspect(page, skip, notes)
    except (RegressionError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, XML and openpyxl each have their own
        raise RegressionError(
            "The workbook is damaged or incomplete. Open it and save it again."
        ) from error
    for area in list(merged):
        left, top, _, bottom = openpyxl.utils.range_boundaries(area)
        if all(line in skip for line in range(top, bottom + 1)):
            merged.remove(area)
        elif top in cells.index and left - 1 in cells.columns:
            cells.loc[top:bottom, left - 1] = cells.loc[top, left - 1]
    if merged:
        notes.append(
            f"Cells {listing(merged, 4)} are merged. Each value was repeated down its "
            "rows, in its first column only."
        )
    return Grid(cells, pd.Series(cells.shape[1], cells.index), exact=exact)


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        # zipfile never unpacks more than the size that an entry declares.
        size = sum(entry.file_size for entry in archive.infolist())
    if "xl/workbook.bin" in names or "content.xml" in names:
        raise RegressionError(
            "The file is an xlsb or OpenDocument file. Save it as CSV or xlsx."
        )
    if not any(name.startswith("xl/") for name in names):
        raise RegressionError(
            f"The file is a zip archive, not a workbook. It holds "
            f"{listing(names, 4) or 'nothing'}. Unpack it and name the table's file."
        )
    limit = _limits.UNPACKED_BYTES
    _limits.require_within("The unpacked workbook", size, limit, "bytes")


def _choose(pages: list[Any], sheet: str | None, notes: list[str]) -> Any:
    for page in pages:
        page.reset_dimensions()  # some programs record a wrong size
    titles = {page.title: page for page in pages}
    if sheet is not None:
        if sheet not in titles:
            raise unknown("sheet", sheet, titles)
        return titles[sheet]
    used = [p for p in pages if any(set(row) - {None} for row in p.values)]
    shown = [page for page in used if page.sheet_state == "visible"] or used
    if len(shown) > 1:
        raise RegressionError(
            f"The workbook has several sheets: {listing(p.title for p in shown)}. "
            f"Choose one, as in {option('sheet', shown[0].title)}."
        )
    if hidden := [page.title for page in used if page not in shown]:
        notes.append(f"Hidden sheets were not read: {listing(hidden)}.")
    return (shown or pages)[0]


def _cells(
    page: Any, skip: Collection[int], report: Callable[[str], None]
) -> tuple[pd.DataFrame, frozenset[str]]:
    rows, exact, widest, visited = {}, set(), 1, 0
    for line, row in enumerate(page.iter_rows(), 1):
        report(f"row {line:,}")
        visited += len(row) or 1
        _limits.require_within("The sheet", visited, _limits.CELLS, "cells")
        filled = {
            place: cell for place, cell in enumerate(row) if cell.value is not None
        }
        rows[line] = [""] * (max(filled, default=-1) + 1)
        for place, cell in filled.items():
            rows[line][place] = text = _text(cell)
            if isinstance(cell.value, float):
                exact.add(text)
        widest = max(widest, len(rows[line]))
        if filled:
            _limits.require_shape(line, widest)
    require_present(skip, len(rows))
    last = max((line for line, row in rows.items() if row), default=1)
    padded = [(rows.get(n + 1, []) + [""] * widest)[:widest] for n in range(last)]
    return pd.DataFrame(padded, range(1, last + 1), dtype=object), frozenset(exact)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    # A postcode is often a number, shown with its zeros by the format 00000.
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    # Excel spells a control character by its code, which openpyxl leaves as it is.
    text = re.sub(r"(?i)_x(000[9A-D])_", lambda code: chr(int(code[1], 16)), str(value))
    return unicodedata.normalize("NFC", re.sub(r"\r\n?", "\n", text)).strip()


def _inspect(page: Any, skip: Collection[int], notes: list[str]) -> list[str]:
    """Look for what openpyxl's streaming reader passes over; list the merged areas."""
    merged, hidden, results = [], False, set()
    with page._get_source() as source:
        for _, element in ElementTree.iterparse(source):
            tag = element.tag.rpartition("}")[2]
            if tag == "c" and element.find("{*}f") is not None:
                if int(re.sub(r"\D", "", element.get("r", "")) or 0) in skip:
                    continue
                results.add(result := element.findtext("{*}v"))
                if not result and element.get("t") not in ("str", "inlineStr"):
                    raise RegressionError(
                        f"Cell {element.get('r')} has a formula that was never "
                        "calculated. Open the workbook in a spreadsheet and save it."
                    )
            elif tag == "mergeCell":
                merged.append(element.attrib["ref"])
            elif tag in ("row", "col"):
                hidden |= element.get("hidden") in ("1", "true")
                element.clear()
    if hidden:
        notes.append("Hidden or filtered rows and columns were read with the others.")
    if results == {"0"}:
        notes.append(
            "Every formula gives 0, so perhaps none was calculated. If so, "
            "recalculate the workbook in a spreadsheet and save it."
        )
    return merged
