"""All that a program can rely on, as a list of facts for each name.

`python -m tests.released.surface COMMIT` records those of the installed package.
"""

import argparse
import dataclasses
import importlib
import inspect
import json
import pkgutil
import re
import sys
import warnings
from pathlib import Path

import pandas as pd

import linreg_teach as lt
from linreg_teach.command._main import _parser
from tests.pitfalls import calls
from tests.pitfalls.cases import CLEAN

HERE = Path(__file__).parent
_DEFINITION = r"^(?:def |class |(?=\w+(?:: \w+)? = ))([A-Za-z]\w*)"

# Those that tests/pitfalls does not make, and options that bring other columns.
OTHER_CALLS = {
    "datasets": lambda f, c: [f(), f("cars")],
    "exercise": lambda f, c: [f("prediction-interval")],
    "exercises": lambda f, c: [f()],
    "line_from_sums": lambda f, c: [
        f(5, sum_x=15, sum_y=20, sum_xx=55, sum_xy=66, sum_yy=86)
    ],
    **dict.fromkeys(
        ["gamma_lasso", "group_lasso", "ridge", "scad"],
        lambda f, c: [f(c.formula, c.data, "cv", folds=2)],
    ),
    "step": lambda f, c: [f(c.fit, criterion=each) for each in ["bic", "cp", "f"]],
}


def results_of(name, case):
    """What a public function returns, by each of the calls that the tests know."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lt.RegressionWarning)
        usual = [calls.result(name, case)] if name in calls.CALLS else []
        others = OTHER_CALLS.get(name, lambda f, c: [])(calls.function(name), case)
    return usual + others


def surface():
    facts = {f"import {path}": _of_name(thing) for path, thing in _public_names()}
    for name in lt.__all__:
        for result in results_of(name, CLEAN):
            for path, found in _of_result(f"{name}()", result):
                facts[path] = sorted({*facts.get(path, ()), *found})
    facts |= _of_command("linreg-teach", _parser())
    facts |= {f"data {name}": _labels(lt.load(name)) for name in lt.datasets().index}
    facts["exercises"] = sorted(lt.exercises().index)
    contents = (Path(lt.__file__).parent.parent / "_toc.yml").read_text("utf-8")
    facts["pages"] = re.findall(r"(?:file|root): (\S+)", contents)
    return facts


def lost(released, present):
    """The facts of a release that no longer hold."""
    return [
        f"{name}: {fact}"
        for name, facts in released.items()
        for fact in facts
        if _as_good_as(fact).isdisjoint(present.get(name, ()))
    ]


def _as_good_as(fact):
    """A function may come to need fewer arguments, but never more."""
    start, needs, count = fact.rpartition("needs ")
    if needs and count.isdigit():
        return {f"{start}needs {fewer}" for fewer in range(int(count) + 1)}
    return {fact}


def _public_names():
    found = pkgutil.walk_packages(lt.__path__, "linreg_teach.")
    paths = ["linreg_teach", *(each.name for each in found if "._" not in each.name)]
    for module in map(importlib.import_module, paths):
        own = inspect.getsource(module)
        defined = re.findall(_DEFINITION, own, re.MULTILINE)
        for name in getattr(module, "__all__", defined):
            if hasattr(module, name):
                yield f"{module.__name__}.{name}", getattr(module, name)


def _of_name(thing):
    if isinstance(thing, str | int | float):
        return [f"equals {thing!r}"]
    if inspect.isfunction(thing):
        return _of_arguments(thing)
    if not inspect.isclass(thing) or not thing.__module__.startswith("linreg_teach"):
        return ["exists"]
    facts = ["exists", *(f"is a {base.__name__}" for base in thing.__mro__[1:-1])]
    for name, member in inspect.getmembers(thing, inspect.isfunction):
        if name[0] != "_":
            facts += [f".{name} {fact}" for fact in _of_arguments(member)]
    # A class with private fields is made only by the package.
    if dataclasses.is_dataclass(thing) or hasattr(thing, "_fields"):
        fields = inspect.signature(thing).parameters.values()
        if all(each.name[0] != "_" for each in fields if each.default is each.empty):
            facts += [fact for fact in _of_arguments(thing) if " _" not in fact]
    ours = [base for base in thing.__mro__ if base.__module__.startswith("linreg_")]
    members = {name for base in ours for name in vars(base) if name[0] != "_"}
    return facts + [f"has .{name}" for name in sorted(members)]


def _of_arguments(function):
    parameters = inspect.signature(function).parameters.values()
    facts = [f"needs {sum(each.default is each.empty for each in parameters)}"]
    for place, each in enumerate(parameters):
        names = [each.name]
        if each.name == "max_iterations" and hasattr(function, "_former_name"):
            names.append(function._former_name)
        for name in names:
            facts.append(f"takes {name}")
            facts += [f"takes {name}={each.default!r}"] * (
                each.default is not each.empty
            )
            facts += [f"takes {name} at {place}"] * (each.kind != each.KEYWORD_ONLY)
    return facts


def _of_result(path, value):
    if isinstance(value, pd.DataFrame) or path == "criteria()":
        yield path, _labels(value)
    elif isinstance(value, pd.Series):
        yield path, [f"is a Series named {value.name}"]
    elif type(value).__module__.startswith("linreg_teach"):
        names = [name for name in dir(value) if name[0] != "_"]
        yield path, [f"has .{name}" for name in names]
        for name in set(names) - {"fit"}:
            try:
                yield from _of_result(f"{path}.{name}", getattr(value, name))
            except lt.RegressionError:  # a fit from sums has no rows
                continue


def _labels(table):
    return [f"has [{label}]" for label in table.keys()]  # noqa: SIM118


def _of_command(path, parser):
    facts = {path: []}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                facts |= _of_command(f"{path} {name}", inner)
            continue
        for flag in action.option_strings or [action.dest]:
            facts[path].append(f"{flag}, by default {action.default!r}")
            facts[path] += [f"{flag} {choice}" for choice in action.choices or ()]
            facts[path] += [f"{flag} is optional"] * (not action.required)
    return facts


if __name__ == "__main__":
    lines = [
        f"{json.dumps(name)}: {json.dumps(facts, ensure_ascii=False)}"
        for name, facts in sorted(surface().items())
    ]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    (HERE / f"{sys.argv[1]}.json").write_text(text, encoding="utf-8")
