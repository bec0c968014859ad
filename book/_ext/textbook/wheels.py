"""The Python that the site itself carries: our wheel, and what Pyodide lacks."""

import re
import shutil
import zipfile
from collections.abc import Container, Iterable, Iterator
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory

from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import linreg_teach as lt

_PROJECT = Path(lt.__file__).parents[1]
_IN_PAGE = Path(__file__).parents[1] / "in_page"
_FOR_MARKDOWN = ["mdit-py-plugins"]
_KEPT = re.compile(r".*\.py|.*\.dist-info/(METADATA|.*LICEN[CS]E?.*|.*COPYING.*)", re.I)
_REFUSAL = """\
```python
raise lt.RegressionError("These notes carry no keys, so they mark no answers.")
```"""
_INSTEAD = {"Key": _REFUSAL, "Solution": "These notes leave out the solutions."}


def build_wheel(folder: Path, keys: bool) -> Path:
    if keys:
        return _wheel_of(_PROJECT, folder)
    with TemporaryDirectory() as copy:
        for name in "linreg_teach", "data", "book/exercises":
            shutil.copytree(_PROJECT / name, Path(copy, name))
        for pattern in "pyproject.toml", "README.md", "LICENSE*", ".gitignore":
            for path in _PROJECT.glob(pattern):
                shutil.copy(path, copy)
        for path in Path(copy, "book/exercises").rglob("*.md"):
            path.write_text(_without_answers(path.read_text("utf-8")), "utf-8")
        return _wheel_of(Path(copy), folder)


def _wheel_of(project: Path, folder: Path) -> Path:
    built = WheelBuilder(str(project)).build(
        directory=str(folder), versions=["standard"]
    )
    return Path(next(built))


def _without_answers(exercise: str) -> str:
    section = (
        rf"^## ({'|'.join(_INSTEAD)}) *\n.*?(?=^## (Setup|Question|Hint|Key|Sol)|\Z)"
    )
    return re.sub(
        section,
        lambda found: f"## {found[1]}\n\n{_INSTEAD[found[1]]}\n\n",
        exercise,
        flags=re.DOTALL | re.MULTILINE,
    )


def build_companions(path: Path, in_pyodide: Container[str]) -> Path:
    """Zip the runner, and the installed Python of each requirement that is missing."""
    files = {f"in_page/{file.name}": file for file in _IN_PAGE.glob("*.py")}
    for name in _closure([*_requirements("linreg-teach"), *_FOR_MARKDOWN], in_pyodide):
        for file in distribution(name).files or []:
            if _KEPT.fullmatch(file.as_posix()) and ".." not in file.parts:
                files[file.as_posix()] = Path(file.locate())
    with zipfile.ZipFile(path, "w") as archive:
        for name, source in sorted(files.items()):
            # A ZipInfo has a fixed date, so that the same files give the same bytes.
            entry = zipfile.ZipInfo(name)
            archive.writestr(entry, source.read_bytes(), zipfile.ZIP_DEFLATED)
    return path


def _requirements(name: str) -> Iterator[str]:
    for requirement in map(Requirement, distribution(name).requires or []):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            yield canonicalize_name(requirement.name)


def _closure(names: Iterable[str], leave_out: Container[str]) -> Iterator[str]:
    for name in names:
        if name not in leave_out:
            yield name
            yield from _closure(_requirements(name), leave_out)
