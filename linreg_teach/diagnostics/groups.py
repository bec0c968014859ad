"""Deleting a group of rows: joint influence and the mean-shift test (Chapter 16).

Q_G and e_G are the group's rows of Q and e, where X = QR.
"""

import numpy as np

from linreg_teach._types import Matrix, Vector


def group_move(Q_G: Matrix, e_G: Vector) -> Vector:
    """R (b - b without the group), whose length is how far the fitted values move.

    Let the fit c to the other rows miss the group by d. As for one row, the normal
    equations give X'X(b - c) = X_G'd. With g = R(b - c) this reads g = Q_G'd. The
    fitted values move by Qg, so d = e_G + Q_G g. Substituting for d leaves the p
    equations (I - Q_G'Q_G)g = Q_G'e_G.

    Proved in Chapter 16, "Deleting a group". Run by `lt.group_influence`, and by
    `lt.outlier_test` when it is given rows.
    """
    left = np.eye(Q_G.shape[1]) - Q_G.T @ Q_G  # p by p, however large the group
    return np.linalg.solve(left, Q_G.T @ e_G)


def group_sse_drop(Q_G: Matrix, e_G: Vector, move: Vector) -> float:
    """How much SSE falls without the group.

    With g for `move`, the fit to the other rows misses all n rows by e + Qg. The two
    parts are orthogonal, so the squares add up to SSE + g'g. Take away the group's own
    share, d'd, where d = e_G + Q_G g. Since g = Q_G'd, we have
    g'g = d'Q_G g = d'(d - e_G), and what is left is SSE - e_G'd.

    Proved in Chapter 16, "Deleting a group". Run by `lt.group_influence`, and by
    `lt.outlier_test` when it is given rows.
    """
    deleted = e_G + Q_G @ move  # the group's misses from the fit to the other rows
    return float(e_G @ deleted)


def group_cooks_distance(move: Vector, s: float) -> float:
    """How far all fitted values move without the group, in units of p s².

    If c is the estimate without the group, the fitted values move by X(b - c) = Qg,
    where g = R(b - c) is `move`. The columns of Q are orthonormal, so the squared
    distance is g'g. Divide by p s², as for one row; g has p entries.

    Explained in Chapter 16, "Rows that hide one another". Run by `lt.group_influence`.
    """
    return float(move @ move / (len(move) * s**2))
