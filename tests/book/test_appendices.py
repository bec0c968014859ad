"""The appendices for look-up leave nothing out, and the calls that they print run."""

import re

import matplotlib.pyplot as plt
import pytest

import linreg_teach as lt
from textbook import contents, data_sets, docstrings, names, pointers
from tools.page import ROOT, book_pages

APPENDICES = ROOT / "book/appendices"
TRANSLATIONS = (APPENDICES / "from-r-and-statsmodels.md").read_text(encoding="utf-8")
OUR_CALLS = re.findall(r"`((?:lt|fit)\.[^`]+)`", TRANSLATIONS)


@pytest.fixture(scope="module")
def pages():
    return contents.read_pages(ROOT, book_pages())


def test_every_public_name_has_a_page_that_teaches_it(pages):
    untaught = [name for name in names.public() if names.home(name, pages) is None]
    assert not untaught, "say in the docstring where each is taught: see docs/code.md"


def test_a_new_name_has_no_home_until_its_page_exists(pages, monkeypatch):
    def novelty():
        """Do something new.

        Taught in "New".
        """

    novelty.__module__ = "linreg_teach.tables._novelty"
    monkeypatch.setattr(lt, "__all__", [*lt.__all__, "novelty"])
    monkeypatch.setattr(lt, "novelty", novelty, raising=False)
    assert names.home("lt.novelty", pages) is None
    page = contents.Page("book/appendices/new", "# New\nlt.novelty(path)")
    assert names.home("lt.novelty", [*pages, page]) == page
    assert (page.label, names.group("lt.novelty", page)) == ("New", "other")


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("lt.vif", "Chapter 17"),
        ("lt.durbin_watson", "Chapter 15"),
        ("lt.lm_chunks", "Chapter 27"),
        ("lt.lm", "Chapter 2"),
        ("lt.Tree", "Chapter 23"),
        ("lt.Exercise", "A ten-minute tour"),
        ("lt.read_table", "Your own data"),
    ],
)
def test_a_name_leads_to_the_chapter_that_derives_it(pages, name, label):
    assert names.home(name, pages).label == label


def test_the_reference_prints_every_group_once(pages):
    text = (APPENDICES / "api.md").read_text(encoding="utf-8")
    groups = {names.group(name, names.home(name, pages)) for name in names.public()}
    assert sorted(re.findall(r"\{api\} (\w+)", text)) == sorted(groups)


def test_the_teaching_functions_are_those_of_the_parts_in_order():
    modules = {m.__name__: pointers.defined_in(m) for m in pointers.modules()}
    assert tuple(dict.fromkeys(m.split(".")[1] for m in modules)) == pointers.PARTS
    text = (APPENDICES / "api.md").read_text(encoding="utf-8")
    module, function = re.search(r"`from (\S+) import (\w+)`", text).groups()
    assert function in modules[module]


def test_every_public_function_and_class_has_a_docstring_of_its_own():
    for name, thing in names.public().items():
        # A dataclass that has none is given its signature.
        assert thing.__doc__, name
        assert not thing.__doc__.startswith(f"{name.split('.')[-1]}("), name


def test_a_docstring_is_not_read_as_markdown():
    def function(a, *, how="fast"):
        """Minimise a*b*c, as `lm` does if `how` is "fast".

        - `a`: a
          number.
        - `how`: a word.

        >>> 1 + 1
        2
        """

    words, caption, items, example = docstrings.rendered(function, {"lt.lm"})
    assert caption.astext() == "Arguments"
    shown = [[part.astext() for part in item] for item in items]
    assert shown == [["a", "A number."], ["how", "A word."]]
    assert words.astext() == 'Minimise a*b*c, as lm does if how is "fast".'
    assert words[1]["refid"] == "lt.lm"
    assert (example.tagname, example.astext()) == ("literal_block", ">>> 1 + 1\n2")
    assert docstrings.signature("f", function) == 'f(a, *, how="fast")'


def test_every_data_set_is_used_by_some_page(pages):
    used = {page.label: data_sets.sets_used(page) for page in pages}
    assert set().union(*used.values()) == set(lt.datasets().index)
    assert "nist_wampler3" in used["Chapter 26"] - used["Chapter 25"]


def test_a_data_set_cites_only_works_in_the_bibliography():
    bibliography = (ROOT / "book/references.bib").read_text(encoding="utf-8")
    entries = data_sets.catalogue().values()
    cited = {key for entry in entries for key in entry.get("references", [])}
    assert cited
    assert cited <= set(re.findall(r"@\w+\{(\w+),", bibliography))


def test_a_result_in_the_map_of_the_sources_is_in_the_chapter_named(pages):
    text = (APPENDICES / "source-map.md").read_text(encoding="utf-8")
    by_label = {page.label: page.text for page in pages}
    places = re.findall(r"((?:Chapter|Appendix) \w+) \(([^)]*)\)", text)
    assert len(places) > 100
    for chapter, results in places:
        for label in re.findall(r"\{prf:ref\}`([\w-]+)`", results):
            assert f":label: {label}\n" in by_label[chapter], (chapter, label)


def test_no_term_is_in_the_glossary_twice():
    text = (ROOT / "book/glossary.md").read_text(encoding="utf-8")
    terms = [term.casefold() for term in re.findall(r"\n\n(\w.*)\n  ", text)]
    assert len(set(terms)) == len(terms) > 200


def test_our_side_of_every_translation_runs():
    known = {}
    exec(re.search(r"```python\n(.*?)```", TRANSLATIONS, re.DOTALL)[1], known)
    assert len(OUR_CALLS) > 70
    for call in OUR_CALLS:
        assert eval(call, known) is not None, call
    plt.close("all")
