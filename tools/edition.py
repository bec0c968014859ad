"""What the PDF, the slides and the notes share: each starts from the built site."""

import argparse
import copy
import runpy
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml
from bs4 import BeautifulSoup, Tag

from tools.build import build
from tools.page import ROOT

STATIC = Path(__file__).with_name("static")

# The extension is not on the path, and its rule for numbers must be the only one.
chapter_of: Callable[[str], int | str | None] = runpy.run_path(
    str(ROOT / "book/_ext/textbook/numbering.py")
)["chapter_of"]


@dataclass(frozen=True)
class Part:
    caption: str
    pages: list[str]  # named as in _toc.yml, without a suffix


@dataclass(frozen=True)
class Book:
    root: Path

    @property
    def site(self) -> Path:
        return self.root / "_build" / "html"

    @cached_property
    def config(self) -> dict[str, Any]:
        return yaml.safe_load((self.root / "_config.yml").read_text(encoding="utf-8"))

    @cached_property
    def parts(self) -> list[Part]:
        """The contents in order. The first part holds the front page alone."""
        toc = yaml.safe_load((self.root / "_toc.yml").read_text(encoding="utf-8"))
        return [Part("", [toc["root"]])] + [
            Part(part.get("caption", ""), list(_files(part["chapters"])))
            for part in toc.get("parts", [toc])
        ]

    @property
    def pages(self) -> list[str]:
        return [page for part in self.parts for page in part.pages]

    @property
    def chapters(self) -> dict[str, str]:
        """The page of each chapter's number and each appendix's letter."""
        numbers = {page: chapter_of(page) for page in self.pages}
        return {str(n): page for page, n in numbers.items() if n is not None}

    def source(self, page: str) -> str:
        notebook = f"{page}.ipynb"
        return notebook if (self.root / notebook).is_file() else f"{page}.md"

    @property
    def style_sheets(self) -> list[Path]:
        """The site's own, and what they need of its theme."""
        names = ["pygments.css", "katex/katex.min.css", "book.css", "labs/labs.css"]
        own = [self.site / "_static" / name for name in names]
        return [*own, STATIC / "edition.css"]

    def html(self, page: str) -> Path:
        return self.site / f"{page}.html"

    def article(self, page: str) -> Tag:
        """A built page without the theme around it."""
        whole = BeautifulSoup(self.html(page).read_text("utf-8"), "html.parser")
        article = one(whole, "article.bd-article").extract()
        for control in article.select(
            "a.headerlink, script, .online, annotation, .toctree-wrapper, .backrefs"
        ):
            control.extract()
        return article


def _files(entries: list[dict[str, Any]]) -> Iterator[str]:
    for entry in entries:
        yield entry["file"]
        yield from _files(entry.get("sections", []))


def one(parent: Tag, selector: str) -> Tag:
    if (found := parent.select_one(selector)) is None:
        raise LookupError(f"a built page has no {selector}")
    return found


def fragment(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")


def heading_of(heading: Tag) -> tuple[str, str]:
    """The number of a heading, if it has one, and the HTML of its words."""
    heading = copy.copy(heading)
    number = heading.select_one(".section-number")
    label = number.extract().get_text().strip(". ") if number else ""
    for link in heading.select("a"):
        link.unwrap()
    return label, heading.decode_contents()


def chapter_name(number: str) -> str:
    return f"Chapter {number}" if number.isdigit() else f"Appendix {number}"


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--root", type=Path, default=ROOT, help="the folder of _config.yml"
    )
    parser.add_argument(
        "--no-build", action="store_true", help="use _build/html as it is"
    )
    return parser


def open_book(parser: argparse.ArgumentParser, root: Path) -> Book:
    if not (root / "_config.yml").is_file():
        parser.error(f"there is no _config.yml in {root}")
    return Book(root.resolve())


def prepare_site(parser: argparse.ArgumentParser, book: Book, no_build: bool) -> None:
    if not no_build and (status := build(book.root)):
        parser.exit(status, "The site did not build, so no edition was made.\n")
    for page in book.pages:
        if not book.html(page).is_file():
            parser.error(f"there is no {book.html(page)}: run `make book`")
