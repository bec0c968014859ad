"""Tests of normality: correlation, Kolmogorov–Smirnov, χ², Jarque–Bera (Chapter 15).

Each asks whether the residuals e could have come from a normal distribution.
"""

import math

import numpy as np
from scipy.special import ndtr, ndtri  # the normal distribution function; its inverse

from linreg_teach._types import Matrix, Vector


def quantile_correlation(e: Vector) -> float:
    """The correlation of the sorted residuals with the normal scores.

    The sorted values of a normal sample lie near its mean plus σ times the normal
    scores. So their Q-Q plot is nearly straight, and its correlation is near 1 whatever
    the mean and σ are. The scores are symmetric about zero, so only the residuals need
    centring. The offset is 3/8 at every n, as the formula for the p-value assumes.

    Explained in Chapter 15, "Are the errors normal?". Run by `lt.normality` with
    method="correlation".
    """
    n = len(e)
    scores = ndtri((np.arange(1, n + 1) - 3 / 8) / (n + 1 / 4))
    ordered = np.sort(e) - e.mean()
    return float(scores @ ordered / np.sqrt((scores @ scores) * (ordered @ ordered)))


def correlation_p_value(r: float, n: int) -> float:
    """Royston's (1993) normal approximation to log(1 - r²), for n from 5 to 5,000.

    In a normal sample the distribution of r depends on n alone, but it has no simple
    form. Simulation shows that log(1 - r²) is nearly normal, and the constants here
    were fitted to its mean and standard deviation: they are not derived. A crooked Q-Q
    plot makes 1 - r² large, so the p-value is the upper tail.

    Explained in Chapter 15, "Are the errors normal?". Run by `lt.normality` with
    method="correlation".
    """
    if r >= 1:
        return 1.0
    log_n, log_log_n = math.log(n), math.log(math.log(n))
    mean = -1.2725 + 1.0521 * (log_log_n - log_n)
    sd = 1.0308 - 0.26758 * (log_log_n + 2 / log_n)
    return float(ndtr((mean - math.log(1 - r**2)) / sd))


def largest_gaps(samples: Matrix) -> Vector:
    """Kolmogorov's D between each row and the normal curve fitted to that row.

    The sample's distribution function is a staircase, which climbs from (i - 1)/n to
    i/n at the ith smallest value. Between steps it is level while the normal curve
    rises. So the staircase is furthest above the curve at the top of some step, and
    furthest below it at the bottom of one, and only those 2n gaps need be compared.

    Explained in Chapter 15, "Are the errors normal?". Run by `lt.normality` with
    method="kolmogorov-smirnov".
    """
    n = samples.shape[1]
    centred = np.sort(samples) - samples.mean(axis=1, keepdims=True)
    curve = ndtr(centred / samples.std(axis=1, ddof=1, keepdims=True))
    top, bottom = np.arange(1, n + 1) / n, np.arange(n) / n  # of each step
    return np.maximum(top - curve, curve - bottom).max(axis=1)


def simulated_p_value(statistic: float, simulated: Vector) -> float:
    """The share of all the statistics, the real one included, that are as large.

    Under the null hypothesis the real statistic and the B simulated ones are
    independent draws from one distribution. So the real one is as likely as any other
    to come first, or second, and its chance of being among the k largest is at most
    k/(B + 1). Its rank from the top, over B + 1, is therefore a valid p-value.

    Proved in Chapter 15, "A p-value by simulation". Run by `lt.normality` with
    method="kolmogorov-smirnov".
    """
    return float(1 + np.sum(simulated >= statistic)) / (1 + len(simulated))


def class_count(n: int) -> int:
    """The customary number of classes for the chi-squared test.

    Few classes hide the shape within each, and many leave counts so small that chance
    swamps the pattern. The rule of 2n^(2/5) classes is a compromise, under which both
    their number and the count expected in each grow with n.

    Explained in Chapter 15, "Are the errors normal?". Run by `lt.normality` with
    method="chi-squared".
    """
    return math.ceil(round(2 * n**0.4, 9))  # n = 32 gives 8, however the power rounds


def pearson_statistic(e: Vector, classes: int) -> float:
    """Observed against expected counts, in classes that are equally likely.

    Cutting the fitted normal distribution at its quantiles 1/g, 2/g and so on makes g
    classes that each expect n/g residuals. A count is nearly normal, with a variance
    near its mean, so each term is about a squared standard normal variable. The fixed
    total and the two estimates take a degree of freedom each, and the sum is roughly χ²
    on g - 3.

    Explained in Chapter 15, "Are the errors normal?". Run by `lt.normality` with
    method="chi-squared".
    """
    cuts = e.mean() + e.std(ddof=1) * ndtri(np.arange(1, classes) / classes)
    observed = np.bincount(np.searchsorted(cuts, e, "right"), minlength=classes)
    expected = len(e) / classes
    return float(np.sum((observed - expected) ** 2) / expected)


def skewness_and_kurtosis(e: Vector) -> tuple[float, float]:
    """The mean cube and fourth power in standard units: 0 and 3 for the normal.

    Standard units remove the mean and the scale, and leave only the shape. Cubes keep
    their signs, so they cancel if the two tails are alike. Fourth powers are ruled by
    the largest values, and so measure the weight of the tails. For a standard normal z,
    integrating by parts gives E z⁴ = 3 E z² = 3.

    Explained in Chapter 15, "Are the errors normal?". Run by `lt.normality` with
    method="jarque-bera".
    """
    z = (e - e.mean()) / e.std()
    return float(z**2 @ z) / len(e), float(z**2 @ z**2) / len(e)


def jarque_bera_statistic(e: Vector) -> float:
    """The squared departures of skewness and kurtosis, each over its variance.

    Let z be the standardised errors. Allowing for the estimated mean and scale, the
    skewness is to first order the average of z³ - 3z, and the kurtosis less 3 is that
    of z⁴ - 6z² + 3. For normal z these two have mean 0, variances 6 and 24, and no
    correlation. So in a large sample the averages are independent and normal, with
    variances 6/n and 24/n, and their standardised squares add up to χ² on 2.

    Explained in Chapter 15, "Are the errors normal?". Run by `lt.normality` with
    method="jarque-bera".
    """
    skewness, kurtosis = skewness_and_kurtosis(e)
    return len(e) * (skewness**2 / 6 + (kurtosis - 3) ** 2 / 24)
