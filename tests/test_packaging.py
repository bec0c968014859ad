"""The wheel works outside the checkout, with its data, without the book's tools."""

import os
import re
import subprocess
import sys
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import pytest

import linreg_teach as lt

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parent.parent


def python(*arguments, folder):
    result = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


# With no option, `build` makes the sdist and then makes the wheel from it.
@pytest.fixture(scope="module", params=[["--wheel"], []], ids=["direct", "via sdist"])
def unpacked(request, tmp_path_factory):
    dist, folder = tmp_path_factory.mktemp("dist"), tmp_path_factory.mktemp("unpacked")
    options = ["--no-isolation", "--outdir", dist, *request.param]
    python("-m", "build", *options, ROOT, folder=dist)
    [wheel] = dist.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


def run(statements, folder):
    # The checkout is installed too, so make sure that the copy is what runs.
    where, _, printed = python(
        "-c",
        f"import linreg_teach as lt; print(lt.__file__); {statements}",
        folder=folder,
    ).partition("\n")
    assert Path(where).is_relative_to(folder)
    return printed


def test_it_prints_the_published_battery_table(unpacked):
    fit = 'lt.lm("log(y) ~ z2 + z4 + z5", lt.load("battery"))'
    numbers = re.findall(r"-?\d+\.\d+", run(f"print(lt.summary({fit}))", unpacked))
    assert {"-64.43215", "1.032", "9.568"} <= set(numbers)


def test_it_carries_the_exercise_bank(unpacked):
    ids = run("print(*lt.exercises().index, sep='\\n')", unpacked).splitlines()
    assert ids
    assert ids == list(lt.exercises().index)


def test_importing_it_loads_neither_matplotlib_nor_the_books_tools(unpacked):
    loaded = set(run("import sys; print(*sys.modules)", unpacked).split())
    assert "numpy" in loaded
    assert not loaded & {
        *("matplotlib", "tools", "IPython", "ipykernel", "nbformat", "nbclient"),
        *(
            "sphinx",
            "docutils",
            "jupyter_book",
            "myst_nb",
            "myst_parser",
            "markdown_it",
        ),
        *("yaml", "bs4", "py_mini_racer", "pytest", "hypothesis", "statsmodels"),
        "tqdm",
    }


def test_it_installs_one_package_and_requires_seven(unpacked):
    assert [p.name for p in unpacked.iterdir() if p.suffix != ".dist-info"] == [
        "linreg_teach"
    ]
    [distribution] = distributions(path=[str(unpacked)])
    always = [line for line in distribution.requires if "extra ==" not in line]
    required = {re.match(r"[\w-]+", line)[0] for line in always}
    assert required == {
        "formulaic",
        "matplotlib",
        "numpy",
        "openpyxl",
        "pandas",
        "scipy",
        "tqdm",
    }
