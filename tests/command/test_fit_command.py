"""`linreg-teach fit`, as it is typed."""

import base64
import inspect
import io
import os
import re
import shlex
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import linreg_teach as lt
from linreg_teach.command._main import main

# The command shows warnings as lines, so they must not be errors here.
pytestmark = pytest.mark.filterwarnings("always::linreg_teach.RegressionWarning")

ROOT = Path(__file__).parents[2]
BODY = "1,2\n2,1\n3,4\n4,3\n5,7\n6,5\n"
CLEAN = "x,y\n" + BODY
SLOPE = re.compile(r"(?m)^x +0\.9143 ")  # 32/35
DATA, REPORT = Path("data.csv"), Path("report.html")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def fit(capsys):
    def fit(content, *flags, formula="y ~ x"):
        if content is not None:
            DATA.write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = main(["fit", str(DATA), formula, *map(str, flags)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return fit


class Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tags, self.images, self.text = set(), [], ""
        self.feed(REPORT.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "img":
            self.images.append(dict(attrs))

    def handle_data(self, data):
        self.text += data


def run(*arguments, **settings):
    env = {k: v for k, v in os.environ.items() if "DISPLAY" not in k}
    return subprocess.run(
        [sys.executable, "-m", "linreg_teach", "fit", *map(str, arguments)],
        env=env | {"PYTHONPATH": str(ROOT)} | settings,
        capture_output=True,
    )


@pytest.mark.parametrize(
    ("encoding", "shown"), [("ascii", "R^2 = 0.6269"), ("cp1252", "R² = 0.6269")]
)
def test_a_process_with_a_narrow_terminal_and_no_display(encoding, shown):
    DATA.write_text("東,y\n" + BODY, encoding="utf-8")
    flags = ["--report", REPORT] * (encoding == "ascii")
    done = run(DATA, "y ~ .", *flags, PYTHONIOENCODING=encoding, MPLBACKEND="TkAgg")
    assert (done.returncode, done.stderr) == (0, b"")
    assert shown in done.stdout.decode(encoding)
    assert rb"\u6771" in done.stdout
    assert not flags or "東" in Page().text


def test_a_process_that_fails_says_one_line():
    DATA.write_text(CLEAN + "7,7 東\n", encoding="utf-8")
    done = run(DATA, "y ~ x", "--report", REPORT, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stdout) == (1, b"")
    assert re.fullmatch(rb"linreg-teach: error: .*--skip 8.*\s*", done.stderr)
    assert os.listdir() == [DATA.name]


def test_symbols_are_spelt_out_for_a_narrow_terminal(monkeypatch):
    rows = (f"{x},{x + (-1) ** x * x**2 / 50}\n" for x in range(1, 61))
    DATA.write_text("x,y\n" + "".join(rows))
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert main(["fit", str(DATA), "y ~ x"]) == 0
    assert b"chi^2" in sys.stdout.buffer.getvalue()
    assert b"\\" not in sys.stdout.buffer.getvalue()


def test_the_summary_and_the_diagnosis(fit):
    status, out, err = fit(CLEAN)
    assert (status, err) == (0, "")
    assert SLOPE.search(out)
    assert "Diagnosis: y ~ x" in out


def test_weights(fit):
    # Weights 1, 1, 2 give the line through (0, 0), (1, 2), (2, 1), (2, 1): 4/11.
    _, out, _ = fit("x,y,w\n0,0,1\n1,2,1\n2,1,2\n", "--weights", "w")
    assert re.search(r"(?s)^Weighted.*\nx +0\.3636 ", out)


def test_rows_are_called_by_their_lines_or_their_names(fit):
    rows = [f"{x},{x + x % 3 + 50 * (x == 9)}\n" for x in range(1, 21)]
    assert "misses row 11 " in fit("My trial\nx,y\n" + "".join(rows))[1]
    named = (f"p{n},{row}" for n, row in enumerate(rows, 1))
    assert "misses row p9 " in fit(",x,y\n" + "".join(named))[1]


def test_each_note_is_given_once(fit):
    _, out, err = fit(CLEAN + "7,NA\n", "--report", REPORT, formula="y ~ x + I(2*x)")
    for text in (" ".join((out + err).split()), Page().text):
        assert text.count("became missing") == text.count("Aliased, with") == 1


def test_every_argument_of_the_reader_has_a_flag(fit):
    status, out, _ = fit(None, "--help")
    assert status == 0
    assert out.isascii()
    for name in list(inspect.signature(lt.read_table).parameters)[1:]:
        assert f"--{name} " in out


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("x;y\n" + BODY.replace(",", ";").replace("\n", ",000\n"), "--decimal ,"),
        (CLEAN + "7,7kg\n", "--skip 8"),
        ("x,y\n7,not seen\n" + BODY, '--missing "not seen"'),
        ("x,y\n7,-x\n" + BODY, "--missing=-x"),
        ("x,y\n7,$x\n" + BODY, "--missing '$x'"),
        ("x,y\n7,skip=[1]\n" + BODY, '--missing "skip=[1]"'),
        ("x,y,a b\n1,2,?!\n" + BODY[4:].replace("\n", ",1\n"), '--text "a b"'),
        ("x,y,d\n" + BODY.replace("\n", ",03/04/2020\n"), "--dates dmy"),
        ("x,y\n7,-99\n" + BODY, "--missing -99"),
        ("x,y,g\n1,2,NA\n" + BODY[4:].replace("\n", ",a\n"), "--missing-in g=NA"),
        (
            "x;y;a,b\n" + BODY.replace(",", ";").replace("\n", ";c,d\n"),
            '--separator ";"',
        ),
    ],
)
def test_the_advice_can_be_pasted(fit, content, advice):
    assert f" {advice}" in fit(content)[2]
    status, out, _ = fit(content, *shlex.split(advice))
    assert status == 0
    assert SLOPE.search(out)


def test_quoted_text_is_not_respelt_and_python_keeps_its_own_spelling(fit):
    assert "has 'decimal=.' on line 2" in fit("x,y\n7,decimal=.\n" + BODY)[2]
    with pytest.raises(lt.RegressionError, match=r"skip=\[2\]"):
        lt.read_table(DATA)


def test_no_message_of_the_reader_spells_an_argument_itself():
    names = "|".join(inspect.signature(lt.read_table).parameters)
    for path in (ROOT / "linreg_teach" / "tables").glob("*.py"):
        lines = re.findall(rf'(?m)^ +f?"[^"]*\b(?:{names})=.*', path.read_text("utf-8"))
        # The flag's own check comes before the one about a malformed header.
        assert [line for line in lines if "above the names, give" not in line] == []


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("a,a\n" + BODY, "--header x,y"),
        ("a\nb\nx,y\n" + BODY + "9,9\n", "--skip 1-2 --skip 10 --header yes"),
        (CLEAN.replace(",", "\t"), "--separator tab --skip none"),
        (CLEAN.encode("cp037"), "--encoding cp037"),
        (CLEAN + "0,9\n8,-1\n", "--missing -1 --missing-in x=0"),
    ],
)
def test_other_flags(fit, content, flags):
    assert SLOPE.search(fit(content, *flags.split())[1])


def test_a_file_without_names(fit):
    assert "--header no if" in fit(BODY)[2]
    assert "0.9143" in fit(BODY, "--header", "no", formula="V2 ~ V1")[1]


def test_a_sheet(fit):
    book = openpyxl.Workbook()
    for page in (book.active, book.create_sheet("May 2020", 0)):
        for line in CLEAN.split():
            page.append(line.split(","))
    book.save(DATA)
    assert '--sheet "May 2020"' in fit(None)[2]
    assert SLOPE.search(fit(None, "--sheet", "May 2020")[1])


@pytest.mark.parametrize(
    ("flags", "formula", "status", "message"),
    [
        ("", "y ~ X", 1, "Did you mean 'x'"),
        ("", "y ~ x +", 1, "formula"),
        ("--weights 1/x", "y ~ x", 1, "no column of weights '1/x'"),
        ("--sheet a", "y ~ x", 1, "leave out --sheet."),
        ("--skip 99", "y ~ x", 1, "--skip has line 99"),
        ("--skip 3-1", "y ~ x", 2, "counted from 1"),
        ("--separator ab", "y ~ x", 2, "one character"),
        ("--header x,", "y ~ x", 2, "a name for every column"),
        ("--missing-in x", "y ~ x", 2, "age=-99"),
        ("--report out.csv", "y ~ x", 1, "end in .html"),
        ("--report no/out.html", "y ~ x", 1, "no folder"),
        ("--report data.csv", "y ~ x", 1, "is the data file"),
    ],
)
def test_bad_input(fit, flags, formula, status, message):
    result = fit(CLEAN, *flags.split(), formula=formula)
    assert result[:2] == (status, "")
    assert message in result[2]
    assert os.listdir() == [DATA.name]


@pytest.mark.parametrize(
    "link",
    [
        os.link,
        pytest.param(
            os.symlink,
            marks=pytest.mark.not_on_windows("a symbolic link needs privileges"),
        ),
    ],
)
def test_the_data_file_is_safe_under_another_name(fit, link):
    DATA.write_text(CLEAN)
    link(DATA, REPORT)
    assert "is the data file" in fit(None, "--report", REPORT)[2]
    assert DATA.read_text() == CLEAN


def test_a_failed_write_leaves_the_old_report(fit, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    REPORT.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    status, _, err = fit("x,y\n1,1\n2,2\n3,3\n", "--report", REPORT)
    assert status == 1
    assert "No space left" in err
    assert REPORT.read_text() == "old"
    assert sorted(os.listdir()) == [DATA.name, REPORT.name]


def test_the_report_is_complete_and_names_stay_text(fit):
    name = '<b>$a_$ & "c"\x1b'
    rows = "".join(f"<i>{n},{row}\n" for n, row in enumerate(BODY.split()))
    content = f",<u>x,{name}\n{rows}"
    _, out, err = fit(content, "--report", REPORT, formula=f"`{name}` ~ .")
    assert not err
    assert "\x1b" not in out
    page = Page()
    assert not page.tags & {"b", "i", "u", "script", "link", "a"}
    # The slope, 32/35 + 2.776 × 0.3526, and Sxy²/Sxx = 16²/17.5.
    for expected in (name, "<u>x", "0.9143", "1.893", "14.629", "Findings"):
        assert expected in page.text
    assert len({image["alt"] for image in page.images}) == 4
    assert "Row <i>4 has the largest Cook's" in page.images[3]["alt"]
    drawn = base64.b64decode(page.images[0]["src"].partition("base64,")[2])
    assert name[:-1] in "".join(ElementTree.fromstring(drawn).itertext())


@pytest.mark.parametrize(
    ("content", "formula", "said", "images"),
    [
        ("x,y\n1,3\n2,5\n3,7\n", "y ~ x", "The fit is perfect", 0),
        ("x,y\n1,3\n2,3\n3,3\n", "y ~ x", "response is constant", 0),
        ("x,y\n1,3\n2,5\n3,4\n", "y ~ x", "Not checked", 4),
        (CLEAN, "y ~ x + I(x == 6)", "everage", 4),
    ],
)
def test_an_awkward_fit_gives_what_it_can(fit, content, formula, said, images):
    status, out, err = fit(content, "--report", REPORT, formula=formula)
    assert (status, err) == (0, "")
    assert said in out
    assert said in Page().text
    assert len(Page().images) == images


def test_the_report_gives_the_notes_on_the_file_before_any_number(fit):
    fit("<b>Trial\n" + CLEAN, "--report", REPORT)
    text = Page().text
    assert text.index("Skipped as title: line 1 ('<b>Trial')") < text.index("0.9143")
    fit(CLEAN, "--report", REPORT)
    assert "Reading the file" not in Page().text
