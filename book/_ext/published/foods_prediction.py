"""Four predictions of log sales. The 156 rows are unavailable, so all is from output.

The printed coefficients and SSE are rounded, which leaves the fifth decimal of a
prediction in doubt. The record holds four; test_foods_prediction.py checks the fifth.
"""

from decimal import ROUND_HALF_UP, Decimal

import numpy as np

from linreg_teach._types import Matrix, Vector
from linreg_teach.inference.coefficients import interval, t_multiplier
from linreg_teach.inference.prediction import prediction_se
from published import CHAPTER_11, Figure

_PLACE = f"{CHAPTER_11}, §11.6"
_COLUMNS = ["prediction", "lower limit", "upper limit"]

COEF = np.array([17.2372251, -0.9564415, 0.0101421, 0.0035945])
SSE, DF = 2.3845, 152
# The intercept, PROMP, FEAT and DISP.
ROWS = np.array([[1, 3, 15, 37], [1, 3.2, 40, 20], [1, 3.6, 35, 15], [1, 4, 26, 56]])
SE_FIT = np.array([0.04706611, 0.02021486, 0.02759204, 0.05442495])
PRINTED = [
    ["14.65303", "14.38867", "14.91738"],
    ["14.65418", "14.40352", "14.90484"],
    ["14.20292", "13.94953", "14.45632"],
    ["13.87644", "13.60663", "14.14625"],
]


def predictions(coef: Vector, sse: float) -> Matrix:
    estimate = ROWS @ coef
    spread = prediction_se(SE_FIT, np.sqrt(sse / DF))
    limits = interval(estimate, spread, t_multiplier(0.95, DF))
    return np.column_stack([estimate, *limits])


def _four_decimals(printed: str) -> str:
    return str(Decimal(printed).quantize(Decimal("0.0001"), ROUND_HALF_UP))


_table = predictions(COEF, SSE)
FIGURES = [
    Figure(
        _PLACE,
        f"new row {i + 1}: {what}, to four of its five decimals",
        _four_decimals(PRINTED[i][j]),
        _table[i, j],
    )
    for i in range(len(ROWS))
    for j, what in enumerate(_COLUMNS)
]

_COMMENT = ["14.57395", "14.31591", "14.83199"]
_RIGHT = ["14.65303", "14.3887", "14.9174"]
_CAUSE = "the comment disagrees with its table, and is centred on the fit at DISP = 15"
FIGURES += [
    Figure(_PLACE, f"comment on row 1: {what}", printed, value, (right, _CAUSE))
    for what, printed, value, right in zip(
        _COLUMNS, _COMMENT, _table[0], _RIGHT, strict=True
    )
]
FIGURES.append(
    Figure(
        _PLACE,
        "comment on row 1: prediction, with DISP 15 in place of 37",
        _COMMENT[0],
        COEF @ [1, 3, 15, 15],
    )
)
