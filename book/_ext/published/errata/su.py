"""Su, Yan and Tsai, Linear regression."""

import numpy as np

from linreg_teach._types import Vector
from published.errata import Erratum, Trial
from published.errata import example as ex
from published.errata.example import H, X, h, h0, n, p, sigma


def prediction_variance() -> Trial:
    def squared_miss(responses: Vector) -> float:  # the last is the new one
        return (responses[-1] - ex.x0 @ ex.coef(X, responses[:-1])) ** 2

    return Trial(
        printed=sigma**2 * (1 + np.sqrt(h0)),
        right=sigma**2 * (1 + h0),
        truth=ex.expectation(squared_miss, np.append(ex.mu, ex.x0 @ ex.beta)),
    )


def expected_sse() -> Trial:
    mu = ex.mu + X[:, 1] ** 2
    return Trial(
        printed=mu @ H @ mu + (n - p) * sigma**2,
        right=mu @ (np.eye(n) - H) @ mu + (n - p) * sigma**2,
        truth=ex.expectation(lambda y: ex.sse(X, y), mu),
    )


def aicc_charge() -> Trial:
    k = p - 1
    return Trial(
        printed=n * (n + k) / (n - k - 2),
        right=n * (n + p) / (n - p - 2),
        truth=ex.expected_fresh_misfit(),
    )


def leverage_from_distance() -> Trial:
    centred = X[:, 1:] - X[:, 1:].mean(axis=0)
    m2 = np.diag(centred @ np.linalg.solve(np.cov(centred.T), centred.T))
    return Trial(printed=1 / n + (n - 1) * m2, right=1 / n + m2 / (n - 1), truth=h)


def cooks_distance() -> Trial:
    studentized = ex.e / np.sqrt(ex.s2 * (1 - h))
    return Trial(
        printed=ex.rstudent**2 / p * h / (1 - h),
        right=studentized**2 / p * h / (1 - h),
        truth=ex.cooks_d,
    )


ERRATA = [
    Erratum(
        "Prediction",
        r"The variance behind the prediction interval is $\sigma^2(1+\sqrt{h_0})$.",
        r"It is $\sigma^2(1+h_0)$, as in the interval that follows.",
        "Chapter 7",
        prediction_variance,
    ),
    Erratum(
        "Mallows' $C_p$, equation 27",
        r"$\mathrm{SSE}=y^\top Hy$, with mean $\mu^\top H\mu+(n-p)\sigma^2$.",
        "Both need $I-H$ in place of $H$. The next display has it.",
        "Chapter 9",
        expected_sse,
    ),
    Erratum(
        "AIC and BIC",
        "For a model with $k$ predictors, AICc charges $n(n+k)/(n-k-2)$.",
        "This holds if $k$ counts all the coefficients. With the intercept there "
        "are $p=k+1$, so the charge is $n(n+p)/(n-p-2)$.",
        "Chapter 10",
        aicc_charge,
    ),
    Erratum(
        "Outlier in x-Space",
        "$h_{ii}=1/n+(n-1)M_i^2$, where $M_i$ is the Mahalanobis distance.",
        "$h_{ii}=1/n+M_i^2/(n-1)$.",
        "Chapter 16",
        leverage_from_distance,
    ),
    Erratum(
        "Influential Points",
        r"$D_i=t_i^2h_{ii}/(p(1-h_{ii}))$, with R-student $t_i$.",
        "The studentized residual $r_i$ belongs in place of $t_i$.",
        "Chapter 16",
        cooks_distance,
    ),
    Erratum(
        "Multicollinearity",
        r"When predictors are highly correlated, $X^\top X$ is singular.",
        "Only an exact dependency makes it singular. High correlation makes it "
        "ill-conditioned, as the end of that section says.",
        "Chapter 17",
    ),
]
