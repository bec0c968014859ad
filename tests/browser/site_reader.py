"""A reader who opens the pages of a served site and notes all that goes wrong."""

import json
import os
from collections import defaultdict
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import expect

PHONE = {"width": 390, "height": 844}
DESKTOP = {"width": 1400, "height": 900}
CHECKS = (
    "mathematics",
    "scripts",
    "outside",
    "files",
    "links",
    "width",
    "axe light",
    "axe dark",
)
_AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
_IN_PAGE = Path(__file__).with_name("site_checks.js")
_COLOUR_RULES = ["color-contrast", "link-in-text-block"]


@dataclass(frozen=True)
class _Visit:
    faults: dict[str, list[str]]
    links: list[str]
    anchors: set[str]


class Reader:
    """One tab, which keeps its cache from page to page as a reader's would."""

    def __init__(self, browser, site, viewport=PHONE):
        self.site = site
        # Every request goes to the site's server, which refuses those for others.
        self.tab = browser.new_page(viewport=viewport, has_touch=True, proxy=site.proxy)
        self.tab.set_default_navigation_timeout(300_000)
        self.tab.add_init_script(path=_IN_PAGE)
        self.noted = defaultdict(list)
        self._visits, self._kinds = {}, []
        self.tab.on("pageerror", lambda error: self.noted["scripts"].append(str(error)))
        self.tab.on("console", self._on_console)
        self.tab.on("request", self._on_request)
        self.tab.on("websocket", self._on_request)
        self.tab.on("response", self._on_response)

    def _on_console(self, message):
        # A request that fails is noted as outside or as a missing file.
        if message.type == "error" and "Failed to load resource" not in message.text:
            self.noted["scripts"].append(message.text)

    def _on_request(self, request):
        if self._is_outside(request.url):
            self.noted["outside"].append(request.url)

    def _on_response(self, response):
        if response.status >= 400 and not self._is_outside(response.url):
            self.noted["files"].append(f"{response.url}: {response.status}")

    def _is_outside(self, url):
        return not url.startswith((f"{self.site.origin}/", "data:", "blob:"))

    def open(self, name):
        self.noted = defaultdict(list)
        self.tab.emulate_media(color_scheme="light")
        self.tab.goto(self.site.address + name)

    def faults(self, name, check):
        """What one of CHECKS finds on a page. A page is loaded once for all of them."""
        visit = self._visit(name)
        found = self._broken(visit.links) if check == "links" else visit.faults[check]
        return list(dict.fromkeys(found))

    def _visit(self, name):
        if name not in self._visits:
            self.open(name)
            ask = self.tab.evaluate
            ask("checks.settle()")
            self.noted["mathematics"] += ask("checks.mathematics()")
            self.noted["files"] += ask("checks.images()")
            self.noted["width"] += ask("checks.width()")
            links, anchors = ask("checks.links()"), {"", *ask("checks.anchors()")}
            for theme, found in self.accessibility().items():
                self.noted[f"axe {theme}"] += found
            self._visits[name] = _Visit(self.noted, links, anchors)
        return self._visits[name]

    def accessibility(self):
        """axe-core's serious and critical findings, by theme. It spoils the page."""
        ask = self.tab.evaluate
        if "AXE_WHOLE_PAGES" not in os.environ:
            # As one string, which Playwright passes much faster than a list.
            known = json.dumps(self._kinds)
            self._kinds += ask("known => checks.thin(JSON.parse(known))", known)
        ask(_AXE)
        found = {}
        # The dark theme changes nothing but colours.
        for theme, rules in ("light", {}), ("dark", {"runOnly": _COLOUR_RULES}):
            self.tab.emulate_media(color_scheme=theme)
            expect(self.tab.locator("html")).to_have_attribute("data-theme", theme)
            found[theme] = ask("rules => checks.accessibility(rules)", rules)
        return found

    def _broken(self, links):
        for link in dict.fromkeys(links):
            if self._is_outside(link):
                continue
            address, _, anchor = link.partition("#")
            name = unquote(urlsplit(address.removeprefix(self.site.address)).path)
            inside = address.startswith(self.site.address)
            if not (inside and (self.site.folder / name).is_file()):
                yield f"{link} does not exist"
            elif anchor and unquote(anchor) not in self._visit(name).anchors:
                yield f"{link} points to no anchor"
