"""Variances of the estimates, Gauss–Markov and maximum likelihood (Chapter 3)."""

import numpy as np

from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.projection import project


def coefficient_multipliers(X: Matrix) -> Matrix:
    """The matrix A = (X'X)⁻¹X' that turns y into b. With X = QR it is R⁻¹Q'.

    The normal equations give b = (X'X)⁻¹X'y, a fixed matrix times y. With X = QR and
    Q'Q = I, that matrix is (R'R)⁻¹R'Q' = R⁻¹Q'. Since AX = I, the model gives
    b = β + Aε, so row j of A says how much of each error reaches bⱼ.

    Proved in Chapter 3, "Mean and covariance of the estimates". No call runs it:
    `lt.lm` runs `least_squares`, which finds b without forming this p by n matrix.
    """
    Q, R = np.linalg.qr(X)
    return np.linalg.solve(R, Q.T)  # (p, n): a row for each coefficient


def coefficient_covariance(R_inverse: Matrix, variance: float) -> Matrix:
    """The covariance of b, σ²(X'X)⁻¹. As X'X = R'R, only a triangle is inverted.

    With A = (X'X)⁻¹X', the estimate is b = β + Aε. The errors have covariance σ²I, so b
    has covariance σ²AA', which simplifies to σ²(X'X)⁻¹. With X = QR we have X'X = R'R,
    whose inverse is R⁻¹(R⁻¹)'.

    Proved in Chapter 3, "Mean and covariance of the estimates". Run by `lt.summary` and
    `lt.confint`, with s² for σ².
    """
    return variance * R_inverse @ R_inverse.T


def line_covariance(x: Vector, variance: float) -> Matrix:
    """The covariance matrix of a straight line's intercept and slope.

    For a line, X'X = [[n, nx̄], [nx̄, Sxx + nx̄²]], whose determinant is nSxx. To
    invert it, swap the diagonal entries, change the sign of the others and divide by
    the determinant. Multiplying by σ² then gives the covariance σ²(X'X)⁻¹.

    Proved in Chapter 3, "The straight line". No call runs it: `lt.summary` runs
    `coefficient_covariance`, which serves for any number of predictors.
    """
    mean = x.mean()
    sxx = np.sum((x - mean) ** 2)
    return variance / sxx * np.array([[sxx / len(x) + mean**2, -mean], [-mean, 1]])


def residual_covariance(X: Matrix, variance: float) -> Matrix:
    """The covariance of e, σ²(I - H). It is n by n, so this is for small designs.

    Since (I - H)X = 0, the residuals are e = (I - H)(Xβ + ε) = (I - H)ε. The errors
    have covariance σ²I, so e has σ²(I - H)(I - H)', and I - H equals both its transpose
    and its square.

    Proved in Chapter 3, "Mean and covariance of the residuals". No call runs it:
    `lt.influence` runs `studentized`, which needs only the diagonal, σ²(1 - hᵢ).
    """
    identity = np.eye(len(X))
    return variance * (identity - project(X, identity))


def residual_variance(sse: float, n: int, p: int) -> float:
    """s², the unbiased estimate of the error variance.

    Residual i has mean zero and variance σ²(1 - hᵢ), so SSE has mean σ² Σ(1 - hᵢ). The
    leverages add up to the trace of H, which is p. So SSE has mean (n - p)σ², and
    dividing by n - p leaves σ².

    Proved in Chapter 3, "An unbiased estimate of the error variance". Run by `lt.lm`,
    `lt.summary` and `lt.predict`, among many.
    """
    return sse / (n - p)


def excess_variance(X: Matrix, g: Vector, variance: float) -> float:
    """How far Var(g'y) exceeds that of the least-squares estimate of its mean.

    The mean of g'y is g'Xβ, whose least-squares estimate is g'Xb = (Hg)'y. The two
    variances are σ²‖g‖² and σ²‖Hg‖². As g is the sum of the orthogonal parts Hg and
    (I - H)g, by Pythagoras they differ by σ²‖(I - H)g‖², which cannot be negative.

    Proved in Chapter 3, "Gauss–Markov". No call runs it, since it needs a rival
    estimator and the true σ²: it shows what the rival wastes.
    """
    wasted = g - project(X, g)
    return float(variance * wasted @ wasted)


def maximised_log_likelihood(sse: float, weights: Vector) -> float:
    """The normal log-likelihood at b and SSE/n, if row i has variance σ²/wᵢ.

    Twice the log-likelihood is Σ log wᵢ - n log(2πσ²) - Σ wᵢ(yᵢ - xᵢ'β)²/σ², from the n
    normal densities. Whatever σ² is, the best β makes the last sum least, so it is b
    and the sum is SSE. The derivative in σ² is then zero at SSE/n, where the last term
    becomes n.

    Proved in Chapter 3, "Maximum likelihood". Run by `lt.box_cox`, and for the loglik
    of a fit by `lt.lm`.
    """
    n = len(weights)
    return float(np.log(weights).sum() - n * (np.log(2 * np.pi * sse / n) + 1)) / 2


def same_fit_responses(X: Matrix, y: Vector, noise: Matrix) -> Matrix:
    """Responses with the same b and SSE as y, one for each column of noise.

    Standard normal noise spreads them uniformly over all such responses.

    A response has the same b as y just when it is ŷ plus a vector orthogonal to the
    columns, and the same SSE when that vector is as long as e. Such responses form a
    sphere. The residual of the noise on X picks a direction from its centre, and
    standard normal noise favours none, since a rotation does not change its
    distribution.

    Proved in Chapter 3, "Minimum variance under normality". No call runs it, since
    least squares gives one answer for all these responses: it serves to try other
    estimators on them.
    """
    fitted = project(X, y)
    directions = noise - project(X, noise)
    directions /= np.linalg.norm(directions, axis=0)
    return fitted[:, np.newaxis] + np.linalg.norm(y - fitted) * directions


def attenuation(true_variance: float, noise_variance: float) -> float:
    """The share of a line's slope that survives independent noise in its predictor.

    Let y depend on ξ with slope β₁, while we record x = ξ + δ. In large samples the
    fitted slope tends to Cov(x, y)/Var x. The noise δ is unrelated to ξ and to y, so it
    leaves the covariance at β₁ Var ξ, but it raises the variance to Var ξ + Var δ.

    Proved in Chapter 3, "Endogeneity and attenuation". No call runs it, since it needs
    the variance of the noise, which x and y alone do not reveal: it serves simulation
    and planning.
    """
    return true_variance / (true_variance + noise_variance)
