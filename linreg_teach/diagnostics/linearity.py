"""The lack-of-fit test, and Tukey's test for curvature (Chapter 15).

Both ask whether the model for the mean is right. e holds the residuals.
"""

import numpy as np

from linreg_teach._types import Positions, Vector


def split_sse(e: Vector, group: Positions, w: Vector) -> tuple[float, float]:
    """Lack of fit and pure error. `group` numbers the sets of replicates from 0.

    Replicates share one fitted value, so their mean residual is their mean response
    less that value, and a residual less that mean is a response less the mean response.
    Write each residual as the sum of these two parts. Within a set the first is
    constant and the second has weighted sum zero, so the cross products vanish and SSE
    splits into two sums of squares.

    Proved in Chapter 15, "The lack-of-fit test". Run by `lt.lack_of_fit`.
    """
    means = np.bincount(group, w * e) / np.bincount(group, w)
    shared = means[group]  # the part of a residual that its replicates have too
    return float(w @ shared**2), float(w @ (e - shared) ** 2)


def added_column_t(e: Vector, u: Vector, df_resid: int) -> float:
    """The t statistic of a new column, from its part u outside the column space.

    The new column's coefficient is u'y/u'u, with variance σ²/u'u. Since u is orthogonal
    to the fitted values, u'y = u'e. The larger model's residuals are e less that
    multiple of u, and they give an s on one degree of freedom fewer. Divide the
    coefficient by its standard error, s/√(u'u).

    Proved in Chapter 15, "Tukey's test for curvature". Run by `lt.curvature_test`.
    """
    slope = u @ e / (u @ u)
    left = e - slope * u
    return float(slope * np.sqrt(u @ u) / np.sqrt(left @ left / (df_resid - 1)))
