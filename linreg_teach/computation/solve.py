"""The least-squares solver, by QR of the centred columns (Chapters 25, 26 and 27)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import qr, solve_triangular

from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.computation.blocks import row_blocks, triangular_factor
from linreg_teach.computation.rank import independent_columns, rounding_noise


@dataclass(frozen=True, eq=False)
class Solution:
    """A solved problem, held in centred coordinates, where it is most accurate.

    The methods take `rows`, an m by p matrix. A row c is a row of a design matrix, or
    any other combination c'β of the coefficients.
    """

    kept: Positions  # the columns that are not aliased; there are `rank` of them
    x_centre: Vector  # (p,) taken from the columns; all zero without an intercept
    y_centre: float
    R: Matrix  # (rank, rank) triangular factor of the kept, centred, weighted columns
    effects: Vector  # (rank,) Q'y: each squared is a sequential sum of squares
    centred_coef: Vector  # (rank,)
    aliases: Matrix  # (rank, p - rank) each aliased column in terms of the kept ones
    noise: Vector  # (p,) how far rounding may have moved each column
    residuals: Vector  # (n,) y - Xb, not weighted
    exact: bool  # the residuals were rounding noise, and are set to zero
    refined: Vector | None = None  # (rank,) b itself, if it has been refined

    @property
    def aliased(self) -> Positions:
        """The columns that are combinations of earlier ones."""
        return np.setdiff1d(np.arange(len(self.x_centre)), self.kept)

    def centred(self, rows: Matrix) -> Matrix:
        """The rows as combinations of the centred model's coefficients.

        The centred model fits y - ȳ to the ones and the columns Xⱼ - x̄ⱼ, with
        coefficients γ. Multiplying out shows that the slopes are the same, and that
        β₀ = γ₀ + ȳ - Σ x̄ⱼγⱼ. So c'β = (c - c₀x̄)'γ + c₀ȳ, where x̄ has a zero in the
        intercept's place.

        Proved in Chapter 4, "Change of basis". Run by `lt.lm`, `lt.predict` and
        `lt.t_test`, among many.
        """
        return rows - rows[:, :1] * self.x_centre

    def estimate(self, rows: Matrix) -> Vector:
        """The estimate c'b for each row c.

        If g holds the centred coefficients, the slopes are those of g and the intercept
        is g₀ + ȳ - x̄'g, so c'b = (c - c₀x̄)'g + c₀ȳ. Subtracting the means before
        multiplying keeps a large intercept from cancelling against large products. An
        aliased column is given the coefficient zero, which changes no estimable
        combination.

        Proved in Chapter 4, "Change of basis". Proved in Chapter 4, "Estimability". Run
        by `lt.lm`, `lt.predict` and `lt.t_test`, among many.
        """
        centred = self.centred(rows)[:, self.kept]
        return centred @ self.centred_coef + rows[:, 0] * self.y_centre

    def coordinates(self, rows: Matrix) -> Matrix:
        """Z, (m, rank), with ZZ' = C (X'WX)⁻¹ C'. For C = √W X it is Q itself.

        Centring multiplies X and C on the right by one invertible matrix, which cancels
        in C(X'WX)⁻¹C'. For the centred columns X'WX = R'R, so that product is
        (CR⁻¹)(CR⁻¹)', and Z = CR⁻¹ comes from the triangular equations R'Z' = C'. Since
        Cb has covariance σ²ZZ', a standard error is s times the length of a row of Z.

        Proved in Chapter 3, "Mean and covariance of the estimates". Proved in
        Chapter 5, "The t statistic". Run by `lt.t_test`, `lt.predict` and
        `lt.influence`, among many.
        """
        centred = self.centred(rows)[:, self.kept]
        return solve_triangular(self.R, centred.T, trans="T", check_finite=False).T

    def estimable(self, rows: Matrix) -> Mask:
        """Whether each row obeys the dependencies that hold among the columns of X.

        A combination c'β is estimable just when c'v = 0 for every v with Xv = 0. Each
        aliased column is the kept columns times some vector a, which gives such a v: 1
        for that column and -a for the kept ones. These span all the others. So the
        entry of c for each aliased column must equal its kept entries times a, up to
        rounding.

        Proved in Chapter 4, "Estimability". Run by `lt.predict`, `lt.t_test` and
        `lt.linear_hypothesis`.
        """
        aliased = self.aliased
        if not aliased.size:
            return np.ones(len(rows), dtype=bool)
        centred = self.centred(rows)
        gap = centred[:, aliased] - centred[:, self.kept] @ self.aliases
        # A gap is small relative to the column's spread, or to the stored digits.
        reach = np.linalg.norm(self.coordinates(rows), axis=1)
        spread = np.outer(reach, np.linalg.norm(self.R @ self.aliases, axis=0))
        size = abs(rows[:, aliased]) + abs(rows[:, self.kept]) @ abs(self.aliases)
        return (abs(gap) <= 1e-8 * spread + 1e-13 * size).all(axis=1)

    def reordered_effects(self, columns: Sequence[int]) -> tuple[Positions, Vector]:
        """Those of `columns` that a fit in that order would keep, and their effects.

        R and Q'y hold all that a smaller model needs, so the rows are not read again.
        If there is an intercept, `columns` must begin with it.

        The centred, weighted columns are QA, where A holds R for the kept ones and R
        times `aliases` for the rest. If the chosen columns of the small matrix A factor
        as Q₁R₁, those of the data are (QQ₁)R₁, and QQ₁ is orthonormal too. So the new
        effects are (QQ₁)'y = Q₁'(Q'y), and each squared is the fall in SSE as its
        column enters.

        Proved in Chapter 6, "Sequential sums of squares". Run by `lt.anova`.
        """
        order = np.array(columns, dtype=np.intp)
        rank, p = len(self.kept), len(self.x_centre)
        A = np.zeros((p, p))
        A[:rank, self.kept], A[:rank, self.aliased] = self.R, self.R @ self.aliases
        order = order[A[:, order].any(axis=0)]  # columns of zeros need no search
        R = qr(A[:, order], mode="r")[0][: len(order)]
        kept = order[independent_columns(R, self.noise[order], rank)]
        Q, _ = np.linalg.qr(A[:rank, kept])
        return kept, Q.T @ self.effects


def centred_factor(X: Matrix, y: Vector, weights: Vector, centre: Vector) -> Matrix:
    """The triangular factor R of √W ([X y] - centre), without a copy of X.

    Multiplying row i by √wᵢ turns Σ wᵢeᵢ² into a plain sum of squares. Reflections keep
    the length of every combination of the columns, so the triangle poses the same
    problem as the rows do. It can be built up a block at a time, so only one block is
    ever centred and weighted at once.

    Proved in Chapter 25, "The augmented triangle". Proved in Chapter 27,
    "QR by blocks". Run by `lt.lm`, `lt.lm_chunks` and every other least-squares fit.
    """
    blocks = (
        (np.column_stack([X[rows], y[rows]]) - centre) * np.sqrt(weights[rows, None])
        for rows in row_blocks(len(y))
    )
    return triangular_factor(blocks, len(centre))


def column_centres(X: Matrix, y: Vector, weights: Vector, intercept: bool) -> Vector:
    """What to take from each column of [X y]: its mean, if there is an intercept.

    A column whose mean is m standard deviations from zero is nearly parallel to the
    ones if m is large: scaled to length 1, the pair has κ = m + √(m² + 1). Less its
    mean, it is orthogonal to them and κ = 1. Subtracting a multiple of the ones keeps
    the column space only if they are in it, so with no intercept nothing is taken.

    Proved in Chapter 26, "What scaling and centring can do". Run by `lt.lm`,
    `lt.lm_chunks` and every other least-squares fit.
    """
    centre = np.zeros(X.shape[1] + 1)
    if intercept:
        # The ones stay in X and absorb any shift, so this mean need not be exact.
        centre[1:] = np.append(weights @ X[:, 1:], weights @ y) / weights.sum()
    return centre


def _kept_columns(R: Matrix, noise: Vector, n: int) -> Positions:
    """Each empty cell of a factorial design is a column of zeros. All go at once."""
    filled = np.flatnonzero(R.any(axis=0))
    if len(filled) < len(R):
        R = np.asarray(np.linalg.qr(R[:, filled], mode="r"))
    return filled[independent_columns(R, noise[filled], n)]


def solve_factor(
    R: Matrix, centre: Vector, n: int, total_weight: float
) -> tuple[Solution, float, float]:
    """All that the centred factor of [X y] settles, which is all but the residuals.

    Also their weighted length √SSE, and the length that rounding alone could give them.

    With the kept columns first and y next, the triangle begins [[R, z], [0, t]], and
    ‖y - Xc‖² = ‖z - Rc‖² + t². So Rb = z and √SSE = |t|. An aliased column, moved
    behind y, is one more response, and the same substitution writes it in terms of the
    kept ones. If rounding moves each column j by ηⱼ, it moves y - Xb by at most
    Σ ηⱼ|bⱼ| plus the noise in y, and a residual no longer than that may be only noise.

    Proved in Chapter 25, "The augmented triangle". Explained in Chapter 27, "More rows
    than memory". Run by `lt.lm`, `lt.lm_chunks` and every other least-squares fit.
    """
    p = len(R) - 1
    offsets = np.abs(centre) * np.sqrt(total_weight)
    noise = rounding_noise(np.linalg.norm(R, axis=0), offsets)
    kept = _kept_columns(R[:p, :p], noise[:p], n)
    rank, aliased = len(kept), np.setdiff1d(np.arange(p), kept)
    if aliased.size:  # move them behind y, and make the rest triangular again
        R = qr(R[:, [*kept, p, *aliased]], mode="r")[0]
    length, R = abs(R[rank, rank]), R[:rank]
    solved = solve_triangular(R[:, :rank], R[:, rank:]) if rank else R[:, rank:]
    floor = noise[kept] @ np.abs(solved[:, 0]) + noise[p]
    solution = Solution(
        kept=kept,
        x_centre=centre[:p],
        y_centre=float(centre[p]),
        R=R[:, :rank],
        effects=R[:, rank],
        centred_coef=solved[:, 0].copy(),
        aliases=solved[:, 1:],
        noise=noise[:p],
        residuals=np.empty(0),
        exact=bool(length <= floor),
    )
    return solution, float(length), float(floor)


def least_squares(X: Matrix, y: Vector, weights: Vector, intercept: bool) -> Solution:
    """Minimise Σ w (y - Xb)². If `intercept`, the first column of X is all ones.

    Centring changes only the intercept, and multiplying rows by √w makes the sum a
    squared length. Reflections keep lengths while they turn [X y] into the triangle
    [[R, z], [0, t]], so for any c the sum is ‖z - Rc‖² + t². That is least when Rb = z.
    X'X, whose condition number is the square of that of X, is never formed, and only
    the residuals need a further pass through the rows.

    Proved in Chapter 25, "The augmented triangle". Run by `lt.lm`, and by every other
    call that fits by least squares with all the rows in hand.
    """
    n, p = X.shape
    centre = column_centres(X, y, weights, intercept)
    R = centred_factor(X, y, weights, centre)
    solution, _, floor = solve_factor(R, centre, n, weights.sum())

    b = np.zeros(p)
    b[solution.kept] = solution.centred_coef
    residuals = y - centre[p]
    for rows in row_blocks(n):
        residuals[rows] -= (X[rows] - centre[:p]) @ b
    exact = bool(np.sqrt(weights @ residuals**2) <= floor)
    return replace(solution, residuals=np.zeros(n) if exact else residuals, exact=exact)
