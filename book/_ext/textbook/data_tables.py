"""A table of data that the reader can see, copy and save. Long ones load on demand."""

import csv
import io
from html import escape
from typing import Any

import pandas as pd
from docutils import nodes
from sphinx.application import Sphinx

import linreg_teach as lt
from textbook.scripts import write_on_demand

_MOST_ROWS_OPEN, _MOST_ROWS_IN_THE_PAGE = 12, 50


class DataTable(nodes.General, nodes.Element):
    """It has its `text` as CSV, a `name` for the file, and a `title` in HTML."""


def data_set(name: str) -> DataTable:
    """A bundled set, digit for digit as its file has it."""
    text = lt.data_path(name).read_text(encoding="utf-8")
    title = f"The data set <code>{name}</code>"
    return DataTable(
        text=text, name=name, title=title, classes=["online"], scripts=["data"]
    )


def exercise_data(data: pd.DataFrame, name: str) -> DataTable:
    counted = data.index.equals(pd.RangeIndex(len(data)))
    label = str(data.index.name or "row")
    text = data.to_csv(index=not counted, index_label=label, lineterminator="\n")
    return DataTable(text=text, name=name, title="The data, <code>ex.data</code>")


def _row(cells: list[str], tag: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _write(writer: Any, node: DataTable) -> None:
    head, *rows = csv.reader(io.StringIO(node["text"]))
    body = "\n".join(_row(row, "td") for row in rows)
    table = f"<table><thead>{_row(head, 'th')}</thead><tbody>{body}</tbody></table>"
    attributes = {"data-name": node["name"]}
    if "online" in node["classes"] or len(rows) > _MOST_ROWS_IN_THE_PAGE:
        write_on_demand(writer.builder.outdir, f"data/{node['name']}", table)
        table = "<p>The online book shows these rows.</p>"
    elif len(rows) <= _MOST_ROWS_OPEN:
        attributes["open"] = ""
    writer.body += [
        writer.starttag(node, "details", CLASS="admonition data", **attributes),
        f"<summary>{node['title']} ({len(rows):,} rows)</summary>",
        f'<div class="data-rows">{table}</div></details>',
    ]
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_node(DataTable, html=(_write, None))
