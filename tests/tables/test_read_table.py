"""Text files as people save them."""

import json
import re
import warnings

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.tables import _limits

NAN = np.nan
XY = {"x": [1, 2, 3], "y": [2.5, 1.0, 4.0]}
BODY = "1,2.5\n2,1\n3,4\n"
CLEAN = "x,y\n" + BODY
NAMED = "g,x,y\na,1,2.5\nb,2,1\nc,3,4\n"
GXY = {"g": ["a", "b", "c"], **XY}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = lt.read_table(path, **options)
        assert [w.category for w in caught] in ([], [lt.RegressionWarning])
        return table, "".join(str(w.message) for w in caught)

    return read


def same(table, columns, index=None):
    pd.testing.assert_frame_equal(table, pd.DataFrame(columns, index), check_exact=True)


def days(*spellings):
    return pd.to_datetime(list(spellings), format="ISO8601").as_unit("us")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.rstrip(),
        CLEAN + "\n\n,\n\x1a",
        "\n\n" + CLEAN,
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", " \n")),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", " ", "   ", " , ")),
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        "x,y\n1,2.5,\n2,1,\n3,4,\n",
        "x;y\n1;2,5\n2;1\n3;4\n",
        "x y\n1 2,5\n2 1,0\n3 4,0\n",
        "x\t\ty\n1\t2.5\n2\t\t1\n3 \t4\n",
        "sep=;\nx;y\n1;2,5\n2;1\n3;4\n",
        '"x" , "y"\n"1" , "2.5"\n2,1\n3,4\n',
        "   x     y\n   1   2.5\n   2   1.0\n   3   4.0\n",
        ",x,y,,\n,1,2.5,,\n,2,1,,\n,3,4,,\n",
        "# x y\n1.0e+00 2.5e+00\n2.0e+00 1.0e+00\n3.0e+00 4.0e+00\n",
    ],
)
def test_other_spellings_give_the_clean_table_and_no_warning(read, content):
    table, notes = read(content)
    same(table, XY)
    assert not notes


@pytest.mark.parametrize(
    ("content", "expected", "note"),
    [
        ("My data\n" + CLEAN, XY, "title: line 1 ('My data')"),
        ("Results\n" + CLEAN, XY, "title: line 1"),
        ("My data,\n,\n" + CLEAN, XY, "title: line 1"),
        ("Survey, spring\n\n" + CLEAN, XY, "title: line 1"),
        ("Survey, 2020\nBy the club\n" + NAMED, GXY, "title: line 1, 2"),
        ("Yield of three plots\nx y\n1 2.5\n2 1\n3 4\n", XY, "title: line 1"),
        ("Plots, all\nx;y\n1;2,5\n2;1\n3;4\n", XY, "title: line 1"),
        ("# one, two\n#three\n" + CLEAN, XY, "comment: line 1, 2"),
        ("x,y\n1,2.5\n# redone\n2,1\n3,4\n", XY, "comment: line 3"),
        ("x,y\n1,2.5\n\n2,1\n3,4\n", XY, "blank: line 3"),
        ("x,y\n(s),(m)\n" + BODY, XY, "units: line 2"),
        ("x,y\n,km/h\n" + BODY, XY, "units: line 2"),
        ("x y\n-- --\n1 2.5\n2 1\n3 4\n", XY, "rule: line 2"),
        ("x,y\n1,2.5\nx,y\n2,1\n3,4\n", XY, "repeated header: line 3"),
        (CLEAN + "Measured in May\n", XY, "footnote: line 5"),
        (NAMED + "Source: the club, 2020\n", GXY, "footnote: line 5"),
        (NAMED + ",,\nProvisional,,\n", GXY, "footnote: line 6"),
        ("```csv\n" + NAMED + "```\n", GXY, "footnote: line 6"),
        ("# x,y\n" + BODY, XY, "'# x' was read as 'x'"),
        (NAMED + "Mean,2.0,2.5\n", GXY, "total: line 5"),
        ("x,y\n-,-\n" + BODY, XY, "rule: line 2"),
        (CLEAN + "Total,7.5\n", XY, "total: line 5"),
        (NAMED + "Sum,6,7.5\nMean,2,2.5\n\n* rounded\n", GXY, "total: line 5, 6"),
    ],
)
def test_what_is_skipped_is_reported(read, content, expected, note):
    table, notes = read(content)
    same(table, expected)
    assert note in notes


@pytest.mark.parametrize(
    ("last", "note"),
    [
        ("Total,9,1", "may be a total"),
        (",6,7.5", "may be a total"),
        ("Mean Girls,2,9", "may be a total"),
        ("Zambia", "Line 5 ends early"),
        ("New Zealand,,", ""),
        ("#4,1,1", ""),
        ("Source Lake,NA,NA", "became missing"),
        ("Average,9,2.5", "may be a total"),
    ],
)
def test_a_last_line_that_may_be_data_is_kept(read, last, note):
    table, notes = read(f"{NAMED}{last}\n")
    assert len(table) == 4
    assert note in notes
    assert bool(note) == bool(notes)


def test_a_total_that_skip_leaves_in_is_pointed_out(read):
    table, notes = read(NAMED + "Total,6,7.5\n", skip=[2])
    assert list(table["x"]) == [2, 3, 6]
    assert "Line 5 may be a total" in notes


def test_an_empty_skip_keeps_every_line(read):
    assert list(read(NAMED + "Total,6,7.5\n", skip=[])[0]["x"]) == [1, 2, 3, 6]


@pytest.mark.parametrize(
    ("content", "expected", "index"),
    [
        ('"x" "y"\n"a" 1 2.5\n"b c" 2 1\n"d" 3 4\n', XY, ["a", "b c", "d"]),
        ('"","x","y"\n"4",1,2.5\n"7",2,1\n"9",3,4\n', XY, [4, 7, 9]),
        ('"";"x";"y"\n"4";1;2,5\n"7";2;1\n"9";3;4\n', XY, [4, 7, 9]),
        ("g\tx\ty\n4\ta\t1\t2.5\n7\tb\t2\t1\n9\tc\t3\t4\n", GXY, [4, 7, 9]),
        ('"x"\n"4" 1\n"7" 2\n"9" 3\n', {"x": [1, 2, 3]}, [4, 7, 9]),
        ('"","x"\n"4",1\n"7",2\n"9",3\n', {"x": [1, 2, 3]}, [4, 7, 9]),
        (
            '"g" "x"\n"4" "5\\" n" 1\n"7" "b" 2\n',
            {"g": ['5" n', "b"], "x": [1, 2]},
            [4, 7],
        ),
    ],
)
def test_row_names_from_r_become_the_index(read, content, expected, index):
    same(read(content)[0], expected, index)


@pytest.mark.parametrize(
    ("cells", "expected", "note"),
    [
        (["1,234.5", "2,000"], [1234.5, 2000], ""),
        (["1.234,5", "2.000"], [1234.5, 2000], ""),
        (["1\u202f234,5", "1 000"], [1234.5, 1000], ""),
        (["1'234.5", "12,34,567"], [1234.5, 1234567], ""),
        (["0,123", "1,234"], [0.123, 1.234], ""),
        (["−2", "(3)", "4-", "+5"], [-2, -3, -4, 5], "'(3)' on line 3, which was read"),
        (["1-", "2"], [-1, 2], "read as -1"),
        (["1E1", "2E3"], [10, 2000], "If it is a label"),
        (["1E1", "1D1", "2F3"], ["1E1", "1D1", "2F3"], ""),
        (["1.0D+00", "-2.5d-01"], [1, -0.25], ""),
        (["-", "+"], ["-", "+"], ""),
        (["Na", "K"], ["Na", "K"], ""),
        (["Nan", "Inf", "Al", "Bo"], ["Nan", "Inf", "Al", "Bo"], ""),
        (["", ""], [NAN, NAN], ""),
        (["Na", "Na"], ["Na", "Na"], ""),
        (["None", "None"], ["None", "None"], ""),
        (["None", "1"], [NAN, 1], "became missing"),
        (["1,5E-03", ",5"], [0.0015, 0.5], ""),
        (["Inf", "-Inf", "1"], [np.inf, -np.inf, 1], ""),
        (["7.3%", "50 %", "0"], [0.073, 0.5, 0], "proportions"),
        (["$1,200.50", "-$3", "($4)", "$ -"], [1200.5, -3, -4, 0], "sign $"),
        (["1,5 €", "2 €"], [1.5, 2], "sign €"),
        (["NA", ".", "#N/A", "#DIV/0!", "1"], [NAN] * 4 + [1], "missing (4 cells)"),
        (["#NV", "#NULL!", "#ЗНАЧ!", "1", " "], [NAN] * 3 + [1, NAN], "(3 cells)"),
        (["NA", "EU"], ["NA", "EU"], "stayed as text"),
        (["None", "Some", "#N/A"], ["None", "Some", NAN], "became missing"),
        (["007", "120"], ["007", "120"], "kept as text"),
        (["12345678901234567", "2"], ["12345678901234567", "2"], "kept as text"),
        (["3", "-999"], [3, -999], "missing=[-999]"),
        (["TRUE", "false"], [True, False], ""),
        (["TRUE", "NA"], pd.array([True, None]), "became missing"),
        (["T", "F"], ["T", "F"], ""),
        (["EU", "eu"], ["EU", "eu"], "two levels"),
        (["２．５", "1"], [2.5, 1], ""),
        (["13/04/2020", "3/4/2020"], days("2020-04-13", "2020-04-03"), ""),
        (
            ["4/13/2020 12:05 AM", "4/3/2020"],
            days("2020-04-13 00:05", "2020-04-03"),
            "",
        ),
        (["3 Apr 2020", "April 4th, 2020"], days("2020-04-03", "2020-04-04"), ""),
        (["03APR2020", "2020/4/5", "NA"], days("2020-04-03", "2020-04-05", None), "NA"),
        (["13.04.99", "1.1.05"], days("1999-04-13", "2005-01-01"), "Two-digit"),
        (["03-Apr-20", "04-Apr-20"], days("2020-04-03", "2020-04-04"), "Two-digit"),
        (["2020-04-03T10:00:00+02:00"], days("2020-04-03 08:00"), "UTC"),
    ],
)
def test_each_column_gets_its_type(read, cells, expected, note):
    table, notes = read("i;v\n" + "".join(f"{n};{c}\n" for n, c in enumerate(cells)))
    same(table[["v"]], {"v": expected})
    assert note in notes
    assert bool(note) == bool(notes)


@pytest.mark.parametrize(
    ("content", "message", "options", "expected"),
    [
        ('g,v\na,"1,234"\n', "1234 or 1.234.*decimal=", {"decimal": "."}, [1234]),
        ("g;v\na;1,234\n", "line 2.*decimal=", {"decimal": ","}, [1.234]),
        ("g;v\na;1.234\n", "decimal=", {"decimal": ","}, [1234]),
        ("g\tv\na\t1.234\nb\t987\n", "decimal=", {"decimal": ","}, [1234, 987]),
        ("v\n1,5\n2,5\n", "decimal=.*separator=", {"decimal": ","}, [1.5, 2.5]),
        ("g,v\na,03/04/2020\n", "dates='mdy'", {"dates": "mdy"}, days("2020-03-04")),
        ("g,v\na,20-03-25\n", "dates='ymd'", {"dates": "ymd"}, days("2020-03-25")),
        ('u,v\n"1,2",1.125\n', "1.125 or 1125", {"text": "u"}, [1.125]),
        ("g,v\na,10-1-1\n", "label or a date", {"text": "v"}, ["10-1-1"]),
        ("g,v\na,1.2.10\n", "text=", {"text": "v"}, ["1.2.10"]),
        ("g,v\na,none\nb,10\n", "'none'", {"missing": "none"}, [NAN, 10]),
        (
            CLEAN + "\nu,v\n5,6\n",
            "another table.*4, 5] for",
            {"skip": range(1, 6)},
            [6],
        ),
        ("v,v\n1,2\n", "called 'v'.*header=", {"header": ["u", "v"]}, [2]),
        ("1,2\n3,4\n", "header=False", {"header": False}, [2, 4]),
        ("g,2019\na,4\n", "header=True", {"header": True}, [4]),
        ("u,v\nAge,Pay\n1,2\n", "Lines 1 and 2.*skip=", {"skip": [2]}, [2]),
        ("g,v\na,1\nb,7kg\n", "'v' has '7kg' on line 3", {"text": "v"}, ["1", "7kg"]),
        ("g,v\na,n.d.\nb,7\n", "missing=", {"missing": {"v": "n.d."}}, [NAN, 7]),
        ("g,v\na,1\nb,2,3\nc,4\n", "Line 3 has 3 fields", {"skip": [3]}, [1, 4]),
        ("a,b;v\nc,d;e\n", "separator=", {"separator": ";"}, ["e"]),
        *(
            (f"g,v\n1,{word}\n".encode(code), "encoding=", {"encoding": code}, [word])
            for word, code in [
                ("Łódź", "cp1250"),
                ("Москва", "cp1251"),
                ("Zürich", "mac_roman"),
                ("café", "cp850"),
                ("東京", "cp932"),
                ("北京", "gbk"),
            ]
        ),
    ],
)
def test_an_error_names_the_argument_that_settles_it(
    read, content, message, options, expected
):
    with pytest.raises(lt.RegressionError, match=message):
        read(content)
    table, _ = read(content, **options)
    pd.testing.assert_series_equal(
        table.iloc[:, -1], pd.Series(expected), check_names=False
    )


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("tag,n\n#cats,\n#dogs,4\nbirds,5\n", ["#cats", "#dogs", "birds"]),
        ("item,at,n\nPen,10:30,2\nNote pad,12:15,4\n", ["Pen", "Note pad"]),
        ("who,at,n\na,10:30,2\n*c,12:15,4\n", ["a", "*c"]),
        ("A,B\n-,-\n+,-\n-,+\n+,+\n", ["-", "+", "-", "+"]),
        ("y,g\n1,Poor\n4,Average\n3,Good\n2,Average\n5,Good\n", [1, 4, 3, 2, 5]),
        ("y,g\n1,Poor\n4,Average\n3,Good\n2,Average\n", [1, 4, 3, 2]),
        ("x y\n1.125 1\n2 2\n", [1.125, 2]),
        ("x y\n1.125 1\n2.250 2\n", [1.125, 2.25]),
        ('size,n\n5\\" pipe,1\n', ['5\\" pipe']),
    ],
)
def test_a_clean_file_is_read_whole_and_without_remark(read, content, first):
    table, notes = read(content)
    assert list(table.iloc[:, 0]) == first
    assert not notes


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("town,people\nA,1.234\nB,987\n", "1.234 or 1234"),
        ("g,v\na,1.234.567\n", "'1.234.567' is 1234567"),
        ("x,y\n1,2,5\n2,3,1\n", "really a decimal mark"),
        ("g,y\na,1\na,3\nMean,2\nb,5\nb,7\nMean,6\n", "Line 4, 7 may be a total"),
        ("g,x,y\na,1,1\nb,1,2\nc,2,2\nMean,1.3,1.7\n", "Skipped as total"),
    ],
)
def test_a_doubtful_reading_is_pointed_out(read, content, note):
    assert note in read(content)[1]


def test_one_column_shows_the_decimal_mark_of_another(read):
    same(read("u;v\n2,5;1.234\n")[0], {"u": [2.5], "v": [1234]})


def test_a_backslash_may_end_a_quoted_cell(read):
    same(read('"u","v"\n"C:\\","b"\n')[0], {"u": ["C:\\"], "v": ["b"]})


def test_western_text_is_read_and_shown_for_checking(read):
    table, notes = read("größe;town\n1;São João\n".encode("cp1252"))
    same(table, {"größe": [1], "town": ["São João"]})
    assert "Windows-1252, which gives 'größe'" in notes


def test_aligned_columns_may_have_spaces_in_their_cells(read):
    table, _ = read("town      mean age\nNew York  31\nOslo      40\n")
    same(table, {"town": ["New York", "Oslo"], "mean age": [31, 40]})


def test_empty_and_broken_names(read):
    table, notes = read('"body\nweight",,cafe\u0301\n1,2,3\n')
    same(table, {"body weight": [1], "V2": [2], "café": [3]})
    assert "called V2" in notes


def test_a_numeric_code_is_missing_however_it_is_written(read):
    same(read("u,v\n1,-99.00\n2,99\n", missing=[-99])[0], {"u": [1, 2], "v": [NAN, 99]})


def test_stray_quotes_that_swallow_a_line_are_reported(read):
    assert "several lines at line 3" in read('x,g\n1,a\n2,"\n3,"\n4,b\n')[1]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        (",,\n", {}, "no table"),
        ("x,y\n", {}, "no data"),
        ('x,g\n1,"a\n2,b\n', {}, "Line 2 has a quotation mark"),
        ("x y z\n1 2 3\n4 5\n6 7 8\n", {}, "Line 3 has 2 fields"),
        ("g;v\na;1,5\nb;2.5\n", {}, "'2.5' on line 3.*'1,5'"),
        ("g,v\na,$1\nb,€2\n", {}, "one unit"),
        ("g,v\na,5%\nb,5\n", {}, "one unit"),
        ("g,v\na,13/04/2020\nb,04/13/2020\n", {}, "no date in the order"),
        ("g,v\na,2021-02-30\n", {}, "no date"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", {}, r"\.xls"),
        (b"\x1f\x8b\x08", {}, "compressed"),
        (b"$FL2@(#) SPSS", {}, "SPSS"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "not text"),
        ("<!DOCTYPE html><html>", {}, "web page"),
        (CLEAN, {"decimal": ","}, "conflicts with decimal=','"),
        (CLEAN, {"decimal": "comma"}, "decimal must"),
        (CLEAN, {"dates": "dd/mm"}, "dmy"),
        (CLEAN, {"encoding": "utf-9"}, "no encoding"),
        (b"x\n\xe9\n", {"encoding": "utf-8"}, "not valid utf-8"),
        (CLEAN, {"separator": r"\s+"}, "one character"),
        (CLEAN, {"sheet": "a"}, "text file"),
        (CLEAN, {"skip": 2}, "list of line numbers"),
        (CLEAN, {"skip": [0]}, "at least 1"),
        (CLEAN, {"skip": [9]}, "the last is 4"),
        (CLEAN, {"header": 0}, "header must"),
        (CLEAN, {"header": ["a"]}, "1 name, but the table has 2"),
        (CLEAN, {"text": ["X"]}, "Did you mean 'x'"),
        (CLEAN, {"missing": [None]}, "missing must"),
    ],
)
def test_refusals_name_their_cause(read, content, options, message):
    with pytest.raises(lt.RegressionError, match=message):
        read(content, **options)


def test_paths_that_are_not_files(tmp_path):
    (tmp_path / "plots.csv").write_text(CLEAN)
    for path, message in [
        (tmp_path / "plot.csv", "Did you mean 'plots.csv'"),
        (tmp_path / "no" / "plot.csv", "no file"),
        (tmp_path, "folder"),
        (pd.DataFrame(), "must name a file"),
    ]:
        with pytest.raises(lt.RegressionError, match=message):
            lt.read_table(path)


def test_a_large_file_is_refused_before_it_is_opened(tmp_path, monkeypatch):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(_limits.FILE_BYTES + 1)
    monkeypatch.setattr(type(path), "open", None)
    with pytest.raises(lt.RegressionError, match="limit is 250,000,000"):
        lt.read_table(path)


def test_one_long_line_cannot_pad_all_the_others(read):
    with pytest.raises(lt.RegressionError, match="limit is 25,000,000"):
        read("x,y\n" + "1,2\n" * 1000 + "," * 30_000)


@pytest.mark.parametrize("bad", ["d,4,7kg\n", "d,4,7,8\n"])
@pytest.mark.parametrize(
    ("above", "below"),
    [("My trial\n\n", ""), ("# by me, today\n", "\nSource: a notebook\n")],
)
def test_the_skip_that_an_error_offers_settles_it(read, above, bad, below):
    content = above + NAMED + bad + below
    with pytest.raises(lt.RegressionError) as error:
        read(content)
    offered = json.loads(re.search(r"skip=(\[.*?\])", str(error.value))[1])
    same(read(content, skip=offered)[0], GXY)


def test_the_offer_keeps_the_lines_already_skipped(read):
    with pytest.raises(lt.RegressionError, match=r"skip=\[2, 5\]"):
        read(CLEAN + "4,7kg\n5,6\n", skip=[2])
    with pytest.raises(lt.RegressionError, match=r"skip=\[1, 2\] or skip=\[1, 3\]"):
        read("Trial\nx,y\nlength,mass\n" + BODY)
    with pytest.raises(lt.RegressionError, match=r"skip=\[\*range\(1, 61\), 65\]"):
        read("# a remark\n" * 60 + CLEAN + "4,7kg\n")


@pytest.mark.parametrize("separator", [",", ";", " ", "\t"])
def test_a_bare_na_among_quoted_words_is_missing_as_in_r(read, separator):
    content = '"g","x"\n"a",1\nNA,2\n"b""c",3\n'.replace(",", separator)
    table, notes = read(content)
    same(table, {"g": ["a", NAN, 'b"c'], "x": [1, 2, 3]})
    assert notes == "In 'g', 'NA' became missing (1 cell)."


@pytest.mark.parametrize(
    "content",
    [
        '"g","x"\n"EU",1\n"NA",2\n',
        'g,x\n"Korea, South",1\nNA,2\n',
        'g,x\n"EU",1\nNA,2\nZA,3\n',
    ],
)
def test_na_stays_a_word_if_the_quotes_do_not_set_it_apart(read, content):
    table, notes = read(content)
    assert table["g"][1] == "NA"
    assert "stayed as text" in notes


def test_write_table_with_decimal_commas_in_every_line(read):
    table, _ = read('"x" "y"\n"1" 0,1 2,5\n"2" 0,3 1,25\n"3" 0,5 4,5\n')
    same(table, {"x": [0.1, 0.3, 0.5], "y": [2.5, 1.25, 4.5]}, [1, 2, 3])


def test_single_spaces_with_empty_cells_as_pandas_writes_them(read):
    columns = {"x": [1, NAN, 3, 4], "g": ["a b", "c", NAN, "d"], "y": [2.5, 1, 4, NAN]}
    for index in (True, False):
        same(read(pd.DataFrame(columns).to_csv(sep=" ", index=index))[0], columns)


STAMPS = ["2020-04-03 10:30:00", "2020-04-04 11:00:05"]


@pytest.mark.parametrize(
    ("content", "index"),
    [
        ('"t" "y"\n{} 2\n{} 5\n', None),
        ('"t" "y"\n"a" {} 2\n"b" {} 5\n', ["a", "b"]),
        ("                  t  y\n{} 2\n{} 5\n", None),
    ],
)
def test_a_date_and_time_between_blanks_is_one_cell(read, content, index):
    same(read(content.format(*STAMPS))[0], {"t": days(*STAMPS), "y": [2, 5]}, index)


def test_a_time_is_not_mistaken_for_a_sign_of_row_names(read):
    body = "7 {} 2\n9 {} 5\n".format(*STAMPS)
    with pytest.raises(lt.RegressionError, match="10:30:00' on line 2 is one cell"):
        read("id t y\n" + body)
    table, _ = read("id day time y\n" + body)
    assert (list(table["id"]), list(table["y"])) == ([7, 9], [2, 5])


@pytest.mark.parametrize("above", ["", "x y\n", "u v\n", "# u v\n"])
def test_given_names_replace_a_header_but_never_a_row(read, above):
    table, notes = read(above + "1 2\n2 1\n3 4\n4 3\n5 7\n6 5\n", header=["x", "y"])
    same(table, {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 7, 5]})
    assert not notes


@pytest.mark.parametrize(
    ("content", "rows", "note"),
    [
        ("a,1,2.5\nb,2,1\nc,3,4\n", 3, ""),
        ("a,NA,NA\nb,2,1\nc,3,4\n", 3, "became missing"),
        (",1,\nb,2,1\nc,3,4\n", 3, ""),
        ("a,u,p\nb,u,q\na,v,q\n", 3, ""),
        ("Trial\n\na,1,2.5\nb,2,1\nc,3,4\n", 3, "title: line 1"),
        ("g,2019,2020\na,1,2.5\nb,2,1\nc,3,4\n", 4, "was kept as data"),
        ("0,1,2\n0.5,1.5,2.5\n0.1,0.2,3.5\n", 3, "was kept as data"),
        ("a,b,c\nd,e,f\ng,h,i\n", 2, "taken for names, and replaced"),
    ],
)
def test_given_names_over_other_first_lines(read, content, rows, note):
    table, notes = read(content, header=["g", "x", "y"])
    assert table.shape == (rows, 3)
    assert note in notes
    assert bool(note) == bool(notes)


@pytest.mark.parametrize(
    "comment",
    [
        "#   date   average   of days",
        "# date average trend days",
        "# measured in May by us",
        "# Source: Tans and Keeling 1982",
        "# -- -- -- -- --",
        "# 1 2 3 4 5",
    ],
)
def test_a_comment_that_is_no_header_gives_no_names(read, comment):
    content = f"# Mauna Loa\n{comment}\n1958 3 1958.2 315.7 1\n1958 4 1958.3 317.4 2\n"
    with pytest.raises(lt.RegressionError, match="header= with a name for each"):
        read(content)
    assert read(content, header=[*"abcde"])[0].shape == (2, 5)


@pytest.mark.parametrize(
    ("rows", "cars"),
    [
        ('18.0   8   3504.\t"ford a"\n15.0   6   3693.\t"vw"\n', ["ford a", "vw"]),
        ("18.0   8   3504.\tford a\n15.0   6   3693.\tvw\n", ["ford a", "vw"]),
        ("18.0 8 3504\tford\n15.0\t6\t3693 vw\n", ["ford", "vw"]),
        ("18.0\t8\t3504\tford\n15.0  6\t3693\tvw\n", ["ford", "vw"]),
    ],
)
@pytest.mark.parametrize("above", ["", "mpg cyl weight\tcar\n", "mpg cyl weight car\n"])
def test_blanks_and_tabs_together(read, above, rows, cars):
    columns = {"mpg": [18, 15], "cyl": [8, 6], "weight": [3504, 3693], "car": cars}
    table, notes = read(above + rows * 2, header=None if above else list(columns))
    same(table, {name: values * 2 for name, values in columns.items()})
    assert not notes


@pytest.mark.parametrize(
    "cell", ["1 234", "10 20", "555 0100", "3 May 2020", "12 High St"]
)
def test_a_cell_between_tabs_may_have_blanks(read, cell):
    assert read("the id\tv\n" + f"1\t{cell}\n" * 3)[0].shape == (3, 2)


PLOTS = "g,x,y\na,1,2\nb,2,1\nc,3,4\nd,4,3\ne,5,7\nf,6,5\n"


@pytest.mark.parametrize(
    "below",
    [
        "\nMean,3.5,3.67\nSD,1.87,2.16\n",
        "Mean,3.5,3.67\nStd. Dev.,1.87,2.16\n",
        "\nN,6,6\nMin,1,1\nMedian,3.5,3.5\nMax,6,7\n",
        "Total,21,22\nAvg:,3.5,3.7\nVariance,3.5,4.67\nSE,0.76,0.88\n",
        "\nMean,3.5,3.67\nSD,2,2\n\nSource: us\n",
    ],
)
def test_summaries_below_the_data_are_left_out(read, below):
    table, notes = read("Trial\n" + PLOTS + below)
    same(table, read(PLOTS)[0])
    assert "Skipped as total" in notes


@pytest.mark.parametrize(
    ("content", "lines"),
    [
        (re.sub("(?m)^.,", "", PLOTS) + "21,22\n", [8]),
        (PLOTS + "All,21,22\n", [8]),
        (PLOTS + ",21,22\n,3.5,3.67\n", [8, 9]),
        (PLOTS + "\n,3.5,3.67\n,1.87,2.16\n", [9, 10]),
        (PLOTS + "Mean,3.5,3.67\nSD,9,9\n", [8, 9]),
        (PLOTS + "\nSD,1.87,2.16\n", [9]),
    ],
)
def test_a_doubtful_summary_is_named_with_the_whole_skip(read, content, lines):
    assert f"give skip={lines}" in read(content)[1]
    table, notes = read(content, skip=lines)
    assert (list(table["x"]), notes) == ([1, 2, 3, 4, 5, 6], "")


@pytest.mark.parametrize(
    "content",
    [
        PLOTS + "SD,7,1\n",
        PLOTS + "Max,6,2\n",
        "A,B\n10,1\n30,1\n10,3\n30,3\n20,2\n",
        "A,B\n-1,-1\n1,-1\n-1,1\n1,1\n0,0\n",
        "A,B\n0,0\n1,1\n0,0\n0,0\n1,1\n",
        "x\n" + "".join(f"{2**n}\n" for n in range(15)),
    ],
)
def test_data_that_only_resemble_a_summary_pass_without_remark(read, content):
    table, notes = read(content)
    assert (len(table), notes) == (content.count("\n") - 1, "")


@pytest.mark.parametrize("gap", ["\xa0", "\u202f", "  ", " \u200b", "\xad "])
def test_levels_that_print_alike_are_one(read, gap):
    table, notes = read(f"g,x\nEast{gap}side,1\nEast side,2\nWest,3\n")
    assert list(table["g"]) == ["East side", "East side", "West"]
    assert "on line 2, which was read as 'East side'" in notes


@pytest.mark.parametrize(
    "title",
    [
        b'Source: "Atomic Weights", 1982',
        b'"Never closed',
        b'{"made by": "us"}',
        b"<html>",
        b"\xa3\xf3d\x9f \x01",
        b"a;b;c;d|e\tf" * 20_000,
    ],
    ids=lambda title: ascii(title[:12]),
)
@pytest.mark.parametrize("separator", ", ")
def test_a_skipped_line_is_never_parsed(read, title, separator):
    table = ('"x","y"\n' + BODY).replace(",", separator).encode()
    table, notes = read(b"\n".join([title, table + title]), skip=[1, 6])
    same(table, XY)
    assert not notes


def test_one_note_covers_a_mark_in_every_column(read):
    _, notes = read('"","g","x","y"\n"1",NA,1,NA\n"2","a",NA,NA\n"3","b",3,4\n')
    assert notes == "'NA' became missing (4 cells: 1 in 'g', 1 in 'x', 2 in 'y')."


def test_minitabs_star_is_missing_among_numbers_and_a_flag_elsewhere(read):
    table, notes = read("x,y,flag\n1,*,*\n2,1,\n*,4,*\n")
    same(table, {"x": [1, 2, NAN], "y": [NAN, 1, 4], "flag": ["*", NAN, "*"]})
    assert notes == "'*' became missing (2 cells: 1 in 'x', 1 in 'y')."
