import os
import subprocess
import sys
from pathlib import Path

import pytest

from tools.browser import find_chromium
from tools.page import ROOT


def test_the_systems_chromium_comes_first(tmp_path, monkeypatch):
    program = tmp_path / ("chromium-browser" + (".exe" if os.name == "nt" else ""))
    program.touch(mode=0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert Path(find_chromium()) == program


def test_without_a_browser_the_pdf_stops_before_the_build(
    tmp_path, monkeypatch, run_tool
):
    (tmp_path / "_config.yml").touch()
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PLAYWRIGHT_BROWSERS_PATH", str(tmp_path))
    result = run_tool("pdf", "--root", tmp_path)
    assert result.returncode == 2
    assert "playwright install chromium" in result.stdout
    assert "Traceback" not in result.stdout
    assert not (tmp_path / "_build").exists()


@pytest.mark.parametrize(
    ("variables", "status", "outcome"),
    [({}, 0, "3 skipped"), ({"CI": "true"}, 1, "3 errors")],
    ids=["elsewhere", "in CI"],
)
def test_what_the_tests_do_without_a_browser(tmp_path, variables, status, outcome):
    environment = {name: value for name, value in os.environ.items() if name != "CI"}
    nowhere = dict.fromkeys(["PATH", "PLAYWRIGHT_BROWSERS_PATH"], str(tmp_path))
    tests = [
        "tests/book/test_pdf.py::test_every_link_has_its_target",
        "tests/book/test_slides.py::test_keys",
        "tests/browser/test_site.py::test_search",
    ]
    result = subprocess.run(
        [sys.executable, "-m", "pytest", f"--basetemp={tmp_path / 'run'}", *tests],
        cwd=ROOT,
        env=environment | nowhere | variables,
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == status, result.stdout
    assert outcome in result.stdout
    assert "playwright install chromium" in result.stdout
