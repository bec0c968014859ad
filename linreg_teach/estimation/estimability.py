"""Rank deficiency: generalised inverses and estimable combinations (Chapter 4)."""

import numpy as np
from scipy.linalg import null_space

from linreg_teach._types import Matrix, Positions, Vector


def generalised_inverse(gram: Matrix, kept: Positions) -> Matrix:
    """A G with X'X G X'X = X'X, if the kept columns of X are a basis for them all.

    Call the kept columns Z, and let G hold (Z'Z)⁻¹ in their places and zeros elsewhere.
    Then XGX' = Z(Z'Z)⁻¹Z', which is the hat matrix H, since Z spans the column space.
    And HX = X, so X'XGX'X = X'HX = X'X.

    Proved in Chapter 4, "Least squares at any rank". No call runs it: `lt.lm` runs
    `solve_factor`, which likewise solves on the kept columns alone, but without forming
    X'X.
    """
    block = np.ix_(kept, kept)
    G = np.zeros(gram.shape)
    G[block] = np.linalg.inv(gram[block])
    return G


def is_estimable(X: Matrix, c: Vector) -> bool:
    """Whether c'β is estimable: whether c'v = 0 for every v with Xv = 0.

    Centre a column first if its mean is a billion times its spread: it would pass for
    a multiple of the intercept.

    Some a'y has the mean c'β for every β just when a'X = c', that is, when c is in the
    span of the rows of X. The vectors orthogonal to that span are the v with Xv = 0, so
    c is in it just when it is orthogonal to them all. Dividing a column and its entry
    of c by the same number only changes the units of that coefficient.

    Proved in Chapter 4, "Estimability". No call runs it: `lt.predict` and `lt.t_test`
    run `Solution.estimable`, which uses the dependencies that the fit has already
    found.
    """
    # Columns of equal length, so that their units do not decide what counts as zero.
    lengths = np.where(X.any(axis=0), np.linalg.norm(X, axis=0), 1)
    R = np.linalg.qr(X / lengths, mode="r")  # small, and Rv = 0 just when Xv = 0
    unseen, c = null_space(R, rcond=1e-10), c / lengths
    return bool(np.linalg.norm(c @ unseen) <= 1e-8 * np.linalg.norm(c))
