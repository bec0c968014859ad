"""Chapter 11. Linear Regression Analysis."""

import numpy as np
from scipy import stats

from published.errata import Erratum, Trial
from published.errata import example as ex
from published.errata.example import X, e, n, y


def trend_in_a_residual_plot() -> Trial:
    return Trial(
        printed=np.corrcoef(e, y)[0, 1], right=np.corrcoef(e, y - e)[0, 1], truth=0
    )


def divisor_of_the_variance() -> Trial:
    line = X[:, :2]
    mean_sse = ex.expectation(lambda y: ex.sse(line, y), line @ ex.beta[:2])
    return Trial(printed=mean_sse / 2, right=mean_sse / (n - 2), truth=ex.sigma**2)


def intercept_from_the_sums() -> Trial:
    rows, sum_x, sum_y, sum_xx, sum_xy = 21, 45110, 3042.2, 109957100, 7319602
    slope = (sum_xy - sum_x * sum_y / rows) / (sum_xx - sum_x**2 / rows)
    return Trial(
        printed=(sum_y - 0.06 * 4511) / rows,
        right=(sum_y - slope * sum_x) / rows,
        truth=np.linalg.solve([[rows, sum_x], [sum_x, sum_xx]], [sum_y, sum_xy])[0],
    )


def sign_of_the_skewness() -> Trial:
    return Trial(printed=-1, right=1, truth=np.sign(stats.halfnorm.stats(moments="s")))


ERRATA = [
    Erratum(
        "§11.2",
        "Check a model by plotting the residuals against $y$.",
        r"That plot rises even when the model is right. Plot them against $\hat y$, "
        "as §11.6 does.",
        "Chapter 1",
        trend_in_a_residual_plot,
    ),
    Erratum(
        "§11.2, remark (iii)",
        r"For a straight line, $s^2=\mathrm{SSE}/2$.",
        r"$s^2=\mathrm{SSE}/(n-2)$, as in example 4.",
        "Chapter 1",
        divisor_of_the_variance,
    ),
    Erratum(
        "§11.2, example 4",
        r"The intercept is $(3042.2-0.06\times4511)/21$.",
        "The sum of $x$ is 45110, and the slope needs more digits. The answer "
        "printed is right.",
        "Chapter 1",
        intercept_from_the_sums,
    ),
    Erratum(
        "§11.6",
        "For a normal $Z$ with mean 0, $|Z|$ is skewed to the left.",
        "Its long tail is on the right.",
        "Chapter 14",
        sign_of_the_skewness,
    ),
]
