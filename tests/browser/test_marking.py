"""The page marks as Python does, and its calculator agrees with scipy."""

import itertools
import json
import re

import numpy as np
import pytest
from bs4 import BeautifulSoup
from scipy import stats

import linreg_teach as lt
from tests.browser.student import CHAPTER_5, Student

BANK = lt.exercises()
MARK = "([typed, key]) => typed.map((text) => Book.mark(text, JSON.parse(key)))"


@pytest.fixture(scope="module")
def tab(browser, site):
    with Student(browser, site) as student:
        yield student.open(CHAPTER_5)


@pytest.fixture(scope="module")
def published(site):
    """Each exercise's HTML, for the book's numbers and then for each other set."""
    found = {}
    for page in site.folder.glob("book/*/*.html"):
        text = page.read_text(encoding="utf-8")
        if (start := text.find('<div class="exercise ')) > 0:
            for box in BeautifulSoup(text[start:], "html.parser").select(
                "div.exercise"
            ):
                found[box["id"].removeprefix("exercise-")] = [box]
    for script in (site.folder / "_static/variants").iterdir():
        text = script.read_text(encoding="utf-8")
        others = json.loads(text[text.index("(") + 1 : text.rindex(")")])
        found[script.stem] += [BeautifulSoup(each, "html.parser") for each in others]
    return found


def loaded_by(html):
    """The exercise that the call printed under it gives."""
    return eval(html.select_one(".exercise-about code").text.removeprefix("ex = "))


def things_to_try(ex):
    right, slips = ex._key
    if isinstance(right, str):
        words = [right, *slips.values(), "neither"]
        return [
            form for w in words for form in (w, w.upper(), f" {w.lower()} ", f"({w})")
        ]
    unit = 10.0**-ex._source.decimals if ex._source.decimals else 0.5
    edges = [0, 0.99, 1, 1 + 5e-10, 1 + 2e-9, 1.01, 9.99, 10, 10.01, 1000]
    centres = [value for value in (right, *slips.values()) if np.isfinite(value)]
    near = itertools.product(centres, edges, (-1, 1))
    return [repr(float(centre + sign * edge * unit)) for centre, edge, sign in near]


@pytest.mark.parametrize("id", BANK.index[BANK["self_checking"]])
def test_every_answer_slip_and_edge_gets_pythons_verdict(tab, published, id):
    versions = published[id]
    assert loaded_by(versions[0]).variant is None
    asked = [one.select(".exercise-question, .exercise-data") for one in versions]
    assert len(set(map(str, asked))) == len(versions) >= 6
    for html in versions:
        ex = loaded_by(html)
        typed = things_to_try(ex)
        key = html.select_one(".exercise-key script").string
        expected = [vars(ex.check(text)) for text in typed]
        assert tab.evaluate(MARK, [typed, str(key)]) == expected


def test_every_variant_shows_its_own_numbers(published):
    def numbers(text):
        return set(re.findall(r"\d+\.\d+|\d\d+", text))

    assert set(published) == set(BANK.index)
    for html in itertools.chain(*(versions[1:] for versions in published.values())):
        ex = loaded_by(html)
        for drawn in html.find_all(class_="katex"):
            drawn.replace_with(drawn.annotation.text)
        for part in "question", "hint", "solution":
            shown = html.select_one(f".exercise-{part}, .{part}").text
            assert numbers(getattr(ex, part)) == numbers(shown), (ex.id, part)


def verdict(tab, typed, expected, decimals):
    rule = [{"expected": expected, "reach": 1e-12, "correct": True, "message": ""}]
    key = json.dumps({"decimals": decimals, "verdicts": rule, "otherwise": "No."})
    return tab.evaluate(MARK, [[typed], key])[0].get("correct")


@pytest.mark.parametrize(
    ("number", "spellings"),
    [
        (
            0.25,
            ["0,25", ".25", ",25", " 0.250 ", "+0.25", "(0.25)", "0.25.", "０．２５"],
        ),
        (-1.5, ["−1.5", "–1,5", "- 1.5", "[-1.5]", "\u00a0-1.5\u200b", "-15e-1"]),
        (0.001, ["1e-3", "1E−3", "1 e -3", "1,0e-03", "1×10^-3", "0,001", "0.001 0"]),
        (1234.5, ["1,234.5", "1.234,5", "1 234,5", "1\u202f234.5", "1'234.5"]),
        (1234, ["1,234", "1234.", "1 234", "1.234,0"]),
        (1.234, ["1,234", "1.234"]),
    ],
)
def test_numbers_as_people_type_them(tab, number, spellings):
    assert [text for text in spellings if not verdict(tab, text, number, 3)] == []


def test_a_mark_is_read_one_way_where_only_one_is_likely(tab):
    assert verdict(tab, "1.234", 1234, 3) is False
    assert verdict(tab, "0,250", 250, 0) is False
    assert verdict(tab, "1,234", 1.234, 0) is False


@pytest.mark.parametrize("typed", ["B", "(b)", "[ B ]", "b)", "“b”", "`b`", "(B)."])
def test_words_as_people_type_them(tab, typed):
    assert verdict(tab, typed, "b", None)
    assert verdict(tab, typed, "c", None) is False


@pytest.mark.parametrize(
    "typed",
    [
        *["", "  ", "abc", "1 2", "1, 2", "1.2.3", "1,2,3", "12%", "1/4", "--1", "1-2"],
        *["10²", "nan", "Infinity", "1e999", "0x10", ".", "-", "1e", "(1", "3 cm"],
    ],
)
def test_what_is_not_one_number_is_no_answer(tab, typed):
    assert verdict(tab, typed, 1, 2) is None


DEGREES = [1, 2, 3, 7.5, 16, 120, 5000, 1_000_000]
DISTRIBUTIONS = {
    "normal": (stats.norm, [()]),
    "t": (stats.t, [(df,) for df in DEGREES]),
    "chi-squared": (stats.chi2, [(df,) for df in DEGREES]),
    "F": (stats.f, list(itertools.product(DEGREES[:-1], DEGREES))),
}
ASK = "([what, name, xs, df]) => xs.map((x) => Book[what](name, x, ...df))"


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_tails_and_quantiles_agree_with_scipy(tab, name):
    family, degrees = DISTRIBUTIONS[name]
    areas = [1e-10, 1e-4, 0.025, 0.3, 0.5, 0.51, 0.9, 0.975, 0.9999, 1 - 1e-8]
    for df in degrees:
        law = family(*df)
        values = [*law.ppf(areas), float(law.isf(1e-12)), 0, -1, 1]
        tails = tab.evaluate(ASK, ["tails", name, list(map(float, values)), df])
        expected = np.column_stack([law.cdf(values), law.sf(values)])
        np.testing.assert_allclose(tails, expected, 1e-7, 1e-300, err_msg=str(df))
        quantiles = tab.evaluate(ASK, ["quantile", name, areas, df])
        np.testing.assert_allclose(
            quantiles, law.ppf(areas), 1e-7, 1e-15, err_msg=str(df)
        )
