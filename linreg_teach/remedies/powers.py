"""Box–Cox and Box–Tidwell transformations, and Duan's smearing (Chapter 18)."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.blocks import row_blocks
from linreg_teach.estimation.sampling import maximised_log_likelihood

_DEGREE = 64


def power_transform(y: Vector, power: float) -> Vector:
    """(y^λ - 1)/λ for positive y, and its limit log y at λ = 0.

    A model with an intercept absorbs the 1 and the divisor, so this fits as y^λ does.
    They are there to join up the powers: y^λ = exp(λ log y) = 1 + λ log y + ..., so the
    fraction tends to log y as λ tends to 0. And its derivative in y, y^(λ - 1), is
    positive, so even a negative power keeps the values in order.

    Explained in Chapter 18, "A ladder of powers". Run by `lt.box_cox` and
    `lt.box_tidwell`.

    >>> power_transform(np.array([1.0, 4.0, 9.0]), 0.5).round(6)
    array([0., 2., 4.])
    """
    if power == 0:
        return np.log(y)
    return np.expm1(power * np.log(y)) / power  # expm1 keeps its digits near λ = 0


def geometric_mean(y: Vector) -> float:
    """The nth root of the product of n positive numbers.

    The logarithm of the root is the mean of the logarithms, which does not overflow as
    the product would. It is the mean that Box–Cox needs, since the derivatives
    yᵢ^(λ - 1) of the transformation have the same product as if every yᵢ were this
    number.

    Proved in Chapter 18, "The Box–Cox likelihood". Run by `lt.box_cox` and
    `lt.box_tidwell`.
    """
    return float(np.exp(np.log(y).mean()))


def profile_loglik(Q: Matrix, y: Vector, weights: Vector, power: float) -> float:
    """The log-likelihood of y at this power, maximised over β and σ².

    Q is an orthonormal basis for the columns of √W X, and X can fit a constant.

    The density of y is the normal density of its transform times the derivatives
    yᵢ^(λ - 1). Their product is g^(n(λ - 1)), where g is the geometric mean, and
    dividing the transform by g^(λ - 1) has just that effect on the maximised
    likelihood. The quotient differs from g times the transform of y/g only by a
    constant, which X absorbs. So the usual formula applies to the SSE of that response.

    Proved in Chapter 18, "The Box–Cox likelihood". Run by `lt.box_cox`.
    """
    g = geometric_mean(y)
    z = np.sqrt(weights) * g * power_transform(y / g, power)
    e = z - Q @ (Q.T @ z)
    return maximised_log_likelihood(float(e @ e), weights)


def power_derivative(x: Vector, power: float) -> Vector:
    """The derivative of `power_transform` with respect to the power.

    The derivative of x^λ in λ is x^λ log x, so by the quotient rule that of (x^λ - 1)/λ
    is x^λ log x, less the transform, all over λ. At λ = 0 this is 0/0. There the
    transform is log x + λ(log x)²/2 + ..., whose derivative is (log x)²/2.

    Explained in Chapter 18, "Powers of the predictors". Run by `lt.box_tidwell`.
    """
    if abs(power) < 1e-8:
        return np.log(x) ** 2 / 2
    return (x**power * np.log(x) - power_transform(x, power)) / power


def tidwell_step(
    others: Matrix, x: Matrix, y: Vector, weights: Vector, powers: Vector
) -> Vector:
    """The change γ/b that Box and Tidwell make to the power of each column of x.

    Near a guess a, the transform with the power α is about that with the power a, plus
    (α - a)u, where u is its derivative in the power. So if the transform has the slope
    β, adding u to the model should give u the coefficient γ = β(α - a). Estimate β by b
    from the fit without u, and γ from the fit with it, and γ/b estimates α - a.

    Proved in Chapter 18, "The Box–Tidwell step". Run by `lt.box_tidwell`.
    """
    pairs = list(zip(x.T, powers, strict=True))
    X = np.column_stack([others, *(power_transform(*pair) for pair in pairs)])
    wider = np.column_stack([X, *(power_derivative(*pair) for pair in pairs)])
    root = np.sqrt(weights)
    # Columns of one size, or the solver would take a very small one for zero.
    b, gamma = (
        np.linalg.lstsq(root[:, None] * A / size, root * y, rcond=None)[0] / size
        for A, size in [(X, abs(X).max(axis=0)), (wider, abs(wider).max(axis=0))]
    )
    return gamma[-len(pairs) :] / b[-len(pairs) :]


def smeared_mean(
    fitted: float, residuals: Vector, inverse: Callable[[Vector], Vector]
) -> float:
    """Duan's estimate of a mean: try each residual as the error, undo, and average.

    If h undoes the transformation, then y = h(x'β + ε), and its mean is the average of
    that over the errors. This is not h(x'β) unless h is straight. The residuals are
    nearly a sample of the errors, so we average over them, and need not assume that
    they are normal.

    Explained in Chapter 18, "Transforming back". Run by `lt.back_transform`.

    >>> round(smeared_mean(3.0, np.array([-1.0, 1.0]), np.square), 6)
    10.0
    """
    return float(inverse(fitted + residuals).mean())


def smeared_means(
    fitted: Vector,
    spreads: Vector,
    residuals: Vector,
    inverse: Callable[[Vector], Vector],
) -> Vector:
    """`smeared_mean` for many rows in linear time; NaN where the inverse is rough.

    A row's residuals are multiplied by its spread s. Over their range, h(ŷ + se) is a
    series ΣaₖTₖ(e) in Chebyshev's polynomials, so its average is Σaₖ times the average
    of Tₖ(e). Those averages are the same for every row, and are found once. A row's aₖ
    need h at only 65 points. If h is smooth there, as an exponential always is, the aₖ
    soon fall to nothing and the sum is right to rounding. We check that they do.

    Explained in Chapter 18, "Transforming back". Run by `lt.back_transform`.
    """
    low, half = residuals.min(), np.ptp(residuals) / 2 or 1.0
    nodes, places = chebyshev.chebpts2(_DEGREE + 1), (residuals - low) / half - 1
    to_series = np.linalg.inv(chebyshev.chebvander(nodes, _DEGREE)).T
    averages = sum(
        chebyshev.chebvander(places[rows], _DEGREE).sum(axis=0) / len(places)
        for rows in row_blocks(len(places))
    )
    errors, means = low + np.ptp(residuals) * (nodes + 1) / 2, np.empty(len(fitted))
    for rows in row_blocks(len(fitted)):
        z = fitted[rows, None] + spreads[rows, None] * errors
        h = inverse(z.ravel()).reshape(z.shape)
        a = np.where(np.isfinite(h), h, np.nan) @ to_series
        smooth = abs(a[:, -16:]).max(axis=1) <= 1e-9 * abs(a).max(axis=1)
        means[rows] = np.where(smooth, a @ averages, np.nan)
    return means
