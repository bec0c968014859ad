"""What keeps older programs working: old names of arguments, and old import paths."""

import functools
import importlib
import inspect
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from linreg_teach._errors import RegressionError

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SHARED = {"Estimate": "estimation", "Fit": "estimation", "HypothesisTest": "inference"}


def offer_in_parts(things: Iterable[Any]) -> None:
    """Let `from linreg_teach.remedies import ridge`, and its like, find each call.

    It is done from outside, so that the mathematics imports none of the calls.
    """
    for thing in things:
        _, layer, *inner = thing.__module__.split(".")
        if part := inner[0] if layer == "_calls" else _SHARED.get(thing.__name__):
            names = vars(importlib.import_module(f"linreg_teach.{part}"))
            names[thing.__name__] = thing
            names.setdefault("__all__", []).append(thing.__name__)


def limit_formerly(old: str) -> Callable[[_Function], _Function]:
    """Have a function take `old` as another name for its `max_iterations`."""

    def decorate(function: _Function) -> _Function:
        @functools.wraps(function)
        def accepting(*arguments: Any, **options: Any) -> Any:
            if old not in options:
                return function(*arguments, **options)
            if "max_iterations" in options:
                raise RegressionError(
                    f"{old} is an older name for max_iterations. Give only one."
                )
            options["max_iterations"] = options.pop(old)
            try:
                return function(*arguments, **options)
            except RegressionError as error:  # name the argument as the caller did
                error.args = (str(error).replace("max_iterations", old),)
                raise

        signature = inspect.signature(function)
        limit = signature.parameters["max_iterations"]
        alias = limit.replace(name=old, kind=limit.KEYWORD_ONLY)
        both = signature.replace(parameters=[*signature.parameters.values(), alias])
        vars(accepting).update(__signature__=both, _former_name=old)
        return cast(_Function, accepting)

    return decorate
