"""Check the built site: its formulas, its links, and that it is self-contained."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup

from tools.tex import Formula, stray_dollar, tex_faults

_NOT_TEXT = ["pre", "code", "script", "style", "textarea"]
_NOT_LOADED = {"canonical", "license", "author", "next", "prev", "index", "search"}
_CSS_ADDRESS = re.compile(r"""(?:url\(\s*|@import\s*(?=["']))["']?([^"')]+)""")


@dataclass(frozen=True)
class Site:
    folder: Path
    pages: dict[Path, BeautifulSoup]

    def name(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()


def read_site(folder: Path) -> Site:
    folder = folder.resolve()
    pages = {
        path: BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        for path in sorted(folder.rglob("*.html"))
        if not path.is_relative_to(folder / "_static")  # the theme's templates
    }
    if not pages:
        raise FileNotFoundError(f"there is no site in {folder}: run `make book`")
    return Site(folder, pages)


def check_site_tex(site: Site) -> list[str]:
    formulas = [
        (site.name(path), formula)
        for path, page in site.pages.items()
        for formula in _formulas(page)
    ]
    strays = [
        f"{site.name(path)}: {fault}"
        for path, page in site.pages.items()
        for fault in _stray_dollars(page)
    ]
    return tex_faults(formulas) + strays


def _formulas(page: BeautifulSoup) -> Iterator[Formula]:
    for tex in page.find_all("annotation"):
        yield tex.get_text(), tex.find_parent("math", display="block") is not None


def _stray_dollars(page: BeautifulSoup) -> Iterator[str]:
    for text in page.find_all(string=re.compile(r"\$")):
        if not text.find_parent(_NOT_TEXT) and not text.find_parent(class_="math"):
            for match in re.finditer(r"\$(?!\d)", str(text)):  # $5 is a price
                yield stray_dollar(str(text), match.start())


def check_self_contained(site: Site) -> list[str]:
    return [
        f"{site.name(path)}: loads {address} from outside"
        for path, address in _loaded(site)
        if urlsplit(address).netloc
    ]


def check_links(site: Site) -> list[str]:
    anchors = {
        path: {tag["id"] for tag in page.select("[id]")} | {"", "top"}
        for path, page in site.pages.items()
    }
    links = [
        (path, str(tag["href"]))
        for path, page in site.pages.items()
        for tag in page.select("a[href]")
    ]
    messages = []
    for path, address in dict.fromkeys([*links, *_loaded(site)]):
        url = urlsplit(address)
        if url.scheme or url.netloc:
            continue
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        if not (target.is_relative_to(site.folder) and target.exists()):
            messages.append(f"{site.name(path)}: {address} does not exist")
        elif target in anchors and unquote(url.fragment) not in anchors[target]:
            messages.append(f"{site.name(path)}: {address} points to no anchor")
    return messages


def check_ids(site: Site) -> list[str]:
    return [
        f"{site.name(path)}: {count} elements have the id {id}"
        for path, page in site.pages.items()
        for id, count in Counter(tag["id"] for tag in page.find_all(id=True)).items()
        if count > 1
    ]


def _loaded(site: Site) -> Iterator[tuple[Path, str]]:
    """Each address that a browser fetches by itself, with the file that names it."""
    for path, page in site.pages.items():
        for tag in page.select("[src]"):
            yield path, str(tag["src"])
        for tag in page.select("link[href]"):
            if _NOT_LOADED.isdisjoint(tag.get_attribute_list("rel")):
                yield path, str(tag["href"])
        styles = [tag.get_text() for tag in page.select("style")]
        styles += [str(tag["style"]) for tag in page.select("[style]")]
        for address in _CSS_ADDRESS.findall("\n".join(styles)):
            yield path, address
    for path in sorted(site.folder.rglob("*.css")):
        for address in _CSS_ADDRESS.findall(path.read_text(encoding="utf-8")):
            yield path, address
