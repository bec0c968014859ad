"""Search leads to the section that teaches a term, by any of its names."""

import re
import tomllib
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.student import Student, button
from tools.edition import Book
from tools.page import ROOT

CHAPTERS = Book(ROOT).chapters
# What a student might type, the chapter, and the section's anchor.
TABLE = Path(__file__).with_name("taught.tsv").read_text(encoding="utf-8")
TAUGHT = [line.split("\t") for line in TABLE.splitlines()]


@pytest.fixture(scope="module")
def searcher(browser, site):
    with Student(browser, site) as student:
        yield student


def results(student, words):
    tab = student.open(f"search.html?q={quote(words)}")
    expect(tab.locator(".search-summary")).not_to_be_empty()
    return tab.locator("#search-results li")


def places(found):
    links = found.locator("a").evaluate_all("all => all.map((a) => a.href)")
    return [
        f"{url.path.removeprefix('/site/')}#{url.fragment}"
        for url in map(urlsplit, links)
    ]


@pytest.mark.parametrize(
    ("words", "chapter", "anchor"), TAUGHT, ids=[t[0] for t in TAUGHT]
)
def test_the_section_that_teaches_a_term_is_in_the_first_three(
    searcher, words, chapter, anchor
):
    found = results(searcher, words)
    assert f"{CHAPTERS[chapter]}.html#{anchor}" in places(found)[:3]
    for excerpt in found.locator(".context").all_text_contents():
        assert not re.search(r"\\[a-zA-Z(\[]|\$[a-z\\]", excerpt)


def test_every_name_in_the_settings_leads_somewhere(searcher):
    settings = tomllib.loads((ROOT / "book/_ext/terms.toml").read_text("utf-8"))
    names = [
        n
        for kind in ("other_names", "taught")
        for each in settings[kind].values()
        for n in each
    ]
    lacking = """async (names) => { const {entries} = await Book.load("terms");
        return names.filter((name) => !entries[Book.simplified(name)]) }"""
    tab = searcher.open("search.html")
    assert tab.evaluate(lacking, names) == []
    for place in settings["taught"]:
        chapter, anchor = place.split("#")
        page = searcher.site.folder / f"{CHAPTERS[chapter]}.html"
        assert f'id="{anchor}"' in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "marked"),
    [
        ("prediction intervals", "prediction interval"),
        ("VIF", "variance inflation factor"),
        ("Bunsen Burner", None),
        ("Aitken", "aitken"),
    ],
)
def test_a_result_opens_at_its_match(searcher, words, marked):
    found = results(searcher, words)
    if marked is None:
        expect(searcher.tab.locator(".search-summary")).to_contain_text("Nothing")
        return
    found.locator("a").first.click()
    searcher.tab.wait_for_function("globalThis.CSS.highlights.has('found')")
    text, top = (
        searcher.tab.evaluate("""() => { const [first] = CSS.highlights.get("found");
        return [String(first), first.getBoundingClientRect().top] }""")
    )
    assert " ".join(text.lower().split()).startswith(marked)
    assert 48 <= top < searcher.tab.viewport_size["height"] - 20


def test_there_are_more_results_and_none_twice(searcher):
    found = results(searcher, "residual")
    first = found.count()
    button(searcher.tab, "More results").click()
    expect(found).not_to_have_count(first)
    assert len(set(places(found))) == found.count()


@pytest.mark.parametrize(
    "words", ["zzz", "!!", '"', "<img src=x onerror=alert(1)>", "__proto__"]
)
def test_odd_words_break_nothing(searcher, words):
    results(searcher, words)
    expect(searcher.tab.locator(".search-summary")).to_contain_text(words)
    expect(searcher.tab.locator("article img")).to_have_count(0)


def test_from_a_disk_the_index_works_and_the_rest_says_why_not(browser, site):
    with browser.new_page() as tab:
        tab.goto(f"{(site.folder / 'search.html').as_uri()}?q=dummy")
        expect(tab.locator(".search-summary")).to_contain_text("http.server")
        tab.get_by_role("link", name="Groups").first.click()
        expect(tab.locator("#groups > h2")).to_be_in_viewport()
