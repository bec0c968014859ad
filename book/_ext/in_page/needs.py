"""For each cell of a page, the cells above that supply its names."""

from collections.abc import Sequence
from dataclasses import dataclass

from .names import EVERYTHING, Names, names_in


@dataclass(frozen=True)
class Plan:
    takes: dict[int, set[str]]  # from each cell above
    needs: list[int]  # those cells and all that they need, in order
    changes: set[str]


def plan(sources: Sequence[str], originals: Sequence[str]) -> list[Plan]:
    """`sources` has the reader's edits, and `originals` is as the book was built."""
    cells = list(map(_names, sources, originals))
    plans: list[Plan] = []
    modules: set[str] = set()
    streams: set[str] = set()
    for position, cell in enumerate(cells):
        takes = _suppliers(cell.reads | cell.reads_later, plans, cells)
        if position:  # the first cell also sets the style of figures and warnings
            takes.setdefault(0, set())
        needs = sorted(
            {above for each in takes for above in (each, *plans[each].needs)}
        )
        taken = set().union(*takes.values())
        altered = cell.alters.union(
            *(cells[i].alters_later for i in (*needs, position))
        )
        # The tests hold the book's cells to this reading. A reader's may do anything.
        if sources[position] != originals[position]:
            altered = taken
        changes = cell.sets | (((altered | streams) & taken) - modules)
        plans.append(Plan(takes, needs, changes))
        modules = (modules - cell.sets) | cell.imports
        streams |= cell.streams
    return plans


def _names(source: str, original: str) -> Names:
    try:
        return names_in(source)
    except (SyntaxError, ValueError, RecursionError):
        # It will fail when run, and so must the cells that needed it.
        return Names(sets=names_in(original).sets if source != original else set())


def _suppliers(
    wanted: set[str], above: list[Plan], cells: list[Names]
) -> dict[int, set[str]]:
    """The last cell to change each name, and each name that its functions may read."""
    takes: dict[int, set[str]] = {}
    waiting, seen = set(wanted), set()
    while waiting:
        seen.add(name := waiting.pop())
        for position in reversed(range(len(above))):
            supplier = above[position]
            if supplier.changes & {name, EVERYTHING}:
                takes.setdefault(position, set()).add(name)
                for each in position, *supplier.needs:
                    waiting |= cells[each].reads_later - seen
            if name in supplier.changes:
                break
    return takes
