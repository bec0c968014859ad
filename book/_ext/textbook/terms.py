"""The book's index: for each name of an idea, the section that teaches it."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from textbook.numbering import chapter_of
from textbook.passages import Passage

_CLOSING = {"summary", "the-same-in-r", "sources", "exercises"}
_SETTINGS = tomllib.loads((Path(__file__).parents[1] / "terms.toml").read_text("utf-8"))
SPELLINGS: dict[str, str] = _SETTINGS["spellings"]


def simplified(name: str) -> str:
    """Without case, accents, possessives, hyphens or plurals. search.js does the same.

    >>> simplified("Cook’s D"), simplified("Scheffé-Intervals"), simplified("R²")
    ('cook d', 'scheffe interval', 'r2')
    """
    text = unicodedata.normalize("NFKD", name).lower()
    text = re.sub(r"[\u0300-\u036f^]|['’]s\b", "", text)
    return " ".join(
        re.sub(r"(?<=\w\w[^s])s$", "", w) for w in re.findall(r"[^\W_]+", text)
    )


def teaches(passage: Passage) -> bool:
    in_a_chapter = passage.kind == "section" and chapter_of(passage.page) is not None
    return in_a_chapter and passage.anchor not in _CLOSING


def _short(name: str) -> str:
    """The text says "Shapiro–Wilk" as often as "Shapiro–Wilk test"."""
    return simplified(re.sub(r"(–\w+) [a-z]+$", r"\1", name))


def _claim(passage: Passage, name: str) -> float:
    """How much a section looks like the place where a name is taught."""

    def mentions(text: str) -> int:
        return f" {simplified(text)} ".count(f" {name} ")

    return (
        8 * bool(mentions(passage.heading))
        + 5 * any(map(mentions, passage.results))
        + 6 * (name in map(simplified, passage.stressed))
        + min(mentions(passage.text), 6) / 2
    )


def _from_the_glossary(everything: list[Passage]) -> Iterator[tuple[str, Passage]]:
    """An entry names its chapter, and the best claim there finds the section."""
    teaching = list(filter(teaches, everything))
    for term in (each for each in everything if each.kind == "term"):
        name = _short(term.heading)
        for chapter in re.findall(r"(?:Chapter|Appendix)\s(\w+)", term.text)[:2]:
            own = [p for p in teaching if str(chapter_of(p.page)) == chapter]
            if own and _claim(best := max(own, key=lambda p: _claim(p, name)), name):
                yield term.heading, best


def _from_titles(everything: list[Passage]) -> Iterator[tuple[str, Passage]]:
    for passage in filter(teaches, everything):
        for title in passage.heading, *passage.results:
            yield re.sub(r"^(Lab\. )?(The|An?) ", "", title.strip("() ")), passage


def index(everything: list[Passage]) -> dict[str, dict[str, Any]]:
    """By simplified name: the book's own `words` for it, and its `places` in order."""
    entries: dict[str, dict[str, Any]] = {}

    def add(name: str, words: str, passage: Passage) -> None:
        entry = entries.setdefault(simplified(name), {"words": words, "places": []})
        if passage not in entry["places"]:
            entry["places"].append(passage)

    by_place = {f"{chapter_of(p.page)}#{p.anchor}": p for p in everything}
    for place, names in _SETTINGS["taught"].items():
        # The notes hold only some chapters.
        for name in names if place in by_place else []:
            add(name, names[0], by_place[place])
    for name, passage in *_from_the_glossary(everything), *_from_titles(everything):
        add(name, name, passage)
    for passage in everything:
        if passage.kind == "term" or passage.heading.startswith("lt."):
            add(passage.heading, passage.heading, passage)
    terms = [each.heading for each in everything if each.kind == "term"]
    short = [(term, [_short(term)]) for term in terms]
    for words, others in *short, *_SETTINGS["other_names"].items():
        for other in others if simplified(words) in entries else []:
            for passage in list(entries[simplified(words)]["places"]):
                add(other, other if other == _short(words) else words, passage)
    return entries
