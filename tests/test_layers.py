"""The import contracts of pyproject.toml catch what they are meant to."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture
def package(tmp_path):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    ignore = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(
        ROOT / "linreg_teach", tmp_path / "linreg_teach", ignore=ignore
    )


def lint_imports(package):
    return subprocess.run(
        [Path(sysconfig.get_path("scripts"), "lint-imports"), "--no-cache"],
        cwd=package.parent,
        env=os.environ | {"PYTHONPATH": str(package.parent), "COLUMNS": "200"},
        capture_output=True,
        encoding="utf-8",
    )


def test_an_import_the_right_way_passes(package):
    (package / "inference" / "planted.py").write_text(
        "import linreg_teach.estimation\n"
    )
    result = lint_imports(package)
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize(
    ("importer", "imported"),
    [
        ("computation", "linreg_teach.inference"),
        ("tables", "linreg_teach.estimation"),
        ("remedies", "pandas"),
        ("remedies", "linreg_teach._model"),
        ("remedies", "linreg_teach._calls"),
        ("remedies", "linreg_teach._display"),
        ("_model", "linreg_teach._calls"),
        ("_calls/inference", "linreg_teach._calls.remedies"),
    ],
)
def test_an_import_the_wrong_way_fails(package, importer, imported):
    (package / importer / "planted.py").write_text(f"import {imported}\n")
    result = lint_imports(package)
    assert result.returncode == 1
    assert f"{importer.replace('/', '.')}.planted -> {imported}" in result.stdout


def test_a_module_outside_the_layers_fails(package):
    (package / "planted.py").write_text("")
    result = lint_imports(package)
    assert result.returncode == 1
    assert "linreg_teach.planted" in result.stdout
