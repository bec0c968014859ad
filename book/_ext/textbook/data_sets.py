"""The `data-sets` directive: the catalogue, with the pages that use each set."""

import re
import tomllib
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import linreg_teach as lt
from linreg_teach._bundled import DATA
from textbook.contents import Page, joined, page_link, pages_of
from textbook.data_tables import data_set

_FACTS = {
    "errors": "Known errors",
    "credit": "Credit",
    "origin": "Taken from",
    "licence": "Licence",
}
_BY_NAME = re.compile(r'(?:load|data_path)\(\s*"(\w+)"')

Cell = list[nodes.Node] | str


def catalogue() -> dict[str, dict[str, Any]]:
    return tomllib.loads((DATA / "catalogue.toml").read_text(encoding="utf-8"))


def sets_used(page: Page) -> set[str]:
    """The sets that a page loads by name, or in a loop over a set that lists others."""
    entries = catalogue()
    used = set(_BY_NAME.findall(page.text)) & set(entries)
    if re.search(r"\blt\.load\(\w+\)", page.text):
        used |= {
            level
            for name in used
            for column in entries[name]["columns"].values()
            for level in column.get("levels", [])
            if level in entries
        }
    return used


class DataSets(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        used = {page: sets_used(page) for page in pages_of(self.env)}
        overview: list[list[Cell]] = []
        sections = []
        for name, entry in catalogue().items():
            anchor = nodes.reference("", name, refid=f"data-{name}")
            overview.append([[anchor], entry["title"], f"{len(lt.load(name)):,}"])
            pages = [page for page in used if name in used[page]]
            sections.append(_section(name, entry, pages))
            if keys := entry.get("references"):
                works = "{cite:t}`" + ",".join(keys) + "`"
                cited, _ = self.state.inline_text(works, self.lineno)
                sections[-1] += _fact("References", *cited)
        return [table(["Name", "What it is", "Rows"], overview), *sections]


def _section(name: str, entry: dict[str, Any], pages: list[Page]) -> nodes.Element:
    section = nodes.section(ids=[f"data-{name}"], classes=["data-set"])
    section += nodes.title("", entry["title"])
    data = lt.load(name)
    size = f" gives {len(data):,} rows and {data.shape[1]} columns."
    if "index" in entry:
        size += f" The rows are labelled by {entry['index']}."
    about = nodes.paragraph("", "", nodes.literal("", f'lt.load("{name}")'))
    about += nodes.Text(size)
    if pages:
        links = joined(map(page_link, pages))
        about += [nodes.Text(" Used in "), *links, nodes.Text(".")]
    section += [nodes.paragraph("", entry["description"]), about]
    section += table(["Column", "Meaning", "Unit"], _columns(entry, data))
    section += data_set(name)
    for field, heading in _FACTS.items():
        if field in entry:
            section += _fact(heading, nodes.Text(entry[field].removesuffix(".")))
    return section


def _fact(heading: str, *words: nodes.Node) -> nodes.Element:
    line = [nodes.strong("", f"{heading}."), nodes.Text(" "), *words, nodes.Text(".")]
    return nodes.paragraph("", "", *line, classes=["data-fact"])


def _columns(entry: dict[str, Any], data: Any) -> list[list[Cell]]:
    """A row for each column, except that a long run in one unit shows only its ends."""
    rows: list[list[Cell]] = []
    for name, about in entry["columns"].items():
        meaning, unit = about["meaning"], about["unit"]
        if missing := data[name].isna().sum():
            meaning += f" ({missing} missing)"
        if levels := about.get("levels"):
            unit = f"{len(levels)} levels, baseline {levels[0]}"
        rows.append([name, meaning, unit])
    if len(rows) > 30 and all(row[2] == rows[-1][2] for row in rows[2:]):
        rows[3:-1] = [["…", f"{len(rows) - 4} more of the same kind", "…"]]
    return rows


def table(headings: list[str], rows: list[list[Cell]], *classes: str) -> nodes.Element:
    def row(cells: Any) -> nodes.Element:
        contents = [[nodes.Text(c)] if isinstance(c, str) else c for c in cells]
        entries = [nodes.entry("", nodes.paragraph("", "", *c)) for c in contents]
        return nodes.row("", *entries)

    group = nodes.tgroup(cols=len(headings))
    group += [nodes.colspec(colwidth=1) for _ in headings]
    group += [nodes.thead("", row(headings)), nodes.tbody("", *map(row, rows))]
    return nodes.table("", group, classes=["colwidths-auto", "data-table", *classes])


def setup(app: Sphinx) -> None:
    app.add_directive("data-sets", DataSets)
