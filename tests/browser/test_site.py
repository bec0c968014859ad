"""Every page of the real site in Chromium. `make test` builds the site first."""

import pytest
from playwright.sync_api import expect

from tests.browser.site_controls import open_phone_menu, search, unfold_solution
from tests.browser.site_reader import CHECKS, DESKTOP, Reader
from tools.page import ROOT, book_pages

PAGES = [
    *(path.relative_to(ROOT).with_suffix(".html").as_posix() for path in book_pages()),
    "_modules/linreg_teach/diagnostics.html",
    "genindex.html",
    "search.html",
]
CHAPTER = "book/estimation/02-projection.html"
NO_FINDINGS = {"light": [], "dark": []}


@pytest.fixture(scope="module")
def phone(browser, site):
    return Reader(browser, site)


def assert_quiet(reader):
    assert not any(reader.noted.values()), dict(reader.noted)


@pytest.mark.parametrize("page", PAGES)
def test_page(phone, page):
    faults = [f"{c}: {fault}" for c in CHECKS for fault in phone.faults(page, c)]
    assert not faults, "\n".join(faults)


def test_no_page_is_left_out(site):
    built = {p.relative_to(site.folder).as_posix() for p in site.folder.rglob("*.html")}
    pages = {name for name in built if not name.startswith("_static/")}
    # The pages of source are all alike, and the API page's links lead to each.
    sources = {name for name in pages if name.startswith("_modules/")}
    assert pages == {*PAGES, *sources, "index.html"}


def test_the_address_of_the_site_leads_to_the_front_page(phone):
    phone.open("")
    phone.tab.wait_for_url("**/book/index.html")
    assert_quiet(phone)


def test_search(phone):
    phone.open("book/index.html")
    search(phone.tab, "Aitken", "Correlated errors")
    assert_quiet(phone)


def test_search_results_are_accessible(phone):
    phone.open("search.html?q=Aitken")
    expect(phone.tab.locator("#search-results p.context").first).to_be_visible()
    assert phone.accessibility() == NO_FINDINGS
    assert_quiet(phone)


def test_the_phone_menu_leads_to_another_page(phone):
    phone.open("book/index.html")
    open_phone_menu(phone.tab).get_by_role("link", name="Bibliography").tap()
    phone.tab.wait_for_url("**/book/bibliography.html")
    assert_quiet(phone)


def test_the_open_phone_menu_is_accessible(browser, site):
    # A new reader, to whom the menu is no repeat of one that axe saw shut.
    phone = Reader(browser, site)
    phone.open("book/index.html")
    open_phone_menu(phone.tab)
    assert phone.accessibility() == NO_FINDINGS


def test_a_solution_unfolds(phone):
    phone.open(CHAPTER)
    unfold_solution(phone.tab)
    assert_quiet(phone)


def test_a_chapter_between_the_two_sidebars_of_a_desktop(browser, site):
    desktop = Reader(browser, site, DESKTOP)
    # Its links are those of the phone.
    faults = [desktop.faults(CHAPTER, check) for check in CHECKS if check != "links"]
    assert not any(faults), faults
    expect(desktop.tab.locator(".bd-docs-nav")).to_be_in_viewport()
