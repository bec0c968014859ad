"""Moradi Rekabdarkolaee, Regression Analysis I: Multiple Linear Regression."""

import numpy as np
from scipy import stats

from linreg_teach._types import Matrix, Vector
from published.errata import Erratum, Trial
from published.errata import example as ex
from published.errata.example import C, H, X, X_star, h, n, p, sigma, y

# A short model keeps the first two columns.
_X1, _X2, _BETA2 = X[:, :2], X[:, 2:], ex.beta[2:]
_ALIAS = ex.coef(_X1, _X2)
_R = X_star.T @ X_star


def _short_prediction(y: Vector) -> float:
    return ex.x0[:2] @ ex.coef(_X1, y)


def p_value_of_f() -> Trial:
    F = ex.SSR / (p - 1) / ex.s2
    null_r2 = stats.beta((p - 1) / 2, (n - p) / 2)
    return Trial(
        printed=stats.f.cdf(F, p - 1, n - p),
        right=stats.f.sf(F, p - 1, n - p),
        truth=null_r2.sf(ex.SSR / ex.SST),
    )


def second_of_two_slopes() -> Trial:
    centred = y - y.mean()
    y_star = centred / np.linalg.norm(centred)
    (r1, r2), r = X_star[:, :2].T @ y_star, _R[0, 1]
    return Trial(
        printed=(r2 - r * r2) / (1 - r**2),
        right=(r2 - r * r1) / (1 - r**2),
        truth=ex.coef(X_star[:, :2], y_star)[1],
    )


def variance_inflation() -> Trial:
    unexplained = [ex.sse(np.delete(X_star, j, 1), X_star[:, j]) for j in range(p - 1)]
    return Trial(
        printed=np.diag(_R),
        right=np.diag(np.linalg.inv(_R)),
        truth=1 / np.array(unexplained),
    )


def squared_bias_of_ridge() -> Trial:
    k, slopes = 0.5, ex.beta[1:]
    M = np.linalg.inv(_R + k * np.eye(p - 1))
    mean = ex.expectation(lambda y: M @ X_star.T @ y, X_star @ slopes)
    return Trial(
        printed=k**2 * slopes @ M @ slopes,
        right=k**2 * slopes @ M @ M @ slopes,
        truth=np.sum((mean - slopes) ** 2),
    )


def mean_of_a_short_prediction() -> Trial:
    x1 = ex.x0[:2]
    return Trial(
        printed=x1 @ ex.beta[:2] + x1 @ _ALIAS,
        right=x1 @ ex.beta[:2] + x1 @ _ALIAS @ _BETA2,
        truth=ex.expectation(_short_prediction, ex.mu),
    )


def bias_of_the_short_variance() -> Trial:
    form = _BETA2 @ np.linalg.solve(sigma**2 * C[2:, 2:], _BETA2) / (n - 2)
    return Trial(
        printed=form,
        right=sigma**2 * form,
        truth=ex.expectation(lambda y: ex.sse(_X1, y) / (n - 2), ex.mu) - sigma**2,
    )


def one_residual() -> Trial:
    return Trial(printed=(1 - h) * y, right=(np.eye(n) - H) @ y, truth=ex.e)


def mean_squared_error() -> Trial:
    def spread_about(centre: float) -> float:
        return ex.expectation(lambda y: (_short_prediction(y) - centre) ** 2, ex.mu)

    x1, x2 = ex.x0[:2], ex.x0[2:]
    variance = sigma**2 * x1 @ np.linalg.solve(_X1.T @ _X1, x1)
    return Trial(
        printed=spread_about(_short_prediction(ex.mu)),
        right=spread_about(ex.x0 @ ex.beta),
        truth=variance + ((x1 @ _ALIAS - x2) @ _BETA2) ** 2,
    )


def change_in_bic() -> Trial:
    def log_likelihood(X: Matrix) -> float:
        spread = np.sqrt(ex.sse(X, y) / n)
        return stats.norm.logpdf(y, X @ ex.coef(X, y), spread).sum()

    gain, charge = log_likelihood(X) - log_likelihood(_X1), (p - 2) * np.log(n)
    return Trial(
        printed=charge - gain,
        right=charge - 2 * gain,
        truth=n * np.log(ex.SSE / ex.sse(_X1, y)) + charge,  # as in Su and in Du
    )


def variance_with_proportional_weights() -> Trial:
    k, variances = 3, np.arange(1.0, n + 1)
    W = np.diag(k / variances)
    inverse = np.linalg.inv(X.T @ W @ X)
    A = inverse @ X.T @ W
    return Trial(printed=inverse, right=k * inverse, truth=A @ np.diag(variances) @ A.T)


def dfbetas() -> Trial:
    A = C @ X.T
    short = A / np.linalg.norm(A, axis=1, keepdims=True) * ex.rstudent
    return Trial(
        printed=short,
        right=short / np.sqrt(1 - h),
        truth=(ex.b - ex.b_without).T / np.sqrt(np.outer(np.diag(C), ex.s2_without)),
    )


def row_harms_precision() -> Trial:
    # The limit 1 - 3p/n needs more rows than the shared example has.
    rows = 40
    responses = np.append(np.resize([-1.0, 1.0], rows - 1), 10)
    variances = [np.var(np.delete(responses, i), ddof=1) for i in range(rows)]
    covratio = np.divide(variances, rows - 1) / (np.var(responses, ddof=1) / rows)
    return Trial(
        printed=covratio > 1 - 3 / rows,
        right=covratio < 1 - 3 / rows,
        truth=responses == 10,
    )


ERRATA = [
    Erratum(
        "ANOVA",
        "If the overall $F$ test does not reject, no predictor influences the "
        "response.",
        "The test may just have too little power to show that one does.",
        "Chapter 6",
    ),
    Erratum(
        "ANOVA",
        r"The p-value is $\Pr(F_{\mathrm{obs}}>F_{p-1,n-p})$.",
        "The inequality is the other way round: it is the area above the observed $F$.",
        "Chapter 6",
        p_value_of_f,
    ),
    Erratum(
        "Multicollinearity (Impact)",
        "Of two standardised slopes, the second is $(r_{2y}-rr_{2y})/(1-r^2)$.",
        "It is $(r_{2y}-rr_{1y})/(1-r^2)$.",
        "Chapter 4",
        second_of_two_slopes,
    ),
    Erratum(
        "Multicollinearity (Symptoms)",
        r"The VIFs are on the diagonal of $X^{*\top}X^*$.",
        "They are on the diagonal of its inverse, as a later slide says.",
        "Chapter 17",
        variance_inflation,
    ),
    Erratum(
        "Ridge Regression",
        r"The squared bias is $k^2\beta^\top(X^\top X+kI)^{-1}\beta$.",
        "The power is $-2$.",
        "Chapter 21",
        squared_bias_of_ridge,
    ),
    Erratum(
        "Impact of Model Misspecification (Bias in prediction)",
        r"In three lines, the omitted columns add $x_1^\top A$ to the mean of a "
        "prediction, where $A$ is the alias matrix.",
        r"They add $x_1^\top A\beta_2$. The final result is right.",
        "Chapter 9",
        mean_of_a_short_prediction,
    ),
    Erratum(
        "Impact of Model Misspecification",
        r"The bias in $s^2$ is $\beta_2^\top(\operatorname{Var}b_2)^{-1}\beta_2"
        "/(n-p_1)$.",
        r"This last form lacks a factor $\sigma^2$.",
        "Chapter 9",
        bias_of_the_short_variance,
    ),
    Erratum(
        "Model Selection, backward elimination",
        "Remove the variable with the smallest significant partial $F$.",
        "Remove the one with the smallest partial $F$, if that is *not* significant.",
        "Chapter 11",
    ),
    Erratum(
        "Model Selection (PRESS Statistic) and Studentized Residual",
        r"$\hat y_i=h_{ii}y_i$, and $e_i=(1-h_{ii})y_i$.",
        r"The other rows count too: $\hat y=Hy$ and $e=(I-H)y$.",
        "Chapter 14",
        one_residual,
    ),
    Erratum(
        "Model Selection, Mallows's $C_p$",
        r"$\operatorname{E}(\hat y_0-\operatorname{E}\hat y_0)^2$ is the variance plus "
        "the squared bias.",
        r"That is the variance alone. The sum is $\operatorname{E}(\hat y_0-\mu_0)^2$, "
        r"where $\mu_0$ is the true mean.",
        "Chapter 9",
        mean_squared_error,
    ),
    Erratum(
        "Model Selection (Information Criteria)",
        r"$\mathrm{BIC}=p\log n-\ell$.",
        r"$\mathrm{BIC}=p\log n-2\ell$.",
        "Chapter 10",
        change_in_bic,
    ),
    Erratum(
        "Weighted Least Square",
        r"With weights $1/\sigma_i^2$ or $k/\sigma_i^2$, "
        r"$\operatorname{Var}b_w=(X^\top WX)^{-1}$.",
        "With the second kind it is $k$ times that.",
        "Chapter 19",
        variance_with_proportional_weights,
    ),
    Erratum(
        "Influential Diagnostics (DFBETAS)",
        r"$\mathrm{DFBETAS}_{ij}=t_ia_{ji}/\lVert a_j\rVert$, where $a_j^\top$ is row "
        r"$j$ of $(X^\top X)^{-1}X^\top$.",
        r"This must be divided by $\sqrt{1-h_{ii}}$.",
        "Chapter 16",
        dfbetas,
    ),
    Erratum(
        "Influential Diagnostics (COVRATIO)",
        "A row harms the regression if its COVRATIO is above $1-3p/n$.",
        "It does so if its COVRATIO is below that.",
        "Chapter 16",
        row_harms_precision,
    ),
]
