"""Cigarettes and heart disease, from the five printed sums."""

import linreg_teach as lt
from linreg_teach.inference.coefficients import t_multiplier
from published import CHAPTER_11, Figure

_fit = lt.line_from_sums(
    21, sum_x=45110, sum_y=3042.2, sum_xx=109957100, sum_xy=7319602, sum_yy=529321.58
)
_wald = lt.t_test(_fit, "x", alternative="greater", large_sample=True)
_ERRATA = {
    "0.01475": ("0.012926", "it does not follow from the printed sums and s²"),
    "4.068": ("4.649", "it is the rounded slope over the wrong standard error"),
}

FIGURES = [
    Figure(
        f"{CHAPTER_11}, example 4",
        what,
        printed,
        computed,
        _ERRATA.get(printed),
    )
    for what, printed, computed in [
        ("slope", "0.06", _fit.coef["x"]),
        ("intercept", "15.77", _fit.coef["Intercept"]),
        ("s²", "2181.66", _fit.sigma**2),
        ("standard error of the slope", "0.01475", _wald.se),
        ("Wald statistic", "4.068", _wald.statistic),
        ("one-sided 1% critical value", "2.326", t_multiplier(0.98, float("inf"))),
    ]
]
