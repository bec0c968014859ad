"""Build the site into _build/html, with warnings as errors."""

import argparse
import hashlib
import shutil
import subprocess
import sys
from collections.abc import Container
from pathlib import Path

from sphinx_external_toc.parsing import parse_toc_yaml

from tools.kernel import kernel_environment
from tools.page import ROOT

# jupyter-cache hashes only a notebook's own code, but its outputs depend on these too.
_INPUTS = ("linreg_teach/**/*", "data/**/*", "book/_ext/**/*", "requirements.txt")
# What a page may draw on besides those, without Sphinx noticing a change.
_SHARED = ("_config.yml", "_toc.yml", "book/**/*")
_JUPYTER_BOOK = """
import gc, sys
# Sphinx unpickles whole pages again and again, which keeps the collector busy.
gc.set_threshold(200_000)
# jsonschema would take seconds to import this, for formats that no notebook has.
sys.modules["rfc3987_syntax"] = None
from jupyter_book.cli.main import main
main()
"""


def build(root: Path, incremental: bool = False) -> int:
    discard_stale(root)
    shared = _digest(root, _INPUTS + _SHARED, leave_out=_pages(root))
    # Sphinx warns about a page's text only when it reads it, so what it read is kept
    # only from a build that passed. Until this one has, there is no stamp.
    stamp = root / "_build" / "passed.sha256"
    if not (incremental and _holds(stamp, shared)):
        _remove(root, ".doctrees", "jupyter_execute")
    stamp.unlink(missing_ok=True)
    # With no site, it writes every page, and so resolves every reference again.
    _remove(root, "html")
    status = jupyter_book(root)
    if status == 0:
        stamp.write_text(shared)
    return status


def jupyter_book(root: Path, *options: str) -> int:
    arguments = ["build", ".", "-W", "-n", "--keep-going", *options]
    with kernel_environment() as environment:
        command = [sys.executable, "-c", _JUPYTER_BOOK, *arguments]
        return subprocess.call(command, cwd=root, env=environment)


def discard_stale(root: Path) -> None:
    """Remove the notebooks' runs if their inputs have changed."""
    stamp = root / "_build" / "inputs.sha256"
    digest = _digest(root, _INPUTS)
    if not _holds(stamp, digest):
        _remove(root, ".jupyter_cache")
    stamp.parent.mkdir(exist_ok=True)
    stamp.write_text(digest)


def _holds(stamp: Path, digest: str) -> bool:
    return stamp.exists() and stamp.read_text() == digest


def _remove(root: Path, *names: str) -> None:
    for name in names:
        if (folder := root / "_build" / name).exists():
            shutil.rmtree(folder)


def _pages(root: Path) -> set[Path]:
    names = parse_toc_yaml(root / "_toc.yml")
    return {root / f"{name}{suffix}" for name in names for suffix in (".md", ".ipynb")}


def _digest(
    root: Path, patterns: tuple[str, ...], leave_out: Container[Path] = ()
) -> str:
    digest = hashlib.sha256()
    for path in sorted({path for pattern in patterns for path in root.glob(pattern)}):
        name = path.relative_to(root)
        # Such as __pycache__, .ipynb_checkpoints and an editor's swap files.
        scratch = any(part.startswith((".", "__pycache__")) for part in name.parts)
        if path.is_file() and not scratch and path not in leave_out:
            digest.update(name.as_posix().encode())
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "root", nargs="?", type=Path, default=ROOT, help="the folder of _config.yml"
    )
    parser.add_argument(
        "--incremental",
        action="store_true",
        help="read only the pages edited since the last build, if that one passed",
    )
    arguments = parser.parse_args()
    for name in "_config.yml", "_toc.yml":
        if not (arguments.root / name).is_file():
            parser.error(f"there is no {name} in {arguments.root}")
    return build(arguments.root, arguments.incremental)


if __name__ == "__main__":
    raise SystemExit(main())
