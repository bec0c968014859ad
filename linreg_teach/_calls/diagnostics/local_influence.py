"""`local_influence`: the small change of weights to which a fit is most sensitive."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach._display import Printed, Report, Table, number
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, warn
from linreg_teach._model.access import (
    by_row,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import (
    orthonormal_basis,
    require_residuals,
    scaled_residuals,
)
from linreg_teach.diagnostics import local
from linreg_teach.diagnostics.residuals import leverages

_ROWS_SHOWN = 5
_TIED = 1e-8  # relative gap below which rounding could decide between two numbers


@dataclass(frozen=True, eq=False, repr=False)
class LocalInfluence(Printed):
    """What `local_influence` returns.

    - `.curvature`: the greatest curvature C, over all directions.
    - `.direction`: the unit vector that attains it, with an entry for each row and its
      largest entry positive.
    - `.row_curvature`: the curvature for each row's weight alone, 2h e²/s².
    - `.notes`: the cautions that are printed with it.
    """

    curvature: float
    direction: pd.Series
    row_curvature: pd.Series
    notes: tuple[str, ...]

    def _report(self) -> Report:
        largest = np.argsort(-abs(self.direction.to_numpy()), kind="stable")
        both = (self.direction, self.row_curvature)
        table = Table({each.name: each.iloc[largest[:_ROWS_SHOWN]] for each in both})
        table._decimals = {"direction": 3}
        line = f"Greatest curvature {number(self.curvature)}, led by these rows:"
        return Report("Local influence of the weights", [line, table], self.notes)


def local_influence(fit: Fit) -> LocalInfluence:
    """Cook's local influence of the rows' weights on the coefficients, with s for σ.

    Multiply the weights by 1 + a v, where v has length 1. The fitted values move a
    squared distance of about s² a² C / 2, and C is the curvature in the direction v.

    Taught in Chapter 16. Mathematics: `principal_curvatures` and `row_curvatures` in
    diagnostics/local.py.

    >>> from linreg_teach import lm, load
    >>> result = local_influence(lm("prestige ~ income + education", load("duncan")))
    >>> result.direction.nlargest(2).index.tolist()
    ['minister', 'conductor']
    """
    require_residuals(fit, "local_influence")
    Q, e, s = orthonormal_basis(fit), scaled_residuals(fit), fit.sigma
    with progress("Finding the curvatures"):
        curvatures, directions = local.principal_curvatures(Q, e, s)
    if curvatures[0] < 1e-20:
        raise RegressionError(
            "No change of weights moves this fit: every row that bears on the "
            "coefficients has a residual of zero."
        )
    notes: tuple[str, ...] = ()
    if (curvatures[1:] > (1 - _TIED) * curvatures[0]).any():
        notes = ("Several directions share the greatest curvature. This is only one.",)
    warn(notes)
    size = abs(directions[:, 0])
    leader = np.argmax(size > (1 - _TIED) * size.max())
    direction = directions[:, 0] * np.sign(directions[leader, 0])
    alone = local.row_curvatures(e, leverages(Q), s)
    return LocalInfluence(
        curvature=float(curvatures[0]),
        direction=by_row(fit, direction, "direction"),
        row_curvature=by_row(fit, alone, "row_curvature"),
        notes=notes,
    )
