"""The package's public names, and the page that teaches each."""

import dataclasses
import inspect
from functools import cache
from typing import Any, get_args, get_type_hints

import linreg_teach as lt
from textbook.contents import Page
from textbook.pointers import PARTS, lesson


def public() -> dict[str, Any]:
    """Each public object, by the name that a reader types."""
    return {
        f"{prefix}.{name}": getattr(module, name)
        for prefix, module in [("lt", lt), ("lt.plots", lt.plots)]
        for name in module.__all__
    }


@cache
def returned(thing: Any) -> Any:
    """The annotated result of a function, and None for anything else."""
    if not inspect.isfunction(thing):
        return None
    return inspect.get_annotations(thing, eval_str=True).get("return")


def members(kind: type) -> dict[str, Any]:
    """A class's public properties and methods."""
    return {
        name: member
        for base in reversed(kind.__mro__)
        if _is_ours(base)
        for name, member in vars(base).items()
        if name[0] != "_" and hasattr(member, "__get__")
    }


@cache
def unexported(thing: Any) -> list[type]:
    """The types that a function or class hands out, but that `lt` has no name for."""
    if inspect.isclass(thing):
        hints = get_type_hints(thing) if dataclasses.is_dataclass(thing) else {}
        given = [hint for name, hint in hints.items() if name[0] != "_"]
        given += [returned(getattr(m, "fget", m)) for m in members(thing).values()]
    else:
        given = [returned(thing)]
    found = dict.fromkeys(
        kind
        for hint in given
        for kind in get_args(hint) or [hint]
        if _is_ours(kind) and kind not in public().values()
    )
    return [each for kind in found for each in [kind, *unexported(kind)]]


def home(name: str, pages: list[Page]) -> Page | None:
    """The page that a name's docstring says it is taught in.

    A result class goes with the first function that returns it, and a colour with
    the style.
    """
    things = public()
    thing = things["lt.plots.use_style" if isinstance(things[name], str) else name]
    makers = (function for function in things.values() if returned(function) is thing)
    said = lesson(thing) or next(map(lesson, makers), None)
    return next((page for page in pages if said and page.label == said.page), None)


def group(name: str, page: Page) -> str:
    """The heading under which a name is listed: a part, "plots" or "other"."""
    if name.startswith("lt.plots."):
        return "plots"
    is_method = public()[name].__module__.split(".")[1] in ("_calls", "_model")
    return page.folder if is_method and page.folder in PARTS else "other"


def brought_by(name: str) -> list[type]:
    """The unexported types whose entries follow this name's: it is their first."""
    things = {each: thing for each, thing in public().items() if callable(thing)}
    earlier = list(things.values())[: list(things).index(name)]
    placed = {kind for thing in earlier for kind in unexported(thing)}
    return [kind for kind in unexported(things[name]) if kind not in placed]


def _is_ours(kind: Any) -> bool:
    return inspect.isclass(kind) and kind.__module__.startswith(lt.__name__)
