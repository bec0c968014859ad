"""Nothing is hidden or cut, in a figure or in a terminal of 80 columns."""

import numpy as np
import pandas as pd
import pytest

import linreg_teach as lt

RNG = np.random.default_rng(0)
X = pd.DataFrame(RNG.normal(size=(80, 13))).add_prefix("predictor_")
FIT = lt.lm(X, X.sum(axis=1) + RNG.normal(size=80))
SUBSETS = lt.best_subsets(FIT)


def test_two_factors_are_jittered_independently():
    data = pd.DataFrame(RNG.choice(list("ab"), (400, 2)), columns=["g", "h"])
    x, y = lt.plots.pairs(data).axes[2].lines[0].get_data()
    assert abs(np.corrcoef(x - x.round(), y - y.round())[0, 1]) < 0.2


def test_long_names_in_the_cp_plot_are_clear_of_the_points_and_within_the_figure():
    ax = lt.plots.cp(SUBSETS)
    ax.figure.draw_without_rendering()
    key = ax.get_legend().get_window_extent()
    assert not ax.texts
    assert not key.overlaps(ax.bbox)
    assert all(ax.figure.bbox.contains(*corner) for corner in key.corners())
    best = SUBSETS.loc[SUBSETS["cp"].idxmin(), "terms"]
    assert ax.get_legend().texts[1].get_text().split()[::2] == list(best)


@pytest.mark.parametrize("rows", [slice(None), slice(-2, None)])
def test_wide_tables_and_their_rows_print_whole(rows):
    influence = lt.influence(lt.lm("dist ~ speed", lt.load("cars")))
    with pd.option_context("display.max_columns", 4):
        for table in SUBSETS, influence:
            text = repr(table if rows == slice(None) else table.iloc[rows])
            assert "..." not in text
            assert max(map(len, text.splitlines())) <= 80
            assert set(table.columns) <= set(text.split())
        assert repr(SUBSETS.iloc[rows]).count("predictor_") == sum(
            SUBSETS["size"].iloc[rows]
        )
