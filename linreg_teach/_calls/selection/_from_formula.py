"""Letting a search take `(formula, data)`, as an estimator does, for its fit."""

import functools
import inspect
import numbers
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from linreg_teach._errors import RegressionWarning, warn
from linreg_teach._model.describing import cautions_of
from linreg_teach._model.design import build_design
from linreg_teach._model.fitting import fit_design

_Result = TypeVar("_Result")
_OF_LM: dict[str, Any] = {"data": None, "weights": None, "intercept": True}


def or_formula(search: Callable[..., _Result]) -> Callable[..., _Result]:
    """The data come second, and move the search's own arguments along by one."""

    @functools.wraps(search)
    def accepting(fit: Any, *arguments: Any, **options: Any) -> _Result:
        given = {name: options.pop(name) for name in _OF_LM if name in options}
        if arguments and not isinstance(arguments[0], str | numbers.Number | None):
            given["data"], arguments = arguments[0], arguments[1:]
        if not given and not isinstance(fit, str):
            return search(fit, *arguments, **options)
        full = fit_design(build_design(fit, **(_OF_LM | given)))
        with warnings.catch_warnings():  # the fit's and the search's are issued as one
            warnings.simplefilter("ignore", RegressionWarning)
            result = search(full, *arguments, **options)
        warn([*cautions_of(full), *vars(result)["_warnings"]])
        return result

    signature = inspect.signature(search)
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
        for name, default in _OF_LM.items()
    ]
    whole = signature.replace(parameters=[*signature.parameters.values(), *added])
    vars(accepting).update(__signature__=whole)
    return accepting
