"""Serve a built site for tests and benchmarks, as a proxy that passes nothing on."""

import io
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any
from urllib.parse import urlsplit

from tools.pyodide import CACHE, read_pin

_MANIFEST = "_static/python/manifest.json"


@dataclass(frozen=True)
class Site:
    folder: Path
    origin: str
    requests: list[str] = field(default_factory=list)  # the first line of each
    # By the name of a file: other bytes to send for it, or the status of an error.
    faults: dict[str, bytes | int] = field(default_factory=dict)

    @property
    def address(self) -> str:
        # As on GitHub Pages, the site is not at the root, so a link to "/x" is broken.
        return f"{self.origin}/site/"

    @property
    def mirror(self) -> str:
        """In the place of Pyodide's own address, and like it of another origin."""
        return f"{self.origin.replace('127.0.0.1', 'localhost')}/pyodide/"

    @property
    def proxy(self) -> Any:
        """Playwright's own interception would turn the cache off, and be slow."""
        return {"server": self.origin, "bypass": "<-loopback>"}


class _Handler(SimpleHTTPRequestHandler):
    """A proxy is asked for whole addresses. It has no CONNECT, so https is refused."""

    server: Any

    def handle(self) -> None:
        with suppress(ConnectionError):  # the tab has moved on
            super().handle()

    def send_head(self) -> Any:
        site = self.server.site
        if self.path.startswith("/"):  # from a client that uses no proxy
            self.path = f"http://{self.headers['Host']}{self.path}"
        fault = site.faults.get(Path(urlsplit(self.path).path).name)
        if isinstance(fault, int):
            return self.send_error(fault)
        if fault is not None:
            return self._send(fault)
        if self.path == site.address + _MANIFEST:
            text = (site.folder / _MANIFEST).read_text(encoding="utf-8")
            manifest = json.loads(text.replace(read_pin()["address"], site.mirror))
            return self._send(json.dumps(manifest).encode())
        for address, folder in (site.address, site.folder), (site.mirror, CACHE):
            if self.path.startswith(address):
                self.directory, self.path = str(folder), self.path[len(address) - 1 :]
                return super().send_head()
        return self.send_error(403)

    def _send(self, content: bytes) -> io.BytesIO:
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(urlsplit(self.path).path))
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        return io.BytesIO(content)

    def send_response(self, code: int, message: str | None = None) -> None:
        super().send_response(code, message)
        self.send_header("Access-Control-Allow-Origin", "*")
        if code == 200:
            self.send_header("Cache-Control", "max-age=3600")

    def log_request(self, *arguments: Any) -> None:
        self.server.site.requests.append(self.requestline)

    def log_error(self, *arguments: Any) -> None:
        pass


@contextmanager
def serve(folder: Path) -> Iterator[Site]:
    server: Any = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
    server.socket.listen(64)  # a browser asks for all of Python's files at once
    with server:
        server.site = Site(folder, f"http://127.0.0.1:{server.server_port}")
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server.site
        finally:
            server.shutdown()
