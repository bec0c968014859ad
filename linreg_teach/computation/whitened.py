"""Generalised least squares (GLS), from the ordinary solution (Chapter 20).

Whitening is invertible, so it changes neither the rank nor what is estimable. Those
are settled on the data as given, and only well-scaled columns are ever whitened.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.linalg import solve_triangular

from linreg_teach._types import Matrix
from linreg_teach.computation.solve import Solution


def basis_and_residuals(ordinary: Solution, X: Matrix) -> Matrix:
    """[Q e], which serves for [X y]: every generalised fit leaves the same residual.

    The ordinary fit gives y = Xb + e, and Q spans the same space as X. So any miss
    y - Xc is e + X(b - c), which is e less a combination of the columns of Q, and every
    such combination arises. Fitting e on Q thus offers the same misses as fitting y on
    X, however they are measured, and the columns of Q are far from dependent.

    Proved in Chapter 4, "Change of basis". Proved in Chapter 20, "Aitken". Run by
    `lt.gls`, `lt.ar1` and `lt.mixed`.
    """
    return np.column_stack([ordinary.coordinates(X), ordinary.residuals])


def whitened_solution(
    ordinary: Solution, X: Matrix, whiten: Callable[[Matrix], Matrix]
) -> Solution:
    """Minimise ‖W(y - Xb)‖², given the unweighted solution. `whiten` applies W.

    The ordinary fit has X = QR and y = Xb + e, so the miss of any c is e - Qm, with the
    move m = R(c - b). The best move is the least-squares fit of We on WQ: if the
    triangle of W[Q e] begins [S z], then Sm = z. So the coefficients gain R⁻¹m and the
    residuals lose Qm. As WX = (WQ)R, the new triangle is SR, and the new effects are
    SRc = S(Q'y + m).

    Proved in Chapter 20, "Aitken". Run by `lt.gls`, `lt.ar1` and `lt.mixed`.
    """
    A = basis_and_residuals(ordinary, X)
    factor = np.asarray(np.linalg.qr(whiten(A), mode="r"))
    stretch = factor[:-1, :-1]
    move = solve_triangular(stretch, factor[:-1, -1])  # of the fitted values, along Q
    return replace(
        ordinary,
        R=stretch @ ordinary.R,
        effects=stretch @ (ordinary.effects + move),
        centred_coef=ordinary.centred_coef + solve_triangular(ordinary.R, move),
        noise=ordinary.noise * np.linalg.norm(stretch, 2),
        residuals=ordinary.residuals - A[:, :-1] @ move,
    )
