"""Omitted-variable bias, overfitting and the bias-variance trade-off (Chapter 9).

The short model has the columns X1 and the long one [X1 X2], which has full rank.
These formulas need the truth, so they serve simulation and planning, not fitting.
"""

from typing import NamedTuple

from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.projection import project
from linreg_teach.estimation.sampling import coefficient_multipliers


class ErrorParts(NamedTuple):
    """The three parts of an expected squared error. It is their sum."""

    squared_bias: float
    variance: float
    noise: float


def alias_matrix(X1: Matrix, X2: Matrix) -> Matrix:
    """Column j holds the coefficients from regressing omitted column j on X1.

    The short model turns any response v into the coefficients (X1'X1)⁻¹X1'v. Doing so
    to each omitted column gives A = (X1'X1)⁻¹X1'X2, and splits X2 into X1 A, which the
    kept columns can imitate, and a remainder U that is orthogonal to them.

    Proved in Chapter 9, "Omitted-variable bias". No call runs it, since a fit knows
    nothing of the columns that were left out: it serves simulation and planning.

    >>> import numpy as np
    >>> x = np.array([0.0, 1, 2, 3])
    >>> line = np.column_stack([np.ones(4), x])
    >>> alias_matrix(line, x[:, np.newaxis] ** 2).round(6).tolist()
    [[-1.0], [3.0]]
    """
    return coefficient_multipliers(X1) @ X2  # (p1, q)


def omitted_variable_bias(X1: Matrix, X2: Matrix, beta2: Vector) -> Vector:
    """The mean of the short model's coefficients, less the true ones.

    The short model's estimate is (X1'X1)⁻¹X1'y, and y has the mean X1 β₁ + X2 β₂. So
    the estimate has the mean β₁ + Aβ₂, where A = (X1'X1)⁻¹X1'X2 is the alias matrix.

    Proved in Chapter 9, "Omitted-variable bias". No call runs it, since it needs the
    true β₂: it serves simulation and planning.
    """
    return alias_matrix(X1, X2) @ beta2


def squared_bias(X: Matrix, mean: Vector) -> float:
    """The squared distance from the true mean vector to the column space of X.

    If y has the mean μ, the fitted values Hy have the mean Hμ, so their biases are the
    entries of -(I - H)μ. The squares add up to B = ‖(I - H)μ‖², and Hμ is the point of
    the column space that is nearest to μ.

    Proved in Chapter 9, "Underfitting inflates s²". Proved in Chapter 9, "Prediction
    error". No call runs it, since it needs the true mean: it serves simulation and
    planning.
    """
    missed = mean - project(X, mean)
    return float(missed @ missed)


def expected_residual_variance(X: Matrix, mean: Vector, variance: float) -> float:
    """The mean of s², whether or not the columns of X can reproduce the true mean.

    The residuals are (I - H)μ + (I - H)ε. The first part is fixed, with squared length
    B. The second has mean zero, and its squared length has the mean (n - p)σ², since
    I - H is a projection of rank n - p. So SSE has the mean B + (n - p)σ², and s² is
    SSE over n - p.

    Proved in Chapter 9, "Underfitting inflates s²". No call runs it, since it needs the
    true mean and σ²: it serves simulation and planning.
    """
    n, p = X.shape
    return variance + squared_bias(X, mean) / (n - p)


def departure(X1: Matrix, X2: Matrix, x1: Vector, x2: Vector) -> Vector:
    """d: how far a row's omitted values x2 are from what its kept values suggest.

    The regressions of X2 on X1 predict A'x1 for the omitted values. The short model's
    prediction has the mean x1'(β₁ + Aβ₂), and the truth is x1'β₁ + x2'β₂. So its bias
    is -d'β₂, where d = x2 - A'x1, and it is unbiased at a row that follows the pattern.

    Proved in Chapter 9, "Omitted-variable bias". No call runs it, since a fit knows
    nothing of the columns that were left out: it serves simulation and planning.
    """
    return x2 - x1 @ alias_matrix(X1, X2)


def added_variance(X1: Matrix, X2: Matrix, d: Vector, variance: float) -> float:
    """σ² d'(U'U)⁻¹d: what fitting X2 adds to the variance at departure d.

    The long model's prediction is the short one's plus d'b₂, where b₂ = (U'U)⁻¹U'y and
    U is the part of X2 orthogonal to X1. The short model uses y only through X1'y, and
    X1'U = 0, so the two terms are uncorrelated and their variances add. The second term
    is g'y with g = U(U'U)⁻¹d, and has the variance σ²g'g.

    Proved in Chapter 9, "Extra columns add variance". No call runs it, since it needs
    the true σ²: it serves simulation and planning.
    """
    U = X2 - project(X1, X2)
    g = d @ coefficient_multipliers(U)  # U(U'U)⁻¹d, without forming U'U
    return float(variance * g @ g)


def gain_from_omitting(
    X1: Matrix, X2: Matrix, d: Vector, beta2: Vector, variance: float
) -> float:
    """The long model's mean squared error less the short one's, at departure d.

    A mean squared error is a variance plus a squared bias. The long model has no bias,
    but the added variance σ²d'(U'U)⁻¹d. The short one saves that, and pays the square
    of its bias, which is -d'β₂.

    Proved in Chapter 9, "A small coefficient is better left out". No call runs it,
    since it needs the true β₂ and σ²: it serves simulation and planning.
    """
    return added_variance(X1, X2, d, variance) - float(d @ beta2) ** 2


def error_at_row(
    X: Matrix, mean: Vector, x0: Vector, mean0: float, variance: float
) -> ErrorParts:
    """The expected squared error for a fresh response at x0, whose mean is mean0.

    The prediction is g'y with g = X(X'X)⁻¹x₀, so it has the mean g'μ and the variance
    σ²g'g. The miss is the sum of a fixed bias, the prediction's own noise and the fresh
    response's. The two noises are independent with mean zero, so the cross terms vanish
    and the three mean squares add.

    Proved in Chapter 9, "Prediction error". No call runs it, since it needs the true
    mean and σ²: it serves simulation and planning.
    """
    g = x0 @ coefficient_multipliers(X)  # the prediction is g'y, and g'g is h0
    bias = float(g @ mean - mean0)
    return ErrorParts(bias**2, float(variance * g @ g), variance)


def in_sample_error(X: Matrix, mean: Vector, variance: float) -> ErrorParts:
    """The expected total squared error for fresh responses at the rows of X.

    Add up the errors at the n rows. The squared biases add to ‖(I - H)μ‖². The
    variances of the fitted values are σ²hᵢ, and the leverages add to p. Each of the n
    fresh responses brings a further σ² of its own.

    Proved in Chapter 9, "Prediction error". No call runs it, since it needs the true
    mean and σ². For a fit, `lt.criteria` runs `mallows_cp`, which estimates the first
    two parts over σ².
    """
    n, p = X.shape
    return ErrorParts(squared_bias(X, mean), p * variance, n * variance)
