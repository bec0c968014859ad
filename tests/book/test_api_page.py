"""The API page explains every argument, column and field, and links to the source."""

import dataclasses
import inspect
import re
import warnings
from operator import attrgetter

import pandas as pd
import pytest

import linreg_teach as lt
from tests.browser.lab_page import build_site
from tests.pitfalls.cases import Case, study
from tests.released.surface import results_of
from textbook import contents, docstrings, names, pointers
from tools.built_site import check_links, check_site_tex, read_site
from tools.page import ROOT, book_pages

# Names that none of the package's own columns has, as x and y do.
OWN = {"x": "own_x", "z": "own_z", "y": "own_y"}
CASE = Case(
    study().rename(columns=OWN | {"g": "own_g"}), "own_y ~ own_x + own_z + own_g", **OWN
)
NO_RESULT_OF_OURS = {"data_path", "load", "read_table"}  # a path, or the user's columns
METHOD_ARGUMENTS = {"new": CASE.new, "term": CASE.x, "answer": 1}


def explanations(thing):
    """Each name in a docstring's lists, as `a`, `.a`, `[a]` or `.a[b]`: its words."""
    marked = {"argument": "{}", "attribute": ".{}", "column": "[{}]"}
    found = {}
    for item in docstrings.items(thing):
        for key in map(marked[item.kind].format, item.names):
            found[key] = item.words
            found |= {f"{key}[{n}]": c.words for c in item.columns for n in c.names}
    for key, words in list(found.items()):
        if other := re.fullmatch(r"as in `(?:lt\.)?([\w.]+)`\.", words):
            theirs = explanations(attrgetter(other[1])(lt))
            found[key] = theirs.get(key, "")
            found |= {k: w for k, w in theirs.items() if k.startswith(f"{key}[")}
    return found


def says_something(name, words):
    """Three words besides the name itself."""
    said = re.findall(r"\w+", (words or "").lower())
    return sum(word not in re.findall(r"\w+", name.lower()) for word in said) >= 3


def is_ours(value):
    ours = type(value).__module__.startswith(("linreg_teach", __name__))
    return ours and not isinstance(value, pd.DataFrame | pd.Series)


class Survey:
    """What really exists, as pairs of a docstring's owner and a name to explain.

    The name "" stands for a property or method, which its whole docstring explains.
    """

    def __init__(self):
        self.wanted, self.types = set(), set()

    def add(self, function, results=()):
        parameters = set(inspect.signature(function).parameters) - {"self"}
        self.wanted |= {(function, name) for name in parameters}
        for result in results:
            self._value(result, function, "")

    def _value(self, value, owner, key):
        if isinstance(value, pd.DataFrame) or owner is lt.criteria:
            labels = [label for label in value.keys() if isinstance(label, str)]  # noqa: SIM118
            fixed = [each for each in labels if not re.search("own_|Intercept", each)]
            self.wanted |= {(owner, f"{key}[{label}]") for label in fixed}
        elif isinstance(value, tuple):
            for each in filter(is_ours, value):
                self._value(each, owner, key)
        elif is_ours(value):
            self._result(value)

    def _result(self, result):
        # A table's columns, and whether there is one, depend on the call's options.
        varies = isinstance(result, lt.Search | lt.Estimate)
        if type(result) not in self.types or varies:
            self.types.add(type(result))
            for name in dir(result):
                if name[0] != "_":
                    self._attribute(result, name)

    def _attribute(self, result, name):
        kind = type(result)
        member = names.members(kind).get(name)
        if member is None:
            bases = [b for b in kind.__mro__ if name in inspect.get_annotations(b)]
            owner = bases[0] if bases else kind
            self.wanted.add((owner, f".{name}"))
            self._value(getattr(result, name), owner, f".{name}")
        elif inspect.isfunction(member):
            needed = set(inspect.signature(member).parameters) & set(METHOD_ARGUMENTS)
            given = {each: METHOD_ARGUMENTS[each] for each in needed}
            if isinstance(result, lt.Lowess):
                given = {"new": CASE.new[CASE.x]}
            self.wanted.add((member, ""))
            self.add(member, [getattr(result, name)(**given)])
        else:
            self.wanted.add((member, ""))
            self._value(getattr(result, name), member, "")

    def unexplained(self):
        shared = explanations(lt)
        return sorted(
            f"{label(owner)} {key}".strip()
            for owner, key in self.wanted
            if not says_something(
                key, (shared | explanations(owner) | {"": owner.__doc__}).get(key)
            )
        )

    def imaginary(self):
        return sorted(
            f"{label(owner)} {key}"
            for owner in {owner for owner, _ in self.wanted}
            for key in explanations(owner)
            if (owner, key) not in self.wanted
        )


def label(owner):
    return getattr(owner, "fget", owner).__qualname__.split("<locals>.")[-1]


@pytest.fixture(scope="module")
def survey():
    survey = Survey()
    for public, function in names.public().items():
        if not inspect.isfunction(function):
            continue
        name, results = public.removeprefix("lt."), []
        if not name.startswith("plots.") and name not in NO_RESULT_OF_OURS:
            results = results_of(name, CASE)
            assert results, f"say how to call {name} in tests/pitfalls/calls.py"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", lt.RegressionWarning)
            survey.add(function, results)
    return survey


def test_every_argument_column_and_field_is_explained(survey):
    assert survey.unexplained() == [], "see 'The appendices' in docs/chapters.md"


def test_nothing_is_explained_that_does_not_exist(survey):
    assert survey.imaginary() == []


def test_the_results_that_calls_give_are_those_that_have_entries(survey):
    things = [thing for thing in names.public().values() if callable(thing)]
    entries = {*filter(inspect.isclass, things)}
    entries |= {kind for thing in things for kind in names.unexported(thing)}
    assert survey.types == entries - {
        lt.Estimate,
        lt.RegressionError,
        lt.RegressionWarning,
    }


def test_a_planted_argument_column_and_field_are_each_caught():
    @dataclasses.dataclass
    class Result:
        """A result, with a `forgotten` field.

        - `.table`: a row for each thing.
          - [told]: what this column holds.
        """

        table: pd.DataFrame
        forgotten: int

    def function(fit, told, mentioned, named, borrowed):
        """A sentence that only has `mentioned` in it.

        - `told`: what this argument does.
        - `named`: the named one.
        - `borrowed`: as in `lasso`.
        - `renamed`: what an argument once did.

        - [told]: what this column holds.
        """

    table = pd.DataFrame(columns=["told", "own_x", "named"])
    survey = Survey()
    survey.add(function, [table, Result(table, 0)])
    assert survey.unexplained() == [
        "Result .forgotten",
        "Result .table[named]",
        "function [named]",
        "function borrowed",
        "function mentioned",
        "function named",
    ]
    assert survey.imaginary() == ["function renamed"]


def test_a_planted_attribute_and_a_property_without_a_docstring_are_caught(monkeypatch):
    fit = lt.lad(CASE.formula, CASE.data)
    monkeypatch.setattr(type(fit), "novelty", 1, raising=False)
    monkeypatch.setattr(lt.Estimate, "bare", property(lambda _: 1), raising=False)
    survey = Survey()
    survey.add(lt.lad, [fit])
    assert survey.unexplained() == ["<lambda>", "NormFit .novelty"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The real page's directives, in a book whose chapters are empty."""
    root = tmp_path_factory.mktemp("api")
    page = (ROOT / "book/appendices/api.md").read_text(encoding="utf-8")
    directives = re.findall(r"^:::\{.*\n:::$", page, re.MULTILINE)
    pages = contents.read_pages(ROOT, book_pages())
    homes = {names.home(name, pages) for name in names.public()}
    chapters = {page.docname: f"# {page.label}" for page in homes}
    for docname in chapters:
        (root / docname).parent.mkdir(parents=True, exist_ok=True)
    result = build_site(root, api="\n\n".join(directives), **chapters)
    assert result.returncode == 0, result.stdout + result.stderr
    return read_site(root / "_build/html")


def letters(text):
    return re.sub(r"\W", "", text).lower()


def test_the_page_shows_every_explanation(survey, built):
    page = built.pages[built.folder / "api.html"]
    prefixed = {thing: name for name, thing in names.public().items()}
    for owner in {owner for owner, _ in survey.wanted}:
        kind = label(owner).partition(".")[0].replace("FittedModel", "Estimate")
        entry = page.find(id=prefixed.get(owner, f"lt.{kind}"))
        shown = letters(entry.get_text())
        assert letters(owner.__doc__.splitlines()[0]) in shown, label(owner)
        for item in docstrings.items(owner):
            for each in item, *item.columns:
                assert letters("".join(each.names) + each.words) in shown, each
        left = {key for of, key in survey.wanted if of is owner and key}
        for key in left - set(explanations(owner)):
            assert entry.select(f'a[href="#argument-{key}"]'), (label(owner), key)


def test_every_entry_links_to_its_own_definition(built):
    page = built.pages[built.folder / "api.html"]
    entries = page.select("section.api-entry")
    assert len(entries) > 100
    for entry in entries:
        (link,) = entry.select(".online a")  # the class that the PDF drops
        path, anchor = link["href"].split("#")
        line = built.pages[built.folder / path].find(id=anchor)
        following = line.find_all_next(string=True, limit=40)
        defined = re.search(r"(?:def|class) (\w+)", "".join(following))[1]
        assert defined == entry["id"].split(".")[-1]


def test_every_module_of_teaching_functions_links_to_its_file(built):
    links = built.pages[built.folder / "api.html"].select(".api-modules .online a")
    assert [a["href"].split("#")[1] for a in links] == [
        m.__name__ for m in pointers.modules()
    ]


def test_a_page_of_source_holds_the_files_as_they_are(built):
    page = built.pages[built.folder / "_modules/linreg_teach/diagnostics.html"]
    for path in (ROOT / "linreg_teach/diagnostics").glob("*.py"):
        listing = page.find(id=f"linreg_teach.diagnostics.{path.stem}").pre
        assert listing.get_text() == path.read_text(encoding="utf-8")


def test_the_pages_pass_the_checks_of_a_built_site(built):
    assert check_links(built) + check_site_tex(built) == []


def test_a_book_without_the_page_has_no_source(small_book):
    assert small_book.site.is_dir()
    assert not (small_book.site / "_modules").exists()
