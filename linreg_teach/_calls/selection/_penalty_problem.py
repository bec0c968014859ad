"""A penalty as a problem on one set of rows, and the check of its solutions."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from linreg_teach._display.progress import progress
from linreg_teach._model.design import Design
from linreg_teach._model.scaled import Scaled
from linreg_teach._types import Matrix, Positions, Vector

_ACCURACY = 1e-7  # a larger violation, beside the spread of y, is reported


@dataclass(frozen=True)
class Solved:
    """Slopes on the standardised columns, a row for each of the falling penalties."""

    slopes: Matrix
    sizes: Positions  # how many slopes are free to vary
    converged: bool


@dataclass(frozen=True)
class Problem:
    largest: float  # the least penalty at which all slopes are zero
    solve: Callable[[Vector], Solved]


Method: TypeAlias = Callable[[Design, Scaled], Problem]


def spread(data: Scaled) -> float:
    """The root mean square of the centred response."""
    return float(np.sqrt(np.mean(data.y**2)))


@progress("Factoring")
def compressed(Z: Matrix, y: Vector) -> tuple[Matrix, Vector]:
    """At most k + 1 rows with the same mean squares and products."""
    R = np.linalg.qr(np.column_stack([Z, y]), mode="r")
    R *= np.sqrt(len(R) / len(y))
    return np.asfortranarray(R[:, :-1]), R[:, -1].copy()


def collected(solutions: Iterable[Vector]) -> Matrix:
    rows = []
    with progress("Following the path") as report:
        for b in solutions:
            rows.append(b)
            report(f"{len(rows)} penalties")
    return np.array(rows)


def within_accuracy(violations: Matrix, data: Scaled) -> bool:
    return bool(violations.max() <= _ACCURACY * spread(data))
