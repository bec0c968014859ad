"""Doing the exercises with a browser alone, on a phone."""

import io
import json
import re

import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy import stats

import linreg_teach as lt
from tests.browser.site_reader import Reader
from tests.browser.student import CHAPTER_2, CHAPTER_5, answer, button, unfold

ADJUSTED = "adjusted-r2-from-sums"


def test_a_slip_is_named_and_the_answer_accepted_by_keyboard(student):
    tab = student.open(CHAPTER_2)
    exercise = student.exercise(ADJUSTED)
    exercise.get_by_label("Your answer").focus()
    tab.keyboard.type(f"{860 / 1190:.3f}\n")
    verdict = exercise.get_by_role("status")
    expect(verdict).to_have_text("Not yet. That is R² before adjustment.")
    tab.keyboard.press("Control+a")
    tab.keyboard.type(f"{1 - 330 / 8 / (1190 / 13):.3f}".replace(".", ","))
    expect(verdict).to_be_empty()
    tab.keyboard.press("Tab")
    expect(button(exercise, "Check")).to_be_focused()
    tab.keyboard.press("Space")
    expect(verdict).to_have_text("Correct.")
    expect(tab.locator(".tally")).to_contain_text("1 of ")
    assert not [r for r in student.requests() if re.search("python|pyodide|whl", r)]
    assert not [r for r in student.requests() if "/variants/" in r]


def test_only_a_new_and_readable_answer_is_an_attempt(student):
    student.open(CHAPTER_2)
    exercise = student.exercise(ADJUSTED)
    expect(answer(exercise, "about half")).to_contain_text("cannot be read")
    assert student.stored()["exercises"][ADJUSTED]["attempts"] == 0
    expect(answer(exercise, 5)).to_have_text(lt.exercise(ADJUSTED).check(5).message)
    button(exercise, "Check").click()
    assert student.stored()["exercises"][ADJUSTED]["attempts"] == 1
    button(exercise, ".hint").click()
    expect(exercise.locator(".exercise-hint p")).to_be_visible()


def test_new_numbers_change_every_part_and_come_round_again(student):
    student.open(CHAPTER_5)
    id = "do-trees-keep-their-shape"
    exercise = student.exercise(id)
    expect(answer(exercise, lt.exercise(id)._worked[1])).to_have_text("Correct.")
    names = json.loads(exercise.locator(".exercise-variants").text_content())
    for name in names:
        button(exercise, "New numbers").click()
        expect(exercise.locator(".exercise-about")).to_contain_text(f"variant={name}")
        ex = lt.exercise(id, name)
        expect(exercise.get_by_label("Your answer")).to_have_value("")
        expect(exercise.get_by_role("status")).to_be_empty()
        expect(exercise.locator(".solution p").first).to_be_hidden()
        expect(exercise.locator(".exercise-question .katex-html").first).to_be_visible()
        unfold(exercise, "The data")
        _, text = student.saved_by(button(exercise, "Save as CSV"))
        saved = pd.read_csv(io.StringIO(text), index_col="row").rename_axis(None)
        pd.testing.assert_frame_equal(saved, ex.data)
        unfold(exercise, "Solution")
        expect(exercise.locator(".solution")).to_contain_text(f"{ex._worked[1]:.3f}")
        expect(answer(exercise, ex._worked[1])).to_have_text("Correct.")
    button(exercise, "New numbers").click()
    expect(exercise.locator(".exercise-about")).not_to_contain_text("variant")
    expect(exercise.get_by_role("status")).to_have_text("Correct.")
    assert student.fits_the_screen()


def test_numbers_that_fail_to_load_are_reported_and_can_be_tried_again(student):
    student.site.faults[f"{ADJUSTED}.js"] = 503
    student.open(CHAPTER_2)
    exercise = student.exercise(ADJUSTED)
    button(exercise, "New numbers").click()
    expect(exercise).to_contain_text("did not load")
    student.site.faults.clear()
    button(exercise, "New numbers").click()
    expect(exercise).to_contain_text("set 2 of 6")


def test_a_long_table_is_folded_and_copied_to_the_last_digit(student):
    student.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab = student.open("book/selection/10-scoring-a-model.html")
    exercise = student.exercise("patients-in-several-folds")
    expect(exercise.locator(".exercise-data table")).to_have_count(0)
    unfold(exercise, "The data")
    button(exercise, "Copy as CSV").click()
    expect(exercise).to_contain_text("Copied.")
    data = lt.exercise("patients-in-several-folds").data
    assert tab.evaluate("navigator.clipboard.readText()") == data.to_csv(index=False)
    assert student.fits_the_screen()
    short = student.exercise("predicted-r2-by-hand").locator(".exercise-data table")
    expect(short).to_be_visible()


def test_every_data_set_is_saved_as_its_file_has_it(student):
    tab = student.open("book/appendices/data-sets.html")

    def cells(file):
        return pd.read_csv(file, dtype=str, keep_default_na=False)

    for name in lt.datasets().index:
        section = tab.locator(f"#data-{name}")
        unfold(section, "The data set")
        file, text = student.saved_by(section.locator("button", has_text="Save as CSV"))
        assert file == f"{name}.csv"
        pd.testing.assert_frame_equal(
            cells(io.StringIO(text)), cells(lt.data_path(name))
        )
        unfold(section, "The data set")


def test_the_calculator(student):
    student.open(CHAPTER_5)
    exercise = student.exercise("p-value-for-a-stated-slope")
    unfold(exercise, "Calculator")
    results = exercise.locator(".calculated")
    exercise.get_by_label("Value", exact=True).fill("−2,5")
    expect(results.first).to_contain_text("Give the degrees of freedom")
    exercise.get_by_label("Degrees of freedom").fill("7")
    expect(results.first).to_contain_text(f"both tails {2 * stats.t.sf(2.5, 7):.6}")
    exercise.get_by_label("Area below").fill("95")
    expect(results.last).to_contain_text("between 0 and 1")
    exercise.get_by_label("Area below").fill("0.95")
    exercise.get_by_label("Distribution").select_option("F")
    exercise.get_by_label("Denominator df").fill("12")
    expect(results.last).to_have_text(f"Quantile {stats.f.ppf(0.95, 7, 12):.6f}")
    assert student.fits_the_screen()


@pytest.mark.parametrize(
    ("section", "row", "column", "printed"),
    [
        ("the-normal-distribution", "1.9", "0.06", 0.9750),
        ("quantiles-of-t", "10", "0.975", 2.2281),
        ("quantiles-of-t", "∞", "0.95", 1.6449),
        ("quantiles-of-chi-squared", "5", "0.95", 11.070),
        ("with-5-above", "10", "3", 3.7083),
    ],
)
def test_the_printed_tables_have_the_known_values(
    student, section, row, column, printed
):
    tab = student.open("book/appendices/tables.html")
    rows = tab.locator(f"#{section} tr").all_text_contents()
    head, *body = (line.split() for line in rows)
    [found] = [each[head.index(column)] for each in body if each[0] == row]
    assert float(found) == printed


def test_exercises_work_from_a_disk(browser, site):
    with browser.new_page() as tab:
        tab.goto((site.folder / CHAPTER_2).as_uri())
        exercise = tab.locator(f"#exercise-{ADJUSTED}")
        button(exercise, "New numbers").click()
        expect(exercise).to_contain_text("variant=1")
        right = lt.exercise(ADJUSTED, 1)._worked[1]
        expect(answer(exercise, right)).to_have_text("Correct.")


def test_what_a_student_opens_is_accessible(browser, site):
    reader = Reader(browser, site)
    reader.open(CHAPTER_5)
    tab = reader.tab
    for id, text in (
        ("do-trees-keep-their-shape", 99),
        ("p-value-for-a-stated-slope", ""),
    ):
        answer(exercise := tab.locator(f"#exercise-{id}"), text)
    answer(exercise, lt.exercise(id)._worked[1])
    button(tab.locator("div.cell"), "Edit").first.click()
    tab.keyboard.type("# mine")
    tab.evaluate("checks.settle()")
    exercise.get_by_label("Value", exact=True).fill("2")
    assert reader.accessibility() == {"light": [], "dark": []}
    reader.open("book/progress.html")
    expect(tab.locator("a[data-mark=right]")).to_have_count(1)
    assert reader.accessibility() == {"light": [], "dark": []}
