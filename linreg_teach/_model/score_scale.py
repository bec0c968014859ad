"""Saying which scale a weighted score is on, since two are in use."""

import pandas as pd

from linreg_teach._display import Table, number
from linreg_teach._types import Vector


def scale_lines(weights: Vector | None, rescaled: bool = False) -> tuple[str, ...]:
    """Lines for a score that takes the weights as given, or `rescaled` to mean 1."""
    if weights is None:
        return ()
    mean = number(float(weights.mean()))
    if rescaled:
        return (
            "Scores rescale the weights to mean 1: a mean squared error is Σwe²/Σw.",
            f"Multiply it by {mean} for Σwe²/n, the scale of cross_validate and ridge.",
        )
    return (
        "Scores take the weights as given: a mean squared error is Σwe²/n.",
        f"Divide it by {mean} for Σwe²/Σw, the scale of the lasso's tuning.",
    )


def with_scale(scores: pd.DataFrame, lines: tuple[str, ...]) -> pd.DataFrame:
    """The table, which prints these lines beneath it if there are any."""
    if not lines:
        return scores
    table = Table(scores)
    table._notes = (" ".join(lines),)
    return table
