"""Iterative refinement, and sums and products without rounding error (Chapter 26)."""

import math

import numpy as np

from linreg_teach._released import limit_formerly
from linreg_teach._types import Matrix, Vector


def exact_sum(a: Vector, b: Vector) -> tuple[Vector, Vector]:
    """The rounded sums a + b, and exactly what the rounding took from each.

    Split the rounded total into the part that came from b, which is total - a, and the
    rest, which came from a. Each term has lost its own value less its part, and the two
    losses add up to a + b - total. In binary arithmetic they are found and added with
    no further rounding, a fact that the book uses and does not prove.

    Explained in Chapter 26, "Winning the digits back". Run by `lt.lm` with refine=True.
    """
    total = a + b
    b_received = total - a
    return total, (a - (total - b_received)) + (b - b_received)


def halves(a: Matrix) -> tuple[Matrix, Matrix]:
    """Two numbers of 26 bits that add up to a. A product of halves is exact.

    The number (2²⁷ + 1)a less a is about 2²⁷a, so in storing it the last 27 of the 53
    bits of a are rounded away. Taking it from (2²⁷ + 1)a therefore leaves a rounded to
    26 bits. The remainder is at most half a unit in the last of those places, so with
    its own sign it also fits in 26 bits. Two halves multiply to at most 52.

    Explained in Chapter 26, "Winning the digits back". Run by `lt.lm` with refine=True.
    """
    shifted = a * (2**27 + 1)
    high = shifted - (shifted - a)
    return high, a - high


def exact_product(a: Matrix, b: Matrix) -> tuple[Matrix, Matrix]:
    """The rounded products a b, and exactly what the rounding took from each.

    Split each factor into halves, so that ab = a₁b₁ + a₁b₂ + a₂b₁ + a₂b₂, and each of
    the four products is exact. Take the rounded product from the largest and add the
    others, the smallest last. The leading bits cancel as we go, so every partial sum
    fits in 53 bits, and the last is what rounding took.

    Explained in Chapter 26, "Winning the digits back". Run by `lt.lm` with refine=True.
    """
    (a1, a2), (b1, b2) = halves(a), halves(b)
    product = a * b
    return product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2


def accurate_matvec(A: Matrix, v: Vector) -> Vector:
    """A v, with each entry rounded once, however much its terms cancel.

    Each product aᵢⱼvⱼ is exactly the sum of two stored numbers, its rounded value and
    what the rounding took. So entry i of Av is exactly a sum of twice as many terms.
    Python's math.fsum adds those without error and rounds only the total, so there is
    no earlier error for cancellation to expose.

    Explained in Chapter 26, "Winning the digits back". Run by `lt.lm` with refine=True.
    """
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

    Write T for R_inverse, Q = XT, and f = y - e - Xb and g = X'We for the two misses.
    The step z = Q'Wf + T'g equals T'X'W(y - Xb), which is -Q'WQ T⁻¹(b - b*) if b* is
    the solution. So adding Tz to b multiplies T⁻¹(b - b*) by I - Q'WQ, which is small
    if T is roughly right, and adding f - Qz to e makes it y - Xb. Only f and g are tiny
    differences of large numbers, so only they need the extra digits.

    Proved in Chapter 26, "Refinement converges". Run by `lt.lm` with refine=True.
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
