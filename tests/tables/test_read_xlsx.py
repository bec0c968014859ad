"""Workbooks, made here with openpyxl."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.tables import _limits

ROWS = [["x", "y"], [1, 1.234], [2, 2.345]]
TABLE = pd.DataFrame({"x": [1, 2], "y": [1.234, 2.345]})
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data.xlsx"


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[SHEET]
    parts[SHEET] = parts[SHEET].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)


def test_stored_numbers_have_no_decimal_mark_to_doubt(path):
    workbook(ROWS).save(path)
    pd.testing.assert_frame_equal(lt.read_table(path), TABLE)
    pd.testing.assert_frame_equal(lt.read_table(path, decimal=","), TABLE)


def test_the_content_counts_and_not_the_name_or_recorded_size(tmp_path):
    workbook(ROWS).save(path := tmp_path / "data.csv")
    rewrite(path, b'ref="A1:B3"', b'ref="A1:A1"')
    pd.testing.assert_frame_equal(lt.read_table(path), TABLE)


def test_a_sheet_laid_out_for_the_eye(path):
    book = workbook(
        [
            [None, "Field trial"],
            [],
            [None, "site", "plot", "sown", "yield"],
            [None, "north", 7, datetime.date(2020, 4, 3), 2.5],
            [None, None, 12, datetime.datetime(2020, 4, 5, 9), "#DIV/0!"],
            [None, "NA", 130, datetime.date(2020, 4, 6), "4.5"],
            [None, "Total", None, None, 7],
        ]
    )
    book.active.merge_cells("B1:E1")
    book.active.merge_cells("B4:B5")
    book.active.row_dimensions[5].hidden = True
    for cell in book.active["C"][3:]:
        cell.number_format = "000"
    book.save(path)
    with pytest.warns(lt.RegressionWarning) as caught:
        table = lt.read_table(path)
    sown = pd.to_datetime(["2020-04-03 00:00", "2020-04-05 09:00", "2020-04-06 00:00"])
    expected = {
        "site": ["north", "north", "NA"],
        "plot": ["007", "012", "130"],
        "sown": sown.as_unit("us"),
        "yield": [2.5, np.nan, 4.5],
    }
    pd.testing.assert_frame_equal(table, pd.DataFrame(expected))
    for note in ("title: line 1", "total: line 7", "B4:B5", "#DIV/0!", "Hidden"):
        assert note in str(caught[0].message)


def test_several_sheets_need_a_choice(path):
    book = workbook([["Read me"]])
    book.create_sheet("Empty")
    data = book.create_sheet("Data")
    for row in ROWS:
        data.append(row)
    book.save(path)
    with pytest.raises(lt.RegressionError, match=r"sheets: Sheet, Data\. .*sheet="):
        lt.read_table(path)
    with pytest.raises(lt.RegressionError, match="Did you mean 'Data'"):
        lt.read_table(path, sheet="data")
    with pytest.raises(lt.RegressionError, match="no table"):
        lt.read_table(path, sheet="Empty")
    pd.testing.assert_frame_equal(lt.read_table(path, sheet="Data"), TABLE)
    book.active = data
    book["Sheet"].sheet_state = "hidden"
    book.save(path)
    with pytest.warns(lt.RegressionWarning, match="Hidden sheets"):
        pd.testing.assert_frame_equal(lt.read_table(path), TABLE)


def test_a_formula_needs_its_stored_result(path):
    workbook([*ROWS[:2], [2, "=B2+1.111"]]).save(path)
    with pytest.raises(lt.RegressionError, match="B3 has a formula"):
        lt.read_table(path)
    rewrite(path, b"<v />", b"<v>0</v>")
    with pytest.warns(lt.RegressionWarning, match="Every formula gives 0"):
        lt.read_table(path)
    rewrite(path, b"<v>0</v>", b"<v>2.345</v>")
    pd.testing.assert_frame_equal(lt.read_table(path), TABLE)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("a.csv", "zip archive.*a.csv"),
        ("content.xml", "OpenDocument"),
        ("xl/a", "damaged"),
    ],
)
def test_other_archives(path, entry, message):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(entry, "x,y\n1,2\n")
    with pytest.raises(lt.RegressionError, match=message):
        lt.read_table(path)


def test_an_interrupted_download(path):
    workbook(ROWS).save(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(lt.RegressionError, match="incomplete"):
        lt.read_table(path)


def test_the_unpacked_size_is_refused_before_anything_is_unpacked(path, monkeypatch):
    workbook(ROWS).save(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/large.xml", "")
        archive.getinfo("xl/large.xml").file_size = _limits.UNPACKED_BYTES
    monkeypatch.setattr(zipfile.ZipFile, "open", None)
    with pytest.raises(lt.RegressionError, match=r"unpacked.*limit is 500,000,000"):
        lt.read_table(path)


def test_one_far_cell_cannot_fill_the_memory(path):
    book = workbook(ROWS)
    book.active["XFD2000"] = 1
    book.save(path)
    with pytest.raises(lt.RegressionError, match="limit is 25,000,000"):
        lt.read_table(path)


def test_a_line_break_is_not_left_as_its_code(path):
    rows = [["g_x000D_\n", "y"], ["a_x000D_\n", "1_x000d_"], ["a_x000D_\nb", 2]]
    workbook([*rows, ["a_x0041_", 3]]).save(path)
    expected = pd.DataFrame({"g": ["a", "a\nb", "a_x0041_"], "y": [1, 2, 3]})
    pd.testing.assert_frame_equal(lt.read_table(path), expected)


def test_nothing_in_a_skipped_row_is_remarked_on(path):
    book = workbook([["Trial"], *ROWS, ["=SUM(A3:A4)"]])
    book.active.merge_cells("A1:B1")
    book.save(path)
    pd.testing.assert_frame_equal(lt.read_table(path, skip=[1, 5]), TABLE)
