"""A class list, as people and their programs save it."""

import openpyxl
import pytest

import linreg_teach as lt
from linreg_teach.course._roster import read_roster

CLEAN = "id,name\n007,Élève Un\ns002,Student Two\n"
PEOPLE = [("007", "Élève Un"), ("s002", "Student Two")]


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "class.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [(student.id, student.name) for student in read_roster(path)]

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(code) for code in ["utf-8-sig", "utf-16", "utf-16-le"]),
        *(CLEAN.replace(",", mark) for mark in [";", "\t", "|", " , "]),
        *(CLEAN.replace("\n", end) for end in ["\r\n", "\r", ",\n", "\n,\n\n"]),
        CLEAN.replace("É", "E\u0301").replace("007", "007\u200b"),
        "Last name,First name,ID number,Email\nUn,Élève,007,a\nTwo,Student,s002,b",
        "Student_ID,Name,Surname\n007,Élève,Un\ns002,Student,Two",
        "username,name,state\n007,Élève Un,ID\ns002,Student Two,WA",
    ],
)
def test_the_same_class(read, content):
    assert read(content) == PEOPLE


@pytest.mark.parametrize(
    ("content", "note", "people"),
    [
        (CLEAN.encode("cp1252"), "which gives Élève", PEOPLE),
        ("Name,Regression\n\n" + CLEAN, "headings .* are on line 3", PEOPLE),
        ("007\nNA\n", "'007', is taken for a student", [("007", ""), ("NA", "")]),
        ("Name,Role\na,Student\nb,Student", "column name is", [("a", ""), ("b", "")]),
    ],
)
def test_a_guess_is_reported(read, content, note, people):
    with pytest.warns(lt.RegressionWarning, match=note):
        assert read(content) == people


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "007,Again", "Line 4 .* duplicate id '007', which is also on line 2"),
        (CLEAN + " S002 ,Again", "duplicate id 'S002'.*case is ignored"),
        (CLEAN + ",No Id", "Line 4 .* has no id in the column 'id'"),
        (CLEAN + "---,---", "Line 4 .* has no id"),
        (CLEAN + "id,name\ns003,x", "Line 4 .* second line of headings"),
        (CLEAN + "s003,Three, Student", "more values than there are headings"),
        (CLEAN + 's003,"Three\ns004,Four', "never closed"),
        (CLEAN + "2.02E+11,Long", "a spreadsheet has rounded"),
        ("id,ID\n1,2", "two columns"),
        ("s001,One\ns002,Two", "no column of ids"),
        ("id,name\n", "lists no students"),
        ("", "lists no students"),
        ("id,name\n1,Студент".encode("cp1251"), "Save it as CSV UTF-8"),
    ],
)
def test_a_fault_is_named(read, content, message):
    with pytest.raises(lt.RegressionError, match=message):
        read(content)


def test_a_workbook_or_a_missing_file(tmp_path):
    openpyxl.Workbook().save(tmp_path / "class.xlsx")
    with pytest.raises(lt.RegressionError, match=r"is a workbook\. Save it as CSV"):
        read_roster(tmp_path / "class.xlsx")
    with pytest.raises(lt.RegressionError, match=r"no file 'class\.csv'"):
        read_roster(tmp_path / "class.csv")


@pytest.mark.parametrize(
    ("id", "note"),
    [
        *(
            (id, "another student than 1007,")
            for id in ["1007.0", "1007,00", "1,007", "1 007", "'1007", '="1007"']
        ),
        ("01008", "ids 01008 and 1008"),
        ("nan", "taken for a student"),
        ("#N/A", "taken for a student"),
        ("Total", "taken for a student"),
    ],
)
def test_an_id_that_a_program_may_have_changed_is_pointed_out(read, id, note):
    with pytest.warns(lt.RegressionWarning, match=note):
        assert read(f"id;name\n{id};A\n1008;B\n") == [(id, "A"), ("1008", "B")]
