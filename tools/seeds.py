"""Rerun notebooks under other seeds, and show what moved beside the text that reads it.

It fails if a cell raises, as a check does when it held for one seed only.
"""

import argparse
import copy
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from tools.page import book_pages
from tools.refresh import run

# Every generator, the package's own included, gets another stream for the same seed.
_RESEED = """
def _reseed(shift):
    import numpy

    usual = numpy.random.default_rng

    def shifted(seed=None):
        whole = isinstance(seed, int | numpy.integer)
        return usual([seed, shift] if whole else seed)

    numpy.random.default_rng = shifted


_reseed({shift})
"""


def under_seed(notebook: NotebookNode, folder: Path, shift: int) -> list[NotebookNode]:
    """The cells, with the outputs of a run that goes on past any error."""
    again = copy.deepcopy(notebook)
    again.cells.insert(0, nbformat.v4.new_code_cell(_RESEED.format(shift=shift)))
    run(again, folder, past_errors=True)
    return again.cells[1:]


def compare(path: Path, shifts: range) -> tuple[list[str], list[str]]:
    """The report on each cell that moved, and a line for each that raised."""
    notebook = nbformat.read(path, as_version=4)
    runs = {shift: under_seed(notebook, path.parent, shift) for shift in shifts}
    moved, raised = [], []
    for j, cell in enumerate(notebook.cells):
        others = {shift: cells[j] for shift, cells in runs.items()}
        name = f"{path.stem}, cell {j + 1} ({cell.id})"
        raised += [
            f"{name}, seed {shift}: {output.ename}"
            for shift, other in others.items()
            for output in other.get("outputs", ())
            if output.output_type == "error"
        ]
        if any(_printed(other) != _printed(cell) for other in others.values()):
            parts = [f"=== {name}", f"--- stored\n{_printed(cell)}"]
            parts += [f"--- seed {k}\n{_printed(other)}" for k, other in others.items()]
            moved.append("\n".join([*parts, *_reading(notebook.cells[j + 1 :])]))
    return moved, raised


def _printed(cell: NotebookNode) -> str:
    texts = (
        output.get("text")
        or output.get("data", {}).get("text/plain")
        or f"{output.get('ename', '')} {output.get('evalue', '')}"
        for output in cell.get("outputs", ())
    )
    return re.sub(r"\n+", "\n", "\n".join(texts)).strip()


def _reading(later: list[NotebookNode]) -> Iterator[str]:
    """The next text, as far as its first heading or directive."""
    for cell in later:
        if cell.cell_type == "markdown":
            yield "--- text\n" + re.split(r"(?m)^(?:#|:::)", cell.source)[0].strip()
            return


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all")
    parser.add_argument("--seeds", type=int, default=3, help="how many (default: 3)")
    parser.add_argument("--first", type=int, default=1, help="the first (default: 1)")
    arguments = parser.parse_args()
    if min(arguments.seeds, arguments.first) < 1:
        parser.error("--seeds and --first must be at least 1")
    paths = arguments.notebooks or [p for p in book_pages() if p.suffix == ".ipynb"]
    for path in paths:
        if path.suffix != ".ipynb" or not path.is_file():
            parser.error(f"there is no notebook {path}")
    shifts, failures = range(arguments.first, arguments.first + arguments.seeds), []
    for number, path in enumerate(paths, 1):
        moved, raised = compare(path, shifts)
        failures += raised
        print(*moved, f"[{number}/{len(paths)}] {path.stem}", sep="\n\n", flush=True)
    print(*failures or ["Every cell ran under every seed."], sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    raise SystemExit(main())
