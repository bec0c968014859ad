"""Dealing the rows into folds, and pooling the folds' errors."""

from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, random_generator, require_count
from linreg_teach._model.design import Design
from linreg_teach._model.inputs import per_row
from linreg_teach._types import Matrix, Positions, Vector


def fold_numbers(design: Design, folds: Any, seed: int | None) -> Positions:
    """Each row's fold, from 0. `folds` is how many, or a label for each row used."""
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
    numbers, labels = pd.factorize(per_row(folds, design.index, "folds"), sort=True)
    if (numbers < 0).any():
        raise RegressionError(f"Row {design.index[numbers < 0][0]} has no fold.")
    if len(labels) < 2:
        raise RegressionError("Every row is in one fold, which leaves none to fit.")
    return numbers


def pooled(errors: Matrix, sizes: Vector | Positions) -> tuple[Vector, Vector]:
    """The mean of each column and its standard error. `errors` has a row a fold."""
    shares = sizes / sizes.sum()
    mean = shares @ errors
    # The errors are squares already, so squaring them again could overflow or vanish.
    spread = np.hypot.reduce(np.sqrt(shares)[:, None] * (errors - mean))
    return mean, spread / np.sqrt(len(sizes) - 1)
