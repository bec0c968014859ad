"""Silver-zinc batteries."""

import linreg_teach as lt
from published import LECTURE_4, Figure

_fit = lt.lm("log(y) ~ z2 + z4 + z5", lt.load("battery"))
_summary = lt.summary(_fit)
_TABLE = {
    "Intercept": "-64.43215 49.34720 -1.306 0.210121",
    "z2": "-0.33647 0.16666 -2.019 0.060573",
    "z4": "0.11754 0.02386 4.926 0.000152",
    "z5": "33.59708 24.67298 1.362 0.192161",
}
_QUARTILES = {0: "-1.7954", 25: "-0.7995", 50: "0.2129", 75: "0.6183", 100: "1.4406"}
assert _summary.f_test

FIGURES = [
    Figure(f"{LECTURE_4}, §6.3", what, printed, computed)
    for what, printed, computed in [
        *(
            (f"{column} of {name}", printed, _summary.coefficients[column][name])
            for name, row in _TABLE.items()
            for column, printed in zip(_summary.coefficients, row.split(), strict=True)
        ),
        *(
            (f"residuals' {q}% point", printed, _fit.residuals.quantile(q / 100))
            for q, printed in _QUARTILES.items()
        ),
        ("s", "1.032", _fit.sigma),
        ("residual degrees of freedom", "16", _fit.df_resid),
        ("R²", "0.6421", _fit.r2),
        ("adjusted R²", "0.575", _fit.adj_r2),
        ("F", "9.568", _summary.f_test.statistic),
        ("p-value of F", "0.0007419", _summary.f_test.p_value),
    ]
]
