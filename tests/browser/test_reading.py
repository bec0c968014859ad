"""Reading the site: its first screen, numbers and links, and keeping one's place."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.student import CHAPTER_5, button

CHAPTER_6 = "book/inference/06-f-tests.html"
SCREENS = [(390, 664), (390, 844), (1280, 720)]
SHIFT = """() => new Promise((resolve) => {
  const watcher = new PerformanceObserver(() => {});
  watcher.observe({type: "layout-shift", buffered: true});
  resolve(watcher.takeRecords().reduce((sum, shift) => sum + shift.value, 0));
})"""


def settle(tab):
    tab.locator("html:not(.top-first)").wait_for()
    tab.evaluate("""async () => { await document.fonts.ready;
        for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame) }""")


def resized(student, width, height):
    student.tab.set_viewport_size({"width": width, "height": height})
    return student


@pytest.mark.parametrize("screen", SCREENS, ids=str)
def test_the_first_screen_has_a_lab_and_three_ways_in(student, screen):
    tab = resized(student, *screen).open("book/index.html")
    for way in "Learn", "Look up", "Teach":
        link = tab.locator(".opening").get_by_role("link", name=re.compile(f"^{way}"))
        expect(link).to_be_in_viewport(ratio=1)
    expect(tab.locator(".lab-stage .lab-panels")).to_be_in_viewport(ratio=1)
    button(tab, "Show the best line").click()
    expect(tab.locator(".lab-stage dd")).to_have_text(["11,354", "11,354"])  # R's SSE


@pytest.mark.parametrize("screen", [SCREENS[1], SCREENS[2]], ids=str)
@pytest.mark.parametrize(
    "page", ["book/index.html", CHAPTER_6, f"{CHAPTER_6}#exercises"]
)
def test_nothing_jumps_as_a_page_loads(student, page, screen):
    tab = resized(student, *screen).open(page)
    settle(tab)
    assert tab.evaluate(SHIFT) < 0.02


def test_formulas_are_there_without_a_script(browser, site):
    with browser.new_page(proxy=site.proxy, java_script_enabled=False) as tab:
        tab.goto(site.address + CHAPTER_6)
        expect(tab.locator("article .katex-html").first).to_be_visible()
        assert tab.locator(".math math").count() == tab.locator(".math").count() > 400


def test_no_line_begins_with_the_stop_that_follows_a_formula(student):
    stranded = """() => [...document.querySelectorAll("article span.math:not(.wide)")]
      .filter((formula) => /^[.,;:)]/.test(formula.nextSibling?.data ?? ""))
      .filter((formula) => {
        const stop = new Range();
        stop.setStart(formula.nextSibling, 0);
        stop.setEnd(formula.nextSibling, 1);
        const end = formula.querySelector(".base:last-child").getBoundingClientRect();
        return stop.getBoundingClientRect().left < end.right - 3;
      }).map((formula) => formula.textContent)"""
    tab = student.open(CHAPTER_6)
    for width in range(360, 440, 10):
        settle(resized(student, width, 800).tab)
        assert tab.evaluate(stranded) == []


def test_sections_are_numbered_in_the_page_and_its_contents(student):
    tab = student.open(CHAPTER_6)
    numbers = tab.locator("article h2 .section-number").all_text_contents()
    assert numbers == [
        f"6.{n}. " for n in range(1, tab.locator("article h2").count() + 1)
    ]
    listed = tab.locator("#pst-page-toc-nav .toc-h2 > a").all_text_contents()
    assert [entry.split()[0] for entry in listed] == [each.strip() for each in numbers]


def test_a_theorem_and_a_section_of_one_name_have_their_own_anchors(student):
    tab = student.open("book/estimation/03-why-least-squares.html")
    expect(tab.locator("#maximum-likelihood")).to_contain_class("theorem")
    expect(tab.locator("#section-maximum-likelihood > h2")).to_be_visible()


def test_the_contents_drawer_shuts_at_the_section_chosen(student):
    tab = student.open(CHAPTER_6)
    tab.locator(".secondary-toggle").click()
    tab.locator("dialog").get_by_role("link", name="Comparing two lines").click()
    expect(tab.locator("dialog[open]")).to_have_count(0)
    expect(tab.locator("#comparing-two-lines > h2")).to_be_in_viewport()


def test_back_finds_the_open_folds_and_the_place(student):
    tab = student.open(CHAPTER_5)
    for fold in tab.locator("details.proof, details.solution").all()[:-1]:
        fold.locator("summary").click()
    place = tab.locator("div.exercise").last
    place.scroll_into_view_if_needed()
    settle(tab)
    folds, top = tab.locator("details[open]").count(), place.bounding_box()["y"]
    student.open("book/glossary.html")
    tab.go_back()
    settle(tab)
    assert tab.locator("details[open]").count() == folds
    assert place.bounding_box()["y"] == pytest.approx(top, abs=5)


def test_what_scrolls_sideways_shows_it_until_the_end_is_reached(student):
    tab = student.open("book/appendices/tables.html")
    table = tab.locator("#quantiles-of-t .pst-scrollable-table-container")
    expect(table).to_contain_class("more-to-see")
    table.evaluate("box => box.scrollLeft = box.scrollWidth")
    expect(table).not_to_contain_class("more-to-see")


def test_a_summary_shows_its_p_values_on_a_phone(student):
    output = student.open(CHAPTER_5).locator("#reading-a-summary .text_html").first
    expect(output).to_contain_text("p_value")
    assert output.evaluate("box => box.scrollWidth <= box.clientWidth")


@pytest.mark.parametrize("width", [1280, 1440])
def test_the_longest_line_of_code_fits_on_a_laptop(student, width):
    tab = resized(student, width, 800).open(CHAPTER_6)
    for code in tab.locator(".tag_check pre, .listing pre").all()[:4]:
        code.evaluate("pre => pre.textContent = 'x'.repeat(88)")
        assert code.evaluate("pre => pre.scrollWidth <= pre.clientWidth")


def test_every_button_of_the_header_shows_the_focus(student):
    tab = student.open(CHAPTER_6)
    tab.keyboard.press("Tab")
    for control in tab.locator(".bd-header-article button:visible").all():
        control.focus()
        assert control.evaluate("e => getComputedStyle(e).outlineStyle") != "none"
