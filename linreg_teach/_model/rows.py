"""What every diagnostic needs to know about each row of a fit."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, listing
from linreg_teach._model.access import (
    design_of,
    solution_of,
    whitened,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_fit
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.blocks import row_blocks
from linreg_teach.computation.solve import least_squares
from linreg_teach.diagnostics.residuals import deleted_sse, leverages

# If the other rows keep less than this share of SSE, or of the information in some
# direction, then a deletion formula's subtractions have lost six digits.
CANCELLED = 1e-6


@dataclass(frozen=True, eq=False)
class Rows:
    """A weighted fit is seen as the plain fit of √w y on √w X, and likewise with W."""

    e: Vector
    leverage: Vector
    h: Vector  # the leverage, but NaN where it is 1, so that what follows is NaN too
    s_deleted: Vector
    notes: tuple[str, ...]


def require_residuals(fit: Fit, function: str, *, whitened: bool = False) -> None:
    """Refuse anything but a least-squares fit that leaves residuals to look at."""
    require_fit(fit, function, whitened=whitened)
    if not fit.sse:
        raise RegressionError(
            f"{function} examines the residuals, but this fit is perfect: every "
            "residual is zero."
        )


def scaled_residuals(fit: Fit) -> Vector:
    """√w e or We, whose errors are alike and uncorrelated if the model is right."""
    return whitened(fit, solution_of(fit).residuals)


def whitening_notes(fit: Fit) -> tuple[str, ...]:
    """What a row means in a diagnostic of a fit with correlated errors."""
    note = (
        "Each row here is whitened: it is the part of that row which the rows before "
        "it do not predict. One wrong value can therefore show in later rows too."
    )
    return (note,) if whitening_of(fit) else ()


def orthonormal_basis(fit: Fit, rows: slice = slice(None)) -> Matrix:
    """These rows of Q, where √W X = QR."""
    if whitening_of(fit):
        return fit._whitened_basis[rows].copy()
    Q = solution_of(fit).coordinates(design_of(fit).X[rows])
    Q *= np.sqrt(design_of(fit).weights[rows, None])
    return Q


@progress("Finding the leverages")
def row_facts(fit: Fit) -> Rows:
    """The rows of a fit that is not perfect. The caller issues the notes."""
    e, leverage = scaled_residuals(fit), _leverage(fit)
    h = np.where(leverage < 1, leverage, np.nan)
    index, notes = design_of(fit).index, []
    if np.isnan(h).any():
        notes.append(
            f"These rows have leverage 1: {listing(index[np.isnan(h)])}. The fit "
            "passes through such a row whatever its response, and cannot be made "
            "without it, so its deletion statistics are NaN."
        )
    if fit.df_resid == 1:
        notes.append(
            "With one residual degree of freedom there is no s without a row, so the "
            "statistics that need one are NaN."
        )
        return Rows(e, leverage, h, np.full(fit.n, np.nan), tuple(notes))

    sse = deleted_sse(e, h)
    for i in np.flatnonzero(sse < CANCELLED * fit.sse):
        sse[i] = _sse_without(fit, int(i))
    if (sse == 0).any():
        notes.append(
            f"Without row {listing(index[sse == 0])} the fit would be perfect, so what "
            "is measured against the other rows' s is infinite."
        )
    return Rows(e, leverage, h, np.sqrt(sse / (fit.df_resid - 1)), tuple(notes))


def _leverage(fit: Fit) -> Vector:
    blocks = (orthonormal_basis(fit, rows) for rows in row_blocks(fit.n))
    leverage = np.concatenate([leverages(Q) for Q in blocks])
    solution = solution_of(fit)
    for i in np.flatnonzero(leverage > 0.99):
        # The columns' combination that singles out the row carries their rounding.
        q = orthonormal_basis(fit, slice(i, i + 1))[0]
        noise = solution.noise[solution.kept] @ abs(solve_triangular(solution.R, q))
        if 1 - leverage[i] <= noise:
            leverage[i] = 1
    return leverage


def _sse_without(fit: Fit, i: int) -> float:
    if whitening_of(fit):
        Q = np.delete(orthonormal_basis(fit), i, axis=0)
        e = np.delete(scaled_residuals(fit), i)
        rest = least_squares(Q, e, np.ones(len(e)), False).residuals
        return float(rest @ rest)
    X, y, w = (
        np.delete(each, i, axis=0)
        for each in (design_of(fit).X, design_of(fit).y, design_of(fit).weights)
    )
    return float(w @ least_squares(X, y, w, fit.has_intercept).residuals ** 2)
