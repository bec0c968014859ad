"""What a student has done stays done: in the browser, in a file, and in later books."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

import linreg_teach as lt
from tests.browser.site_controls import open_phone_menu
from tests.browser.site_reader import PHONE
from tests.browser.student import (
    CHAPTER_2,
    CHAPTER_5,
    KEY,
    PROGRESS,
    Student,
    answer,
    button,
    run,
)
from tools.browser import OFFLINE, find_chromium

ADJUSTED = "adjusted-r2-from-sums"
BANK = lt.exercises()
# As the first release wrote it. Never edit this file: add one for a new version.
VERSION_1 = (Path(__file__).with_name("stored") / "progress-1.json").read_text("utf-8")
REFUSALS = {
    "forbidden": """for (const name of ["localStorage", "sessionStorage"])
        Object.defineProperty(window, name, {configurable: true, get() {
            throw new DOMException("denied", "SecurityError") }})""",
    "full": """const set = Storage.prototype.setItem;
        Storage.prototype.setItem = function (key, value) {
            if (value.length > 20) throw new DOMException("", "QuotaExceededError");
            set.call(this, key, value) }""",
}


def put_in_browser(student, text):
    student.open(PROGRESS).evaluate(
        "([k, v]) => localStorage.setItem(k, v)", [KEY, text]
    )


def restore(tab, text):
    with tab.expect_file_chooser() as choosing:
        button(tab, "Restore from a file").click()
    file = {
        "name": "mine.json",
        "mimeType": "application/json",
        "buffer": text.encode(),
    }
    choosing.value.set_files(file)
    return tab.locator(".progress-book").get_by_role("status")


def test_a_model_and_a_chapters_marks_outlast_the_browser(
    browser, site, pyodide, tmp_path
):
    def visit():
        context = browser.browser_type.launch_persistent_context(
            tmp_path,
            executable_path=find_chromium(),
            args=OFFLINE,
            proxy=site.proxy,
            viewport=PHONE,
        )
        return Student(browser, site, context)

    model = 'fit = lt.lm("prestige ~ education + women", jobs)\nfit'
    slope = lt.lm("prestige ~ education + women", lt.load("prestige")).coef["women"]
    chapter = [lt.exercise(id) for id in BANK.index[BANK["chapter"] == 5]]
    with visit() as student:
        student.open(CHAPTER_2)
        expect(run(student.cell("fit.X.head"), model)).to_contain_text(f"{slope:.4f}")
        student.open(CHAPTER_5)
        for ex in chapter:
            exercise = student.exercise(ex.id)
            if ex.self_checking:
                typed = f"{ex._worked[1]:.{ex._source.decimals}f}"
                expect(answer(exercise, typed)).to_have_text("Correct.")
            else:
                exercise.get_by_label("Your answer").fill(f"My view of\n{ex.id}")
                button(exercise, "Compare with the solution").click()
                exercise.get_by_label("Right", exact=True).check()

    with visit() as student:
        tab = student.open(CHAPTER_5)
        expect(tab.locator(".tally")).to_contain_text(
            f"{len(chapter)} of {len(chapter)}"
        )
        for ex in chapter:
            exercise = student.exercise(ex.id)
            if ex.self_checking:
                expect(exercise.get_by_role("status")).to_have_text("Correct.")
            else:
                written = exercise.get_by_label("Your answer")
                expect(written).to_have_value(f"My view of\n{ex.id}")
                expect(exercise.get_by_label("Right", exact=True)).to_be_checked()
        tab.get_by_role("link", name="Your progress in the book").click()
        expect(tab.locator(".tally").first).to_contain_text(
            f"{len(chapter)} of {len(BANK)}"
        )
        student.open(CHAPTER_2)
        expect(student.cell("fit.X.head").locator("textarea")).to_have_value(model)


@pytest.mark.parametrize("source", ["browser", "file"])
def test_version_1_opens_whole(student, source):
    if source == "browser":
        put_in_browser(student, VERSION_1)
    else:
        expect(restore(student.open(PROGRESS), VERSION_1)).to_contain_text("Restored")
    tab = student.open(CHAPTER_2)
    marked, written = student.exercise(ADJUSTED), student.exercise("leverage-bounds")
    expect(marked).to_contain_text("variant=2")
    expect(marked.get_by_label("Your answer")).to_have_value("0.1")
    marked.get_by_text("Scratch cell").click()
    expect(marked.locator("textarea.editor")).to_have_value("1 - 330 / 1190")
    expect(written.get_by_label("Your answer")).to_have_value(
        "H = H², so <b>h</b> ≥ h²."
    )
    expect(written.get_by_label("Partly right")).to_be_checked()
    expect(tab.locator("div.cell textarea")).to_have_value("fit.coef  # moved")
    expect(tab.get_by_text("print(2)  # orphan")).to_be_visible()
    _, text = student.saved_by(button(student.open(PROGRESS), "Save to a file"))
    assert json.loads(text) == json.loads(VERSION_1)


def test_clearing_asks_first(student):
    put_in_browser(student, VERSION_1)
    tab = student.open(PROGRESS)
    tab.once("dialog", lambda question: question.dismiss())
    button(tab, "Clear").click()
    expect(tab.locator(".tally").first).to_contain_text("1 of")
    tab.once("dialog", lambda question: question.accept())
    button(tab, "Clear").click()
    expect(tab.locator(".tally").first).to_contain_text("0 of")
    assert tab.evaluate("key => localStorage.getItem(key)", KEY) is None


def test_restoring_adds_work_and_asks_before_it_replaces_any(student):
    student.open(CHAPTER_2)
    answer(student.exercise(ADJUSTED), 0.9)
    answer(student.exercise("lost-residuals"), 1234)
    tab = student.open(PROGRESS)
    before = student.stored()
    tab.once("dialog", lambda question: question.dismiss())
    expect(restore(tab, VERSION_1)).to_have_text("Nothing was changed.")
    assert student.stored() == before
    tab.once("dialog", lambda question: question.accept())
    expect(restore(tab, VERSION_1)).to_contain_text("Restored")
    kept = {"lost-residuals": before["exercises"]["lost-residuals"]}
    assert student.stored()["exercises"] == json.loads(VERSION_1)["exercises"] | kept


BAD = [
    (VERSION_1[:200], "damaged"),
    ("[1]", "not a file of progress"),
    ("null", "not a file of progress"),
    (VERSION_1.replace('"version": 1', '"version": 2'), "newer edition"),
    (VERSION_1.replace('"partly"', "3"), "damaged"),
    (VERSION_1.replace("leverage-bounds", "__proto__"), "damaged"),
]


def test_a_bad_file_changes_nothing(student):
    put_in_browser(student, VERSION_1)
    for text, reason in BAD:
        expect(restore(student.open(PROGRESS), text)).to_contain_text(reason)
        assert student.stored() == json.loads(VERSION_1)


@pytest.mark.parametrize(("text", "reason"), [BAD[0], BAD[3]], ids=["cut", "newer"])
def test_stored_work_that_cannot_be_read_is_not_overwritten(student, text, reason):
    put_in_browser(student, text)
    tab = student.open(CHAPTER_2)
    expect(answer(student.exercise(ADJUSTED), 0.549)).to_have_text("Correct.")
    expect(tab.locator("#exercises > .live-warning")).to_contain_text(reason)
    assert tab.evaluate("key => localStorage.getItem(key)", KEY) == text


@pytest.mark.parametrize("refusal", REFUSALS)
def test_the_page_works_when_storage_is_refused(browser, site, refusal):
    context = browser.new_context(proxy=site.proxy, viewport=PHONE, has_touch=True)
    context.add_init_script(REFUSALS[refusal])
    with Student(browser, site, context) as student:
        tab = student.open(CHAPTER_2)
        expect(answer(student.exercise(ADJUSTED), 0.549)).to_have_text("Correct.")
        warning = tab.locator("#exercises > .live-warning")
        expect(warning).to_contain_text("not keeping your work")
        _, text = student.saved_by(button(warning, "Save to a file"))
        assert json.loads(text)["exercises"][ADJUSTED]["mark"] == "right"
        open_phone_menu(tab)


def test_two_tabs_keep_each_others_work(student):
    first = student.open(CHAPTER_2)
    second = student.context.new_page()
    second.goto(first.url)
    answer(student.exercise(ADJUSTED), 0.549)
    expect(second.locator(".tally")).to_contain_text("1 of")
    answer(second.locator("#exercise-lost-residuals"), 1234)
    expect(first.locator(".tally")).to_contain_text("1 more tried")
    assert set(student.stored()["exercises"]) == {ADJUSTED, "lost-residuals"}


def test_after_back_the_numbers_answer_and_verdict_agree(student):
    tab = student.open(CHAPTER_2)
    exercise = student.exercise(ADJUSTED)
    button(exercise, "New numbers").click()
    expect(exercise).to_contain_text("variant=1")
    right = f"{lt.exercise(ADJUSTED, 1)._worked[1]:.3f}"
    answer(exercise, right)
    student.open(PROGRESS)
    tab.go_back()
    expect(exercise).to_contain_text("variant=1")
    expect(exercise.get_by_label("Your answer")).to_have_value(right)
    expect(exercise.get_by_role("status")).to_have_text("Correct.")
