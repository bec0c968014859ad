"""The appendix for instructors is true, and marking works with the real nbgrader."""

import csv
import json
import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tomllib
from contextlib import closing
from importlib.metadata import requires
from pathlib import Path

import pytest

import linreg_teach as lt
from tools.chapter_ranges import choose
from tools.kernel import kernel_environment
from tools.page import ROOT

BANK = lt.exercises()
STORED = Path(__file__).parent / "stored/format-1"
APPENDIX = (ROOT / "book/appendices/for-instructors.md").read_text(encoding="utf-8")
COMMANDS = [
    shlex.split(line)
    for block in re.findall(r"```sh\n(.*?)```", APPENDIX, re.DOTALL)
    for line in block.replace("\\\n", "").splitlines()
]
# jsonschema can do without this module, which takes seconds to import.
NBGRADER = (
    "import sys; sys.modules['rfc3987_syntax'] = None; "
    "from nbgrader.apps.nbgraderapp import main; main()"
)


def commands(program):
    return [words[1:] for words in COMMANDS if words[0] == program]


def plan(heading):
    """For each week its number, its chapters and its exercises."""
    section = APPENDIX.split(f"## {heading}\n")[1].split("\n## ")[0]
    return [
        (int(week), re.findall(r"\w+ (\w+)", read), re.findall(r"`(.+?)`", ids))
        for week, read, ids in re.findall(r"\| (\d+) \|.*\|(.*)\|(.*)\|", section)
    ]


def nbgrader(*words, folder, status=0):
    with kernel_environment() as environment:
        for name in "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR":
            environment[name] = environment["IPYTHONDIR"]
        result = subprocess.run(
            [sys.executable, "-c", NBGRADER, *words],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
    assert result.returncode == status, result.stdout
    return result.stdout


def exported(folder):
    with Path(folder, "grades.csv").open(encoding="utf-8") as file:
        return {
            row["student_id"]: (float(row["score"]), float(row["max_score"]))
            for row in csv.DictReader(file)
        }


def left_for_a_person(folder):
    query = """
        select student_id, base_cell.name from grade
        join base_cell on base_cell.id = grade.cell_id
        join submitted_notebook n on n.id = grade.notebook_id
        join submitted_assignment a on a.id = n.assignment_id
        where needs_manual_grade"""
    with closing(sqlite3.connect(Path(folder, "gradebook.db"))) as gradebook:
        return set(gradebook.execute(query))


@pytest.mark.parametrize(("heading", "n"), [("Fourteen weeks", 14), ("Seven weeks", 7)])
def test_each_week_sets_exercises_from_its_reading(heading, n):
    weeks = plan(heading)
    assert [week for week, _, _ in weeks] == list(range(1, n + 1))
    for week, chapters, ids in weeks:
        chosen = BANK.loc[ids]
        assert set(map(str, chosen["chapter"])) == set(chapters), week
        assert list(chosen["self_checking"]) == [True, True, True, False], week
        assert n == 14 or chosen["kind"].iloc[-1] == "interpretation", week
    assert len({id for _, _, ids in weeks for id in ids}) == 4 * n


def test_the_other_commands_exist():
    programs = {words[0] for words in COMMANDS}
    assert programs == {"pip", "linreg-teach", "cd", "nbgrader", "jupyter", "make"}
    assert commands("jupyter") == [["lab"]]
    assert any(line.startswith("jupyterlab<") for line in requires("nbgrader"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert commands("pip") == [["install", ".[marking]"]]
    assert project["optional-dependencies"]["marking"][0].startswith("nbgrader")

    makefile = (ROOT / "Makefile").read_text("utf-8")
    slides, (notes, variable), pdf = commands("make")
    for target in *slides, notes, *pdf:
        output = re.search(rf"(?m)^{target}:.*(_build/[\w.]+)", makefile)[1]
        assert f"`{output}`" in APPENDIX
    name, wanted = variable.split("=")
    assert f"$({name})" in makefile
    read = [chapter for _, chapters, _ in plan("Seven weeks") for chapter in chapters]
    available = list(map(str, BANK["chapter"].unique()))
    assert set(choose(wanted, available)) == {*read, "A"}


def hand_in(student, answers):
    path = f"{student}/week2/week2.ipynb"
    notebook = json.loads(Path("week2/handouts", path).read_bytes())
    cells = {cell["id"]: cell for cell in notebook["cells"]}
    for number, text in enumerate(answers, start=1):
        cells[f"answer-{number}"]["source"] = text
    Path("week2/submitted", path).write_text(json.dumps(notebook))


@pytest.mark.slow
def test_the_appendix_from_the_class_list_to_the_marks(command):
    Path("class.csv").write_text(
        re.search(r"```text\n(.*?)```", APPENDIX, re.S)[1], "utf-8"
    )
    own = re.search(r"`(\S+)`:\n\n````md\n(.*?)````", APPENDIX, re.DOTALL)
    Path(own[1]).parent.mkdir()
    Path(own[1]).write_text(own[2], encoding="utf-8")
    for words in commands("linreg-teach"):
        status, printed = command(*words, *["--seed=x"] * (words[0] == "assign"))
        assert status == 0, printed
    ids = plan("Fourteen weeks")[1][2]
    assert ["assign", *ids] in [words[:5] for words in commands("linreg-teach")]

    def key(number, student):
        return lt.exercise(ids[number - 1], f"x/{student}")._key

    slope = 'answer_3 = lt.lm("prestige ~ education + income", data_3).coef.iloc[1]'
    right = [f"answer_{n} = {key(n, 's001')[0]:.4f}" for n in (1, 2)]
    hand_in("s001", [*right, slope, "H is idempotent, so $h_{ii} \\ge h_{ii}^2$."])
    # A usual slip, then an answer copied from s001, then a right one.
    slip, wrong = next(iter(key(1, "s002")[1].items()))
    hand_in("s002", [f"answer_1 = {wrong}", right[1], slope])
    # An exception, then a right answer, then a cell that takes the kernel with it.
    second = f"answer_2 = {key(2, 's003')[0]}"
    hand_in("s003", ["answer_1 = 1 / 0", second, "import os\nos._exit(1)"])

    [[folder]] = commands("cd")
    for words in commands("nbgrader"):
        nbgrader(*words, folder=folder)
    assert list(BANK["difficulty"][ids]) == [1, 1, 2, 2]
    assert exported(folder) == {"s001": (4, 6), "s002": (2, 6), "s003": (1, 6)}
    assert left_for_a_person(folder) == {("s001", "answer-4")}
    marked = json.loads(Path(folder, "autograded/s002/week2/week2.ipynb").read_bytes())
    [test] = [cell for cell in marked["cells"] if cell["id"] == "mark-1"]
    assert test["outputs"][0]["evalue"].endswith(slip)
    assert Path(folder, "feedback/s002/week2/week2.html").exists()


@pytest.mark.slow
def test_a_stored_assignment_and_its_submissions_are_marked(tmp_path):
    """s001 is right. s002 has one slip, and lost all metadata. s003 did nothing."""
    folder = shutil.copytree(STORED / "week1", tmp_path / "moved and renamed")
    (folder / "submitted/stray.ipynb").touch()
    printed = nbgrader("generate_assignment", "week1", folder=folder)
    assert printed.count("stray.ipynb will not be marked") == 1

    # A file that hides a module stands for a kernel that lacks it.
    hiding = folder / "submitted/s001/week1/pandas.py"
    hiding.write_text("raise ImportError('no pandas')")
    printed = nbgrader("autograde", "week1", "--student=s001", folder=folder, status=1)
    assert "imports fail (ImportError: no pandas)" in printed
    hiding.unlink()

    nbgrader("autograde", "week1", folder=folder)
    nbgrader("export", folder=folder)
    assert exported(folder) == {"s001": (4, 7), "s002": (2, 7), "s003": (0, 7)}
    assert left_for_a_person(folder) == {("s001", "answer-3")}
