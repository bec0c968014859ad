"""Weekly sales of a food: the summary and the analysis of variance.

The 156 rows are unavailable, so each figure is computed from other printed ones.
"""

from itertools import pairwise

import numpy as np
from scipy import stats

from linreg_teach.estimation.projection import adjusted_r_squared, r_squared
from linreg_teach.inference.coefficients import t_p_value, t_statistic
from linreg_teach.inference.hypotheses import f_from_r_squared, f_statistic
from published import CHAPTER_11, Figure

DF_RESID = 152
# As PROMP, FEAT and DISP join the intercept in turn, from the stepwise search of §11.7.
SSE = [10.0759, 4.5490, 2.4587, 2.3845]
_COEFFICIENTS = {  # estimate, standard error, printed t
    "the intercept": (17.2372251, 0.2490226, "69.220"),
    "PROMP": (-0.9564415, 0.0726777, "-13.160"),
    "FEAT": (0.0101421, 0.0008728, "11.620"),
    "DISP": (0.0035945, 0.0016529, "2.175"),
}
_t = {
    name: t_statistic(np.array(b), np.array(se))
    for name, (b, se, _) in _COEFFICIENTS.items()
}
_promp, _feat, _disp = (before - after for before, after in pairwise(SSE))
_r2 = r_squared(SSE[-1], SSE[0])

# Five digits of SSE do not settle the last digit of s or of F. Dropping PROMP from the
# full model costs 2.71691 = t² s², and these figures are printed to six. The F of
# PROMP has a five-digit numerator even so, and is bracketed in test_foods.py.
_s2 = float(2.71691 / _t["PROMP"] ** 2)
_f_feat = f_statistic(2.09028, 1, DF_RESID * _s2, DF_RESID)
_f_disp = f_statistic(0.07419, 1, DF_RESID * _s2, DF_RESID)

FIGURES = [
    Figure(f"{CHAPTER_11}, §11.6", what, printed, computed)
    for what, printed, computed in [
        *((f"t of {name}", row[2], _t[name]) for name, row in _COEFFICIENTS.items()),
        ("p-value of t of DISP", "0.0312", t_p_value(_t["DISP"], DF_RESID)),
        ("sum of squares of PROMP", "5.5269", _promp),
        ("sum of squares of FEAT", "2.0903", _feat),
        ("sum of squares of DISP", "0.0742", _disp),
        ("residual sum of squares", "2.3845", DF_RESID * _s2),
        ("residual mean square", "0.0157", SSE[-1] / DF_RESID),
        ("F of FEAT", "133.243", _f_feat),
        ("F of DISP", "4.729", _f_disp),
        ("p-value of F of DISP", "0.03120", stats.f.sf(_f_disp, 1, DF_RESID)),
        ("s", "0.1253", _s2**0.5),
        ("R²", "0.7633", _r2),
        ("adjusted R²", "0.7587", adjusted_r_squared(SSE[-1], SSE[0], DF_RESID, 155)),
        ("overall F", "163.4", f_from_r_squared(_r2, 3, DF_RESID)),
    ]
]
