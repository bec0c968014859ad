"""Least squares as projection: normal equations, hat matrix and R² (Chapter 2)."""

from typing import NamedTuple

import numpy as np

from linreg_teach._types import Matrix, Vector


class SumsOfSquares(NamedTuple):
    """The total, regression and error sums of squares."""

    sst: float
    ssr: float
    sse: float


def solve_normal_equations(X: Matrix, y: Vector) -> Vector:
    """The b with X'X b = X'y. Right on paper; `lm` takes a more accurate route.

    If X'(y - Xb) = 0, the residual is orthogonal to every column. The miss of any other
    c is that residual plus X(b - c), so by Pythagoras its squared length is
    ‖y - Xb‖² + ‖X(b - c)‖². With independent columns the second term is positive unless
    c = b.

    Proved in Chapter 2, "Normal equations". No call runs it: `lt.lm` runs
    `least_squares`, since forming X'X squares the condition number, and so can lose
    twice as many digits.
    """
    return np.linalg.solve(X.T @ X, X.T @ y)


def project(X: Matrix, v: Vector) -> Vector:
    """Hv: the point nearest to v in the column space of X, which has full rank.

    The nearest point is Hv, with H = X(X'X)⁻¹X'. Being nearest depends only on the
    space, so any basis of it may take the place of X. For an orthonormal basis Q'Q = I,
    which leaves H = QQ'.

    Proved in Chapter 2, "The hat matrix". Run by `lt.best_subsets` and `lt.step`.
    """
    Q, _ = np.linalg.qr(X)  # (n, p), orthonormal columns that span the same space
    return Q @ (Q.T @ v)  # bracketed so that the n by n matrix H is never formed


def sums_of_squares(
    y: Vector, residuals: Vector, weights: Vector, centred: bool = True
) -> SumsOfSquares:
    """Squared lengths of y - ȳ, ŷ - ȳ and e. Uncentred, 0 takes the place of ȳ.

    The deviation y - ȳ is the sum of ŷ - ȳ and e. With an intercept the first lies in
    the column space, to which e is orthogonal, so SST = SSR + SSE by Pythagoras.
    Without one, the constant ȳ may lie outside the space, but 0 never does. With
    weights, all this holds for the rows multiplied by √w.

    Proved in Chapter 2, "Sums of squares". Run by `lt.lm`, `lt.summary` and `lt.anova`,
    among many.
    """
    total = y - np.average(y, weights=weights) if centred else y
    explained = total - residuals
    return SumsOfSquares(
        sst=float(weights @ total**2),
        ssr=float(weights @ explained**2),
        sse=float(weights @ residuals**2),
    )


def r_squared(sse: float, sst: float) -> float:
    """The share of the total sum of squares that the model accounts for.

    SST is what the mean alone leaves unexplained, and SSE is what the model leaves.
    With an intercept SST = SSR + SSE, so 1 - SSE/SST is SSR/SST and lies between 0 and
    1. It is the squared cosine of the angle between y - ȳ and ŷ - ȳ, and so the squared
    correlation of y with ŷ.

    Proved in Chapter 2, "Sums of squares". Run by `lt.lm`, `lt.summary` and
    `lt.criteria`.
    """
    return 1 - sse / sst


def adjusted_r_squared(sse: float, sst: float, df_resid: int, df_total: int) -> float:
    """R² with each sum of squares divided by the dimension of the space it lives in.

    The residual lies in a space of n - p dimensions. A column of pure noise takes one
    of them at random, and so on average removes 1/(n - p) of SSE, which raises R². It
    also lowers n - p by the same fraction, so on average SSE/(n - p) does not change,
    and nor does this ratio.

    Proved in Chapter 2, "What noise explains". Run by `lt.summary`, `lt.criteria` and
    `lt.best_subsets`.
    """
    return 1 - (sse / df_resid) / (sst / df_total)


def unexplained_part(X: Matrix, j: int) -> Vector:
    """Column j less its projection on the other columns, for X of full rank.

    Split Xⱼ into its projection on the other columns and a remainder u. The projection
    is a combination of the others, so it adds nothing to the column space, and u is
    orthogonal to them all. So u is the one new direction that column j brings.

    Proved in Chapter 2, "One column at a time". No call runs it: `lt.added_variable`
    runs `unexplained_column`, which finds u from the fit's own factors, with no second
    regression.
    """
    others = np.delete(X, j, axis=1)
    return X[:, j] - project(others, X[:, j])


def partial_slope(X: Matrix, y: Vector, j: int) -> float:
    """Coefficient j of the whole regression, from one column. X has full rank.

    Let u be the residual of Xⱼ on the other columns, and multiply y = Xb + e by u'. It
    is orthogonal to the other columns, and to e because it lies in the column space.
    Only bⱼu'Xⱼ is left, and u'Xⱼ = u'u, so bⱼ = u'y/u'u.

    Proved in Chapter 2, "One column at a time". No call runs it: `lt.lm` runs
    `least_squares`, which gets all the coefficients from one factorisation.
    """
    u = unexplained_part(X, j)
    return float(u @ y / (u @ u))
