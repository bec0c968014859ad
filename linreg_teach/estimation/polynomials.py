"""Orthogonal polynomials, by the three-term recurrence (Chapter 4)."""

import numpy as np

from linreg_teach._types import Matrix, Vector


def three_term_recurrence(x: Vector, degree: int) -> tuple[Vector, Vector]:
    """The a and c with c[j+1] q[j+1] = (x - a[j]) q[j] - c[j] q[j-1], q orthonormal.

    The product xqⱼ is one degree higher than qⱼ, so clearing it of q₀, ..., qⱼ gives
    the next polynomial. Its part along qⱼ is aⱼ = (xqⱼ)'qⱼ. For an earlier qᵢ,
    (xqⱼ)'qᵢ = qⱼ'(xqᵢ), and xqᵢ has degree i + 1, so this is cⱼ if i = j - 1 and zero
    otherwise. Only two terms need subtracting, and cⱼ₊₁ is the length of what is left.

    Proved in Chapter 4, "Orthogonal polynomials". Run by `lt.lm` and every other fit
    whose formula has poly(x, degree).
    """
    a, c = np.zeros(degree), np.zeros(degree + 1)
    c[0] = np.sqrt(len(x))  # the length of a column of ones
    previous, q = np.zeros(len(x)), np.ones(len(x)) / c[0]
    for j in range(degree):
        a[j] = (x * q) @ q
        remainder = (x - a[j]) * q - c[j] * previous  # orthogonal to all before it
        c[j + 1] = np.linalg.norm(remainder)
        previous, q = q, remainder / c[j + 1]
    return a, c


def orthogonal_polynomials(x: Vector, a: Vector, c: Vector) -> Matrix:
    """q[1], q[2], ... of that recurrence at any x, the observed values or new ones.

    Once a and c are fixed, qⱼ₊₁ = ((x - aⱼ)qⱼ - cⱼqⱼ₋₁)/cⱼ₊₁ defines each q as a
    polynomial, which has a value at any x. Over the values that gave a and c, the
    columns are orthonormal. Over new values they need not be, but they are the same
    polynomials, so the fitted coefficients still apply.

    Proved in Chapter 4, "Orthogonal polynomials". Run by `lt.lm` and every other fit
    whose formula has poly(x, degree).
    """
    previous, q = np.zeros(len(x)), np.ones(len(x)) / c[0]
    columns = []
    for j in range(len(a)):
        previous, q = q, ((x - a[j]) * q - c[j] * previous) / c[j + 1]
        columns.append(q)
    return np.column_stack(columns)
