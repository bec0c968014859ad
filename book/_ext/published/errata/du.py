"""Du, Applied Linear Regression."""

import numpy as np
from scipy import stats

from linreg_teach._types import Mask, Vector
from published.errata import Erratum, Trial
from published.errata import example as ex
from published.errata.example import SSE, SSR, SST, C, X, h, h0, n, p, sigma, y


def two_sided_p_value() -> Trial:
    t = ex.b[-1] / np.sqrt(ex.s2 * C[-1, -1])
    partial_f = (ex.sse(X[:, :-1], y) - SSE) / ex.s2
    one_tail = 1 - stats.t.cdf(abs(t), n - p)
    return Trial(
        printed=one_tail, right=2 * one_tail, truth=stats.f.sf(partial_f, 1, n - p)
    )


def standard_error_for_a_new_mean() -> Trial:
    m = 3

    def squared_miss(responses: Vector) -> float:  # the last m are the new ones
        return (responses[n:].mean() - ex.x0 @ ex.coef(X, responses[:n])) ** 2

    means = np.append(ex.mu, [ex.x0 @ ex.beta] * m)
    return Trial(
        printed=sigma**2 * (1 / m + h0),
        right=sigma * np.sqrt(1 / m + h0),
        truth=np.sqrt(ex.expectation(squared_miss, means)),
    )


def scheffe_multiplier() -> Trial:
    # For a single new case the limits must be the ordinary ones.
    F = stats.f.ppf(0.95, 1, n - 2)
    return Trial(printed=F, right=np.sqrt(F), truth=stats.t.ppf(0.975, n - 2))


def mean_square_under_lack_of_fit() -> Trial:
    c = 4
    x = np.repeat(np.arange(c), n // c)
    line, mu = np.column_stack([np.ones(n), x]), x**2.0
    misfit = ex.sse(line, mu)
    return Trial(
        printed=sigma**2 + (c - 2) / (n - 2) * misfit,
        right=sigma**2 + misfit / (n - 2),
        truth=ex.expectation(lambda y: ex.sse(line, y) / (n - 2), mu),
    )


def covariance_of_a_linear_map() -> Trial:
    A = C @ X.T
    return Trial(
        printed=ex.product(A, ex.mu, A.T),
        right=ex.product(A, sigma**2 * np.eye(n), A.T),
        truth=ex.expectation(lambda y: np.outer(*2 * [A @ y - ex.beta]), ex.mu),
    )


def regression_mean_square() -> Trial:
    # With no slopes, its mean must be σ².
    def ssr(y: Vector) -> float:
        return np.sum((ex.H @ y - y.mean()) ** 2)

    return Trial(
        printed=ex.expectation(lambda y: ex.sse(X, y) / (p - 1), np.ones(n)),
        right=ex.expectation(lambda y: ssr(y) / (p - 1), np.ones(n)),
        truth=sigma**2,
    )


def residual_degrees_of_freedom() -> Trial:
    mean_sse = ex.expectation(lambda y: ex.sse(X, y), ex.mu)
    return Trial(printed=n - 2, right=n - p, truth=mean_sse / sigma**2)


def overall_null_hypothesis() -> Trial:
    return Trial(
        printed=(y @ y - SSE) / p / ex.s2,
        right=(ex.sse(X[:, :1], y) - SSE) / (p - 1) / ex.s2,
        truth=np.sum((X @ ex.b - y.mean()) ** 2) / (p - 1) / ex.s2,
    )


def coding_of_two_sets() -> Trial:
    first, line = np.arange(n) < n // 2, X[:, :2]

    def differences(z: Mask) -> Vector:
        return ex.coef(np.column_stack([line, z[:, None] * line]), y)[2:]

    return Trial(
        printed=differences(first),
        right=differences(~first),
        truth=ex.coef(line[~first], y[~first]) - ex.coef(line[first], y[first]),
    )


def adjusted_r_squared() -> Trial:
    return Trial(
        printed=1 - (SSR / (n - p)) / (SST / (n - 1)),
        right=1 - (SSE / (n - p)) / (SST / (n - 1)),
        truth=1 - np.var(ex.e, ddof=p) / np.var(y, ddof=1),
    )


def mean_of_the_weighted_estimate() -> Trial:
    root = np.sqrt(np.arange(1, n + 1))
    return Trial(
        printed=np.zeros(p),
        right=ex.beta,
        truth=ex.expectation(lambda y: ex.coef(root[:, None] * X, root * y), ex.mu),
    )


def weight_from_a_standard_deviation() -> Trial:
    # The right weights leave every row with the same variance.
    sd = np.array([1, 2, 3])
    return Trial(printed=sd**2 / sd, right=sd**2 / sd**2, truth=np.ones(3))


def divisor_of_the_mad() -> Trial:
    mad = stats.halfnorm(scale=sigma).median()
    return Trial(
        printed=mad / stats.norm.cdf(0.75),
        right=mad / stats.norm.ppf(0.75),
        truth=sigma,
    )


def variance_of_a_deleted_residual() -> Trial:
    return Trial(
        printed=1 - h + h**2 / (1 - h),
        right=1 + h + h**2 / (1 - h),
        truth=1 + np.einsum("ij,ijk,ik->i", X, ex.C_without, X),
    )


ERRATA = [
    Erratum(
        "§3.1.1, §3.1.2, §3.4.2, §3.6.3, §3.6.4, §3.7 and §6.4.1",
        "The p-value of a two-sided $t$ test is the area above $|t|$.",
        "It is twice that.",
        "Chapter 5",
        two_sided_p_value,
    ),
    Erratum(
        "§3.2.2 and §6.5.2",
        "The standard error for the mean of $m$ new cases is $s^2(1/m+h_0)$.",
        "That is its square.",
        "Chapter 7",
        standard_error_for_a_new_mean,
    ),
    Erratum(
        "§3.3.3",
        r"Scheffé's multiplier for $g$ new cases is $gF_{g,n-2}(1-\alpha)$.",
        "That is its square, as §6.5.2 says.",
        "Chapter 7",
        scheffe_multiplier,
    ),
    Erratum(
        "§4.3.1",
        r"With $c$ levels of $x$, lack of fit adds $(c-2)/(n-2)$ times "
        r"$\lVert(I-H)\mu\rVert^2$ to the mean of $s^2$.",
        "The factor is $1/(n-2)$.",
        "Chapter 15",
        mean_square_under_lack_of_fit,
    ),
    Erratum(
        "§4.3.2",
        r"The 5% critical value of the correlation test is $1.02-1/\sqrt{10n}$, with "
        "no limit set on $n$.",
        "The rule is for small samples only. Beyond 250 rows it exceeds 1, and "
        "rejects every sample.",
        "Chapter 15",
    ),
    Erratum(
        "§5.1",
        r"$\operatorname{Var}(Ay)=A(\operatorname{E}y)A^\top$.",
        r"$\operatorname{Var}(Ay)=A(\operatorname{Var}y)A^\top$.",
        "Appendix A",
        covariance_of_a_linear_map,
    ),
    Erratum(
        "§6.2",
        r"$\mathrm{MSR}=\mathrm{SSE}/(p-1)$.",
        r"$\mathrm{MSR}=\mathrm{SSR}/(p-1)$.",
        "Chapter 6",
        regression_mean_square,
    ),
    Erratum(
        "§6.5.1",
        "The plain and Bonferroni intervals for a mean response use $t_{n-2}$.",
        "With $p$ coefficients they use $t_{n-p}$.",
        "Chapter 7",
        residual_degrees_of_freedom,
    ),
    Erratum(
        "§7.2.1",
        r"The overall $F$ tests $\beta_0=\dots=\beta_k=0$.",
        "It tests the slopes only, as §6.2 says.",
        "Chapter 6",
        overall_null_hypothesis,
    ),
    Erratum(
        "§9.3",
        "The indicator is 1 in the first data set, and its terms estimate the second "
        "line less the first.",
        "For that, it must be 1 in the second.",
        "Chapter 4",
        coding_of_two_sets,
    ),
    Erratum(
        "§10.1.2",
        r"$R^2_{\mathrm{adj}}=1-\dfrac{\mathrm{SSR}/(n-p)}{\mathrm{SST}/(n-1)}$.",
        r"$\mathrm{SSE}$ belongs in place of $\mathrm{SSR}$, as in the next line.",
        "Chapter 2",
        adjusted_r_squared,
    ),
    Erratum(
        "§10.1.3",
        "The best model is the one whose $C_p$ is nearest to $p$.",
        "The full model has $C_p=p$ exactly, and would always win. Look for a small "
        "$C_p$.",
        "Chapter 10",
    ),
    Erratum(
        "§10.2.2",
        "Forward selection stops when no new predictor has a p-value at or above the "
        "level for entry.",
        "It stops when none has a p-value below that level.",
        "Chapter 11",
    ),
    Erratum(
        "§12.1.1",
        "The weighted estimate $b_w$ has mean 0.",
        r"Its mean is $\beta$.",
        "Chapter 19",
        mean_of_the_weighted_estimate,
    ),
    Erratum(
        "§12.1.2",
        r"The weight is $1/\hat s_i^2$ or $1/\hat v_i^2$, where $\hat s_i^2$ is a "
        r"fitted standard deviation and $\hat v_i^2$ a fitted variance.",
        "The weight is one over the variance, so the standard deviation must be "
        r"squared. If the fitted values are called $\hat s_i$ and $\hat v_i$, the "
        r"weights are $1/\hat s_i^2$ and $1/\hat v_i$.",
        "Chapter 19",
        weight_from_a_standard_deviation,
    ),
    Erratum(
        "§12.3.3",
        r"The median absolute deviation is divided by $\Phi(0.75)$.",
        r"The divisor is $\Phi^{-1}(0.75)$, whose value is on the next line.",
        "Chapter 22",
        divisor_of_the_mad,
    ),
    Erratum(
        "Proof of §11.2.4, part 2",
        r"One step has $1-h_{ii}+h_{ii}^2/(1-h_{ii})$.",
        "The first minus should be a plus. The conclusion, $1/(1-h_{ii})$, is right.",
        "Chapter 14",
        variance_of_a_deleted_residual,
    ),
]
