"""The page's runner, without a browser: what a cell needs, and what it shows."""

import pytest

from book._ext.in_page.output import execute
from book._ext.in_page.session import Session

FIRST = "import numpy as np"


class Page:
    def __init__(self, *cells):
        self.originals, self.sources = [FIRST, *cells], [FIRST, *cells]
        self.session = Session()

    def run(self, cell):
        """The cells that ran, and what the last of them showed."""
        replies = []
        self.session.run(
            cell, self.sources, self.originals, lambda **r: replies.append(r)
        )
        starts = [at for at, reply in enumerate(replies) if reply["kind"] == "begin"]
        shown = "".join(reply.get("content", "") for reply in replies[starts[-1] :])
        return [replies[at]["cell"] for at in starts], shown.strip()


def from_the_top(cells):
    names = {}
    exec("\n".join([FIRST, *cells[:-1]]), names)
    return repr(eval(cells[-1], names))


@pytest.mark.parametrize(
    "cells",
    [
        ["x = 1", "x = 2", "x"],
        ["x = 1", "x += 1", "x"],
        ["x = [1]", "x.append(2)", "x"],
        ["x = {'a': [1]}", "x['a'].append(2)", "x"],
        ["x = np.zeros(2)", "x[0] += 1", "x"],
        ["rng = np.random.default_rng(1)", "a = rng.normal()", "rng.normal()"],
        ["r = np.random.default_rng(1)", "def f(): return r.normal()", "f()", "f()"],
        ["def f(): return x", "x = 1", "g = lambda: f()", "x = 2", "g()"],
        ["x = []", "def f(): x.append(1)", "f()", "x"],
        ["x = 0", "def f():\n global x\n x = 5", "f()", "x"],
        ["x = 1", "if False: x = 2\ny = x", "y"],
        ["x = 1", "for x in []: pass\ny = x", "y"],
        ["x = 1", "try: x = 1 / 0\nexcept ArithmeticError: pass\ny = x", "y"],
        ["x = [3]", "[x for x in x]"],
        ["x = 3", "f'{x}'"],
        ["x = 3", "class A:\n x = x\n def f(self): return x", "A.x + A().f()"],
        ["x = 3", "def f(x=x): return x", "x = 4", "f()"],
        ["x = 3", "from math import *", "x + floor(2.5)"],
        [
            "import pandas as pd",
            "k = 1",
            "len(pd.DataFrame({'a': [1, 2]}).query('a > @k'))",
        ],
    ],
    ids=lambda cells: "; ".join(cells),
)
def test_a_cell_gives_what_a_run_from_the_top_does_however_often_it_is_run(cells):
    page, expected = Page(*cells), from_the_top(cells)
    for _ in range(2):
        assert page.run(len(cells))[1] == expected
        for cell in reversed(range(len(cells))):
            page.run(cell)


@pytest.mark.parametrize(
    ("idle", "cell"),
    [
        ("y = 1", "x"),
        ("y = x + 1", "x"),
        ("y = 1", "y = 2\ny + x"),
        ("y = 1", "[y + x for y in [1]]"),
        ("y = 1", "def f(y): return y + x"),
        ("np.seterr()", "np.sqrt(x)"),
    ],
)
def test_a_cell_that_is_not_needed_is_not_run(idle, cell):
    assert Page("x = 1", idle, cell).run(3)[0] == [0, 1, 3]


def test_only_what_is_out_of_date_runs_again():
    page = Page("x = 1", "y = 2", "z = x", "y + z")
    assert page.run(4) == ([0, 1, 2, 3, 4], "3")
    assert page.run(4) == ([4], "3")
    page.sources[1] = "x = 10"
    assert page.run(4) == ([1, 3, 4], "12")


def test_a_later_cell_does_not_reach_an_earlier_one():
    page = Page("x = 1", "x", "x = 2")
    page.run(2), page.run(3)
    assert page.run(2) == ([2], "1")


def test_an_edit_may_change_a_value_in_any_way_and_be_undone():
    page = Page("x = [1]", "len(x)", "x")
    page.sources[2] = "y = x\ny += [2]"
    assert page.run(3)[1] == "[1, 2]"
    page.sources[2] = page.originals[2]
    assert page.run(3)[1] == "[1]"


def test_a_broken_cell_stops_only_those_that_need_it():
    page = Page("x = 1", "y = 2", "x", "y")
    page.sources[1] = "x = ("
    assert page.run(3) == ([0, 1], "Line 1: x = (\nSyntaxError: '(' was never closed")
    assert page.run(4) == ([2, 4], "2")


def shown_by(code):
    replies = []
    execute(code, {}, lambda **reply: replies.append(reply))
    return replies


@pytest.mark.parametrize(
    ("code", "ending"),
    [
        ("raise SystemExit", "SystemExit"),
        ("input()", "cannot ask for input. Write the value in."),
        ("import no_such_module", "matplotlib and linreg_teach."),
        ("def f(): f()\nf()", "maximum recursion depth exceeded"),
    ],
)
def test_an_error_is_short(code, ending):
    [reply] = shown_by(code)
    assert reply["content"].endswith(ending)
    assert len(reply["content"].splitlines()) <= 5


@pytest.mark.parametrize("call", ["print(n)", "print('x' * 10**5)", "display(n)"])
def test_a_flood_of_output_is_cut_off_and_said_to_be(call):
    replies = shown_by(f"for n in range(10_000): {call}")
    assert len(replies) < 5000
    assert sum(len(reply["content"]) for reply in replies) < 500_000
    assert "not shown" in replies[-1]["content"]


def test_a_semicolon_hides_the_value():
    assert shown_by("1 + 1;") == []
