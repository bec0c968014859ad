"""The curves of an additive model, and the shape and pruning of a tree."""

from itertools import count

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from linreg_teach._calls.remedies._ace_and_avas import TransformedAdditive
from linreg_teach._calls.remedies._additive_result import Additive, numerical_columns
from linreg_teach._calls.remedies.tree import Tree
from linreg_teach._display import number
from linreg_teach._errors import RegressionError
from linreg_teach._model.access import design_of
from linreg_teach.plots._axes import axes_or_new, plain
from linreg_teach.plots._style import BLUE, GREY, RED, SKY
from linreg_teach.remedies.splitting import Node

_MOST_LEAVES = 32


def term_curve(
    result: Additive | TransformedAdditive, term: str, *, ax: Axes | None = None
) -> Axes:
    """One numerical term's curve, through its partial residuals.

    - `result`: what `additive`, `ace` or `avas` returned.
    - `term`: the term's name, as the formula writes it.

    Taught in Chapter 23.
    """
    if not isinstance(result, Additive | TransformedAdditive):
        raise RegressionError("term_curve needs the result of additive, ace or avas.")
    curve, design = result.curve(term), design_of(result)
    ax, x = axes_or_new(ax), design.X[:, numerical_columns(design)[term]]
    partial = result.components[term].to_numpy() + result.residuals.to_numpy()
    ax.scatter(x, partial, s=9, color=SKY)
    ax.plot(curve.index, curve.to_numpy(), color=RED)
    ax.set(xlabel=plain(term), ylabel="Partial residual")
    return ax


def response_curve(result: TransformedAdditive, *, ax: Axes | None = None) -> Axes:
    """The transformation that ACE or AVAS chose for the response.

    - `result`: what `ace` or `avas` returned.

    Taught in Chapter 23.
    """
    if not isinstance(result, TransformedAdditive):
        raise RegressionError("response_curve needs the result of ace or avas.")
    ax, design = axes_or_new(ax), design_of(result)
    y, rows = np.unique(design.y, return_index=True)
    g = result.transformed.to_numpy()[rows]
    ax.plot(y, g, ".-", color=BLUE, label=result.method)
    ax.set_xlabel(plain(design.recipe.formula.response.label))
    ax.set_ylabel("Transformed response")
    return ax


def tree_diagram(result: Tree, *, ax: Axes | None = None) -> Axes:
    """The tree's questions, with yes to the left, and each leaf's mean and size.

    - `result`: what `tree` returned.

    Taught in Chapter 23.
    """
    if not isinstance(result, Tree):
        raise RegressionError("tree_diagram needs the result of tree.")
    if (leaves := len(result.leaves)) > _MOST_LEAVES:
        raise RegressionError(
            f"{leaves} leaves are too many to read: the limit is {_MOST_LEAVES}. Raise "
            "the penalty, lower max_depth, or look at .leaves."
        )
    axes, places = axes_or_new(ax), count()
    box = {"facecolor": axes.get_facecolor(), "edgecolor": "none", "pad": 1.5}

    def draw(node: Node, depth: int) -> float:
        if node.split is None:
            x, colour = float(next(places)), BLUE
            text = f"{number(node.mean, 3)}\nn = {node.n}"
        else:
            left, right = (draw(child, depth + 1) for child in node.children)
            heights = [depth + 1, depth, depth, depth + 1]
            axes.plot([left, left, right, right], heights, color=GREY, linewidth=1)
            x, colour = (left + right) / 2, None
            text = plain(result._answers(node.split)[0])
        label = axes.text(x, depth, text, ha="center", va="center", bbox=box, size=9)
        if colour:
            label.set_color(colour)
        return x

    draw(result._root, 0)
    deepest = max(label.get_position()[1] for label in axes.texts)
    axes.set(xlim=(-0.5, leaves - 0.5), ylim=(deepest + 0.4, -0.4))
    axes.set_axis_off()
    return axes


def pruning_curve(result: Tree, *, ax: Axes | None = None) -> Axes:
    """Training and held-out error of each subtree, with the chosen one marked.

    - `result`: what `tree` returned, with its penalty chosen by cross-validation.

    Taught in Chapter 23.
    """
    if not isinstance(result, Tree) or "score" not in result.tuning:
        raise RegressionError(
            "pruning_curve needs the result of tree with penalty='cv' or '1se'."
        )
    ax, table = axes_or_new(ax), result.tuning
    leaves, score, se = table.index, table["score"], table["se"]
    ax.plot(leaves, score, ".-", color=BLUE, label="held out")
    ax.fill_between(leaves, score - se, score + se, color=BLUE, alpha=0.15, linewidth=0)
    ax.plot(leaves, table["sse"] / result.n, "--", color=GREY, label="training")
    ax.axvline(len(result.leaves), color=RED, linestyle=":", label="chosen")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    weights = "\n(weights as given)" * design_of(result).weighted
    ax.set(xlabel="Leaves", ylabel=f"Mean squared error{weights}")
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.2)
    return ax
