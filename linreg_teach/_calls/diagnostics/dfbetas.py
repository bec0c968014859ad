"""`dfbetas`: how much each row moves each coefficient."""

import numpy as np
import pandas as pd

from linreg_teach._display import Table
from linreg_teach._errors import warn
from linreg_teach._model.access import (
    column_names,
    design_of,
    inverse_factor,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import (
    orthonormal_basis,
    require_residuals,
    row_facts,
    whitening_notes,
)
from linreg_teach.diagnostics import deletion, residuals


def dfbetas(fit: Fit) -> pd.DataFrame:
    """How much each row raises each coefficient, in standard errors.

    The table has the shape and labels of `fit.X`. An aliased column is NaN.

    Taught in Chapter 16. Mathematics: `coefficient_changes` and `scaled_changes` in
    diagnostics/deletion.py.
    """
    require_residuals(fit, "dfbetas", whitened=True)
    rows = row_facts(fit)
    R_inverse = inverse_factor(fit)
    deleted = residuals.deleted(rows.e, rows.h)
    changes = deletion.coefficient_changes(orthonormal_basis(fit), R_inverse, deleted)
    values = np.full(design_of(fit).X.shape, np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        scaled = deletion.scaled_changes(changes, R_inverse, rows.s_deleted)
    values[:, solution_of(fit).kept] = scaled
    table = Table(values, design_of(fit).index, column_names(fit), copy=False)
    table._notes = rows.notes + whitening_notes(fit)
    table._decimals = dict.fromkeys(column_names(fit), 3)
    warn(rows.notes)
    return table
