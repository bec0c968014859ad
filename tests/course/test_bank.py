"""Every exercise in the bank, over many variants."""

import json
import re
import subprocess
import sys

import pytest

import linreg_teach as lt
from linreg_teach.course._source import CODE_BLOCK
from tools.prose_numbers import unsupported_numbers
from tools.record_answers import answers, record_path

BANK = lt.exercises()
SELF_CHECKING = list(BANK.index[BANK["self_checking"]])
CHAPTERS = list(BANK["chapter"].unique())
VARIANTS = [None, *(f"student {number}" for number in range(24))]


def as_typed(ex, value):
    return value if isinstance(value, str) else round(value, ex._source.decimals)


@pytest.mark.parametrize("id", SELF_CHECKING)
@pytest.mark.slow
def test_the_solution_passes_and_each_slip_gets_its_own_message(id):
    seen = set()
    for variant in VARIANTS:
        ex = lt.exercise(id, variant)
        answer, slips = ex._key
        seen.add(answer)
        assert ex.check(as_typed(ex, ex._worked[1])).correct, variant
        assert slips
        for message, wrong in slips.items():
            feedback = ex.check(as_typed(ex, wrong))
            assert not feedback.correct, (variant, message)
            assert message in feedback.message, variant
    assert len(seen) > 1, "every variant has the same answer"


def test_a_choice_may_be_given_as_its_question_prints_it():
    ex = lt.exercise("estimable-with-empty-cells")
    printed = re.findall(r"\([A-Z]\)", ex.question)
    assert [ex.check(each).correct for each in printed].count(True) == 1
    for each in printed:
        assert ex.check(each).message == ex.check(each[1]).message


@pytest.mark.parametrize("id", BANK.index)
def test_a_decimal_written_in_a_solution_is_given_or_printed(id):
    ex = lt.exercise(id)
    printed = re.findall(r"```text\n(.*?)```", ex.solution, re.DOTALL)
    written = re.sub(r"\{\{\w.*?\}\}", "", ex._source.solution)
    assert unsupported_numbers(written, "\n".join([ex.question, *printed])) == []


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_variant_keeps_its_numbers(chapter):
    recorded = json.loads(record_path(chapter).read_text("utf-8"))
    assert set(recorded) == {
        id for id in SELF_CHECKING if BANK["chapter"][id] == chapter
    }
    for id, expected in recorded.items():
        if not isinstance(expected[0], str):  # approx refuses a tolerance on text
            expected = pytest.approx(expected, rel=1e-6, abs=1e-9)
        assert answers(id) == expected, id


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_has_a_full_and_varied_set(chapter):
    own = BANK[BANK["chapter"] == chapter]
    assert len(own) >= 8
    assert own["self_checking"].mean() >= 0.5
    assert own["kind"].nunique() == 3
    assert own["difficulty"].nunique() == 3


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_code_of_the_exercises_passes_ruff(chapter, tmp_path):
    for id in BANK.index[BANK["chapter"] == chapter]:
        ex = lt.exercise(id)
        parts = {
            "key": f"rng = None\n{ex._source.setup}\n{ex._source.key}",
            "solution": "ex = None\n" + "\n".join(CODE_BLOCK.findall(ex.solution)),
        }
        for part, code in parts.items():
            text = f"np = pd = lt = None\n{code}"
            (tmp_path / f"{id}-{part}.py").write_text(text, encoding="utf-8")
    ruff = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache"]
    rules = ["--select=E,F,B", "--ignore=E402,F811", "--output-format=concise"]
    result = subprocess.run(
        [*ruff, *rules, tmp_path], capture_output=True, encoding="utf-8"
    )
    assert result.returncode == 0, result.stdout
