"""The package's one error and one warning, and the wording that messages share."""

import difflib
import inspect
import numbers
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np


class RegressionError(ValueError):
    """Input that cannot be used. The message says what is wrong and what to do.

    Taught in Chapter 1.
    """


class RegressionWarning(UserWarning):
    """A result that stands but needs care.

    Taught in Chapter 4.
    """


def warn(notes: Sequence[str]) -> None:
    """Issue all the notes as one warning, attributed to the caller's own line."""
    if not notes:
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("linreg_teach."):
        frame, level = frame.f_back, level + 1
    warnings.warn(" ".join(notes), RegressionWarning, stacklevel=level)


def listing(items: Iterable[object], most: int = 8) -> str:
    """The first few items, and a count of the others.

    >>> listing("abcde", most=2)
    'a, b and 3 more'
    """
    names = [str(item) for item in items]
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def counted(number: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def unknown(kind: str, name: object, known: Iterable[object]) -> RegressionError:
    """The error for a name that is not among the known ones, with the nearest.

    >>> print(unknown("column", "hieght", ["height", "weight"]))
    There is no column 'hieght'. Did you mean 'height'? The choices are: height, weight.
    """
    names = [str(each) for each in known]
    by_spelling = {each.casefold(): each for each in names}
    near = difflib.get_close_matches(str(name).casefold(), by_spelling, 1, cutoff=0.5)
    return _not_among(kind, name, names, by_spelling[near[0]] if near else None)


def misspelt(name: object, known: Iterable[object]) -> str | None:
    """The one known word of which this can only be a slip, or the start.

    It is stricter than `unknown`, since a near name is often another method.

    >>> [misspelt(each, ["aic", "residual"]) for each in ["Resdiual", "resid", "aicc"]]
    ['residual', 'residual', None]
    """
    typed, words = str(name).casefold(), [w for w in known if isinstance(w, str)]

    def is_slip(word: str) -> bool:
        if typed.startswith(word):  # as aicc is of aic, and asinh of asin
            rest = typed[len(word) :]
            stray = len(word) > 4 and len(rest) == 1 and rest.isalpha() and rest != "h"
            return stray or rest == "s" or not rest[0].isalnum()
        if sorted(typed) == sorted(word):
            return True
        alike = difflib.SequenceMatcher(None, typed, word).ratio()
        return (len(typed) > 3 and word.startswith(typed)) or (
            len(typed) > 4 and typed[0] == word[0] and alike >= 0.8
        )

    same = [word for word in words if word.casefold() == typed]
    found = same or [word for word in words if is_slip(word.casefold())]
    return found[0] if len(found) == 1 else None


def unknown_method(kind: str, name: object, known: Iterable[object]) -> RegressionError:
    """As `unknown`, for the package's own words. It never suggests another method."""
    known = list(known)
    return _not_among(kind, name, known, misspelt(name, known), most=len(known))


def _not_among(
    kind: str, name: object, known: Iterable[object], guess: str | None, most: int = 20
) -> RegressionError:
    asked = f" Did you mean {guess!r}?" if guess is not None else ""
    return RegressionError(
        f"There is no {kind} {name!r}.{asked} The choices are: {listing(known, most)}."
    )


def require_choice(name: str, value: object, choices: Sequence[object]) -> None:
    """Refuse an option that is not one of the choices."""
    if not isinstance(value, str | None) or value not in choices:
        raise unknown_method(name, value, choices)


def require_flag(name: str, value: object) -> None:
    """Refuse anything but True or False: to Python the text "no" is true."""
    if not isinstance(value, bool | np.bool_):
        raise RegressionError(f"{name} must be True or False, but is {value!r}.")


def require_number(name: str, value: object, positive: bool = False) -> None:
    """Refuse anything but one finite number."""
    real = isinstance(value, numbers.Real) and abs(float(value)) < float("inf")
    real = real and not isinstance(value, bool)
    if not real or (positive and float(value) <= 0):  # type: ignore[arg-type]
        wanted = "a positive number" if positive else "a number"
        raise RegressionError(f"{name} must be {wanted}, but is {value!r}.")


def require_not_negative(name: str, value: Any) -> None:
    """Refuse anything but one finite number that is at least zero."""
    require_number(name, value)
    if value < 0:
        raise RegressionError(f"{name} cannot be negative, but is {value}.")


def require_probability(name: str, value: float) -> None:
    """Refuse a level that is not strictly between 0 and 1, and doubt an odd one."""
    require_number(name, value)
    if not 0 < value < 1:
        guess = f" For {value:g}% write {value / 100:g}." if 1 < value < 100 else ""
        raise RegressionError(
            f"{name} must lie strictly between 0 and 1, but is {value:g}.{guess}"
        )
    # Other software asks for 0.05 where this asks for 0.95, and the reverse.
    if (name == "level" and value <= 0.2) or (name == "alpha" and value >= 0.8):
        meaning = "an interval's coverage" if name == "level" else "a test's size"
        warn(
            [
                f"{name} is {meaning}, and here it is {100 * value:g}%. You may have "
                f"meant {name}={1 - value:g}."
            ]
        )


def require_count(name: str, value: Any, least: int = 1) -> None:
    """Refuse anything but a whole number that is large enough."""
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not whole or value < least:
        raise RegressionError(
            f"{name} must be a whole number of at least {least}, but is {value!r}."
        )


def random_generator(seed: Any) -> np.random.Generator:
    """The generator for a caller's `seed=`. None gives other numbers each time."""
    if seed is not None and not isinstance(seed, np.random.Generator):
        require_count("seed", seed, least=0)
    return np.random.default_rng(seed)
