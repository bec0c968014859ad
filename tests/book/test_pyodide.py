"""Pinning and copying Pyodide, and a site that hosts it."""

import json

import pytest
import yaml
from playwright.sync_api import expect

from tests.book.pages import code, tiny_book
from tests.browser.student import Student, run
from tools.pyodide import PyodideError, cached, copy, make_pin, read_pin
from tools.site_server import serve


def test_a_file_with_another_hash_is_not_kept(tmp_path):
    with pytest.raises(PyodideError, match="does not have the hash"):
        copy(lambda name: b"something else", tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_pin_holds_what_is_needed_and_believes_only_the_lock():
    pin = read_pin()
    packages = {
        file["package"]: {
            "file_name": file["name"],
            "sha256": file["sha256"],
            "install_dir": file["into"],
            "depends": [],
        }
        for file in pin["files"]
        if "package" in file
    }
    packages["scipy"]["depends"] = ["openblas"]
    folder = cached()

    def read(name):
        lock = json.dumps({"info": pin["info"], "packages": packages}).encode()
        return lock if name == "pyodide-lock.json" else (folder / name).read_bytes()

    needed = {None, "matplotlib", "openblas", "pandas", "scipy"}
    files = [file for file in pin["files"] if file.get("package") in needed]
    assert make_pin(read) == pin | {"files": files}
    packages["openblas"]["sha256"] = "0" * 64
    with pytest.raises(PyodideError, match="not the file that the lock lists"):
        make_pin(read)


def test_a_site_that_hosts_pyodide_asks_nobody_else(tmp_path, run_tool, browser):
    cells = code("unseen = 6", tags=["remove-cell"]), code("print(unseen * 7)")
    root = tiny_book(tmp_path, *cells)
    folder = root / "book/_static/pyodide"
    assert run_tool("pyodide", "copy", folder, "--from", cached()).returncode == 0
    config = yaml.safe_load((root / "_config.yml").read_text("utf-8"))
    config["sphinx"]["config"]["pyodide_address"] = "_static/pyodide"
    (root / "_config.yml").write_text(yaml.safe_dump(config))
    assert run_tool("build", root).returncode == 0

    with serve(root / "_build/html") as site, Student(browser, site) as student:
        cell = student.open("book/01-a.html").locator("div.cell")
        expect(run(cell, "unseen + 1")).to_have_text("7")
        assert all(site.address in request for request in student.requests())
