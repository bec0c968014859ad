"""The `exercises` directive: a chapter's part of the bank, with solutions run."""

import math
import re
from collections.abc import Iterator
from typing import Any

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import linreg_teach as lt
from linreg_teach.course._exercise import OTHERWISE, verdicts
from textbook.boxes import Block, box
from textbook.data_sets import catalogue
from textbook.data_tables import data_set, exercise_data
from textbook.numbering import chapter_of
from textbook.scripts import embedded, write_on_demand

_DIFFICULTY = {1: "routine", 2: "takes thought", 3: "hard"}
_FURTHER_VARIANTS, _MOST_DRAWS = 5, 200


class Variant(nodes.General, nodes.Element):
    """An exercise with other numbers. It leaves the page for a file of its own."""


def further_variants(book: lt.Exercise) -> Iterator[lt.Exercise]:
    """The first variants of 1, 2, 3, ... that ask something new."""

    def asked(ex: lt.Exercise) -> tuple[str, str]:
        return ex.question, "" if ex.data is None else ex.data.to_csv()

    seen = {asked(book)}
    for variant in range(1, _MOST_DRAWS if book._source.setup else 0):
        if asked(ex := lt.exercise(book.id, variant)) not in seen:
            seen.add(asked(ex))
            yield ex
        if len(seen) > _FURTHER_VARIANTS:
            return


def key(ex: lt.Exercise) -> dict[str, Any]:
    """The rule of `ex.check`, as data for the page to follow."""
    decimals = ex._source.decimals
    rule = [
        {
            "expected": expected if isinstance(expected, str) else float(expected),
            "reach": reach,
            "correct": feedback.correct,
            "message": feedback.message,
        }
        for expected, reach, feedback in verdicts(*ex._key, decimals)
        if isinstance(expected, str) or math.isfinite(expected)
    ]
    return {"decimals": decimals, "verdicts": rule, "otherwise": OTHERWISE.message}


class Exercises(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        chapter = chapter_of(self.env.docname)
        bank = lt.exercises()
        ids = bank.index[bank["chapter"] == chapter]
        if ids.empty:
            raise self.error(f"the bank has no exercises for chapter {chapter}")
        self._data_sets = set(catalogue())
        return [
            self._exercise(lt.exercise(id), f"{chapter}.{position}")
            for position, id in enumerate(ids, start=1)
        ]

    def _exercise(self, ex: lt.Exercise, number: str) -> nodes.Element:
        whole = box(f"Exercise {number}. {ex.title}", ["exercise"])
        whole["ids"].append(f"exercise-{ex.id}")
        whole["scripts"] = ["exercises"]
        whole += self._parts(ex)
        others = list(further_variants(ex))
        whole += embedded([other.variant for other in others], "exercise-variants")
        whole += [Variant("", *self._parts(other), name=ex.id) for other in others]
        return whole

    def _parts(self, ex: lt.Exercise) -> list[nodes.Element]:
        """All that changes with the variant."""
        variant = f", variant={ex.variant}" if ex.variant else ""
        call = f'`ex = lt.exercise("{ex.id}"{variant})`'
        if ex.self_checking and self.config.with_keys:
            call += ", then `ex.check(answer)`"
        about = f"{ex.kind.title()}, {_DIFFICULTY[ex.difficulty]}. {call}"
        parts = [
            self._filled(Block(classes=["exercise-question"]), ex.question),
            Block("", *self._data(ex), classes=["exercise-data"]),
            self._filled(nodes.container(classes=["exercise-about"]), about),
            self._filled(box("Hint", ["exercise-hint"], folded=True), ex.hint),
        ]
        if self.config.with_keys:
            solution = box("Solution", ["solution"], folded=True)
            parts.append(self._filled(solution, ex.solution))
            parts += [embedded(key(ex), "exercise-key")] if ex.self_checking else []
        return parts

    def _data(self, ex: lt.Exercise) -> list[nodes.Element]:
        """The exercise's own table, or else the data sets that its question names."""
        if ex.data is not None:
            name = f"{ex.id}-{ex.variant}" if ex.variant else ex.id
            return [exercise_data(ex.data, name)]
        named = dict.fromkeys(re.findall(r'[`"](\w+)[`"]', ex.question))
        return [data_set(name) for name in named if name in self._data_sets]

    def _filled(self, parent: nodes.Element, text: str) -> nodes.Element:
        self.state.nested_parse(StringList(text.splitlines()), 0, parent)
        return parent


def _move_variants_out(app: Sphinx, tree: nodes.document, docname: str) -> None:
    builder: Any = app.builder
    pages: dict[str, list[str]] = {}
    for variant in list(tree.findall(Variant)):
        variant.parent.remove(variant)
        html = builder.render_partial(Block("", *variant.children))["fragment"]
        pages.setdefault(variant["name"], []).append(html)
    for id, variants in pages.items():
        write_on_demand(app.outdir, f"variants/{id}", variants)


def setup(app: Sphinx) -> None:
    app.add_directive("exercises", Exercises)
    # After "Chapter 2" has become a link, and before the words are indexed.
    app.connect("doctree-resolved", _move_variants_out, priority=900)
