"""The residual and case bootstraps of least squares, and their intervals (Chapter 24).

With X = QR, a resample's estimate b* is found as its move R(b* - b).
"""

import numpy as np

from linreg_teach._types import Matrix, Positions, Vector


def resamples(n: int, draws: int, rng: np.random.Generator) -> Positions:
    """Each row is one resample: n positions, picked with replacement.

    The data are n independent draws from a population, and the bootstrap lets the
    sample stand in for that population. An independent draw from the sample picks each
    row with the chance 1/n, whatever was picked before, which is picking with
    replacement.

    Explained in Chapter 24, "A sample stands in for its population". Run by
    `lt.bootstrap`.
    """
    return rng.integers(n, size=(draws, n), dtype=np.intp)


def residual_moves(Q: Matrix, e: Vector, picks: Positions) -> Matrix:
    """R(b* - b) for each resample of the centred residuals, where X = QR.

    A resample has the response y* = Xb + ε*, so b* - b = (X'X)⁻¹X'ε* = R⁻¹Q'ε*. Its
    move is therefore Q'ε*, and one product serves for all the resamples. Centring the
    residuals gives ε* the mean zero, as the real errors have.

    Proved in Chapter 24, "Moments of the residual bootstrap". Run by `lt.bootstrap`.
    """
    return (e - e.mean())[picks] @ Q


def row_counts(picks: Positions) -> Positions:
    """How many times each resample holds each row.

    A row that is picked Nᵢ times comes Nᵢ times into the sum of squares, so the counts
    are all that a fit needs to know of a resample. Adding jn to the positions in
    resample j gives each resample n cells of its own, and one tally counts them all.

    Proved in Chapter 24, "The case bootstrap and the sandwich". Run by `lt.bootstrap`
    when it resamples cases.

    >>> row_counts(np.array([[0, 0, 2], [1, 2, 0]])).tolist()
    [[2, 0, 1], [1, 1, 1]]
    """
    draws, n = picks.shape
    cells = picks + n * np.arange(draws)[:, None]
    return np.bincount(cells.ravel(), minlength=draws * n).reshape(draws, n)


def case_moves(Q: Matrix, e: Vector, picks: Positions) -> Matrix:
    """R(b* - b) for each resample of the rows; NaN if Q'NQ is nearly singular.

    With the counts on the diagonal of N, a resample has the normal equations
    X'NXb* = X'Ny. Substituting y = Xb + e gives X'NX(b* - b) = X'Ne. Put X = QR and
    cancel R', and the move solves (Q'NQ) R(b* - b) = Q'Ne. The mean of Q'NQ is I, so
    few digits are lost, however collinear X may be.

    Proved in Chapter 24, "The case bootstrap and the sandwich". Run by `lt.bootstrap`
    when it resamples cases.
    """
    QtN = Q.T * row_counts(picks)[:, None, :]  # (draws, p, n)
    gram, pull = QtN @ Q, QtN @ e[:, None]
    safe = np.linalg.eigvalsh(gram)[:, 0] > 1e-4  # for the data, Q'Q = I
    moves = np.full((len(picks), Q.shape[1]), np.nan)
    moves[safe] = np.linalg.solve(gram[safe], pull[safe])[:, :, 0]
    return moves


def percentile_interval(draws: Matrix, level: float) -> tuple[Vector, Vector]:
    """The middle of each column of draws.

    Of B draws, the quantile u is the (B + 1)u-th smallest, interpolated if need be.

    Suppose that on some increasing scale g, the errors g(b) - g(β) and g(b*) - g(b)
    have one distribution, symmetric about 0, with the central range -U to U. Then
    g(b) ± U covers g(β) at the stated level, and its ends are quantiles of g(b*). An
    increasing function carries quantiles to quantiles, so those of b* cover β, and we
    need never know g.

    Proved in Chapter 24, "When each interval is exact". Run by `lt.bootstrap`, for its
    result's confint("percentile").
    """
    tail = (1 - level) / 2
    lower, upper = np.quantile(draws, [tail, 1 - tail], axis=0, method="weibull")
    return lower, upper


def reflection_interval(
    b: Vector, draws: Matrix, level: float
) -> tuple[Vector, Vector]:
    """The percentile interval, reflected in the estimate b.

    If b - β is distributed like b* - b, it lies between lower - b and upper - b with
    the stated probability. Solving for β turns the limits round: β lies between
    b - (upper - b) and b + (b - lower).

    Proved in Chapter 24, "When each interval is exact". Run by `lt.bootstrap`, for its
    result's confint().
    """
    lower, upper = percentile_interval(draws, level)
    return b - (upper - b), b + (b - lower)
