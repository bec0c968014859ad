"""Write a deck for each chapter into _build/slides, each a single HTML file."""

import base64
import mimetypes
import re
import shutil
from html import escape
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import Tag

from tools.edition import (
    STATIC,
    Book,
    argument_parser,
    chapter_name,
    heading_of,
    one,
    open_book,
    prepare_site,
)
from tools.slide_content import chapter_slides


def write_slides(book: Book, folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir()
    title = escape(book.config["title"])
    links = []
    for number, page in book.chapters.items():
        article = _standalone(book, page)
        name = f"{Path(page).name}.html"
        _, words = heading_of(one(article, "h1"))
        chapter = chapter_name(number)
        deck = _deck(book, chapter, words, article)
        (folder / name).write_text(deck, encoding="utf-8")
        links.append(f'<p><a href="{name}">{chapter}. {words}</a></p>')
    index = f"""{_head(f"Slides: {title}")}
<body style="max-width: 40em; margin: auto; padding: 1em; font-family: sans-serif">
<h1>{title}</h1>{"".join(links)}</body></html>"""
    (folder / "index.html").write_text(index, encoding="utf-8")


def _standalone(book: Book, page: str) -> Tag:
    """The page with its images inside it and no links to the rest of the site."""
    article = book.article(page)
    for image in article.select("img[src]"):
        path = book.html(page).parent / unquote(str(image["src"]))
        image["src"] = _data_address(path)
    for link in article.select("a[href]"):
        if not urlsplit(str(link["href"])).scheme:
            link.unwrap()
    for code in article.select("details.hide"):
        code.extract()
    for fold in article.select("details"):
        fold["open"] = ""
    return article


def _head(title: str) -> str:
    return f"""<!doctype html>
<html lang="en" data-theme="light"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">"""


def _deck(book: Book, chapter: str, words: str, article: Tag) -> str:
    sheets = [*book.style_sheets, STATIC / "slides.css"]
    slides = chapter_slides(article)
    sections = [
        f'<section class="slide {slide.kind}"><h2>{slide.heading}</h2>'
        f'<div class="body bd-article">{slide.body}</div><footer><span>{chapter}. '
        f"{words}</span><span>{position} / {len(slides) + 1}</span></footer></section>"
        for position, slide in enumerate(slides, start=2)
    ]
    return f"""{_head(one(article, "h1").get_text())}
{_inline("style", sheets)}
<body><main><section class="slide title"><p>{chapter}</p><h1>{words}</h1>
<p>{escape(book.config["title"])}</p>
<footer>{book.config["html"]["extra_footer"]}</footer></section>
{"".join(sections)}</main>
<nav><button id="previous" aria-label="Previous slide">‹</button>
<button id="next" aria-label="Next slide">›</button></nav>
{_inline("script", [STATIC / "slides.js"])}</body></html>"""


def _data_address(path: Path) -> str:
    data = base64.b64encode(path.read_bytes()).decode()
    return f"data:{mimetypes.guess_type(path)[0] or 'font/woff2'};base64,{data}"


def _with_fonts(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    return re.sub(
        r"fonts/[\w-]+\.woff2", lambda m: _data_address(path.parent / m[0]), text
    )


def _inline(tag: str, paths: list[Path]) -> str:
    texts = [_with_fonts(path).replace(f"</{tag}", rf"<\/{tag}") for path in paths]
    return "".join(f"<{tag}>{text}</{tag}>" for text in texts)


def main() -> int:
    parser = argument_parser(__doc__)
    arguments = parser.parse_args()
    book = open_book(parser, arguments.root)
    prepare_site(parser, book, arguments.no_build)
    folder = book.root / "_build" / "slides"
    write_slides(book, folder)
    print(f"The decks are listed in {folder / 'index.html'}")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
