"""The name of a term or a coefficient, however its interaction is ordered or spaced."""

import re
from collections.abc import Collection
from itertools import permutations

_COLON = re.compile(r":(?![^([]*[])])")  # outside any brackets
_MOST_PARTS = 5


def as_fitted(name: str, known: Collection[str]) -> str:
    """The known name that means the same, if just one does; else the name as given.

    >>> as_fitted("g[b] : x", ["x", "g[b]", "x:g[b]"])
    'x:g[b]'
    """
    if not isinstance(name, str) or name in known:
        return name
    same = [each for each in known if sorted(_parts(each)) == sorted(_parts(name))]
    return same[0] if len(same) == 1 else name


def other_orders(text: str, known: Collection[str]) -> dict[str, str]:
    """Each reordering of a known name that occurs in the text, with that name."""
    squeezed, found = "".join(text.split()), {}
    for name in known if ":" in text else ():
        if 1 < len(parts := _COLON.split(name)) <= _MOST_PARTS:
            for order in map(":".join, permutations(parts)):
                if order not in known and "".join(order.split()) in squeezed:
                    found[order] = name
    return found


def _parts(name: str) -> list[str]:
    return _COLON.split("".join(name.split()))
