"""Autocorrelation, and the Durbin–Watson, Ljung–Box and runs tests (Chapter 15).

Each asks whether neighbouring errors are correlated. e holds the residuals, in order.
"""

import numpy as np
from scipy import integrate, optimize

from linreg_teach._types import Mask, Matrix, Vector


def lagged_correlations(e: Vector, lags: int) -> Vector:
    """The autocorrelations at lags 1, 2, ..., `lags`.

    The errors have mean zero, so the covariance of two that are l rows apart is the
    mean of their product. If it is the same all along the series, the sum of the
    products of residuals l apart, over n, estimates it. Likewise e'e/n estimates the
    variance, and n cancels from the ratio, which is the correlation.

    Explained in Chapter 15, "Are the errors uncorrelated?". Run by
    `lt.autocorrelations` and `lt.plots.acf`.
    """
    return np.array([e[lag:] @ e[:-lag] for lag in range(1, lags + 1)]) / (e @ e)


def ljung_box_statistic(r: Vector, n: int) -> float:
    """The sum of the squared autocorrelations, each over its null variance.

    For independent normal errors, the autocorrelation at lag l is a sum of n - l
    uncorrelated terms εᵢεⱼ/ε'ε, each with mean 0 and mean square 1/(n(n + 2)). So its
    variance is (n - l)/(n(n + 2)). In a large sample the autocorrelations, of residuals
    too, are nearly normal and independent, so their standardised squares add up to
    nearly χ², with a degree of freedom for each lag.

    Explained in Chapter 15, "Are the errors uncorrelated?". Run by
    `lt.autocorrelations`.
    """
    lag = np.arange(1, len(r) + 1)
    return float(np.sum(r**2 * n * (n + 2) / (n - lag)))


def durbin_watson_statistic(e: Vector) -> float:
    """Durbin–Watson's d: near 0 if neighbours are alike, 2 if unrelated, 4 if opposite.

    Expand each squared difference. The squares give e'e twice, but for the first and
    last residuals, which appear only once. The products give -2r e'e, where r is the
    autocorrelation at lag 1. So d is 2(1 - r), less a small term from the two ends.

    Explained in Chapter 15, "Are the errors uncorrelated?". Run by `lt.durbin_watson`.
    """
    return float(np.sum(np.diff(e) ** 2) / (e @ e))


def durbin_watson_eigenvalues(Q: Matrix) -> Vector:
    """The n - p numbers of which d is a weighted mean. Q is a basis of C(X).

    Let D take differences of neighbours, so that d = |De|²/e'e. In the normal linear
    model e = σNz, where N is an orthonormal basis of the residuals' space and z is
    standard normal. So d = z'(DN)'(DN)z/z'z. Turning z to the eigenvectors of (DN)'(DN)
    leaves it standard normal, and gives d = Σνⱼzⱼ²/Σzⱼ² for the eigenvalues νⱼ.

    Proved in Chapter 15, "The distribution of the Durbin–Watson statistic". Run by
    `lt.durbin_watson` up to 500 residual degrees of freedom.
    """
    N = np.linalg.qr(Q, mode="complete")[0][:, Q.shape[1] :]  # the residuals' space
    DN = np.diff(N, axis=0)
    return np.linalg.eigvalsh(DN.T @ DN)


def durbin_watson_moments(Q: Matrix) -> tuple[float, float]:
    """The null mean and variance of d, from matrices no larger than Q.

    For m = n - p eigenvalues νⱼ, d = Σνⱼzⱼ²/Σzⱼ². It is independent of its χ²
    denominator, so its moments are ratios: the mean is Σνⱼ/m, and the variance is
    2(Σνⱼ² - (Σνⱼ)²/m)/(m(m + 2)). The sums are the traces of AM and (AM)², where
    M = I - QQ', A = D'D and D takes differences. Multiplying out leaves
    tr A = 2(n - 1), tr A² = 6n - 8, and the sums of squares of DQ, AQ and Q'AQ.

    Proved in Chapter 15, "The distribution of the Durbin–Watson statistic". Run by
    `lt.durbin_watson` above 500 residual degrees of freedom.
    """
    n, p = Q.shape
    DQ = np.diff(Q, axis=0)
    AQ = -np.diff(DQ, axis=0, prepend=0, append=0)
    total = 2 * (n - 1) - np.sum(DQ**2)  # of the eigenvalues, and of their squares
    squares = 6 * n - 8 - 2 * np.sum(AQ**2) + np.sum((DQ.T @ DQ) ** 2)
    m = n - p
    return float(total / m), float(2 * (squares - total**2 / m) / (m * (m + 2)))


def chance_negative(c: Vector) -> float:
    """Pr(Σ c z² < 0) for independent standard normal z.

    The Laplace transform of the sum is inverted along a vertical line. Drawn through
    the saddle point, the line gives even a tiny probability to many digits.

    Call the sum W. Its transform, the mean of exp(-sW), is L(s) = Π(1 + 2sc)^(-1/2).
    The integral of exp(-sW)/s up a vertical line through a small a > 0 is 2πi if W < 0,
    and 0 if W > 0. Taking means, the probability is the integral of L(s)/s over 2πi.
    Put s = a(1 + it). The values at t and -t are conjugate, which leaves a/π times the
    integral of the real part over t > 0.

    Explained in Chapter 15, "Are the errors uncorrelated?". Run by `lt.durbin_watson`
    up to 500 residual degrees of freedom.
    """
    if c.sum() < 0:
        return 1 - chance_negative(-c)
    if c.min() >= 0:
        return 0.0
    c = c / -c.min()  # so that the transform exists for s between 0 and 1/2

    def log_term(s: complex) -> complex:
        return -np.log(1 + 2 * s * c).sum() / 2 - np.log(s)

    saddle = optimize.minimize_scalar(log_term, bounds=(0, 0.5), method="bounded")

    def term(t: float) -> float:
        return np.exp(log_term(saddle.x * (1 + 1j * t)) - saddle.fun).real

    area = integrate.quad(term, 0, np.inf, epsabs=1e-11, epsrel=1e-10, limit=500)[0]
    return float(area * saddle.x * np.exp(saddle.fun) / np.pi)


def count_runs(positive: Mask) -> int:
    """The number of unbroken stretches of one sign.

    The first residual starts a run, and a new one starts wherever a sign differs from
    the one before. So there is one more run than there are changes of sign. Errors that
    linger change sign seldom, and make few runs.

    Explained in Chapter 15, "Are the errors uncorrelated?". Run by `lt.runs_test`.
    """
    return 1 + int(np.sum(positive[1:] != positive[:-1]))


def runs_moments(plus: int, minus: int) -> tuple[float, float]:
    """The mean and variance of the number of runs, if the signs are shuffled.

    The number of runs is 1 + C, where C counts the changes of sign. If a signs are plus
    and b are minus, each of the n - 1 gaps has a change with probability
    2ab/(n(n - 1)), so C has mean μ = 2ab/n. Counting the pairs of gaps that both have a
    change, adjacent or apart, gives C(C - 1) the mean nμ(μ - 1)/(n - 1). Adding μ - μ²
    turns that into the variance, μ(μ - 1)/(n - 1).

    Proved in Chapter 15, "The number of runs". Run by `lt.runs_test`.
    """
    n = plus + minus
    changes = 2 * plus * minus / n
    return 1 + changes, changes * (changes - 1) / (n - 1)
