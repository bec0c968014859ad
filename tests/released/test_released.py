"""A program written against any release still works. See docs/code.md."""

import json
import subprocess
import sys

import numpy as np
import pytest

import linreg_teach as lt
from linreg_teach.command import _fit
from linreg_teach.computation import refinement
from linreg_teach.remedies import alternating, backfitting
from linreg_teach.selection import shrinkage
from tests.released import surface

RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(surface.HERE.glob("*.json"))
}


@pytest.mark.parametrize("commit", RELEASES)
def test_nothing_released_is_lost(commit):
    assert surface.lost(RELEASES[commit], surface.surface()) == []


def test_each_kind_of_loss_is_caught(monkeypatch):
    def planted(fit, extra, level=0.9, *, adjust=None, coefficients=None):
        """With one argument more, one fewer, one moved and one default changed."""

    def add_fewer(subparsers, add=_fit.add_parser):
        add(subparsers)
        actions = subparsers.choices["fit"]._actions
        actions[:] = [each for each in actions if "--sheet" not in each.option_strings]

    monkeypatch.delattr("linreg_teach.selection.shrinkage.coordinate_descent")
    monkeypatch.setattr("linreg_teach.inference.confint", planted)
    monkeypatch.delattr(lt.Tree, "leaves")
    monkeypatch.setattr(_fit, "add_parser", add_fewer)
    monkeypatch.setattr(lt, "exercises", lambda all=lt.exercises: all().iloc[1:, 1:])
    lost = "\n".join(surface.lost(RELEASES["7ac5996"], surface.surface()))
    for expected in [
        "shrinkage.coordinate_descent: takes Z",
        "inference.confint: needs 1",
        "inference.confint: takes level=0.95",
        "inference.confint: takes adjust at 2",
        "inference.confint: takes cov",
        "tree(): has .leaves",
        "linreg-teach fit: --sheet",
        "exercises(): has [",
        "exercises: ",
    ]:
        assert expected in lost


X = np.column_stack([np.ones(5), np.arange(5.0)])
Y = np.array([1.0, 3, 2, 7, 4])
SMOOTH = backfitting.spline_smoother(X[:, 1], 2)
OZONE = "O3 ~ temp + ibh", lt.load("ozone")


@pytest.mark.filterwarnings("ignore::linreg_teach.RegressionWarning")
@pytest.mark.parametrize(
    ("function", "arguments", "old"),
    [
        (lt.ace, OZONE, "steps"),
        (lt.additive, OZONE, "cycles"),
        (lt.avas, OZONE, "steps"),
        (lt.boost, OZONE, "max_steps"),
        (
            alternating.alternate,
            (Y, SMOOTH, backfitting.spline_smoother(Y, 2)),
            "steps",
        ),
        (alternating.stabilise, (Y, SMOOTH), "steps"),
        (backfitting.backfit, (Y, [SMOOTH, SMOOTH]), "cycles"),
        (refinement.refine, (X, Y, Y, Y[:2], Y, np.eye(2) / 20), "most_steps"),
        (shrinkage.coordinate_descent, (X / 3, Y, 0.1), "most"),
    ],
)
def test_an_older_name_for_max_iterations_sets_the_same_limit(function, arguments, old):
    by_old = repr(function(*arguments, **{old: 1}))
    assert by_old == repr(function(*arguments, max_iterations=1))
    assert by_old != repr(function(*arguments))
    with pytest.raises(lt.RegressionError, match=f"{old} is an older name"):
        function(*arguments, max_iterations=1, **{old: 1})


def test_a_bad_limit_is_refused_by_the_name_that_the_caller_used():
    with pytest.raises(lt.RegressionError, match=r"^cycles must be a whole number"):
        lt.additive(*OZONE, cycles=0)


def test_a_call_is_the_same_object_at_its_old_path_even_in_a_fresh_python():
    code = (
        "from linreg_teach.remedies import *; from linreg_teach.estimation import Fit;"
        "import linreg_teach as lt; assert ridge is lt.ridge and Fit is lt.Fit"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
