"""Chapter 26: winning back lost digits, with residuals that are rounded only once."""

import math

import numpy as np

from linreg_teach._released import limit_formerly
from linreg_teach._types import Matrix, Vector


def exact_sum(a: Vector, b: Vector) -> tuple[Vector, Vector]:
    """The rounded sums a + b, and exactly what the rounding took from each."""
    total = a + b
    b_received = total - a
    return total, (a - (total - b_received)) + (b - b_received)


def halves(a: Matrix) -> tuple[Matrix, Matrix]:
    """Two numbers of 26 bits that add up to a. A product of halves is exact."""
    shifted = a * (2**27 + 1)
    high = shifted - (shifted - a)
    return high, a - high


def exact_product(a: Matrix, b: Matrix) -> tuple[Matrix, Matrix]:
    """The rounded products a b, and exactly what the rounding took from each."""
    (a1, a2), (b1, b2) = halves(a), halves(b)
    product = a * b
    return product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2


def accurate_matvec(A: Matrix, v: Vector) -> Vector:
    """A v, with each entry rounded once, however much its terms cancel."""
    terms = np.hstack(exact_product(A, v))
    return np.array([math.fsum(row.tolist()) for row in terms])


@limit_formerly("most_steps")
def refine(
    X: Matrix,
    y: Vector,
    w: Vector,
    b: Vector,
    e: Vector,
    R_inverse: Matrix,
    max_iterations: int = 30,
) -> tuple[Vector, Vector, bool]:
    """Correct b and e until e + Xb = y and X'We = 0; and whether they settled.

    R_inverse R_inverse' is (X'WX)⁻¹ as the first fit found it. It may be rough.
    """
    Q, size = X @ R_inverse, np.inf
    # The digits beyond the sixteenth. If dropped, they return as error, times κ².
    b_low, e_low = np.zeros_like(b), np.zeros_like(e)
    for _ in range(max_iterations):
        terms = np.column_stack([y, e, e_low + X @ b_low, X])
        f = accurate_matvec(terms, np.append([1, -1, -1], -b))
        we, lost = exact_product(w, e)
        g = accurate_matvec(X.T, we) + X.T @ (lost + w * e_low)
        step = Q.T @ (w * f) + R_inverse.T @ g
        b_change, e_change = R_inverse @ step, f - Q @ step
        b, b_low = exact_sum(b, b_low + b_change)
        e, e_low = exact_sum(e, e_low + e_change)
        if (abs(b_change) <= np.spacing(abs(b))).all():
            return b, e, True
        previous, size = size, math.sqrt(step @ step + w @ e_change**2)
        if size >= previous:
            break
    # A coefficient of zero has no last digit, so compare with the rounding of y.
    return b, e, bool(size <= 1e-16 * np.sqrt(w @ y**2))
