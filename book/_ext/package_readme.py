"""Write linreg_teach/README.md from the package's docstrings. `make readme` runs it."""

import inspect
import pkgutil
from collections.abc import Iterator
from pathlib import Path

from textbook import names, pointers
from textbook.contents import Page, read_pages

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "linreg_teach/README.md"

_OPENING = """\
# From a call to its mathematics

<!-- `make readme` writes this file from the docstrings. -->

Find a call below and open its mathematics: a short function on arrays, whose docstring
derives it. The whole proof is in the chapter beside it. The call's own file checks the
input, runs that function and labels the result.
"""


def readme() -> str:
    pages = read_pages(ROOT, sorted(ROOT.glob("book/*/*.ipynb")))
    lines = [_OPENING]
    for part in pointers.PARTS:
        lines += [f"## {part.capitalize()}", ""]
        if rows := list(_calls(part, pages)):
            lines += ["| Call | Mathematics | Result |", "|---|---|---|", *rows, ""]
        lines += ["| File | Holds |", "|---|---|", *_modules(part), ""]
    return "\n".join(lines)


def _calls(part: str, pages: list[Page]) -> Iterator[str]:
    for name, call in names.public().items():
        if inspect.isfunction(call) and f"._calls.{part}." in call.__module__:
            lesson, first = pointers.lesson(call), _link(f"`{name}`", call.__module__)
            assert lesson, f"{name} does not say where it is taught"
            for full in lesson.functions:
                function = pkgutil.resolve_name(full)
                code = _link(f"`{function.__qualname__}`", function.__module__)
                yield f"| {first} | {code} | {_result(function, lesson.page, pages)} |"
                first = ""


def _result(function: object, taught: str, pages: list[Page]) -> str:
    """The citation from the call's own chapter, or else the first."""
    said = pointers.derivation(function)
    assert said, f"{function} does not say where it is proved"
    cited = min(said.citations, key=lambda citation: citation.page != taught)
    (page,) = (each for each in pages if each.label == cited.page)
    section = "" if cited.proved else "the section "
    return f'[{cited.page}](../{page.docname}.ipynb), {section}"{cited.title}"'


def _modules(part: str) -> Iterator[str]:
    for module in pointers.modules():
        _, folder, name = module.__name__.split(".")
        if folder == part:
            holds = pointers.paragraphs(module)[0].replace("|", "\\|")
            yield f"| {_link(f'{folder}/{name}.py', module.__name__)} | {holds} |"


def _link(text: str, module: str) -> str:
    return f"[{text}]({'/'.join(module.split('.')[1:])}.py)"


if __name__ == "__main__":
    README.write_text(readme(), encoding="utf-8", newline="\n")
