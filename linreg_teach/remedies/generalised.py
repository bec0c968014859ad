"""Generalised least squares (GLS), AR(1) errors and their likelihoods (Chapter 20)."""

import numpy as np
from scipy.linalg import solve_triangular

from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.sampling import coefficient_multipliers


def ordinary_covariance(X: Matrix, V: Matrix) -> Matrix:
    """The true covariance of ordinary least squares if the errors have covariance V.

    The estimate is b = Ay with A = (X'X)⁻¹X', and a linear map A turns the covariance V
    into AVA'. If V = σ²I this is the familiar σ²(X'X)⁻¹, and otherwise nothing cancels.

    Proved in Chapter 20, "Least squares with correlated errors". No call runs it, since
    it needs the true V, and with that `lt.gls` gives a better estimate.
    """
    A = coefficient_multipliers(X)  # b = Ay
    return A @ V @ A.T


def generalised_least_squares(X: Matrix, y: Vector, V: Matrix) -> tuple[Vector, Matrix]:
    """The estimates, and their covariance over σ², which is (X'V⁻¹X)⁻¹.

    If V = LL', the errors L⁻¹ε have the covariance σ²L⁻¹V(L⁻¹)' = σ²I. So the model for
    L⁻¹y and L⁻¹X has the same β and meets the Gauss–Markov assumptions, and least
    squares is best for it. Its estimate is A L⁻¹y, where A holds the multipliers of
    L⁻¹X, and has the covariance σ²AA' = σ²(X'V⁻¹X)⁻¹.

    Proved in Chapter 20, "Aitken". No call runs it: `lt.gls`, `lt.ar1` and `lt.mixed`
    run `whitened_solution`, which corrects the ordinary fit, and so keeps its digits
    and its handling of aliased columns.
    """
    L = np.linalg.cholesky(V)  # V = LL', so L⁻¹ whitens
    A = coefficient_multipliers(solve_triangular(L, X, lower=True))
    return A @ solve_triangular(L, y, lower=True), A @ A.T


def ar1_whiten(A: Matrix, rho: float | Vector) -> Matrix:
    """Each row of A less what the row before predicts of it, rescaled.

    `rho` is the correlation of neighbouring rows: one number, or one for each pair.

    If εᵢ = ρεᵢ₋₁ + νᵢ, subtracting ρ times the row before leaves the innovation νᵢ,
    which is uncorrelated with all that came earlier. For every error to have the
    variance σ², an innovation must have σ²(1 - ρ²), so we divide by √(1 - ρ²). The
    first row has the variance σ² already.

    Proved in Chapter 20, "Whitening AR(1) errors". Run by `lt.ar1`.
    """
    r = np.reshape(rho, (-1, 1))
    return np.vstack([A[:1], (A[1:] - r * A[:-1]) / np.sqrt(1 - r**2)])


def ar1_log_det(n: int, rho: float | Vector) -> float:
    """log det V, for the correlation matrix of n rows.

    The whitening matrix has WVW' = I, so det V = 1/(det W)². And W is triangular, with
    a 1 and then n - 1 entries 1/√(1 - ρ²) on its diagonal. So det V is the product of
    1 - ρ² over the pairs of neighbours.

    Proved in Chapter 20, "Whitening AR(1) errors". Run by `lt.ar1`.
    """
    return float(np.log1p(-(np.broadcast_to(rho, n - 1) ** 2)).sum())


def profile_log_likelihood(whitened: Matrix, log_det: float) -> float:
    """The log-likelihood of V at the best β and σ², from W[X y] and log det V.

    The density of y is that of the whitened rows, a normal linear model, divided by
    √det V. The divisor involves neither β nor σ², so the maximum is at least squares on
    those rows and at σ² = SSE/n, where the exponent is -n/2. The last diagonal entry of
    the triangle of W[X y] is the length of what WX leaves of Wy, which is √SSE.

    Proved in Chapter 20, "The likelihood of a covariance". Run by `lt.ar1`.
    """
    n = len(whitened)
    sse = np.diag(np.linalg.qr(whitened, mode="r"))[-1] ** 2  # the last of R is √SSE
    return float(-(n * (np.log(2 * np.pi * sse / n) + 1) + log_det) / 2)


def restricted_log_likelihood(whitened: Matrix, log_det: float, n: int) -> float:
    """The REML criterion, from W[X y] or any matrix with the same inner products.

    Let K be an orthonormal basis orthogonal to X. Then K'y is N(0, σ²K'VK), whatever β
    may be. Its quadratic form is the whitened SSE, and det(K'VK) is det V times
    det(X'V⁻¹X) over the constant det(X'X). It has n - p entries, so the best σ² is
    SSE/(n - p). The triangle of W[X y] supplies the rest: the squares on its diagonal
    are p numbers whose product is det(X'V⁻¹X), and then SSE.

    Proved in Chapter 20, "The restricted likelihood". Run by `lt.mixed`.
    """
    squares = np.diag(np.linalg.qr(whitened, mode="r")) ** 2
    sse, df = squares[-1], n - len(squares[:-1])
    information = np.log(squares[:-1]).sum()  # log det X'V⁻¹X
    return float(-(df * (np.log(2 * np.pi * sse / df) + 1) + log_det + information) / 2)
