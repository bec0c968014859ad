"""Silver-zinc batteries: the best subsets by Cp, and the backward search by AIC."""

import linreg_teach as lt
from published import LECTURE_4, Figure

_full = lt.lm("log(y) ~ .", lt.load("battery"))
SUBSETS = lt.best_subsets(_full, n_best=3)
SEARCH = lt.step(_full, "backward")

CP = {
    "z4": "4.086863",
    "z2": "22.044063",
    "z1": "24.296971",
    "z2 z4": "2.604347",
    "z4 z5": "4.670782",
    "z3 z4": "5.514947",
    "z2 z4 z5": "2.879936",
    "z1 z2 z4": "4.148842",
    "z2 z3 z4": "4.440754",
    "z1 z2 z4 z5": "4.429345",
    "z2 z3 z4 z5": "4.699115",
    "z1 z2 z3 z4": "5.746078",
    "z1 z2 z3 z4 z5": "6.000000",
}
ROWS = {  # SSE, AIC, and the change in SSE
    (1, "- z3"): "16.523 6.1810 0.4917",
    (1, "- z1"): "16.832 6.5514 0.8006",
    (1, "none"): "16.032 7.5768",
    (1, "- z5"): "18.031 7.9275 1.9995",
    (1, "- z2"): "19.971 9.9705 3.9387",
    (1, "- z4"): "40.613 24.1673 24.5815",
    (2, "- z1"): "17.039 4.7960 0.5160",
    (2, "none"): "16.523 6.1810",
    (2, "- z5"): "18.492 6.4327 1.9690",
    (2, "- z2"): "21.097 9.0675 4.5731",
    (2, "- z4"): "40.916 22.3156 24.3922",
    (3, "none"): "17.039 4.7960",
    (3, "- z5"): "19.014 4.9890 1.9747",
    (3, "- z2"): "21.380 7.3349 4.3410",
    (3, "- z4"): "42.878 21.2524 25.8384",
}
_COLUMNS = {"sse": "SSE", "aic": "AIC", "ss": "change in SSE"}
_cp = dict(zip(SUBSETS["terms"].map(" ".join), SUBSETS["cp"], strict=True))
_rows = SEARCH.candidates.to_dict("index")

FIGURES = [
    Figure(f"{LECTURE_4}, §6.3", what, printed, computed)
    for what, printed, computed in [
        *((f"Cp of {terms}", printed, _cp[terms]) for terms, printed in CP.items()),
        *(
            (f"step {step}, {move}: {_COLUMNS[name]}", printed, _rows[step, move][name])
            for (step, move), row in ROWS.items()
            for name, printed in zip(_COLUMNS, row.split(), strict=False)
        ),
    ]
]
