"""The condition number, and the sensitivity of b to errors in the data (Chapter 26)."""

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._types import Matrix, Vector


def condition_number(X: Matrix) -> float:
    """κ, the most that X stretches a vector over the least; inf if the least is 0.

    With X = UDV', the length of Xv is that of DV'v, and V' keeps lengths. So X
    stretches a vector by at most its largest singular value and at least its smallest.
    Errors in the data are in proportion to the first, and fitting may divide them by
    the second, which is why their ratio matters.

    Explained in Chapter 26, "The problem's share". No call runs it: `lt.collinearity`
    runs `condition_indices`, which gives this ratio for every axis of the scaled
    columns.

    >>> condition_number(np.diag([8.0, 2.0]))
    4.0
    """
    X = working_copy(X)
    d = np.linalg.svd(X, compute_uv=False)
    least = d[-1] if len(d) == X.shape[1] else 0.0
    return float(d[0] / least) if least else np.inf


def unit_columns(X: Matrix) -> Matrix:
    """X with each column divided by its length. A column of zeros is left alone.

    A change of units changes κ but not the regression, so κ should be judged in the
    best units. With p columns of length 1, the squared singular values add up to p, so
    the largest is at most √p. Any other scaling has a κ of at least 1 over the
    smallest. So these units give a κ within a factor √p of the best.

    Proved in Chapter 26, "What scaling and centring can do". No call runs it: `lt.lm`
    needs no scaling, since reflections disturb each column in proportion to its length,
    and `lt.collinearity` scales the fit's small triangle in place of X.
    """
    X = working_copy(X)
    lengths = np.linalg.norm(X, axis=0)
    return X / np.where(lengths, lengths, 1)


def coefficient_drift(X: Matrix, b: Vector, e: Vector, E: Matrix, h: Vector) -> Vector:
    """The derivative at t = 0 of the coefficients of y + th on X + tE.

    The normal equations (X + tE)'(y + th - (X + tE)b) = 0 hold at every t. At t = 0 the
    long bracket is e, so the product rule gives E'e + X'(h - Eb - Xḃ) = 0 for the
    derivative ḃ. Solve for ḃ, and use X = UDV' to write (X'X)⁻¹X' as VD⁻¹U' and (X'X)⁻¹
    as VD⁻²V'.

    Proved in Chapter 26, "Sensitivity of least squares". No call runs it, since it
    needs the errors E and h in the data, which nobody knows: it serves experiments on
    accuracy.
    """
    U, d, Vt = np.linalg.svd(X, full_matrices=False)
    return Vt.T @ (U.T @ (h - E @ b) / d + Vt @ (E.T @ e) / d**2)


def sensitivity(X: Matrix, b: Vector, e: Vector) -> float:
    """A bound on the relative change in b for each unit of it in X and y.

    Errors E in X and h in y move b by (X'X)⁻¹X'(h - Eb) + (X'X)⁻¹E'e, to first order.
    With d the least singular value, the two matrices stretch by at most 1/d and 1/d².
    Take ‖E‖ ≤ ‖X‖ = κd and ‖h‖ ≤ ‖y‖ ≤ ‖X‖‖b‖ + ‖e‖, and write ρ for ‖e‖/(‖X‖‖b‖). Over
    ‖b‖, the first term is then at most 2κ + κρ and the second at most κ²ρ.

    Proved in Chapter 26, "Sensitivity of least squares". No call runs it, since no fit
    reports a bound on its rounding: it explains the digits that are lost.
    """
    kappa = condition_number(X)
    rho = np.linalg.norm(e) / (np.linalg.norm(X, 2) * np.linalg.norm(b))
    return float(2 * kappa + kappa * (kappa + 1) * rho)
