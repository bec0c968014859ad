"""The closing paragraph of a docstring, which points into the book and the package.

docs/code.md gives its two forms: one for a call, and one for its mathematics.
"""

import importlib
import inspect
import pkgutil
import re
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from textbook.contents import Page

PARTS = (
    "estimation",
    "inference",
    "selection",
    "diagnostics",
    "remedies",
    "computation",
)

_PAGE = r"Chapter \d+|Appendix [A-Z]"
_CITATION = re.compile(rf'(Proved|Explained) in ({_PAGE}), "([^"]+)"\. ')
_TAUGHT = re.compile(rf'Taught in (?:({_PAGE})|"([^"]+)")\.(?: Mathematics: (.+)\.)?')
_IN_FILE = re.compile(r"(.+) in (\w+)/(\w+)\.py")
_RESULT = re.compile(r"\{prf:(?:theorem|lemma|proposition|corollary)\} (.+)")
_SECTION = re.compile(r"^#{2,} (.+)", re.MULTILINE)
_CODE = re.compile(r"`([\w.]+)`")


@dataclass(frozen=True)
class Citation:
    proved: bool  # the title is a result's, and otherwise a section's
    page: str  # as in "Chapter 16"
    title: str


@dataclass(frozen=True)
class Derivation:
    """Where a function of the mathematics is proved, and what runs it."""

    citations: tuple[Citation, ...]
    is_run: bool
    use: str  # the sentences after the citations

    @property
    def calls(self) -> list[str]:
        """Those that run it, or else those that run something in its place."""
        return [name for name in _CODE.findall(self.use) if name.startswith("lt.")]

    @property
    def stand_ins(self) -> list[str]:
        return [name for name in _CODE.findall(self.use) if name not in self.calls]


@dataclass(frozen=True)
class Lesson:
    """The page that teaches a call, and the functions that do its mathematics."""

    page: str  # as in "Chapter 12", or the title of a page with no number
    functions: tuple[str, ...]  # as in "linreg_teach.selection.least_angle.corners"


def paragraphs(thing: Any) -> list[str]:
    """A docstring's paragraphs, each on one line, without its examples."""
    blocks = re.split(r"\n{2,}", inspect.cleandoc(thing.__doc__ or ""))
    return [" ".join(block.split()) for block in blocks if not block.startswith(">>>")]


def derivation(function: Any) -> Derivation | None:
    """None unless the docstring has a summary, then a derivation, then its pointers."""
    *before, last = paragraphs(function)
    citations = []
    while found := _CITATION.match(last):
        citations.append(Citation(found[1] == "Proved", found[2], found[3]))
        last = last[found.end() :]
    says = last.startswith(("Run by `lt.", "No call runs it"))
    if len(before) < 2 or not citations or not says:
        return None
    return Derivation(tuple(citations), last.startswith("Run by"), last)


def lesson(call: Any) -> Lesson | None:
    """None unless some paragraph of the docstring says where it is taught."""
    for found in filter(None, map(_TAUGHT.fullmatch, paragraphs(call))):
        functions = []
        for group in found[3].split("; ") if found[3] else ():
            if not (place := _IN_FILE.fullmatch(group)):
                raise ValueError(f"write `function` in part/file.py, and not: {group}")
            module = f"linreg_teach.{place[2]}.{place[3]}"
            functions += [f"{module}.{name}" for name in _CODE.findall(place[1])]
        return Lesson(found[1] or found[2], tuple(functions))
    return None


def modules() -> list[ModuleType]:
    """The modules of the mathematics, in the order of the parts and files."""
    parts = [importlib.import_module(f"linreg_teach.{part}") for part in PARTS]
    return [
        importlib.import_module(found.name)
        for part in parts
        for found in pkgutil.iter_modules(part.__path__, f"{part.__name__}.")
    ]


def defined_in(module: ModuleType) -> dict[str, Any]:
    """The public functions and classes that a module defines."""
    return {
        name: thing
        for name, thing in vars(module).items()
        if name[0] != "_" and getattr(thing, "__module__", "") == module.__name__
    }


def functions_in(module: ModuleType) -> dict[str, Any]:
    """A module's public functions and methods, by their full names."""
    found: dict[str, Any] = {}
    for name, thing in defined_in(module).items():
        members = vars(thing).items() if inspect.isclass(thing) else []
        inner = {f"{name}.{each}": m for each, m in members if each[0] != "_"}
        found |= {name: thing} | inner
    return {
        f"{module.__name__}.{name}": thing
        for name, thing in found.items()
        if inspect.isfunction(thing)
    }


def citable(page: Page) -> set[Citation]:
    """A page's results and sections, with their titles as plain text."""
    return {
        Citation(pattern is _RESULT, page.label, re.sub(r"[$_]", "", title))
        for pattern in (_RESULT, _SECTION)
        for title in pattern.findall(page.text)
    }
