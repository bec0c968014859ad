"""The two files of pins are complete, and other Pythons are refused."""

import re
import shutil
import subprocess
from collections import Counter
from importlib.metadata import requires

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools.page import ROOT
from tools.versions import declared

SUPPORTED = ["3.11", "3.12", "3.13", "3.14"]
UNSUPPORTED = ["2.7", "3.1", "3.10", "3.15", "4.11"]


def read(name):
    """Each pin, and whether a comment beside it says why it is there."""
    lines = (ROOT / name).read_text("utf-8").splitlines()
    return {
        Requirement(line.partition("#")[0].strip()): "#" in line
        for line in lines
        if line[:1].isalnum()
    }


BOOK, DEV = read("requirements.txt"), read("requirements-dev.txt")
[GUARD] = [pin for pin in BOOK if pin.name == "pip"]


def here(requirements, extra=""):
    return [
        each
        for each in requirements
        if each.marker is None or each.marker.evaluate({"extra": extra})
    ]


def brought_by(requirements):
    """These requirements, and all that they lead to by the installed metadata."""
    found, waiting = set(), here(requirements)
    while waiting:
        if (wanted := waiting.pop()) not in found:
            found.add(wanted)
            needs = list(map(Requirement, requires(wanted.name) or []))
            for extra in "", *wanted.extras:
                waiting += here(needs, extra)
    return found


def name(requirement):
    return canonicalize_name(requirement.name)


def test_each_name_has_one_exact_pin():
    pins = here([*BOOK, *DEV])
    assert [p for p in pins if not re.fullmatch(r"==[\w.]+", str(p.specifier))] == []
    assert [each for each, n in Counter(map(name, pins)).items() if n > 1] == []


@pytest.mark.parametrize("pins", [BOOK, BOOK | DEV], ids=["book", "dev"])
def test_a_file_pins_what_its_tools_need_and_no_more(pins):
    versions = {name(pin): str(pin.specifier)[2:] for pin in here(pins)}
    needed = brought_by(pin for pin, explained in pins.items() if explained)
    assert set(map(name, needed)) == set(versions)
    assert [each for each in needed if versions[name(each)] not in each.specifier] == []


def test_the_pins_are_within_the_packages_ranges():
    versions = {name(pin): str(pin.specifier)[2:] for pin in BOOK | DEV}
    ranges = map(Requirement, declared())
    assert [each for each in ranges if versions[name(each)] not in each.specifier] == []


def test_the_book_installs_no_linter_browser_or_marking_tool():
    tools = {"ruff", "mypy", "import-linter", "deno", "playwright", "nbgrader"}
    assert tools <= set(map(name, DEV)) - set(map(name, BOOK))


@pytest.mark.parametrize("version", SUPPORTED + UNSUPPORTED)
def test_pip_stops_on_the_same_pythons_as_make(version):
    assert GUARD.marker.evaluate({"python_version": version}) == (
        version in UNSUPPORTED
    )


def fake_python(path, version):
    """It gives its version, and to anything else only says what it was asked."""
    path.parent.mkdir(parents=True, exist_ok=True)
    script = f'[ "$1" = -V ] && echo Python {version}.0 || echo "ran $*"'
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)


@pytest.mark.not_on_windows("the Makefile needs a POSIX shell")
@pytest.mark.skipif(not shutil.which("make"), reason="there is no make")
class TestMake:
    @pytest.fixture
    def make(self, tmp_path, monkeypatch):
        monkeypatch.delenv("MAKEFLAGS", raising=False)  # those of `make test`
        for file in ROOT / "Makefile", ROOT / "pyproject.toml", *ROOT.glob("req*.txt"):
            shutil.copy(file, tmp_path)

        def make(*words):
            return subprocess.run(
                ["make", *words], cwd=tmp_path, capture_output=True, encoding="utf-8"
            )

        return make

    @pytest.mark.parametrize("version", SUPPORTED)
    def test_a_supported_python_makes_the_environment(self, make, tmp_path, version):
        fake_python(tmp_path / "python", version)
        assert "ran -m venv .venv" in make("book", "PYTHON=./python").stdout

    @pytest.mark.parametrize("version", UNSUPPORTED)
    def test_another_python_is_refused(self, make, tmp_path, version):
        fake_python(tmp_path / "python", version)
        result = make("book", "PYTHON=./python")
        assert result.returncode != 0
        assert f"3.11 to 3.14, but ./python is: Python {version}.0" in result.stderr
        assert "ran" not in result.stdout

    def test_an_environment_of_another_python_is_refused(self, make, tmp_path):
        for program in "python", "pip":
            fake_python(tmp_path / ".venv/bin" / program, "3.15")
        (tmp_path / ".venv/.installed").touch()
        result = make("book")
        assert result.returncode != 0
        assert "Remove .venv" in result.stderr
        assert "ran" not in result.stdout

    @pytest.mark.parametrize(
        ("target", "more"),
        [
            ("book", []),
            ("pdf", ["-c requirements-dev.txt playwright pypdf"]),
            ("check", ["-r requirements-dev.txt"]),
            ("test", ["-r requirements-dev.txt"]),
        ],
    )
    def test_a_target_installs_what_it_needs(self, make, target, more):
        installs = re.findall(
            r"pip install --quiet (-[rc] .*)", make("-n", target).stdout
        )
        assert installs == ["-r requirements.txt", *more]
