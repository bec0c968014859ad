"""Build a site of chosen chapters, without solutions, into _build/notes."""

import copy
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml
from bs4 import Tag
from docutils.nodes import make_id

from tools.build import jupyter_book
from tools.chapter_ranges import choose
from tools.edition import (
    Book,
    argument_parser,
    chapter_name,
    chapter_of,
    fragment,
    heading_of,
    open_book,
    prepare_site,
)
from tools.page import ROOT


def build_notes(book: Book, chapters: list[str], folder: Path) -> int:
    left_out = {page for n, page in book.chapters.items() if n not in chapters}
    if folder.exists():
        shutil.rmtree(folder)
    # Only the site leaves this folder, and none of Sphinx's working files.
    with TemporaryDirectory() as temporary:
        work = Path(temporary)
        toc, config = work / "_toc.yml", work / "_config.yml"
        toc.write_text(yaml.safe_dump(_toc(book, left_out)))
        config.write_text(yaml.safe_dump(_config(book, chapters, left_out)))
        options = [f"--toc={toc}", f"--config={config}", f"--path-output={work}"]
        status = jupyter_book(book.root, *options)
        if status == 0:
            shutil.move(work / "_build" / "html", folder)
    return status


def _toc(book: Book, left_out: set[str]) -> dict[str, Any]:
    front, *rest = book.parts
    parts = [
        {"caption": part.caption, "chapters": kept}
        for part in rest
        if (kept := [{"file": page} for page in part.pages if page not in left_out])
    ]
    return {"format": "jb-book", "root": front.pages[0], "parts": parts}


def _config(book: Book, chapters: list[str], left_out: set[str]) -> dict[str, Any]:
    config = copy.deepcopy(book.config)
    config["execute"]["cache"] = str(book.root / "_build" / ".jupyter_cache")
    # Or the downloads would link to the published book, which has the solutions.
    config["html"]["baseurl"] = ""
    # Extensions are looked for beside the configuration, and this one is elsewhere.
    config["sphinx"]["local_extensions"] = {
        name: str(book.root / path)
        for name, path in config["sphinx"]["local_extensions"].items()
    } | {"tools.notes_extension": str(ROOT)}
    config["sphinx"]["config"] |= {
        "with_keys": False,
        "notes_chapters": [chapter_name(number) for number in chapters],
        "files_left_out": [book.source(page) for page in sorted(left_out)],
        "notes_left_out": {
            target: words
            for page in sorted(left_out)
            for target, words in _targets(book, page).items()
        },
    }
    return config


def _targets(book: Book, page: str) -> dict[str, str]:
    """What the whole book calls this page, and each thing on it that has a label."""
    chapter = chapter_name(str(chapter_of(page)))
    article = book.article(page)
    names = {
        make_id(str(tag["id"])): _name(tag, chapter) for tag in article.select("[id]")
    }
    return names | {page: chapter}


def _name(target: Tag, chapter: str) -> str:
    if target.name != "section" and (number := target.select_one(".caption-number")):
        return number.get_text().strip()
    if title := target.select_one(":scope > .lab-title"):
        return f"“{title.get_text().removeprefix('Lab. ')}” in {chapter}"
    if number := target.select_one(":scope > .eqno"):
        return f"{number.get_text().strip()} of {chapter}"
    section = target if target.name == "section" else target.find_parent("section")
    heading = section.select_one(":scope > :is(h2, h3, h4)") if section else None
    if heading and not heading.select(".math"):
        return f"“{fragment(heading_of(heading)[1]).get_text()}” in {chapter}"
    return chapter


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("chapters", nargs="+", help="numbers, letters, ranges: 1-4 7 A")
    arguments = parser.parse_args()
    book = open_book(parser, arguments.root)
    try:
        chapters = choose(" ".join(arguments.chapters), list(book.chapters))
    except ValueError as error:
        parser.error(str(error))
    prepare_site(parser, book, arguments.no_build)
    folder = book.root / "_build" / "notes"
    status = build_notes(book, chapters, folder)
    if status == 0:
        print(f"The notes are at {folder / 'index.html'}")
    return status


if __name__ == "__main__":
    raise SystemExit(main())
