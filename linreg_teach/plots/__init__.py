"""Figures. Each plot takes a result and `ax=`, returns its Axes and shows nothing."""

from linreg_teach._guesses import plot_advice as _plot_advice
from linreg_teach.plots._box_cox import box_cox
from linreg_teach.plots._bubble import bubble
from linreg_teach.plots._fit import fit
from linreg_teach.plots._inclusion import inclusion
from linreg_teach.plots._penalties import coefficient_path, tuning_curve
from linreg_teach.plots._predictors import added_variable, pairs, partial_residual
from linreg_teach.plots._residuals import (
    diagnostics,
    lineup,
    qq,
    residuals_vs_fitted,
    residuals_vs_leverage,
    scale_location,
)
from linreg_teach.plots._residuals_vs import residuals_vs
from linreg_teach.plots._serial import acf, lag
from linreg_teach.plots._smoothers import (
    pruning_curve,
    response_curve,
    term_curve,
    tree_diagram,
)
from linreg_teach.plots._style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    use_style,
)
from linreg_teach.plots._subsets import cp

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "acf",
    "added_variable",
    "box_cox",
    "bubble",
    "coefficient_path",
    "cp",
    "diagnostics",
    "fit",
    "inclusion",
    "lag",
    "lineup",
    "pairs",
    "partial_residual",
    "pruning_curve",
    "qq",
    "residuals_vs",
    "residuals_vs_fitted",
    "residuals_vs_leverage",
    "response_curve",
    "scale_location",
    "term_curve",
    "tree_diagram",
    "tuning_curve",
    "use_style",
]


def __getattr__(name: str) -> None:
    advice = "" if name[:1] == "_" else f" {_plot_advice(name, __all__)}"
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}.{advice}")
