import pandas as pd
import pytest

import linreg_teach as lt
from linreg_teach._display import Table
from linreg_teach._display.numbers import aligned


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1234.5678, 0.5], ["1234.5678", "0.5000"]),
        ([-476185683.3, 240588.1], ["-476185683", "240588"]),
        ([0.99999999, -1e-17], ["1.000", "0.000"]),
        ([3.2e-9, 1.0], ["3.200e-09", "1.000e+00"]),
        ([float("inf"), float("nan"), 0.0], ["inf", "NaN", "0.000"]),
    ],
)
def test_numbers_share_their_decimals(values, expected):
    assert aligned(values) == expected


def test_a_table_rounds_only_what_it_prints():
    table = Table({"estimate": [1 / 3], "p_value": [1e-30]})
    for printed in repr(table), table._repr_html_().replace("&lt;", "<"):
        assert "0.3333" in printed
        assert "0.33333" not in printed
        assert "<0.0001" in printed
    assert table.iloc[0].tolist() == [1 / 3, 1e-30]
    assert type(table * 2) is pd.DataFrame


def test_a_name_stays_text_in_html(small):
    data = small[["y", "x"]].rename(columns={"x": "<b>x</b>"})
    fit = lt.lm(data[["<b>x</b>"]], data["y"])
    for result in fit, lt.summary(fit):
        assert "<b>" not in result._repr_html_()
        assert "&lt;b&gt;x" in result._repr_html_()
