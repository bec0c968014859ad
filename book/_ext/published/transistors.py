"""Transistors on a chip."""

import numpy as np

import linreg_teach as lt
from published import CHAPTER_11, Figure

_PLACE = f"{CHAPTER_11}, example 3"
_chips = lt.load("transistors")
_FITS = {
    "transistors ~ year": ("-476185683", "240588.1", "1.421e12"),
    "transistors ~ I((year - 1975)^2)": ("-505893.6", "12702", "4.909e11"),
    "log(transistors) ~ year": ("-668.162", "0.343", "0.106"),
}
# In thousands: as printed, and from the slope with all its digits.
_FORECASTS = {
    2000: ("38392", "38211"),
    2003: ("107432", "106863"),
    2006: ("300623", "298861"),
    2010: ("1185427", "1177584"),
}

_ERRATA = {
    "12702": ("12702.9", "the decimals are cut off and not rounded"),
    "7247.189": ("7247.192", "the logarithm was first rounded to 8.888369"),
}

FIGURES = []
for formula, row in _FITS.items():
    fit = lt.lm(formula, _chips)
    computed = {
        "intercept": fit.coef.iloc[0],
        "slope": fit.coef.iloc[1],
        "s²": fit.sigma**2,
    }
    FIGURES += [
        Figure(_PLACE, f"{formula}: {what}", printed, value, _ERRATA.get(printed))
        for (what, value), printed in zip(computed.items(), row, strict=True)
    ]

_growth = lt.lm("log(transistors) ~ year", _chips)
_log_1975 = _growth.predict({"year": 1975}).item()
_rounded_1975 = round(np.exp(round(_log_1975, 6)), 3)
FIGURES += [
    Figure(_PLACE, "fit at 1975", "7247.189", np.exp(_log_1975), _ERRATA["7247.189"]),
    Figure(
        _PLACE, "fit at 1975, from the rounded logarithm", "7247.189", _rounded_1975
    ),
]

for year, (printed, right) in _FORECASTS.items():
    what = f"forecast for {year}, in thousands"
    exact = np.exp(_growth.predict({"year": year}).item()) / 1000
    rounded = _rounded_1975 * np.exp(round(_growth.coef["year"], 3) * (year - 1975))
    FIGURES += [
        Figure(_PLACE, what, printed, exact, (right, "the slope was rounded to 0.343")),
        Figure(_PLACE, f"{what}, from the rounded slope", printed, rounded / 1000),
    ]
