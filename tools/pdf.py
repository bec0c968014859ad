"""Print the whole book to _build/book.pdf."""

import io
import json
import posixpath
from dataclasses import dataclass
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import unquote, urlsplit

import matplotlib
from bs4 import Tag
from playwright.sync_api import Page
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Fit, IndirectObject

from tools.browser import NoBrowserError, chromium, find_chromium
from tools.edition import (
    STATIC,
    Book,
    argument_parser,
    chapter_name,
    fragment,
    heading_of,
    one,
    open_book,
    prepare_site,
)

# matplotlib ships these, so the pages break in the same places on every machine.
_FONTS = {
    "STIXGeneral": ("Text", "normal", "normal"),
    "STIXGeneralItalic": ("Text", "italic", "normal"),
    "STIXGeneralBol": ("Text", "normal", "bold"),
    "STIXGeneralBolIta": ("Text", "italic", "bold"),
    "DejaVuSansMono": ("Code", "normal", "normal"),
    "DejaVuSansMono-Oblique": ("Code", "italic", "normal"),
    "DejaVuSansMono-Bold": ("Code", "normal", "bold"),
}
_ANSWERS = "hints-and-solutions"


@dataclass(frozen=True)
class Entry:
    """A line of the contents, and so a bookmark."""

    kind: str  # "part", "chapter" or "section"
    level: int
    anchor: str
    number: str
    words: str  # HTML


def write_pdf(book: Book, path: Path) -> int:
    """Write the PDF and return its number of pages."""
    html, entries = compose(book)
    with TemporaryDirectory() as folder, chromium() as browser:
        source = Path(folder, "book.html")
        source.write_text(html, encoding="utf-8")
        tab = browser.new_page()
        tab.set_default_timeout(0)  # laying out the whole book takes minutes
        tab.emulate_media(media="print")
        tab.goto(source.as_uri())
        for fault in tab.evaluate("prepare()"):
            print(f"Warning: {fault}")
        titles = tab.evaluate("bookmarkTitles()")
        # Chromium cannot refer to a page number, so a first printing finds them out.
        numbers = page_numbers(_print(tab))
        tab.evaluate("numbers => writePageNumbers(numbers)", numbers)
        pdf = _print(tab)
    if page_numbers(pdf) != numbers:
        raise RuntimeError("writing the page numbers moved the pages")
    writer = PdfWriter(pdf, incremental=True)
    _add_bookmarks(writer, pdf, entries, titles)
    writer.add_metadata({"/Author": book.config["author"]})
    writer.write(path)
    return len(pdf.pages)


def _print(tab: Page) -> PdfReader:
    printed = tab.pdf(prefer_css_page_size=True, print_background=True)
    return PdfReader(io.BytesIO(printed))


def page_numbers(pdf: PdfReader) -> dict[str, int]:
    """The page of each anchor that something links to."""
    return {
        name.removeprefix("/"): index + 1
        for name, place in pdf.named_destinations.items()
        if (index := pdf.get_destination_page_number(place)) is not None
    }


def _add_bookmarks(
    writer: PdfWriter, pdf: PdfReader, entries: list[Entry], titles: list[str]
) -> None:
    places = pdf.named_destinations
    parents: list[IndirectObject] = []
    for entry, title in zip(entries, titles, strict=True):
        place = places[f"/{entry.anchor}"]
        bookmark = writer.add_outline_item(
            title=title,
            page_number=pdf.get_destination_page_number(place),
            parent=parents[entry.level - 1] if entry.level else None,
            fit=Fit.xyz(top=place.top),
            is_open=entry.kind == "part",
        )
        parents[entry.level :] = [bookmark]
    writer.page_mode = "/UseOutlines"


def compose(book: Book) -> tuple[str, list[Entry]]:
    """The book as one page of HTML, and its contents."""
    entries: list[Entry] = []
    articles: list[tuple[str, Tag]] = []
    answers: list[str] = []
    answer_entries = [Entry("part", 0, _ANSWERS, "", "Hints and solutions")]
    for part in book.parts:
        level = 1 if part.caption else 0
        if part.caption:
            entries.append(
                Entry("part", 0, _anchor(part.pages[0]), "", escape(part.caption))
            )
        for page in part.pages:
            article = _printable(book, page)
            title = one(article, "h1")
            if page == book.pages[0]:
                title.string = "Preface"  # the title page has the book's name
            number, words = heading_of(title)
            entries += _entries(article, level)
            if found := _take_answers(article):
                anchor = f"{_ANSWERS}-{number}"
                heading = f"{chapter_name(number)}. {words}"
                answers.append(f'<h2 id="{anchor}">{heading}</h2>{found}')
                answer_entries.append(Entry("section", 1, anchor, "", heading))
            articles.append((title.get_text(), article))
            if number:
                one(title, ".section-number").string = chapter_name(number)
            if part.caption and page == part.pages[0]:
                article.insert(
                    0, fragment(f'<p class="part">{escape(part.caption)}</p>')
                )
    if answers:
        entries += answer_entries
        back = (
            f'<article id="{_ANSWERS}"><h1>Hints and solutions</h1>{"".join(answers)}'
        )
        articles.append(("Hints and solutions", one(fragment(back), "article")))
    return _document(book, entries, articles), entries


def _anchor(page: str, id: str = "") -> str:
    """Pages share ids such as "summary", so each gets its page's name in front."""
    return page.replace("/", "-") + (f"--{id}" if id else "")


def _printable(book: Book, page: str) -> Tag:
    article = book.article(page)
    for code in article.select(".cell:has(figure) > details.hide, .katex-mathml"):
        code.extract()
    for fold in article.select("details.hide"):
        one(fold, "summary").extract()
        fold.unwrap()
    for fold in article.select("details"):
        summary = one(fold, "summary")
        fold.name, summary.name = "div", "p"
        summary["class"] = "admonition-title"
    for step in article.select(".lab-try .lab-step"):
        step.string = "Try it in the online book."
    for name in article.select(".api-index a"):
        name.append(fragment('<span class="page-number"></span>'))
    for tag in article.select("[id]"):
        tag["id"] = _anchor(page, str(tag["id"]))
    article["id"] = _anchor(page)
    for image in article.select("img[src]"):
        path = book.html(page).parent / unquote(str(image["src"]))
        image["src"] = path.resolve().as_uri()
    for link in article.select("a[href]"):
        _relink(link, page, book.pages)
    return article


def _relink(link: Tag, page: str, pages: list[str]) -> None:
    url = urlsplit(str(link["href"]))
    if url.scheme:
        return
    path = posixpath.normpath(posixpath.join(posixpath.dirname(page), url.path))
    target = unquote(path).removesuffix(".html") if url.path else page
    if target in pages:
        link["href"] = "#" + _anchor(target, unquote(url.fragment))
    else:
        link.unwrap()


def _entries(article: Tag, level: int) -> list[Entry]:
    title = heading_of(one(article, "h1"))
    return [Entry("chapter", level, str(article["id"]), *title)] + [
        Entry("section", level + 1, str(each["id"]), *heading_of(one(each, "h2")))
        for each in article.select("section:has(> h2)")
    ]


def _take_answers(article: Tag) -> str:
    """Remove the hints and solutions. Paper cannot fold, so they go at the back."""
    answers = []
    for exercise in article.select("div.exercise"):
        id = exercise["id"]
        title = one(exercise, ".admonition-title").decode_contents()
        parts = [str(p.extract()) for p in exercise.select(".exercise-hint, .solution")]
        answers.append(
            f'<div class="answer" id="{id}--answer">'
            f'<h3><a href="#{id}">{title}</a></h3>{"".join(parts)}</div>'
        )
        exercise.append(
            fragment(
                f'<p class="see-answer"><a href="#{id}--answer">'
                'Hint and solution: page <span class="page-number"></span></a></p>'
            )
        )
    return "".join(answers)


def _document(book: Book, entries: list[Entry], articles: list[tuple[str, Tag]]) -> str:
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    rules = [
        f"@font-face {{ font-family: {family}; font-style: {style}; "
        f'font-weight: {weight}; src: url("{(fonts / name).as_uri()}.ttf") }}'
        for name, (family, style, weight) in _FONTS.items()
    ]
    for index, (running_head, article) in enumerate(articles):
        article["class"] = "bd-article"
        article["style"] = f"page: p{index}"
        text = json.dumps(running_head, ensure_ascii=False)
        rules.append(f"@page p{index} {{ @top-left {{ content: {text} }} }}")
    sheets = [*book.style_sheets, STATIC / "pdf.css"]
    links = "".join(f'<link rel="stylesheet" href="{s.as_uri()}">' for s in sheets)
    contents = "".join(
        f'<a class="{entry.kind}" href="#{entry.anchor}">'
        f'<span class="number">{entry.number}</span>'
        f'<span class="words">{entry.words}</span><span class="page-number"></span></a>'
        for entry in entries
    )
    title, author = escape(book.config["title"]), escape(book.config["author"])
    return f"""<!doctype html>
<html lang="en" data-theme="light"><meta charset="utf-8"><title>{title}</title>
{links}<style>{"".join(rules)}</style>
<script src="{(STATIC / "pdf.js").as_uri()}"></script>
<body><header><h1>{title}</h1><p class="author">{author}</p>
<p class="terms">© {book.config["copyright"]}. {book.config["html"]["extra_footer"]}<br>
The code that draws the figures is in the notebooks and on the site.</p></header>
<nav><h1>Contents</h1>{contents}</nav>
{"".join(str(article) for _, article in articles)}</body></html>"""


def main() -> int:
    parser = argument_parser(__doc__)
    arguments = parser.parse_args()
    book = open_book(parser, arguments.root)
    try:
        find_chromium()
    except NoBrowserError as error:
        parser.error(str(error))
    prepare_site(parser, book, arguments.no_build)
    path = book.root / "_build" / "book.pdf"
    print("Typesetting and printing, which takes some minutes.", flush=True)
    print(f"Wrote {write_pdf(book, path)} pages to {path}")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
