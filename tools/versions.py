"""Test the package and run the chapters on the oldest or the newest dependencies."""

import argparse
import os
import re
import subprocess
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.kernel import kernel_environment
from tools.page import ROOT, book_pages

# What the package's tests need. These stay at their pinned versions.
_TEST_TOOLS = """build editables hatchling hypothesis markdown-it-py mini-racer nbval
pytest pytest-xdist ruff""".split()  # noqa: SIM905
_PYTEST = ["-m", "pytest", "-q", "-n2", "--dist", "loadfile"]


def declared() -> list[str]:
    """The package's requirements, with those of its extras."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    return [requirement for group in groups for requirement in group]


def oldest(requirement: str) -> str:
    """numpy==1.26 for numpy>=1.26,<3. To pip, that is 1.26.0."""
    if not (floor := re.fullmatch(r"([\w.-]+)>=([\d.]+)(,<[\d.]+)?", requirement)):
        raise ValueError(f"write {requirement} as NAME>=VERSION in pyproject.toml")
    return f"{floor[1]}=={floor[2]}"


def pinned_tools() -> list[str]:
    files = "requirements.txt", "requirements-dev.txt"
    text = "\n".join((ROOT / name).read_text("utf-8") for name in files)
    pins = dict(re.findall(r"^([\w.-]+)==(\S+)", text, re.MULTILINE))
    return [f"{name}=={pins[name]}" for name in _TEST_TOOLS]


def install(folder: Path, requirements: list[str]) -> Path:
    venv.create(folder, with_pip=True)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    pip = [str(python), "-m", "pip"]
    wanted = [*requirements, *pinned_tools(), "--editable", str(ROOT)]
    subprocess.run([*pip, "install", "--quiet", *wanted], check=True)
    subprocess.run([*pip, "freeze", "--exclude-editable"], check=True)
    return python


def run_checks(python: Path) -> int:
    package = ["--ignore=tests/book", "--ignore=tests/browser"]
    package += ["--ignore=tests/test_layers.py"]  # tests the linter, which is not here
    # Other versions may print differently, so cells must run but need not match.
    chapters = ["--nbval-lax", "--nbval-current-env"]
    chapters += [str(page) for page in book_pages() if page.suffix == ".ipynb"]
    with kernel_environment() as environment:
        environment["JUPYTER_PATH"] = str(python.parents[1] / "share" / "jupyter")
        statuses = [
            subprocess.call([python, *_PYTEST, *options], cwd=ROOT, env=environment)
            for options in (package, chapters)
        ]
    return int(any(statuses))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("which", choices=["oldest", "newest"])
    which = parser.parse_args().which
    try:
        wanted = list(map(oldest, declared())) if which == "oldest" else declared()
    except ValueError as error:
        parser.error(str(error))
    with TemporaryDirectory() as folder:
        try:
            python = install(Path(folder), wanted)
        except subprocess.CalledProcessError:
            parser.exit(1, f"The {which} versions do not install on this Python.\n")
        return run_checks(python)


if __name__ == "__main__":
    raise SystemExit(main())
