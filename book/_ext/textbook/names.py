"""The package's public names, and the page that teaches each."""

import dataclasses
import importlib
import inspect
import pkgutil
import re
from functools import cache
from typing import Any, get_args, get_type_hints

import linreg_teach as lt
from textbook.contents import Page

PARTS = (
    "estimation",
    "inference",
    "selection",
    "diagnostics",
    "remedies",
    "computation",
)

# Only the names for which `home` would find the wrong page, or none.
TAUGHT_IN = {
    "lt.Estimate": "12-lasso",
    "lt.Fit": "02-projection",
    "lt.HypothesisTest": "05-one-coefficient",
    "lt.RegressionWarning": "04-design-matrix",
    "lt.added_variable": "14-residuals",
    "lt.bootstrap": "24-bootstrap",
    "lt.exercise": "tour",
    "lt.exercises": "tour",
    "lt.influence": "16-influence",
    "lt.lm": "02-projection",
    "lt.load": "tour",
    "lt.plots.residuals_vs_fitted": "14-residuals",
    "lt.plots.residuals_vs_leverage": "14-residuals",
    "lt.plots.scale_location": "14-residuals",
    "lt.read_table": "your-own-data",
}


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
    """The first page to use a name, looking first in the part that its code is in.

    A result class goes with the first function that returns it, and a colour with
    the style.
    """
    if name in TAUGHT_IN:
        ending = f"/{TAUGHT_IN[name]}"
        return next((page for page in pages if page.docname.endswith(ending)), None)
    things = public()
    thing = things[name]
    if isinstance(thing, str):
        return home("lt.plots.use_style", pages)
    if inspect.isclass(thing):
        for maker, function in things.items():
            if returned(function) is thing:
                return home(maker, pages)
    using = [page for page in pages if re.search(rf"{re.escape(name)}\b", page.text)]
    in_part = [page for page in using if page.folder == _subpackage(thing)]
    return next(iter(in_part + using), None)


def group(name: str, page: Page) -> str:
    """The heading under which a name is listed: a part, "plots" or "other"."""
    if name.startswith("lt.plots."):
        return "plots"
    if _subpackage(public()[name]) in PARTS and page.folder in PARTS:
        return page.folder
    return "other"


def teaching_functions() -> dict[str, dict[str, Any]]:
    """What each module of mathematics defines, in the order of the parts and files."""
    modules = [
        importlib.import_module(found.name)
        for part in (importlib.import_module(f"{lt.__name__}.{p}") for p in PARTS)
        for found in pkgutil.walk_packages(part.__path__, f"{part.__name__}.")
        if not found.ispkg and "._" not in found.name
    ]
    return {
        module.__name__: {
            name: thing
            for name, thing in vars(module).items()
            if name[0] != "_" and getattr(thing, "__module__", "") == module.__name__
        }
        for module in modules
    }


def _is_ours(kind: Any) -> bool:
    return inspect.isclass(kind) and kind.__module__.startswith(lt.__name__)


def _subpackage(thing: Any) -> str:
    return thing.__module__.split(".")[1]
