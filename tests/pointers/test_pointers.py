"""What the docstrings say of proofs, chapters and calls is so. See docs/code.md."""

import ast
import inspect
import re
import textwrap
from pathlib import Path

import pytest

import linreg_teach as lt
import package_readme
from tests.pointers.tracing import FUNCTIONS, callers, traced
from textbook import listings, names, pointers
from textbook.contents import read_pages
from tools.page import ROOT, book_pages

PAGES = read_pages(ROOT, book_pages())
CITABLE = set().union(*map(pointers.citable, PAGES))
CALLS = {n: thing for n, thing in names.public().items() if inspect.isfunction(thing)}
MODULES = {module.__name__: module for module in pointers.modules()}


def derivation_faults(name, function):
    if not (said := pointers.derivation(function)):
        return ["it needs a summary, a derivation and a paragraph of pointers"]
    faults = [f"no page has {each}" for each in said.citations if each not in CITABLE]
    listing = {p.label for p in PAGES if f"{{source}} {name}\n" in p.text}
    if listing and listing.isdisjoint(each.page for each in said.citations):
        faults.append(f"it is listed in {', '.join(listing)}, which it does not cite")
    running = callers(name)
    if said.is_run:
        return faults + [f"{c} does not run it" for c in said.calls if c not in running]
    if running:
        faults.append(f"it is run by {', '.join(running)}")
    if len(said.use.split()) < 10:
        faults.append("it does not say what runs in its place, or why nothing does")
    instead = set().union(*(traced().get(call, ()) for call in said.calls))
    return faults + [
        f"no call that it names runs {other}"
        for other in said.stand_ins
        if not any(each.endswith(f".{other}") for each in instead)
    ]


def lesson_faults(name, call):
    if not (said := pointers.lesson(call)):
        return ["it does not say where it is taught"]
    texts = [page.text for page in PAGES if page.label == said.page]
    faults = [f"it does not run {f}" for f in said.functions if f not in traced()[name]]
    if not any(re.search(rf"{re.escape(name)}\b", text) for text in texts):
        faults.append(f"{said.page} does not use it")
    if not said.functions and "._calls." in call.__module__:
        faults.append("it names no mathematics")
    return faults


@pytest.mark.parametrize("module", MODULES)
def test_each_function_derives_itself_and_points_to_its_proof_and_call(module):
    faults = {
        name: derivation_faults(name, function)
        for name, function in pointers.functions_in(MODULES[module]).items()
    }
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize("module", MODULES)
def test_each_module_names_its_chapter_and_explains_every_definition(module):
    first = MODULES[module].__doc__.splitlines()[0]
    assert re.fullmatch(r".{20,} \((Chapters? \d.*|Appendix A)\)\.", first)
    tree = ast.parse(inspect.getsource(MODULES[module]))
    defined = [n for n in tree.body if isinstance(n, ast.FunctionDef | ast.ClassDef)]
    assert [node.name for node in defined if not ast.get_docstring(node)] == []


@pytest.mark.parametrize("name", CALLS)
def test_each_call_names_its_page_and_its_mathematics(name):
    assert lesson_faults(name, CALLS[name]) == []


def test_each_call_is_in_a_file_named_for_it():
    ours = [call for call in CALLS.values() if "._calls." in call.__module__]
    files = (Path(lt.__file__).parent / "_calls").rglob("[a-z]*.py")
    assert sorted(call.__name__ for call in ours) == sorted(p.stem for p in files)
    assert all(call.__module__.endswith(f".{call.__name__}") for call in ours)


def test_the_parts_hold_no_private_file():
    assert [name for name in MODULES if "._" in name] == []


COOK = "linreg_teach.diagnostics.deletion.cooks_distance"
WALD = "linreg_teach.inference.hypotheses.wald_f"
DELETING = 'Proved in Chapter 16, "Deleting a row". '
HYPOTHESIS = 'Proved in Chapter 6, "The F test of a linear hypothesis". '
TWIN = "No call runs it: `{}` runs `hypothesis_ss`, which keeps more digits."


def planted(*paragraphs):
    def function(): ...

    function.__doc__ = "\n\n".join(["A summary.", *paragraphs])
    function.__module__ = "linreg_teach._calls.selection.lasso"
    return function


@pytest.mark.parametrize(
    ("name", "closing", "fault"),
    [
        (COOK, DELETING + "Run by `lt.influence`.", None),
        (WALD, HYPOTHESIS + TWIN.format("lt.linear_hypothesis"), None),
        (COOK, "Run by `lt.influence`.", "needs a summary"),
        (COOK, DELETING.replace("row", "line") + "Run by `lt.influence`.", "no page"),
        (COOK, DELETING.replace("Proved", "Explained") + "Run by `lt.lm`.", "no page"),
        (COOK, HYPOTHESIS + "Run by `lt.influence`.", "listed in Chapter 16"),
        (COOK, DELETING + "Run by `lt.lasso`.", "lt.lasso does not run it"),
        (COOK, DELETING + TWIN.format("lt.linear_hypothesis"), "it is run by"),
        (WALD, HYPOTHESIS + "Run by `lt.linear_hypothesis`.", "does not run it"),
        (WALD, HYPOTHESIS + TWIN.format("lt.lasso"), "runs hypothesis_ss"),
        (WALD, HYPOTHESIS + "No call runs it.", "in its place"),
    ],
)
def test_a_stale_pointer_of_a_function_is_caught(name, closing, fault):
    assert name in FUNCTIONS
    found = derivation_faults(name, planted("A derivation.", closing))
    assert fault in " ".join(found) if fault else found == []


@pytest.mark.parametrize(
    ("page", "function", "fault"),
    [
        ("Chapter 12", "`corners` in selection/least_angle.py", None),
        ("Chapter 1", "`corners` in selection/least_angle.py", "does not use it"),
        ("Chapter 12", "`corners` in selection/shrinkage.py", "does not run"),
        ("Chapter 12", "`coordinate_descent` in selection/shrinkage.py", "not run"),
        ("Chapter 12", "", "no mathematics"),
    ],
)
def test_a_stale_pointer_of_a_call_is_caught(page, function, fault):
    said = f"Taught in {page}." + f" Mathematics: {function}." * bool(function)
    found = lesson_faults("lt.lasso", planted(said))
    assert fault in " ".join(found) if fault else found == []


def test_the_packages_readme_is_up_to_date_and_its_links_lead_to_files():
    stored = package_readme.README.read_text(encoding="utf-8")
    assert stored == package_readme.readme(), "run make readme"
    targets = set(re.findall(r"\]\(([^)]+)\)", stored))
    assert {"_calls/selection/lasso.py", "selection/least_angle.py"} <= targets
    assert [t for t in targets if not (package_readme.README.parent / t).exists()] == []


def test_a_listing_keeps_the_code_and_summary_and_leaves_out_the_derivation():
    for name, function in FUNCTIONS.items():
        shown = ast.parse(listings.listed(function)).body[0]
        whole = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
        assert [*map(ast.dump, shown.body[1:])] == [*map(ast.dump, whole.body[1:])]
        kept = pointers.paragraphs(planted(ast.get_docstring(shown)))[1:]
        assert kept == pointers.paragraphs(function)[:-2], name
