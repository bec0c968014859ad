"""Dealing the rows into folds, and the one way in which each is held out."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    random_generator,
    require_count,
)
from linreg_teach._model.design import Design
from linreg_teach._model.parts import with_rows
from linreg_teach._types import Mask, Positions
from linreg_teach.selection.validation import each_fold


def fold_numbers(design: Design, folds: Any, seed: int | None) -> Positions:
    """Each row's fold, from 0. `folds` is how many, or a label for each row."""
    n = len(design.y)
    if isinstance(folds, str):
        raise RegressionError(
            f"folds must be a number of folds or a label for each row, but is "
            f"{folds!r}. To use a column as the labels, pass folds=data[{folds!r}]."
        )
    if np.ndim(folds) == 0:
        require_count("folds", folds, least=2)
        if folds > n:
            raise RegressionError(f"{n} rows cannot fill {folds} folds. Ask for fewer.")
        return random_generator(seed).permutation(n) % int(folds)
    numbers, labels = pd.factorize(design.per_row(folds, "folds"), sort=True)
    if (numbers < 0).any():
        raise RegressionError(f"Row {design.index[numbers < 0][0]} has no fold.")
    if len(labels) < 2:
        raise RegressionError("Every row is in one fold, which leaves none to fit.")
    return numbers


def hold_out(
    design: Design,
    folds: Positions,
    work: Callable[[Design, Design], Any],
    advice: str = "",
    gather: Callable[..., Any] = each_fold,
) -> Any:
    """What `work(train, test)` finds in each fold, in a list or joined by `gather`.

    An error says which fold was held out, and ends with the advice.
    """
    with progress("Cross-validating") as report:

        def procedure(train: Mask, test: Mask) -> Any:
            number = folds[test.argmax()] + 1
            report(f"fold {number} of {folds.max() + 1}")
            try:
                return work(with_rows(design, train), with_rows(design, test))
            except RegressionError as error:
                rows = counted(int(train.sum()), "row")
                raise RegressionError(
                    f"Cross-validation cannot fit the {rows} outside fold {number}. "
                    f"{error} {advice}".strip()
                ) from error

        return gather(procedure, folds)
