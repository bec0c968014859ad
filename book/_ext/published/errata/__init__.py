"""The record of wrong formulas and statements: one module for each source.

Each module has a list called ERRATA, in the source's order. The text is Markdown in
the book's notation, and the book's appendix prints it as it stands.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Trial:
    """One quantity by the printed form, by the right form, and by a third route."""

    printed: Any
    right: Any
    truth: Any


@dataclass(frozen=True)
class Erratum:
    """`see` names the chapter. Only an erratum about wording may lack a `trial`."""

    place: str
    printed: str
    right: str
    see: str
    trial: Callable[[], Trial] | None = None
