"""Weekly sales of a food: the stepwise search by AIC.

The 156 rows are unavailable, so the tables are rebuilt from the SSE of the 8 subsets.
"""

import numpy as np

from linreg_teach._types import Vector
from linreg_teach.selection.scores import aic
from linreg_teach.selection.searching import Model, choose_by_score, stepwise
from published import CHAPTER_11, Figure

NAMES = ["PROMP", "FEAT", "DISP"]
SSE = {
    frozenset(): 10.0759,
    frozenset({0}): 4.5490,
    frozenset({1}): 5.1844,
    frozenset({2}): 9.6432,
    frozenset({0, 1}): 2.4587,
    frozenset({0, 2}): 4.5029,
    frozenset({1, 2}): 5.1015,
    # Printed as 2.3845, so below 2.38455, and as 5.1015 less 2.71691, so above 2.38453.
    # The fifth decimal decides how its AIC rounds.
    frozenset({0, 1, 2}): 2.38454,
}
# For each step: the AIC of moving PROMP, FEAT and DISP, and of no move.
_AIC = [
    "-547.45 -527.06 -430.24 -425.39",
    "-425.39 -641.43 -547.04 -547.45",
    "-527.06 -547.45 -644.21 -641.43",
    "-527.57 -547.04 -641.43 -644.21",
]
# The changes in SSE, of which the last two steps print a fifth decimal.
CHANGES = [
    "5.5269 4.8915 0.4327",
    "5.5269 2.0903 0.0461",
    "2.72563 2.09028 0.07419",
    "2.71691 2.11837 0.07419",
]


def _scores(model: Model) -> Vector:
    tried = [*(model ^ {term} for term in range(3)), model]
    return np.array([aic(SSE[each], 156, len(each) + 1) for each in tried])


PATH = stepwise(frozenset(), lambda m: choose_by_score(_scores(m)[:3], _scores(m)[3]))

FIGURES = [
    Figure(
        f"{CHAPTER_11}, §11.7",
        f"step {step + 1}, AIC on moving {name}",
        printed,
        computed,
    )
    for step, (model, row) in enumerate(zip(PATH, _AIC, strict=True))
    for name, printed, computed in zip(
        [*NAMES, "nothing"], row.split(), _scores(model), strict=True
    )
]
