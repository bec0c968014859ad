"""Lecture 4: Multivariate Linear Regression."""

import numpy as np
from scipy import stats

from published.errata import Erratum, Trial
from published.errata import example as ex
from published.errata.example import H, X, e, h, n, p, s2


def largest_leverage() -> Trial:
    # An intercept and full rank, as the source assumes, and a group of one row.
    design = np.column_stack([X, np.arange(n) == 0])
    # A row's leverage is its fitted value when its response is 1 and the rest are 0.
    leverages = np.diag(design @ ex.coef(design, np.eye(n)))
    return Trial(printed=False, right=True, truth=np.isclose(leverages.max(), 1))


def cooks_distance() -> Trial:
    return Trial(
        printed=e * h / (p * s2 * (1 - h) ** 2),
        right=e**2 * h / (p * s2 * (1 - h) ** 2),
        truth=ex.cooks_d,
    )


def aicc_correction() -> Trial:
    k = p - 1
    return Trial(
        printed=2 * (k + 1) * (k + 2) / (n - k - 2),
        right=2 * (p + 1) * (p + 2) / (n - p - 2),
        # What AICc charges, less what AIC charges for the coefficients and for σ.
        truth=ex.expected_fresh_misfit() - n - 2 * (p + 1),
    )


def slab_variance() -> Trial:
    c, tau = np.array([10, 5]), np.array([0.2, 0.3])
    D, R = np.diag(c * tau), np.array([[1, 0.4], [0.4, 1]])
    return Trial(printed=c * tau**2, right=c**2 * tau**2, truth=np.diag(D @ R @ D))


def prior_of_the_variance() -> Trial:
    v, lam, points = 6, 2, np.array([1, 2, 5])
    first, second = v / 2, v * lam / 2
    return Trial(
        printed=stats.invgauss(first / second, scale=second).cdf(points),
        right=stats.invgamma(first, scale=second).cdf(points),
        truth=stats.chi2(v).sf(v * lam / points),
    )


def second_projection() -> Trial:
    H1 = X[:, :2] @ np.linalg.pinv(X[:, :2])
    W = X[:, 2:] - H1 @ X[:, 2:]
    inverse = np.linalg.inv(W.T @ W)
    return Trial(
        printed=ex.product(W.T, inverse, W),
        right=ex.product(W, inverse, W.T),
        truth=H - H1,
    )


ERRATA = [
    Erratum(
        "§5.2",
        "Every leverage has $0<h_{ii}<1$.",
        "A leverage can equal 1, even at full rank. It does for the only row of a "
        "group that has its own indicator.",
        "Chapter 16",
        largest_leverage,
    ),
    Erratum(
        "§5.2",
        r"$D_i=e_ih_{ii}/(ps^2(1-h_{ii})^2)$.",
        "The residual is squared, as it is in Property 7.",
        "Chapter 16",
        cooks_distance,
    ),
    Erratum(
        "§6.3",
        "For a model with an intercept and $k$ predictors, AICc adds "
        "$2(k+1)(k+2)/(n-k-2)$ to AIC, both divided by $n$.",
        "The intercept may be left out of AIC's count, as it is here, but not out of "
        "this one: $p=k+1$ belongs in place of $k$.",
        "Chapter 10",
        aicc_correction,
    ),
    Erratum(
        "§6.4, equation 8",
        r"The wide part of the prior has variance $c_i\tau_i^2$.",
        r"The matrix form that follows needs $c_i^2\tau_i^2$.",
        "Chapter 13",
        slab_variance,
    ),
    Erratum(
        "§6.4",
        r"The prior of $\sigma^2$ is inverse Gaussian.",
        "The distribution described is the inverse gamma.",
        "Chapter 13",
        prior_of_the_variance,
    ),
    Erratum(
        "Appendix, Property 3",
        r"The hat matrix of the adjusted columns $W$ is $W^\top(W^\top W)^{-1}W$.",
        r"It is $W(W^\top W)^{-1}W^\top$, as at the end of the proof.",
        "Chapter 8",
        second_projection,
    ),
]
