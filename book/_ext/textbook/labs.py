"""The `lab` directive: a prediction, a picture to play with, and what it shows."""

from pathlib import Path
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from py_mini_racer import JSEvalException, MiniRacer
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from textbook.boxes import Block, Fold
from textbook.lab_data import LAB_DATA
from textbook.scripts import add_script, as_json

_STATIC = Path(__file__).resolve().parents[2] / "_static"
_WITHOUT_A_PAGE = ["labs/core/maths.js", "labs/core/draw.js"]
_MOUNTING = ["labs/core/drag.js", "labs/core/controls.js"]
# As the notebook has them, where they must make sense with no lab in sight.
_STEPS = ["Predict.", "Try it in the online book.", "What you should have seen."]


class Lab(SphinxDirective):
    has_content = True
    required_arguments = 1
    final_argument_whitespace = True
    option_spec: ClassVar[dict[str, Any]] = {"name": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        label, title = self.options.get("name", ""), self.arguments[0]
        labels = [f"lab-{name}" for name in LAB_DATA]
        if label not in labels:
            raise self.error(f"a lab's :name: is one of {labels}, not {label!r}")
        name = label.removeprefix("lab-")
        predict, attempt, seen = self._steps()

        heading = nodes.paragraph(classes=["lab-title"])
        heading += [nodes.inline("", "Lab. "), nodes.Text(title)]
        predict[0].insert(0, nodes.inline("", "Predict.", classes=["lab-step"]))
        attempt[0].insert(0, nodes.inline("", "Try it.", classes=["lab-step"]))
        lab = Block(
            "",
            heading,
            Block("", *predict, classes=["lab-predict"]),
            Block("", *attempt, classes=["lab-try"]),
            nodes.raw("", self._still_and_data(name, name), format="html"),
            Fold("", *seen, summary=_STEPS[2].rstrip("."), classes=["lab-seen"]),
            classes=["lab"],
            ids=[label],
            script=f"labs/{name}.js",
        )
        standard: Any = self.env.get_domain("std")
        standard.note_hyperlink_target(label, self.env.docname, label, title)
        return [lab]

    def _steps(self) -> list[list[Any]]:
        """The content, split at the bold words that open each step, less those."""
        content: Any = nodes.Element()
        self.state.nested_parse(self.content, self.content_offset, content)
        found, steps = [], list[list[Any]]()
        for block in content.children:
            bold = block.next_node(nodes.strong)
            if bold is not None and bold.astext() in _STEPS:
                found.append(bold.astext())
                bold.parent.remove(bold)
                steps.append([])
            elif not steps:
                break
            steps[-1].append(block)
        if found != _STEPS:
            raise self.error(f"a lab has three steps, which open in bold: {_STEPS}")
        if not any(isinstance(block, nodes.bullet_list) for block in steps[0]):
            raise self.error("a lab's first step needs a list of predictions")
        return steps

    def _still_and_data(self, name: str, file: str) -> str:
        """The lab's own script draws the still, so the two cannot disagree."""
        data = as_json(LAB_DATA[file]())
        try:
            with MiniRacer() as engine:
                for script in [*_WITHOUT_A_PAGE, f"labs/{file}.js"]:
                    engine.eval((_STATIC / script).read_text(encoding="utf-8"))
                still = engine.eval(f'Lab.still("{name}", {data})')
        except (OSError, JSEvalException) as error:
            raise self.error(f"the lab {name} cannot be drawn: {error}") from error
        return (
            f'<figure class="lab-still">{still!s}</figure>'
            f'<script class="lab-data" type="application/json">{data}</script>'
        )


class Opening(Lab):
    """The front page's first screen: the content, beside a lab with no words."""

    required_arguments = 0

    def run(self) -> list[nodes.Node]:
        words = Block(classes=["opening-words"])
        self.state.nested_parse(self.content, self.content_offset, words)
        picture = nodes.raw(
            "", self._still_and_data("opening", "squares"), format="html"
        )
        lab = Block(
            "", picture, classes=["lab"], ids=["lab-opening"], script="labs/squares.js"
        )
        return [Block("", words, lab, classes=["opening", "online"])]


def _load_scripts(
    app: Sphinx, page: str, template: str, context: Any, tree: Any
) -> None:
    blocks = tree.findall(Block) if tree else []
    if scripts := [block["script"] for block in blocks if "script" in block]:
        app.add_css_file("labs/labs.css", priority=900)
        for script in [*_WITHOUT_A_PAGE, *scripts, *_MOUNTING]:
            add_script(app, script)


def setup(app: Sphinx) -> None:
    app.add_directive("lab", Lab)
    app.add_directive("opening", Opening)
    app.connect("html-page-context", _load_scripts)
