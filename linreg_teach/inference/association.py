"""Pearson and Spearman correlation, Fisher's z, partial correlation (Chapter 8).

A correlation is taken along the last axis, so a matrix with one sample in each row
gives one correlation for each sample.
"""

import numpy as np
from scipy import stats

from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.projection import project


def pearson(x: Vector, y: Vector) -> Vector:
    """r: the cosine of the angle between the two centred variables.

    The slope Sxy/Sxx has units. Measuring each variable in its own standard deviations
    turns it into r = Sxy/√(Sxx Syy), which is the inner product of the centred
    variables over their two lengths. That is a cosine, so it lies between -1 and 1.

    Proved in Chapter 8, "Correlation, slope and R²". Run by `lt.correlation`.
    """
    x = x - x.mean(axis=-1, keepdims=True)
    y = y - y.mean(axis=-1, keepdims=True)
    lengths = np.linalg.norm(x, axis=-1) * np.linalg.norm(y, axis=-1)
    return np.sum(x * y, axis=-1) / lengths


def spearman(x: Vector, y: Vector) -> Vector:
    """The correlation of the ranks. Tied values share the mean of their ranks.

    An increasing transformation of either variable leaves its ranks alone, so their
    correlation measures how steadily y rises with x, along a line or a curve. A wild
    value is only one rank beyond its neighbour. Under independence every pairing of the
    ranks is equally likely, whatever the two distributions, which gives a test.

    Proved in Chapter 8, "Rank correlation under independence". Run by `lt.correlation`
    with method="spearman".
    """
    return pearson(stats.rankdata(x, axis=-1), stats.rankdata(y, axis=-1))


def conditional_normal(
    mean_x: float, mean_y: float, sd_x: float, sd_y: float, rho: float
) -> tuple[float, float, float]:
    """β₀, β₁ and σ of the regression of y on x in a bivariate normal population.

    Put ε = y - β₀ - β₁x. Its covariance with x is ρ sd(x) sd(y) - β₁ Var x, which this
    slope makes zero, and the intercept makes its mean zero. Jointly normal variables
    that are uncorrelated are independent, so ε has the same distribution at every x.
    The variances add, Var y = β₁² Var x + σ², which leaves σ² = (1 - ρ²) Var y.

    Proved in Chapter 8, "The bivariate normal is a regression". No call runs it, since
    it needs the true parameters of the population: it serves simulation.
    """
    slope = rho * sd_y / sd_x
    return mean_y - slope * mean_x, slope, sd_y * (1 - rho**2) ** 0.5


def correlation_t(r: Vector, df: int) -> Vector:
    """The t statistic for no correlation. A plain correlation has df = n - 2.

    The line of y on x has b₁ = r√(Syy/Sxx) and SSE = (1 - r²)Syy. So the slope's
    standard error, s/√Sxx, is √((1 - r²)/df) times √(Syy/Sxx). The last root cancels
    when b₁ is divided by its standard error.

    Proved in Chapter 8, "The test of no correlation". Run by `lt.correlation`.
    """
    return r * np.sqrt(df / (1 - r**2))


def fisher_se(n: int) -> float:
    """The standard error of artanh r in a sample from a bivariate normal.

    In a large normal sample r has variance (1 - ρ²)²/n. The slope of artanh at ρ is
    1/(1 - ρ²), and a smooth function multiplies a small variance by its squared slope,
    so artanh r has variance 1/n whatever ρ is. A finer expansion, which the book only
    quotes, shows that 1/(n - 3) is closer.

    Proved in Chapter 8, "Fisher's z in large samples". Run by `lt.correlation`.
    """
    return float(1 / np.sqrt(n - 3))


def spearman_fisher_se(r: Vector, n: int) -> Vector:
    """Bonett and Wright's standard error of artanh r, for a rank correlation.

    Under independence a rank correlation has the same variance as Pearson's, so at
    r = 0 Fisher's variance, 1/(n - 3), serves. Away from zero artanh no longer quite
    evens out the spread, and the factor 1 + r²/2 makes up the difference. It is an
    approximation, which the book tries by simulation and does not derive.

    Explained in Chapter 8, "Ranks". Run by `lt.correlation` with method="spearman".
    """
    return np.sqrt((1 + r**2 / 2) / (n - 3))


def fisher_statistic(r: Vector, se: Vector | float, null: float) -> Vector:
    """Fisher's z statistic, nearly standard normal if the true correlation is `null`.

    Unless ρ is zero, r is skewed and its spread depends on ρ. But artanh r is nearly
    normal about artanh ρ, with a known standard error. So subtract the mean that the
    null hypothesis gives it, and divide by that standard error.

    Proved in Chapter 8, "Fisher's z in large samples". Run by `lt.correlation` with a
    null other than zero.
    """
    return (np.arctanh(r) - np.arctanh(null)) / se


def fisher_interval(
    r: Vector, se: Vector | float, level: float = 0.95
) -> tuple[Vector, Vector]:
    """A normal interval about z = artanh r, carried back to the scale of r.

    Since z is nearly normal about artanh ρ, the interval z ± (normal quantile) se holds
    artanh ρ with about the stated probability. The function tanh is increasing and
    undoes artanh, so applying it to both ends gives an interval that holds ρ just as
    often, and that cannot reach outside -1 to 1.

    Proved in Chapter 8, "Fisher's z in large samples". Run by `lt.correlation`.
    """
    z, reach = np.arctanh(r), stats.norm.isf((1 - level) / 2) * se
    return np.tanh(z - reach), np.tanh(z + reach)


def adjust_for(X1: Matrix, V: Matrix) -> Matrix:
    """(I - H₁)V: the residuals of a vector, or of each column of a matrix, on X1.

    H₁V is all of V that the columns X₁ can reproduce, and what is left is orthogonal to
    them, since X₁'(I - H₁) = 0. Only a combination of X₁ has been taken away, so X₁ and
    the adjusted columns together span the same space as X₁ and V.

    Proved in Chapter 8, "Splitting the hat matrix". No call runs it:
    `lt.added_variable` runs `unexplained_column`, which reads an adjusted column from
    the fit's own Q and R, with no new regression.
    """
    return V - project(X1, V)


def split_projection(X1: Matrix, X2: Matrix, v: Vector) -> tuple[Vector, Vector]:
    """H₁v and Tv: two orthogonal pieces whose sum is the projection on [X1 X2].

    The adjusted columns U = (I - H₁)X₂ are orthogonal to X₁, and with X₁ they span the
    whole column space. Let T project on U. Then H₁v + Tv lies in that space, and what
    it leaves of v is orthogonal to both X₁ and U, so it is the projection Hv.

    Proved in Chapter 8, "Splitting the hat matrix". No call runs it, since it serves to
    show the theorem: `lt.lm` runs `least_squares`, which projects on all the columns at
    once.
    """
    return project(X1, v), project(adjust_for(X1, X2), v)


def frisch_waugh_lovell(X1: Matrix, X2: Matrix, y: Vector) -> tuple[Vector, Vector]:
    """X2's coefficients, and the residuals, in the regression of y on [X1 X2].

    Multiply the fit y = X₁b₁ + X₂b₂ + e by I - H₁. That destroys X₁, turns X₂ into U
    and leaves e alone, so (I - H₁)y = Ub₂ + e. The columns of U lie in the column
    space, so U'e = 0. These are the normal equations of the adjusted y on U, which
    therefore has the same coefficients b₂ and the same residuals.

    Proved in Chapter 8, "Frisch–Waugh–Lovell". No call runs it: `lt.lm` runs
    `least_squares`, which finds every coefficient from one factorisation.
    """
    U, y_adjusted = adjust_for(X1, X2), adjust_for(X1, y)
    b2 = np.linalg.lstsq(U, y_adjusted, rcond=None)[0]
    return b2, y_adjusted - U @ b2


def partial_r_squared(reduced_sse: float, sse: float) -> float:
    """Of what the reduced model left unexplained, the share that the full explains.

    Adjust y and the new columns for the reduced model, and regress the one on the
    others. The total sum of squares of that regression is the reduced model's SSE, and
    by the Frisch–Waugh–Lovell theorem its residuals are the full model's. So its R² is
    1 less the ratio of the two SSEs.

    Proved in Chapter 8, "Partial R² and partial correlation". No call runs it:
    `lt.partial_correlation` runs `correlation_from_t`, whose square is this share for
    one column and which needs no reduced fit.
    """
    return (reduced_sse - sse) / reduced_sse


def correlation_from_t(t: Vector, df: int) -> Vector:
    """The partial correlation of a column whose t statistic has `df` = n - p.

    Dropping the column raises SSE from df s² to (df + t²)s², because its F statistic is
    t². So its partial R², the rise over the larger sum, is t²/(t² + df). The partial
    correlation is the root of that, with the sign of the coefficient, which is the sign
    of t.

    Proved in Chapter 8, "Partial R² and partial correlation". Run by
    `lt.partial_correlation`.
    """
    return t / np.sqrt(t**2 + df)
