"""`lms`: least median of squares regression."""

from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations
from math import comb
from typing import Any

import numpy as np

from linreg_teach._calls.remedies._robust_scaling import Problem, prepare
from linreg_teach._display import number
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, random_generator, require_count
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.limits import require_few_repeats
from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.remedies.least_median import (
    best_elemental_fit,
    covering_residual,
    lms_scale,
    narrowed_band,
)

DRAWS = 5000
_MOST_DRAWS = 10_000_000
_BATCH = 1_000_000  # residuals held at a time


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MedianFit(Estimate):
    """The `Estimate` that `lms` returns.

    - `.objective`: the squared residual that was minimised.
    - `.cover`: how many rows the band holds. Its half-width is √`objective`.
    - `.scale`: a rough estimate of σ: that half-width over what it would be for
      standard normal errors, times 1 + 5/(n - p).
    """

    objective: float
    cover: int
    scale: float


def lms(
    formula: Any,
    data: Any = None,
    *,
    cover: int | None = None,
    draws: int = DRAWS,
    weights: Any = None,
    intercept: bool = True,
    seed: int | None = 0,
) -> MedianFit:
    """Least median of squares: minimise the `cover`th smallest squared residual.

    The search tries the exact fit to subsets of p rows, and then narrows the best band.
    The minimum is certain only for an unweighted line with every pair tried. `weights`
    are inverse variances, so each residual is multiplied by its weight's root. Several
    fits can share the thinnest band, above all with a factor. The first found is kept.

    - `cover`: how many rows the band must hold: (n + 1) // 2 by default, as in R's
      `MASS::lmsreg`. (n + p + 1) // 2 has the highest breakdown point.
    - `draws`: how many random subsets to try. If there are no more than this, all are
      tried.

    Taught in Chapter 22. Mathematics: `best_elemental_fit` and `narrowed_band` in
    remedies/least_median.py.

    >>> from linreg_teach import load
    >>> print(f"{lms('log.light ~ log.Te', load('starscyg')).coef['log.Te']:.2f}")
    4.00
    """
    require_count("draws", draws)
    if cover is not None:
        require_count("cover", cover)
    design = build_design(formula, data, weights, intercept)
    n = len(design.y)
    if cover is not None and cover > n:
        raise RegressionError(f"cover is {cover}, but only {n} rows are used.")
    return announced(_fit(design, cover, n, draws, seed))


def _fit(
    design: Design, cover: int | None, out_of: int, draws: int, seed: int | None
) -> MedianFit:
    problem = prepare(design)
    n, p = problem.X.shape
    # A refit to fewer rows covers the same share of them.
    h = (n + 1) // 2 if cover is None else -(-cover * n // out_of)
    if h <= p:
        raise RegressionError(
            f"lms would cover {h} of the {n} rows, but {p} coefficients can fit that "
            f"many exactly. Use fewer terms, or set cover to at least "
            f"{p * out_of // n + 1}."
        )
    b, how = search(problem, h, draws, seed)
    e = (problem.y - problem.X @ b) * problem.unit
    objective, scale, notes = covering_residual(e, h) ** 2, lms_scale(e, h, p), []
    if (exact := int((abs(e) <= problem.negligible * problem.unit).sum())) >= h:
        objective = scale = 0.0
        notes.append(
            f"The robust scale is zero: {exact} of the {n} rows are fitted exactly, "
            "and the others have no say. If that is due to ties, raise cover."
        )
    return problem.estimate(
        MedianFit,
        b,
        notes,
        method="Least median of squares",
        objective=objective,
        scale=scale,
        cover=h,
        _lines=(
            f"{h} rows lie within {number(objective**0.5)} of the fit",
            f"Scale {number(scale)}, from a search of {how}",
        ),
        _refit=partial(_fit, cover=cover, out_of=out_of, draws=draws, seed=seed),
    )


def search(
    problem: Problem, h: int, draws: int, seed: int | None
) -> tuple[Vector, str]:
    """The best coefficients found, and a phrase for the subsets that were tried."""
    X, design, negligible = problem.X, problem.design, problem.negligible
    # A tie goes to the lower band, so y and -y must agree on which way is down.
    sign = np.copysign(1, problem.y[np.argmax(abs(problem.y) > negligible)])
    y = sign * problem.y
    (n, p), rng = X.shape, random_generator(seed)
    movable = design.recipe.formula.intercept and bool(np.ptp(design.weights) == 0)
    exhaustive = comb(n, p) <= draws
    require_few_repeats("draws", draws, _MOST_DRAWS, p, made=comb(n, p))
    if exhaustive:
        every = chain.from_iterable(combinations(range(n), p))
        subsets = np.fromiter(every, np.intp).reshape(-1, p)
    else:
        subsets = rng.integers(n, size=(draws, p))
    directions = X / np.maximum(np.linalg.norm(X, axis=1), 1e-300)[:, None]
    best, least, size = None, np.inf, max(1, _BATCH // max(n, p * p))
    with progress("Searching") as report:
        for first in range(0, len(subsets), size):
            report(f"subset {first + 1:,} of {len(subsets):,}")
            batch = subsets[first : first + size]
            if not exhaustive and (bad := ~_independent(directions, batch)).any():
                batch[bad] = _independent_draws(directions, int(bad.sum()), rng)
            if len(batch := batch[_independent(directions, batch)]):
                b = best_elemental_fit(X, y, batch, h, movable, negligible)
                width = covering_residual(y - X @ b, h)
                if width < (1 - 1e-9) * least - negligible:  # by more than rounding
                    best, least = b, width
    if best is None:
        raise RegressionError(
            f"No subset of {p} rows determines the coefficients, because the columns "
            "are very nearly dependent. Use fewer terms, or poly(x, k) for powers."
        )
    how = f"all {len(subsets):,}" if exhaustive else f"{draws:,} random"
    return sign * narrowed_band(X, y, best, h, negligible), f"{how} subsets"


def _independent(directions: Matrix, subsets: Positions) -> Mask:
    return np.linalg.svd(directions[subsets], compute_uv=False)[:, -1] > 1e-11


def _independent_draws(
    directions: Matrix, draws: int, rng: np.random.Generator
) -> Positions:
    """Subsets built a row at a time, since with a rare level most draws lack it."""
    n, p = directions.shape
    priority = rng.random((draws, n))
    subsets = np.empty((draws, p), dtype=np.intp)
    for k in range(p):
        # A row is new if it has a part along a random direction normal to the others.
        normals = np.linalg.qr(directions[subsets[:, :k]].swapaxes(1, 2), "complete")[0]
        normal = normals[:, :, k:] @ rng.normal(size=p - k)
        subsets[:, k] = np.argmax(priority * (abs(normal @ directions.T) > 1e-9), 1)
    return subsets
