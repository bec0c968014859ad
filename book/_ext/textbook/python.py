"""Where a page finds its Python, and the directives that offer it to the reader."""

import hashlib
import json
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.osutil import relative_uri

from textbook.boxes import Block
from textbook.scripts import as_json
from textbook.wheels import build_companions, build_wheel

_PIN = Path(__file__).parents[1] / "pyodide.json"


def _manifest(app: Sphinx) -> Path:
    return Path(app.outdir, "_static/python/manifest.json")


def _described(path: Path, site: Path) -> dict[str, Any]:
    content = path.read_bytes()
    name, digest = path.relative_to(site).as_posix(), hashlib.sha256(content)
    return {"name": name, "sha256": digest.hexdigest(), "size": len(content)}


def _publish(app: Sphinx) -> None:
    site, folder = Path(app.outdir), _manifest(app).parent
    folder.mkdir(parents=True, exist_ok=True)
    pin = json.loads(_PIN.read_text(encoding="utf-8"))
    wheel = build_wheel(site / "_static", keys=app.config.with_keys)
    packages = {file.get("package") for file in pin["files"]}
    companions = build_companions(folder / "companions.zip", packages)
    manifest = {
        "address": (app.config.pyodide_address or pin["address"]).rstrip("/") + "/",
        "info": pin["info"],
        "pyodide": pin["files"],
        "own": [_described(path, site) for path in (wheel, companions)],
    }
    _manifest(app).write_text(json.dumps(manifest, indent=1), encoding="utf-8")


def wheel_address(app: Sphinx) -> str:
    """From the root of the site."""
    return json.loads(_manifest(app).read_text(encoding="utf-8"))["own"][0]["name"]


def _tell_size(app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
    manifest = json.loads(_manifest(app).read_text(encoding="utf-8"))
    size = sum(file["size"] for file in manifest["pyodide"] + manifest["own"])
    body = as_json({"bytes": size})
    app.add_js_file(None, body=body, type="application/json", id="book-python")


class Install(SphinxDirective):
    """The pip command. In a browser, install.js writes the site's address into it."""

    def run(self) -> list[nodes.Node]:
        wheel, site = wheel_address(self.env.app), self.config.html_baseurl.rstrip("/")
        name = Path(wheel).name
        command = f"pip install notebook {f'{site}/{wheel}' if site else name}"
        address = relative_uri(f"{self.env.docname}.html", wheel)
        file = nodes.paragraph("", "The package is the file ")
        file += [
            nodes.reference("", name, refuri=address),
            nodes.Text(" on this site."),
        ]
        code = nodes.literal_block(command, command, language="text")
        return [Block("", code, file, classes=["install"], scripts=["install"])]


class OwnData(SphinxDirective):
    """The place where own-data.js puts its form."""

    def run(self) -> list[nodes.Node]:
        return [Block(classes=["own-data", "online"], scripts=["own-data"])]


def setup(app: Sphinx) -> None:
    app.add_config_value("pyodide_address", "", "html", types=[str, type(None)])
    app.add_config_value("with_keys", True, "env")
    app.add_directive("install", Install)
    app.add_directive("own-data", OwnData)
    app.connect("builder-inited", _publish)
    app.connect("html-page-context", _tell_size)
