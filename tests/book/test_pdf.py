import re

import pytest
from pypdf import PdfReader

from tools.pdf import write_pdf


@pytest.fixture(scope="module")
def pdf(needs_browser, small_book):
    path = small_book.root / "_build/book.pdf"
    write_pdf(small_book, path)
    return PdfReader(path)


@pytest.fixture(scope="module")
def texts(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def page_of(phrase, texts):
    """The first page after the contents that has the phrase, counted from 1."""
    return next(n for n, text in enumerate(texts, 1) if n > 2 and phrase in text)


def test_the_title_page_comes_first_and_the_rest_are_numbered(small_book, texts):
    assert texts[0].startswith(small_book.config["title"])
    for number, text in enumerate(texts[1:], start=2):
        assert str(number) in text.split()[:4]  # after the running head


@pytest.mark.parametrize(
    ("entry", "phrase"),
    [
        ("Lines", "Which line is best"),
        ("Planes", "Which plane is best"),
        ("Summary", "Lines are straight"),
        ("Exercises", "Exercise 2.1"),
        ("Hints and solutions", "Solution."),
    ],
)
def test_the_contents_give_the_right_page(texts, entry, phrase):
    assert f"{entry} {page_of(phrase, texts)} " in texts[1]


def test_bookmarks_nest_and_open_the_right_page(pdf, texts):
    _, _, (chapter, sections), *_ = pdf.outline
    assert chapter.title == "1. Lines"
    assert [each.title for each in sections] == [
        "1.1. The idea of β",
        "1.2. The rest",
        "1.3. Summary",
    ]
    page = pdf.get_destination_page_number(sections[-1]) + 1
    assert page == page_of("Lines are straight", texts)


def test_proofs_are_open_formulas_typeset_and_figures_drawn(pdf, texts):
    assert "Folded reasoning" in " ".join(texts)
    assert not re.search(r"\\[(\[]|\\beta", " ".join(texts))
    assert pdf.pages[page_of("Figure 1.1 A line", texts) - 1].images


def test_an_exercise_points_to_its_solution(texts):
    pointers = re.findall(r"Hint and solution: page (\d+)", " ".join(texts))
    assert len(pointers) > 5
    for position, page in enumerate(map(int, pointers), start=1):
        assert page >= page_of("Solution.", texts)
        assert f"Exercise 2.{position}." in texts[page - 1]


def test_every_link_has_its_target(pdf):
    links = [a.get_object() for page in pdf.pages for a in page.get("/Annots", [])]
    targets = {link["/Dest"] for link in links}
    assert "/book-01-a--earlier" in targets
    assert targets <= set(pdf.named_destinations)


@pytest.mark.parametrize("last", ["lineend", "tableend", "QED"])
def test_wide_things_are_whole(texts, last):
    # Code shows the first two as well as its output does.
    expected = 1 if last == "QED" else 2
    assert "".join(texts).replace(" ", "").count(last) == expected


def test_nothing_overhangs_the_margin_and_shrinks_the_type(pdf, texts):
    sizes = []

    def measure(text, matrix, _text_matrix, _font, size):
        if "Which" in text:
            sizes.append(size * matrix[0])

    page = pdf.pages[page_of("Which line is best", texts) - 1]
    page.extract_text(visitor_text=measure)
    assert sizes == [pytest.approx(10.5, abs=0.03)]


def test_a_lab_is_printed_with_its_still_in_colour(pdf, texts):
    assert "Try it in the online book. Drag the line." in " ".join(texts)
    assert "What you should have seen It went up." in " ".join(texts)
    drawing = pdf.pages[page_of("Total area", texts) - 1].get_contents().operations
    strokes = {
        tuple(round(255 * part) for part in colour)
        for colour, operator in drawing
        if operator == b"RG"
    }
    assert (0x00, 0x9E, 0x73) in strokes  # the green of the fitted line


def test_the_index_of_names_gives_pages(texts):
    page = page_of("itself", texts)
    assert f"itself {page}" in texts[page - 1]
