"""A program written against any release still works. See docs/code.md."""

import json

import pytest

import linreg_teach as lt
from linreg_teach.command import _fit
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
