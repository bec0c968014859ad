"""Each piece of advice, followed to the letter in Python and as flags."""

import re
import shlex
import warnings

import pytest

import linreg_teach as lt
from linreg_teach.command._file_flags import read_file
from linreg_teach.command._main import _parser

ROWS = "a,1,2.5\nb,2,1\nc,4,4\nd,3,8\n"
TABLE = "g,x,y\n" + ROWS
NAMES = "skip|header|missing|text|decimal|dates|separator|encoding"
BRACKETS = r"\[(?:'[^']*'|[^]'])*\]|\{[^}]*\}"
KEYWORD = re.compile(rf"\b(?:{NAMES})=(?:{BRACKETS}|'[^']*'|True|False)")
FLAG = rf"""--(?:{NAMES})(?:-in)?[ =](?!with |must |if )(?:"[^"]*"|'[^']*'|\S+?)"""
FLAGS = re.compile(rf"(?:{FLAG}(?=[.,]?(?: |$)) ?)+")

# A file, the start of its message, and how many arguments that offers.
CASES = [
    (TABLE + "e,5,7kg\nf,6,1\n", "has '7kg'", 3),
    (TABLE + "e,5,7kg\nf,6,n.d.\ng,7,7kg\nh,8,2\n", "has '7kg'", 3),
    (TABLE + f"e,5,{'x' * 60}\nf,6,1\n", "has 'xxx", 2),
    (TABLE + "e,5,7,1\nf,6,1\ng,7,1,1\n", "has 4 fields", 1),
    (TABLE + 'e,5,"7\nf,6,1\n', "quotation mark", 1),
    (TABLE + "e,5,-99\n", "only negative value", 1),
    (TABLE + "NA,5,1\n", "stayed as text", 1),
    (TABLE + "e,(5),1\n", "If it is a label", 1),
    (TABLE + "e,5%,1\n", "one unit", 1),
    (TABLE + 'e,5,"1,5"\n', "conflicts", 1),
    (TABLE + "Total,99,99\n", "may be a total", 1),
    (TABLE + ",10,15.5\n", "may be a total", 1),
    (TABLE + "\nMean,9,9\nSD,9,9\n", "may be a total", 1),
    (TABLE + "\ng,u,v\n" + ROWS, "another table", 2),
    ("g,x,y\nplot,length,mass\n" + ROWS, "could each hold", 2),
    ("g,2019,2020\n" + ROWS, "looks like data", 2),
    ('g,x,y\na,1,"1,234"\nb,2,"2,345"\n', "1234 or 1.234", 2),
    ("g,x,y\na,1,1.234\nb,2,987\nc,3,5\n", "The first was taken", 2),
    ("g,x,y\na,1,03/04/2020\nb,2,04/05/2020\n", "which part is the day", 3),
    ("g,x,y\na,1,2021-02-30\nb,2,2021-02-03\nc,3,2021-02-31\n", "no date in", 2),
    ("g,x,y\na,1,10-1-1\nb,2,10-1-2\n", "label or a date", 2),
]
BARE = [
    ("v\n1,5\n2,5\n", "is one name,", 2),
    ("v\n1,500\n2,500\n", "is one name,", 3),
    ("a,b;v\nc,d;e\n", "Both", 2),
    ("# x y\n1 2\n2 7kg\n3 4\n4 4\n", "has '7kg'", 3),
    ("# a remark\n" * 60 + TABLE + "e,5,7kg\n", "has '7kg'", 3),
    ('x,y,g\n1,2,a\n2,7kg,"b\nc"\n3,1,d\n4,4,e\n', "has '7kg'", 3),
]


class Python:
    pattern = KEYWORD

    def read(self, path, advice):
        options = {}
        for each in advice:  # a later argument replaces an earlier one
            options |= eval(f"dict({each})")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = lt.read_table(path, **options)
        return table, " ".join(str(each.message) for each in caught)


class Flags:
    pattern = FLAGS

    def read(self, path, advice):
        line = ["fit", str(path), "y ~ x", *shlex.split(" ".join(advice))]
        table, _, notes = read_file(_parser().parse_args(line))
        return table, " ".join(notes)


@pytest.fixture(params=[Python(), Flags()], ids=["python", "flags"])
def way(request):
    return request.param


def attempt(way, path, *advice):
    try:
        return way.read(path, advice)
    except lt.RegressionError as error:
        return None, str(error)


def follow(way, path, said, count):
    _, message = attempt(way, path)
    assert said in message
    offers = way.pattern.findall(message)
    assert len(offers) == count, message
    for offer in offers:
        table, after = attempt(way, path, offer)
        # An unclosed quotation hides the titles, which the next message then lists.
        if said == "quotation mark" and table is None:
            table, after = attempt(way, path, way.pattern.findall(after)[0])
        assert table is not None, (offer, after)
        assert said not in after
        assert "Trial" not in table
        assert "Source: us" not in table.to_numpy() or said == "quotation mark"


@pytest.mark.parametrize(("content", "said", "count"), CASES)
@pytest.mark.parametrize("frame", ["{}", "Trial\n# by us\n{}\nSource: us\n"])
def test_every_offer_settles_its_message(way, tmp_path, frame, content, said, count):
    (path := tmp_path / "data.csv").write_text(frame.format(content))
    follow(way, path, said, count)


@pytest.mark.parametrize(("content", "said", "count"), BARE)
def test_offers_about_the_whole_file(way, tmp_path, content, said, count):
    (path := tmp_path / "data.csv").write_text(content)
    follow(way, path, said, count)


@pytest.mark.parametrize("argument", ["missing", "text", "skip"])
def test_one_offer_after_another_ends_in_a_table(way, tmp_path, argument):
    content = "Trial\n" + TABLE + "e,?!,1\nf,6,7kg\ng,7,2\n"
    (path := tmp_path / "data.csv").write_text(content)
    advice = []
    for _ in "xy":
        offers = way.pattern.findall(attempt(way, path, *advice)[1])
        advice += [offer for offer in offers if argument in offer]
    table, _ = attempt(way, path, *advice)
    assert table.shape == (5 if argument == "skip" else 7, 3)


def test_a_skip_that_forgets_the_title_is_completed(way, tmp_path):
    content = "Trial\ng,x,y\n,(s),(m)\n" + ROWS + "e,9,9\nSource: us\n"
    (path := tmp_path / "data.csv").write_text(content)
    _, message = attempt(way, path, "--skip 8" if way.pattern is FLAGS else "skip=[8]")
    table, notes = attempt(way, path, way.pattern.findall(message)[0])
    assert (list(table), list(table["x"]), notes) == ([*"gxy"], [1, 2, 4, 3], "")


def test_given_names_over_a_header_of_years(way, tmp_path):
    (path := tmp_path / "data.csv").write_text("Trial\ng,2019,2020\n" + ROWS)
    names = "--header g,x,y" if way.pattern is FLAGS else "header=['g', 'x', 'y']"
    offer = way.pattern.findall(attempt(way, path, names)[1])[0]
    table, notes = attempt(way, path, names, offer)
    assert (list(table["x"]), notes) == ([1, 2, 4, 3], "")


def test_marks_for_one_column_stay_with_it(tmp_path):
    (path := tmp_path / "data.csv").write_text(TABLE + "e,0,7kg\n")
    _, message = attempt(Python(), path, "missing={'x': 0}")
    assert "missing={'x': [0], 'y': ['7kg']}" in message
