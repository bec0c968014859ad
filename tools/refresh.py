"""Run a notebook, store its text outputs and check it."""

import argparse
import json
import re
import sys
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from tools.check import report
from tools.kernel import kernel_environment

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_KEPT_METADATA = ("mystnb", "tags")


def refresh(path: Path) -> None:
    """Rewrite the notebook from a new run. If a cell raises, the file is untouched."""
    before = path.read_text(encoding="utf-8")
    notebook = nbformat.reads(_with_ids(before), as_version=4)
    run(notebook, path.parent)
    notebook.metadata = nbformat.from_dict(_kept(notebook.metadata) | _METADATA)
    for cell in notebook.cells:
        cell.metadata = _kept(cell.metadata)
        if cell.cell_type == "code":
            cell.outputs = _text_outputs(cell.outputs)
    after = nbformat.writes(notebook) + "\n"
    if after != before:
        path.write_text(after, encoding="utf-8", newline="\n")


def _with_ids(text: str) -> str:
    """Give an id to each cell that lacks one, as format 4.5 requires."""
    notebook = json.loads(text)
    notebook["nbformat_minor"] = max(notebook["nbformat_minor"], 5)
    for cell in notebook["cells"]:
        cell.setdefault("id", nbformat.v4.new_raw_cell().id)
    return json.dumps(notebook)


def run(notebook: NotebookNode, folder: Path, past_errors: bool = False) -> None:
    """Replace the outputs by those of a new run. An error ends it, unless told."""
    # With no folders to search, "python3" can only be this interpreter's kernel.
    manager = AsyncKernelManager(
        kernel_name="python3",
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        transport_encryption="auto",
    )
    client = NotebookClient(
        notebook,
        km=manager,
        resources={"metadata": {"path": str(folder)}},
        record_timing=False,
        force_raise_errors=not past_errors,
        allow_errors=past_errors,
        timeout=600,
    )
    with kernel_environment() as environment:
        client.execute(env=environment, cleanup_kc=True)


def _kept(metadata: NotebookNode) -> NotebookNode:
    return NotebookNode({k: metadata[k] for k in _KEPT_METADATA if metadata.get(k)})


def _text_outputs(outputs: list[NotebookNode]) -> list[NotebookNode]:
    kept: list[NotebookNode] = []
    for output in outputs:
        if "data" in output:
            for kind in [kind for kind in output.data if "image/" in kind]:
                del output.data[kind]
            output.metadata = {}
        # Where a stream is split depends on timing.
        if "name" in output and kept and kept[-1].get("name") == output.name:
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebook", type=Path)
    path = parser.parse_args().notebook
    if path.suffix != ".ipynb" or not path.is_file():
        parser.error(f"there is no notebook {path}")
    try:
        refresh(path)
    except CellExecutionError as error:
        print(re.sub(r"\x1b\[[\d;]*m", "", str(error)), file=sys.stderr)
        print(f"{path}: a cell raised, so nothing was written", file=sys.stderr)
        return 1
    return report([path])


if __name__ == "__main__":
    raise SystemExit(main())
