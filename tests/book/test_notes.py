import gzip
import html
import re
import subprocess
import sys
import zipfile

import pytest

import linreg_teach as lt
from tools.built_site import check_links, check_self_contained, read_site
from tools.chapter_ranges import choose

AVAILABLE = ["1", "2", "3", "10", "A", "B"]


@pytest.fixture(scope="module")
def notes(small_book, run_tool):
    result = run_tool("notes", "2", "--root", small_book.root, "--no-build")
    assert result.returncode == 0, result.stdout
    assert "Executing notebook" not in result.stdout
    return read_site(small_book.root / "_build/notes")


@pytest.fixture(scope="module")
def exercises():
    bank = lt.exercises()
    return [lt.exercise(id) for id in bank.index[bank["chapter"] == 2]]


def words(text):
    return re.findall(r"[a-z]{2,}", text.lower())


def phrases(text):
    found = words(text)
    return set(zip(*(found[start:] for start in range(5)), strict=False))


def readable(path):
    text = path.read_text(encoding="utf-8", errors="ignore").replace(r"\u003c", "<")
    if path.suffix in {".pf_fragment", ".pf_index"}:
        text = gzip.decompress(path.read_bytes()).decode(errors="ignore")
    if path.suffix == ".whl":
        with zipfile.ZipFile(path) as wheel:
            names = [name for name in wheel.namelist() if "/exercises/02-" in name]
            text = "\n".join(wheel.read(name).decode() for name in names)
    return html.unescape(re.sub(r"</?[a-z][^<>]*>", " ", text))


def everything_in(folder):
    return "\n".join(readable(path) for path in folder.rglob("*") if path.is_file())


def test_no_phrase_of_a_solution_is_in_any_file(small_book, notes, exercises):
    public = phrases(" ".join(f"{e.title} {e.question} {e.hint}" for e in exercises))
    in_book = phrases(everything_in(small_book.site))
    in_notes = phrases(everything_in(notes.folder))
    assert (notes.folder / "_sources/book/02-b.ipynb").exists()
    for exercise in exercises:
        secret = phrases(exercise.solution) - public
        assert secret & in_book, "the search must find what is there"
        assert not secret & in_notes


def test_search_has_the_questions_and_gives_away_no_solution(small_book, exercises):
    indexed = phrases(everything_in(small_book.site / "_static/pagefind/fragment"))
    public = phrases(" ".join(f"{e.title} {e.question} {e.hint}" for e in exercises))
    assert public & indexed
    assert not (phrases(" ".join(e.solution for e in exercises)) - public) & indexed


def test_questions_hints_and_numbers_stay(notes, exercises):
    page = notes.pages[notes.folder / "book/02-b.html"]
    assert len(page.select(".exercise .exercise-hint")) == len(exercises)
    assert not page.select(".solution")
    assert page.select_one("#later .caption-number").get_text().strip() == "Lemma 2.1"
    front = notes.pages[notes.folder / "book/index.html"]
    assert "These notes hold Chapter 2, without" in front.get_text()


def test_no_key_is_in_any_file(small_book, notes, exercises):
    slips = {message for e in exercises if e.self_checking for message in e._key[1]}
    plain = {message for message in slips if message.isascii()}
    in_book, in_notes = everything_in(small_book.site), everything_in(notes.folder)
    assert {message for message in plain if message in in_book} == plain
    assert not [message for message in plain if message in in_notes]
    assert "exercise-key" not in (notes.folder / "book/02-b.html").read_text("utf-8")
    assert "ex.solution" not in (notes.folder / "_sources/book/02-b.ipynb").read_text(
        "utf-8"
    )


def test_the_package_of_the_notes_asks_every_question_and_marks_none(notes, tmp_path):
    with zipfile.ZipFile(next(notes.folder.glob("_static/*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    code = """import linreg_teach as lt, pytest
for ex in map(lt.exercise, lt.exercises().index):
    assert ex.solution == "These notes leave out the solutions."
    with pytest.raises(lt.RegressionError, match="no keys|written answer"):
        ex.check(1)
    print(ascii(ex.question + ex.hint))"""
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, encoding="utf-8"
    )
    bank = map(lt.exercise, lt.exercises().index)
    assert printed.splitlines() == [ascii(ex.question + ex.hint) for ex in bank]


def test_in_the_notes_an_exercise_takes_an_answer_and_new_numbers(notes, browser):
    with browser.new_page() as tab:
        tab.goto((notes.folder / "book/02-b.html").as_uri())
        exercise = tab.locator("#exercise-adjusted-r2-from-sums")
        exercise.get_by_label("Your answer").fill("0.5")
        exercise.get_by_role("button", name="New numbers").click()
        exercise.get_by_text("variant=1").wait_for()
        assert exercise.get_by_role("button").all_inner_texts() == ["New numbers"]


def test_a_chapter_left_out_leaves_nothing_behind(small_book, notes):
    assert "aardvark" in everything_in(small_book.site).lower()
    assert "aardvark" not in everything_in(notes.folder).lower()
    assert check_links(notes) + check_self_contained(notes) == []


def test_references_to_a_chapter_left_out_stay_readable(notes):
    paragraph = notes.pages[notes.folder / "book/02-b.html"].select_one(
        "#looking-back p"
    )
    assert " ".join(paragraph.get_text().split()).startswith(
        "See Chapter 1, Theorem 1.1, Figure 1.1, (1.1) of Chapter 1, “The rest” in "
        "Chapter 1, the idea, Chapter 1, Chapter 1 and Theorem"
    )
    assert [a["href"] for a in paragraph.select("a")] == ["index.html#a-result"]


def test_a_generated_page_still_knows_the_chapters_left_out(notes):
    article = notes.pages[notes.folder / "book/functions.html"].select_one("article")
    text = " ".join(article.get_text().split())
    assert "See “Tilt it” in Chapter 1." in text
    assert "estimation.line Chapter 1" in text
    assert "centred_sums" in text
    assert not article.select("a.reference")


@pytest.mark.parametrize(
    ("wanted", "chosen"),
    [("2", "2"), ("a, 02 2", "2 A"), ("2-10", "2 3 10"), ("1,10-B", "1 10 A B")],
)
def test_naming_chapters(wanted, chosen):
    assert choose(wanted, AVAILABLE) == chosen.split()


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ("4", "4 is not a chapter.*has 1, 2, 3, 10, A, B"),
        ("1-", "1- is not a chapter"),
        ("3-1", "runs backwards"),
        (" , ", "at least one"),
    ],
)
def test_a_bad_choice_is_explained(wanted, message):
    with pytest.raises(ValueError, match=message):
        choose(wanted, AVAILABLE)
