"""`linreg-teach exercises` and `assign`, as they are typed."""

import csv
import io
import json
import re
import shutil
import sys
from pathlib import Path

import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach.course._assignment import read_assignment
from linreg_teach.course._table_code import table_code
from linreg_teach.course.marking import configure, require_right

# The command shows warnings as lines, so they must not be errors here.
pytestmark = pytest.mark.filterwarnings("always::linreg_teach.RegressionWarning")

BANK = lt.exercises()
OWN = Path(__file__).parent / "stored/format-1/own"
SET = ["adjusted-r2-from-sums", "slope-at-equal-income", "leverage-bounds"]


@pytest.fixture
def assign(command):
    def run(*wanted, roster="id\ns001\ns002\n", out="week1", seed="x"):
        Path("class.csv").write_text(roster, encoding="utf-8")
        flags = ["--roster", "class.csv", "--out", out]
        flags += [] if seed is None else ["--seed", seed]
        return command("assign", *(wanted or SET), *flags)

    return run


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def cells(path):
    notebook = json.loads(Path(path).read_text(encoding="utf-8"))
    return {cell["id"]: "".join(cell["source"]) for cell in notebook["cells"]}


def listed(printed):
    return re.findall(r"(?m)^  (\S+) ", printed)


def test_the_whole_bank_is_listed(command):
    status, printed = command("exercises")
    assert (status, listed(printed)) == (0, list(BANK.index))
    assert f"{BANK['self_checking'].sum()} marked automatically" in printed


@pytest.mark.parametrize("words", ["2-4 A", "a 04 2,3", "2–4 3 A"])
def test_the_list_is_narrowed_by_chapter_kind_and_difficulty(command, words):
    flags = ["--kind=computing", "--difficulty=1", "--difficulty=3"]
    _, printed = command("exercises", *words.split(), *flags)
    wanted = "chapter in [2, 3, 4, 'A'] and kind == 'computing' and difficulty != 2"
    assert listed(printed) == list(BANK.query(wanted).index)


def test_output_sent_to_a_file_of_another_encoding(command, assign, monkeypatch):
    narrow = io.TextIOWrapper(io.BytesIO(), "ascii")
    monkeypatch.setattr(sys, "stdout", narrow)
    assert command("exercises")[0] == assign(roster="id\né\n")[0] == 0
    assert b"Adjusting R^2" in narrow.buffer.getvalue()


def test_the_same_roster_and_seed_give_the_same_bytes(assign):
    assign(out="a/week1")
    assign(out="b/week1")
    assert contents("a") == contents("b") != {}


def test_numbers_depend_on_the_seed_and_the_id_alone(assign):
    assign(out="a")
    assign(*SET[::-1], roster="id\ns003\ns002\n", out="b")
    assign(seed="y", out="c")
    a, b, c = (read_assignment(Path(name)).papers for name in "abc")
    assert a[1].problems[:2] == b[1].problems[:0:-1]
    assert a[0].problems[1].data != a[1].problems[1].data != c[1].problems[1].data


def test_a_variant_keeps_its_numbers_in_every_release(assign):
    assign()
    question = cells("week1/handouts/s001/week1/week1.ipynb")["question-1"]
    assert re.findall(r"\d+", question.partition("\n")[2])[:4] == [
        *("5", "14", "860", "350")
    ]
    problem = read_assignment(Path("week1")).papers[0].problems[0]
    assert problem.answer == pytest.approx(1 - (350 / 8) / (1210 / 13))
    assert problem.question == lt.exercise(SET[0], "x/s001").question


def test_a_seed_left_out_is_new_and_can_be_used_again(assign):
    first, second = (
        re.search(r"Seed: (\S+)", assign(seed=None, out=f"{folder}/w")[1])[1]
        for folder in "ab"
    )
    assert first != second
    assert first in cells("a/w/key/s001.ipynb")["title"]
    assign(seed=first, out="c/w")
    assert contents("a") == contents("c")


def test_without_a_roster_there_is_one_notebook(command):
    assert command("assign", *SET, "--out", "Week 1")[0] == 0
    assert list(contents("Week 1/handouts")) == ["everyone/Week-1/Week-1.ipynb"]
    assert read_assignment(Path("Week 1")).paper_for("anyone").id == "everyone"


def test_every_exercise_can_be_assigned_and_gives_nothing_away(assign):
    status, printed = assign("1-A", roster="id\ns001\n", seed="the-secret")
    assert status == 0, printed
    assert "warning" not in printed
    [paper] = read_assignment(Path("week1")).papers
    assert [problem.exercise for problem in paper.problems] == list(BANK.index)
    path = Path("week1/handouts/s001/week1/week1.ipynb")
    raw, handout = path.read_text(encoding="utf-8"), cells(path)
    key = cells("week1/key/s001.ipynb")
    assert "the-secret" not in raw
    assert not re.search(r"\bex\.|\{\{[a-z_]\w+\}\}", "\n".join(key.values()))
    assert not any(c.get("outputs") for c in json.loads(raw)["cells"])

    # Take out of the handout all that it may hold. Nothing must be left.
    del handout["title"], handout["imports"]
    for n, problem in enumerate(paper.problems, start=1):
        ex = lt.exercise(problem.exercise, "the-secret/s001")
        heading, _, question = handout.pop(f"question-{n}").partition("\n\n")
        assert ex.title in heading
        question = question.removesuffix(f"\n\nRun the next cell to make `data_{n}`.")
        assert question == ex.question.replace("ex.data", f"data_{n}")
        if ex.data is not None:
            made = {}
            exec(handout.pop(f"data-{n}"), made)
            assert set(made) == {"__builtins__", "pd", f"data_{n}"}
            assert made[f"data_{n}"].to_csv() == ex.data.to_csv()
        stub = handout.pop(f"answer-{n}")
        if ex.self_checking:
            assert re.fullmatch(rf"answer_{n} = \.\.\.  # (one number|text.*s)", stub)
            answer = re.search(r"\*\*Answer: (.*?)\*\*", key[f"solution-{n}"])[1]
            assert ex.check(answer), ex.id
            require_right(answer, problem.answer, problem.decimals, problem.slips)
        else:
            assert stub == "YOUR ANSWER HERE"
            assert handout.pop(f"working-{n}") == "# Your code, if any"
        assert problem.solution in key[f"solution-{n}"]
    assert handout == {}


def test_a_table_is_written_with_its_types_labels_and_every_digit():
    table = pd.DataFrame(
        {
            "a 'b'": [0.1 + 0.2, float("nan")],
            "level": pd.Categorical(["low", "high"], ["low", "high"], ordered=True),
            "count": pd.array([1, None], "Int64"),
            "day": pd.to_datetime(["2020-02-29", None]),
        },
        pd.Index(["007", "x"], name="row"),
    )
    made = {}
    exec(table_code(table, "data_1"), made)
    pd.testing.assert_frame_equal(made["data_1"], table, check_exact=True)
    with pytest.raises(lt.RegressionError, match="distinct column names"):
        table_code(pd.DataFrame([[1, 2]], columns=["x", "x"]), "data_1")


@pytest.mark.parametrize(
    "what",
    [
        "assignment",
        "empty folder",
        "file",
        pytest.param(
            "broken link",
            marks=pytest.mark.not_on_windows("a symbolic link needs privileges"),
        ),
    ],
)
def test_nothing_is_overwritten(assign, what):
    out = Path("week1")
    {
        "assignment": lambda: assign(seed="first"),
        "empty folder": out.mkdir,
        "file": lambda: out.write_text("mine"),
        "broken link": lambda: out.symlink_to("elsewhere"),
    }[what]()
    before = contents(".") | {"class.csv": None}
    status, printed = assign()
    assert (status, contents(".") | {"class.csv": None}) == (1, before)
    assert "week1 already exists" in printed


def test_a_failure_to_write_leaves_nothing(assign, monkeypatch):
    def refuse(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(Path, "rename", refuse)
    assert assign() == (1, "linreg-teach: error: No space left on device\n")
    assert [path.name for path in Path().iterdir()] == ["class.csv"]


def test_roster_text_stays_text(assign):
    people = [
        ("007", "=1+1"),
        ("7", "@home;=2"),
        ("../up", "<b>Bold</b> $5 *star*"),
        ("2026/17", 'Two, "Student"'),
        ("NUL", "+44"),
        ("=A1", "NA"),
        ("学生", ""),
        ("x" * 300, "-"),
    ]
    roster = io.StringIO()
    csv.writer(roster, lineterminator="\n").writerows([("id", "name"), *people])
    status, printed = assign(SET[0], roster=roster.getvalue(), out="inner/week1")
    assert status == 0
    assert "Some ids cannot name a folder" in printed
    papers = read_assignment(Path("inner/week1")).papers
    assert [(paper.id, paper.name) for paper in papers] == people

    folders = [paper.folder for paper in papers]
    assert folders[:2] == ["007", "7"]
    assert all(re.fullmatch(r"[\w-]{1,64}", name, re.ASCII) for name in folders)
    assert "NUL" not in folders
    assert {path.split("/")[0] for path in contents("inner")} == {"week1"}
    assert set(contents("inner/week1/handouts")) == {
        f"{name}/week1/week1.ipynb" for name in folders
    }
    with open("inner/week1/key/answers.csv", encoding="utf-8-sig") as file:
        _, *rows = csv.reader(file)
    assert [row[0] for row in rows] == folders
    assert rows[5][1] == "'=A1"
    assert [row[2] for row in rows] == [
        *("'=1+1", "'@home;'=2", people[2][1], people[3][1], "'+44", "NA", "", "'-")
    ]
    title = cells(f"inner/week1/handouts/{folders[2]}/week1/week1.ipynb")["title"]
    assert "Bold" in title
    assert not re.search(r"<b>|\$|\*", title)


@pytest.mark.parametrize(
    ("wanted", "options", "message"),
    [
        (["leverage-bound"], {}, "Did you mean 'leverage-bounds'?"),
        (["99"], {}, "'99' is not a chapter"),
        (["4-2"], {}, "'4-2' is not a chapter, or a range"),
        ([","], {}, "at least one"),
        ([], {"roster": "id\ns001\ns002\ns001\n"}, "duplicate id 's001'"),
        ([], {"seed": ""}, "The seed is empty"),
        ([], {"out": "练习"}, "Choose a short name"),
        (["1", "--own", "mine"], {}, "There is no folder mine"),
        (["1", "--own", "class.csv"], {}, "Name the folder that holds it"),
        (["1", "--own", "."], {}, "holds no exercise"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(assign, wanted, options, message):
    status, printed = assign(*wanted, **options)
    assert status == 1
    assert message in printed
    assert [path.name for path in Path().iterdir()] == ["class.csv"]


@pytest.mark.parametrize("id", [SET, tuple(SET), 2, None])
def test_exercise_takes_one_id(id):
    with pytest.raises(lt.RegressionError, match="one exercise at a time"):
        lt.exercise(id)


def test_a_tilde_is_the_home_folder(command, monkeypatch, tmp_path):
    for name in "HOME", "USERPROFILE":
        monkeypatch.setenv(name, str(tmp_path / "home"))
    shutil.copytree(OWN.parent, "home")
    flags = ["--own=~/own", "--roster=~/class.csv", "--out=~/new"]
    assert command("assign", "lab", *flags)[0] == 0
    assert len(read_assignment(Path("home/new")).papers) == 3


def test_without_nbgrader_only_marking_is_refused(assign, monkeypatch):
    monkeypatch.setitem(sys.modules, "nbgrader", None)
    status, printed = assign()
    assert status == 0
    assert 'pip install ".[marking]"' in printed
    with pytest.raises(SystemExit, match=r"needs nbgrader.*\[marking\]"):
        configure(None, "week1/nbgrader_config.py")


@pytest.fixture
def own(command):
    """A folder of one's own, with one change made to the exercise on a slope."""

    def make(old="", new=""):
        shutil.copytree(OWN, "mine")
        path = Path("mine/slope-of-six-points.md")
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new), "utf-8")
        return path

    return make


def test_own_exercises_join_the_bank(command, own):
    path = own()
    Path("mine/README.md").write_text("Not an exercise.")
    Path("mine/._slope.md").write_bytes(b"\0\5\26\7")
    Path("mine/old").mkdir()
    path.rename("mine/old/moved.MD")
    _, printed = command("exercises", "--own", "mine")
    added = {"moved", "sign-of-a-slope", "residuals-add-to-zero"}
    assert set(listed(printed)) == {*BANK.index, *added}


def test_an_own_exercise_replaces_the_banks_with_a_warning(assign, own):
    own().rename(f"mine/{SET[0]}.md")
    status, printed = assign(SET[0], "--own", "mine")
    assert status == 0
    assert f"warning: Your own {SET[0]} will be used" in printed
    assert "six points" in cells("week1/key/s001.ipynb")["question-1"]


@pytest.mark.parametrize(
    ("old", "new"),
    [("\n", "  \n"), ("\n", "\r\n"), ("points = ", "## Key\npoints = ")],
    ids=["trailing spaces", "CRLF", "a comment like a heading"],
)
def test_an_own_exercise_as_editors_save_it(assign, own, old, new):
    own(old, new)
    assign("slope-of-six-points", "--own", "mine", out="a")
    assign("slope-of-six-points", "--own", OWN, out="b")
    assert contents("a")["key/answers.csv"] == contents("b")["key/answers.csv"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "Upgrade linreg-teach"),
        ("format = 1\n", "", "must say format = 1"),
        ("difficulty = 2", "difficulty = true", "1, 2 or 3"),
        ("## Key", "## Answer key", "has Answer key"),
        ("## Key", "### Key", "has the heading '### Key'"),
        ("points.csv", "lost.csv", "fails for 's001'. FileNotFoundError"),
        ("answer = scale", "answer = np.nan", "not a finite number"),
        ("decimals = 3\n", "", "must set decimals"),
    ],
)
def test_a_faulty_own_exercise_is_named(assign, own, old, new, message):
    own(old, new)
    status, printed = assign("slope-of-six-points", "--own", "mine")
    assert (status, Path("week1").exists()) == (1, False)
    assert "slope-of-six-points" in printed
    assert message in printed


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("2.md", "both a chapter and the id"),
        ("my slope.md", "no spaces or commas"),
        ("old/sign-of-a-slope.md", "Two exercises have the id"),
    ],
)
def test_an_own_id_that_cannot_be_told_apart(assign, own, name, message):
    path = own()
    Path("mine/old").mkdir()
    path.rename(f"mine/{name}")
    assert message in assign("2", "--own", "mine")[1]


def test_a_solution_that_misses_its_key_is_reported(assign, own):
    own("{{scale}} * lt", "lt")
    status, printed = assign("slope-of-six-points", "--own", "mine")
    assert status == 0
    assert "does not arrive at its Key's answer for s001, s002" in printed
