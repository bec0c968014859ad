"""F tests: nested models, ANOVA, the general linear hypothesis, power (Chapter 6).

The four routes to the test of Cβ = d each find the numerator their own way, so
their agreement is evidence. X must have independent columns and C independent rows.
"""

import numpy as np
from scipy import stats
from scipy.linalg import null_space, solve_triangular

from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.projection import project, solve_normal_equations


def f_statistic(extra_ss: float, extra_df: int, sse: float, df_resid: int) -> float:
    """The fall in SSE for each coefficient added, in units of s².

    The step from the reduced fit to the full one lies in the q dimensions that the full
    model adds, and the residuals lie in n - p others, orthogonal to those. If the
    reduced model is true and the errors are normal, the two squared lengths are σ²
    times independent χ² variables. Divide each by its dimensions and take the ratio: σ²
    cancels, and what is left is by definition F on q and n - p.

    Proved in Chapter 6, "The extra sum of squares". Run by `lt.compare`, `lt.anova` and
    `lt.linear_hypothesis`.
    """
    return (extra_ss / extra_df) / (sse / df_resid)


def extra_sum_of_squares(X_reduced: Matrix, X: Matrix, y: Vector) -> float:
    """The squared distance between the fits of a model and of one inside it.

    The reduced model's residual vector is the gap between the two fits plus the full
    model's e. The gap lies in the column space of X, as both fits do, and e is
    orthogonal to that space. By Pythagoras the reduced SSE exceeds the full SSE by the
    squared length of the gap.

    Proved in Chapter 6, "The extra sum of squares". No call runs it: `lt.compare` is
    given both fits, so it measures the same gap between their residuals and hands that
    to `f_statistic`.
    """
    gap = project(X, y) - project(X_reduced, y)
    return float(gap @ gap)


def f_from_r_squared(r2: float, k: int, df_resid: int) -> float:
    """The overall F statistic of a model with an intercept and k other columns.

    The reduced model is the intercept alone, whose SSE is SST. So the extra sum of
    squares is SSR, and F = (SSR/k)/(SSE/(n - p)). Divide the top and the bottom by SST,
    which turns SSR into R² and SSE into 1 - R².

    Proved in Chapter 6, "The overall test". No call runs it: `lt.summary` runs
    `f_statistic` on SSR and SSE themselves, since 1 - R² loses digits when R² is near
    1.

    >>> f_from_r_squared(0.5, k=2, df_resid=10)
    5.0
    """
    return (r2 / k) / ((1 - r2) / df_resid)


def sequential_sums_of_squares(X: Matrix, y: Vector) -> Vector:
    """The fall in SSE as each column joins those to its left.

    The columns uⱼ of Q are orthonormal, and the first j of them span the first j
    columns of X. So the fit to those columns is the sum of the first j terms (uⱼ'y)uⱼ.
    Each new column moves the fit by one such term, and SSE falls by its squared length,
    (uⱼ'y)².

    Proved in Chapter 6, "Sequential sums of squares". No call runs it: `lt.anova` runs
    `Solution.reordered_effects`, which takes Q'y from the fit, in any order of the
    columns, without reading the rows again.
    """
    Q, _ = np.linalg.qr(X)  # the first j columns of Q span the first j of X
    return (Q.T @ y) ** 2


def wald_f(X: Matrix, y: Vector, C: Matrix, d: Vector) -> float:
    """F from how far Cb misses d, measured against its estimated covariance.

    Under the hypothesis Cb - d is normal, with mean 0 and covariance matrix σ²V, where
    V = C(X'X)⁻¹C'. So (Cb - d)'V⁻¹(Cb - d)/σ² is χ² on q degrees of freedom. It depends
    only on b, and so is independent of s². Putting s² for σ² and dividing by q
    therefore gives F on q and n - p.

    Proved in Chapter 6, "The F test of a linear hypothesis". No call runs it:
    `lt.linear_hypothesis` runs `hypothesis_ss`, since forming X'X squares the condition
    number.
    """
    n, p = X.shape
    b = solve_normal_equations(X, y)
    s2 = np.sum((y - X @ b) ** 2) / (n - p)
    miss = C @ b - d
    covariance = s2 * C @ np.linalg.solve(X.T @ X, C.T)
    return float(miss @ np.linalg.solve(covariance, miss)) / len(C)


def restricted_fit_f(X: Matrix, y: Vector, C: Matrix, d: Vector) -> float:
    """F from the rise in SSE when the restrictions are substituted into the model.

    Any two solutions of Cc = d differ by a vector that C sends to zero, so all of them
    are c₀ + Ng, where the p - q columns of N span those vectors. Then
    y - Xc = (y - Xc₀) - XNg, with g free. That is an ordinary regression with q fewer
    coefficients, and the rise in its SSE is the extra sum of squares.

    Proved in Chapter 6, "Four routes". No call runs it: `lt.linear_hypothesis` runs
    `hypothesis_ss`, which finds the same rise with no second fit.
    """
    n, p = X.shape
    # The solutions of Cc = d are c0 + Ng, so regress y - Xc0 on XN to find g.
    c0, N = np.linalg.pinv(C) @ d, null_space(C)
    shifted = y - X @ c0
    sse_reduced = np.sum((shifted - project(X @ N, shifted)) ** 2)
    sse = np.sum((y - project(X, y)) ** 2)
    return float(f_statistic(sse_reduced - sse, len(C), sse, n - p))


def geometric_f(X: Matrix, y: Vector, C: Matrix, d: Vector) -> float:
    """F from two squared lengths: in the directions tested, and outside the model.

    Put A = X(X'X)⁻¹C', so that A'X = C, A'y = Cb and A'A = C(X'X)⁻¹C' = V. The
    projection of any w on A has squared length (A'w)'V⁻¹(A'w). Take w = y - Xc₀, for
    any c₀ with Cc₀ = d. Then A'w = Cb - d, and the squared length is the numerator of
    Wald's form.

    Proved in Chapter 6, "Four routes". No call runs it: `lt.linear_hypothesis` runs
    `hypothesis_ss`, which finds the same length without X'X and without reading the
    rows again.
    """
    n, p = X.shape
    A = X @ np.linalg.solve(X.T @ X, C.T)  # (n, q), spans the directions tested
    tested = project(A, y - X @ np.linalg.pinv(C) @ d)
    e = y - project(X, y)
    return f_statistic(float(tested @ tested), len(C), float(e @ e), n - p)


def restricted_coefficients(X: Matrix, y: Vector, C: Matrix, d: Vector) -> Vector:
    """The c that minimises |y - Xc|² subject to Cc = d, by Lagrange multipliers.

    At the minimum no move that keeps Cc = d can lower the sum of squares, so its
    gradient, 2(X'Xc - X'y), is a combination of the rows of C. That says
    X'Xc + C'm = X'y for some q multipliers m. Together with Cc = d these are p + q
    linear equations, whose first p unknowns are c.

    Proved in Chapter 6, "Four routes". No call runs it: `lt.linear_hypothesis` runs
    `hypothesis_ss`, since the test needs only the rise in SSE and not the restricted
    estimates.
    """
    q, p = C.shape
    system = np.block([[X.T @ X, C.T], [C, np.zeros((q, q))]])
    return np.linalg.solve(system, np.concatenate([X.T @ y, d]))[:p]


def likelihood_ratio_f(X: Matrix, y: Vector, C: Matrix, d: Vector) -> float:
    """F from the greatest normal likelihoods with and without the restrictions.

    For given coefficients the likelihood is greatest at σ² = SSE/n, where its logarithm
    is -(n/2) log SSE plus a constant. So 2(free - restricted)/n is the log of the
    restricted SSE over the free SSE. Its exponential, less 1, is the extra sum of
    squares over SSE, and multiplying by (n - p)/q makes that F.

    Proved in Chapter 6, "Four routes". No call runs it: `lt.linear_hypothesis` runs
    `hypothesis_ss`, which leads to the same F with no second fit.
    """
    n, p = X.shape

    def log_likelihood(c: Vector) -> float:
        e = y - X @ c
        return float(stats.norm.logpdf(e, scale=np.sqrt(e @ e / n)).sum())

    free = log_likelihood(solve_normal_equations(X, y))
    restricted = log_likelihood(restricted_coefficients(X, y, C, d))
    return float(np.expm1(2 * (free - restricted) / n)) * (n - p) / len(C)


def hypothesis_ss(miss: Vector, Z: Matrix) -> float:
    """The rise in SSE that Cβ = d causes, where miss = Cb - d has covariance σ² ZZ'.

    The rise is miss'V⁻¹miss, where V = C(X'X)⁻¹C' = ZZ'. A QR factorisation of Z' gives
    a q by q triangle R with V = R'R, and V is never formed. Then V⁻¹ = R⁻¹R⁻¹', so the
    rise is the squared length of the w that solves R'w = miss.

    Proved in Chapter 6, "The F test of a linear hypothesis". Proved in Chapter 6, "Four
    routes". Run by `lt.linear_hypothesis` and `lt.power`.
    """
    R = np.linalg.qr(Z.T, mode="r")  # ZZ' = R'R
    whitened = solve_triangular(R, miss, trans="T")  # uncorrelated, each of variance σ²
    return float(whitened @ whitened)


def f_power(noncentrality: float, q: int, df_resid: int, alpha: float = 0.05) -> float:
    """The chance that the F test of q restrictions rejects.

    When Cβ is not d, the numerator of F is a noncentral χ², and the denominator is as
    it was. So F is noncentral, and its noncentrality is the extra sum of squares that
    data with no noise would give, over σ². The critical value still comes from the
    central F, and the power is the noncentral one's chance of exceeding it.

    Proved in Chapter 6, "Power of the F test". Run by `lt.power` for several
    restrictions.
    """
    if noncentrality == 0:
        return alpha  # some versions of scipy's noncentral F fail at zero
    critical = stats.f.isf(alpha, q, df_resid)
    return float(stats.ncf.sf(critical, q, df_resid, noncentrality))
