"""Baseball salaries in 1987: the outliers of Hoaglin and Velleman's model."""

import linreg_teach as lt
from linreg_teach.diagnostics.outliers import leverage_cutoff, rstudent_cutoff
from published import SU, Figure

_PLACE = f"{SU}, equation 34 and figure 7"

# The bundled copy has four wrong rows. These values are from R's treemisc package.
_players = lt.load("baseball").dropna(subset="Salary")
_players.loc["Mike Schmidt", ["Runs", "Years", "CRuns"]] = 97, 15, 1347
_players.loc["Terry Kennedy", ["Runs", "Years", "CRuns"]] = 46, 6, 345
_players.loc[["Jeffrey Leonard", "Steve Sax"], "Salary"] = 900, 740

_players["early"] = (_players["Years"] - 2).clip(0, 5)
_players["late"] = (_players["Years"] - 7).clip(0)
_fit = lt.lm("log(Salary) ~ I(CRuns / Years) + sqrt(Runs) + early + late", _players)
_rows = lt.influence(_fit).set_axis(range(1, _fit.n + 1))  # as the article counts

_h_limit = leverage_cutoff(_fit.n, _fit.rank)
_t_limit = rstudent_cutoff(_fit.df_resid - 1)
_in_x, _in_y = _rows["leverage"] > _h_limit, _rows["rstudent"].abs() > _t_limit
_first, _second = _rows.index[_in_x & _in_y]

FIGURES = [
    Figure(_PLACE, "players", "263", _fit.n),
    Figure(_PLACE, "cut-off for leverage", "0.038", _h_limit),
    Figure(_PLACE, "cut-off for R-student", "1.969", _t_limit),
    Figure(_PLACE, "potential outliers", "24", (_in_x | _in_y).sum()),
    Figure(_PLACE, "outliers in x only", "11", (_in_x & ~_in_y).sum()),
    Figure(_PLACE, "outliers in y only", "11", (_in_y & ~_in_x).sum()),
    Figure(_PLACE, "first row outlying in both", "92", _first),
    Figure(_PLACE, "second row outlying in both", "252", _second),
    Figure(_PLACE, "row with the largest Cook's D", "252", _rows["cooks_d"].idxmax()),
    Figure(
        _PLACE,
        "Cook's D of row 252, said to exceed the benchmark",
        "1",
        _rows["cooks_d"][252],
        ("0.068", "in our corrected copy it is the largest, but far below 1"),
    ),
]
