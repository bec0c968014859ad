"""The bank of exercises that ships with the package, and an instructor's own."""

import difflib
import os
import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from linreg_teach._bundled import EXERCISES
from linreg_teach._errors import RegressionError, listing, unknown, warn
from linreg_teach.course._exercise import Exercise
from linreg_teach.course._source import Source, read_source


def exercise(id: str, variant: str | int | None = None) -> Exercise:
    """An exercise, with its own numbers for each variant.

    - `id`: the name printed under the exercise in the book. `exercises` lists them all.
    - `variant`: any text, such as a student's name, which always gives the same
      numbers. None gives the book's.

    Taught in "A ten-minute tour".

    >>> ex = exercise("adjusted-r2-from-sums", variant="any text")
    >>> ex.check(2.0).correct
    False
    """
    if not isinstance(id, str):
        raise RegressionError(
            f"An exercise's id is one piece of text, but got {id!r}. Ask for one "
            "exercise at a time; lt.exercises() lists the ids."
        )
    paths = _paths(EXERCISES)
    if id not in paths:
        raise unknown("exercise", id, paths)
    return Exercise(read_source(paths[id]), None if variant is None else str(variant))


def exercises() -> pd.DataFrame:
    """Every exercise by id, in the book's order. An appendix goes by its letter.

    - [chapter]: the number of the chapter that sets it.
    - [title]: its heading in the book.
    - [kind]: what it asks for: "derivation", "computing" or "interpretation".
    - [difficulty]: 1 is routine, 2 takes thought, and 3 is hard.
    - [self_checking]: whether its `check` can mark an answer.

    Taught in "A ten-minute tour".
    """
    sources = all_sources()
    return pd.DataFrame(
        [(s.chapter, s.title, s.kind, s.difficulty, bool(s.key)) for s in sources],
        pd.Index([s.id for s in sources], name="id"),
        ["chapter", "title", "kind", "difficulty", "self_checking"],
    )


def all_sources(own: Path | None = None) -> list[Source]:
    """The bank in the book's order, with the exercises of an instructor's folder."""
    paths = _paths(EXERCISES)
    if own is not None:
        own = Path(os.path.expanduser(own))
        if own.is_file():
            raise RegressionError(f"{own} is a file. Name the folder that holds it.")
        if not own.is_dir():
            raise RegressionError(f"There is no folder {own}.")
        if not (added := _paths(own)):
            raise RegressionError(f"{own} holds no exercise. Each is a file ID.md.")
        # No error, or an exercise added to the bank could break someone's folder.
        if both := sorted(paths.keys() & added.keys()):
            warn([f"Your own {listing(both)} will be used in place of the book's."])
        paths |= added
    return sorted(
        map(read_source, paths.values()),
        key=lambda s: (isinstance(s.chapter, str), s.chapter, s.difficulty, s.id),
    )


def choose(wanted: Sequence[str], sources: Sequence[Source]) -> list[Source]:
    """The exercises that these ids and chapters name, in that order and once each."""
    by_id = {source.id: source for source in sources}
    chapters: dict[str, list[Source]] = {}
    for source in sources:
        chapters.setdefault(str(source.chapter).upper(), []).append(source)
    chosen: list[Source] = []
    for word in " ".join(wanted).replace(",", " ").split():
        span = _span(word, list(chapters))
        if word in by_id and span:
            raise RegressionError(
                f"{word!r} is both a chapter and the id of an exercise. Rename "
                f"{by_id[word].folder / word}.md."
            )
        if word in by_id:
            chosen.append(by_id[word])
        elif span:
            chosen += [source for chapter in span for source in chapters[chapter]]
        elif len(word) == 1 or not any(map(str.isalpha, word)):
            raise RegressionError(
                f"{word!r} is not a chapter, or a range such as 1-4. The chapters "
                f"are: {', '.join(chapters)}."
            )
        else:
            near = difflib.get_close_matches(word.lower(), by_id, 1)
            guess = f" Did you mean {near[0]!r}?" if near else ""
            raise RegressionError(
                f"There is no exercise {word!r}.{guess} `linreg-teach exercises` "
                "lists the ids, and --own FOLDER adds yours."
            )
    return list(dict.fromkeys(chosen))


def _span(word: str, chapters: list[str]) -> list[str]:
    """The chapters that a word names, if any.

    >>> _span("02-a", ["1", "2", "3", "A"]), _span("3-1", ["1", "2", "3"])
    (['2', '3', 'A'], [])
    """
    if word.upper() in chapters:
        return [word.upper()]
    ends = [end.lstrip("0") for end in re.split("[-–]", word.upper(), maxsplit=1)]
    if not set(ends) <= set(chapters):
        return []
    return chapters[chapters.index(ends[0]) : chapters.index(ends[-1]) + 1]


def _paths(folder: Path) -> dict[str, Path]:
    paths: dict[str, Path] = {}
    for path in sorted(folder.rglob("*.[mM][dD]")):
        # Jupyter and macOS leave hidden copies beside a file.
        hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if hidden or path.stem.upper() == "README":
            continue
        id = path.stem
        if re.search(r"[\s,]", id):
            raise RegressionError(f"Rename {path}: an id has no spaces or commas.")
        if paths.setdefault(id, path) != path:
            raise RegressionError(
                f"Two exercises have the id {id!r}: {paths[id]} and {path}."
            )
    return paths
