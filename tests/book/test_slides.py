import io
import shutil

import pytest
from pypdf import PdfReader

from tools.edition import fragment
from tools.slide_content import chapter_slides, sentences
from tools.slides import write_slides


def outline(book, page):
    return [
        tuple(" ".join(fragment(x).get_text(" ").split()) for x in (s.heading, s.body))
        for s in chapter_slides(book.article(page))
    ]


@pytest.fixture(scope="module")
def decks(small_book):
    folder = small_book.root / "_build/slides"
    write_slides(small_book, folder)
    return folder


@pytest.fixture(scope="module")
def tab(browser, decks, tmp_path_factory):
    """A deck copied away from the others, on a phone with no network."""
    alone = tmp_path_factory.mktemp("alone") / "deck.html"
    shutil.copy(decks / "02-b.html", alone)
    size = {"width": 800, "height": 380}
    tab = browser.new_page(viewport=size, has_touch=True, offline=True)
    tab.goto(alone.as_uri())
    tab.wait_for_selector("body.ready", state="attached")
    return tab


def showing(tab):
    (slide,) = tab.locator(".slide:visible").all()
    return slide.locator("h1, h2").inner_text()


def test_the_structure_alone_makes_a_deck(small_book):
    question, goals, result, figure, _, _, summary = outline(small_book, "book/01-a")
    assert question == ("The question", "Which line is best?")
    assert goals == ("Goals", "You will fit one.")
    assert result[0] == "Theorem 1.1 (Earlier)"
    assert result[1].startswith("Aardvarks have")
    assert figure == ("The rest", "Figure 1.1 A line.")
    assert summary == (
        "Summary",
        "Lines are straight. So is y = x y = x .",
    )  # MathML, HTML


def test_a_lab_asks_before_it_shows(small_book):
    *_, predict, still, _ = outline(small_book, "book/01-a")
    assert predict == ("Lab. Tilt it", "Predict. Where will it go? Up. Down.")
    assert still[0] == "Lab. Tilt it"
    assert "Total area" in still[1]


def test_tags_add_omit_and_replace(small_book):
    _, goals, result, cell, text = outline(small_book, "book/02-b")
    assert goals == ("Goals", "You will tilt a plane.")
    assert result[0] == "Lemma 2.1 (Later)"
    assert cell[1].endswith("42")
    assert text == ("A warning", "Planes tip. Take care.")


def test_a_long_summary_is_shared_among_slides_and_loses_nothing():
    lines = [
        f"Sentence {n} has exactly ten words if you count them." for n in range(20)
    ]
    page = fragment(f"<h2>Summary</h2><p>{' '.join(lines)}</p>")
    bodies = [fragment(slide.body).select("p") for slide in chapter_slides(page)]
    assert [[p.get_text() for p in body] for body in bodies] == [lines[:10], lines[10:]]


def test_short_paragraphs_of_a_summary_share_a_slide():
    (slide,) = chapter_slides(fragment("<h2>Summary</h2><p>One.</p><p>Two.</p>"))
    assert fragment(slide.body).get_text(" ") == "One. Two."


def test_a_tagged_cell_in_the_opening_has_a_heading():
    (slide,) = chapter_slides(fragment('<div class="cell tag_slide">42</div>'))
    assert slide.heading == "The data"


def test_sentences_end_only_where_they_should():
    lines = [
        "R. A. Fisher et al. (1925) found 1.5 &lt; 2.",
        "<span>A. B. C</span> is whole, e.g. Here.",
        "Is it?",
        "Yes.",
    ]
    assert sentences(fragment(f"<p>{' '.join(lines)}</p>").p) == lines


def test_the_index_lists_each_deck_and_a_deck_needs_no_other_file(decks):
    index = fragment((decks / "index.html").read_text(encoding="utf-8"))
    assert [a["href"] for a in index.select("a")] == ["01-a.html", "02-b.html"]
    deck = fragment((decks / "01-a.html").read_text(encoding="utf-8"))
    (image,) = deck.select("[src], [href]")
    assert image["src"].startswith("data:image/png;base64,iVBOR")


def test_formulas_are_drawn_and_a_tall_statement_fits(tab):
    assert tab.locator(".result .katex-html").count() == 1
    last = tab.get_by_text("Line 13.").bounding_box()
    assert (
        last["y"] + last["height"] < tab.locator(".result footer").bounding_box()["y"]
    )


def test_a_tall_figure_and_a_still_are_laid_out_to_be_read(decks, tab):
    other = tab.context.browser.new_page(offline=True)
    other.goto((decks / "01-a.html").as_uri())
    other.wait_for_selector("body.ready", state="attached")
    image, caption = (
        other.locator(f".figure {part}").bounding_box()
        for part in ("img", "figcaption")
    )
    assert caption["x"] >= image["x"] + image["width"]
    left, right = (p.bounding_box() for p in other.locator(".lab-panels > div").all())
    assert left["y"] == right["y"]
    assert left["width"] > 400
    other.close()


def test_keys(tab):
    for key, heading in [
        ("Home", "Planes"),
        ("ArrowLeft", "Planes"),
        ("ArrowRight", "The question"),
        ("Space", "Goals"),
        ("PageUp", "The question"),
        ("End", "A warning"),
        ("PageDown", "A warning"),
    ]:
        tab.keyboard.press(key)
        assert showing(tab) == heading


def test_touch(tab):
    tab.keyboard.press("Home")
    tab.get_by_label("Next slide").tap()
    assert showing(tab) == "The question"
    for kind, x in ("touchstart", 500), ("touchend", 300):
        finger = [{"identifier": 0, "clientX": x, "clientY": 100}]
        tab.dispatch_event("main", kind, {"touches": finger, "changedTouches": finger})
    assert showing(tab) == "Goals"


def test_a_deck_prints_a_slide_to_a_page(tab):
    pages = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True))).pages
    assert len(pages) == tab.locator(".slide").count() == 6
    assert "Take care" in pages[-1].extract_text()
