"""The real book passes every check. `make test` builds the site first."""

import pytest
from sphinx_external_toc.parsing import parse_toc_yaml

from tools.built_site import (
    check_ids,
    check_links,
    check_self_contained,
    check_site_tex,
    read_site,
)
from tools.check import check_page
from tools.page import ROOT, book_pages, read_page

PAGES = [path.relative_to(ROOT).as_posix() for path in book_pages()]


@pytest.fixture(scope="module")
def site():
    return read_site(ROOT / "_build" / "html")


@pytest.mark.parametrize("name", PAGES)
def test_page(name):
    messages = check_page(read_page(ROOT / name))
    assert not messages, "\n".join(messages)


def test_the_contents_list_exactly_the_pages_that_are_checked():
    listed = {
        (ROOT / name).with_suffix("") for name in parse_toc_yaml(ROOT / "_toc.yml")
    }
    assert listed == {path.with_suffix("") for path in book_pages()}


def test_the_site_has_every_page_and_some_mathematics(site):
    assert {(site.folder / name).with_suffix(".html") for name in PAGES} <= set(
        site.pages
    )
    assert any(page.select("span.math") for page in site.pages.values())


@pytest.mark.parametrize(
    "check", [check_site_tex, check_self_contained, check_links, check_ids]
)
def test_site(site, check):
    messages = check(site)
    assert not messages, "\n".join(messages)


def test_a_chapter_in_the_title_of_a_source_is_not_linked_to_the_books(site):
    entries = site.pages[site.folder / "book/bibliography.html"].select(".citation > p")
    assert any("Chapter 11." in entry.get_text() for entry in entries)
    assert not any(entry.select("a.internal") for entry in entries)
