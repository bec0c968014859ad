"""`compare`: the F test of one model inside another."""

import numpy as np

from linreg_teach._calls.inference.linear_hypothesis import f_test
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, listing
from linreg_teach._model.access import (
    column_names,
    design_of,
    solution_of,
    whitened,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.require import require_estimates, require_fit
from linreg_teach._types import Positions, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.computation.whitened import whitened_solution


def compare(reduced: Fit, full: Fit) -> HypothesisTest:
    """The F test of one fit against a larger fit to the same rows.

    Two fits from `ar1` are compared at the larger model's ρ, and two from `gls` must
    have the same `cov`.

    - `reduced`: the smaller fit, whose columns must be combinations of the larger
      one's. They need not be among them: y ~ I(a + b) is nested in y ~ a + b.
    - `full`: the larger fit, whose s² is the denominator of F.

    Taught in Chapter 6. Mathematics: `f_statistic` in inference/hypotheses.py.
    """
    require_fit(reduced, "compare", whitened=True)
    require_fit(full, "compare", whitened=True)
    require_estimates(full, "compare", whitened=True)
    rows = same_rows(reduced, full)
    _require_nested(reduced, full, rows)
    # The two fits' distance, which loses no digits as the difference of SSEs would.
    gap = _reduced_residuals(reduced, full, rows) - solution_of(full).residuals
    extra_ss = float(np.sum(whitened(full, gap) ** 2))
    name = f"F test against {full.formula}"
    return f_test(
        name, f"{reduced.formula} is enough", extra_ss, full.rank - reduced.rank, full
    )


def same_rows(reduced: Fit, full: Fit) -> Positions:
    """Where each of the full model's rows is among the reduced model's."""
    a, b = design_of(reduced), design_of(full)
    rows = np.arange(full.n)
    if not a.index.equals(b.index):
        odd = a.index.symmetric_difference(b.index, sort=False)
        if len(odd) and reduced.n == full.n and np.array_equal(a.y, b.y):
            raise RegressionError(
                "The models have the same responses but label their rows differently: "
                f"only one has {listing(odd)}. Fit both to the same table."
            )
        if len(odd) or not (a.index.is_unique and b.index.is_unique):
            where = f", and only one has {listing(odd)}" if len(odd) else ""
            raise RegressionError(
                f"The models were fitted to different rows: {reduced.n} and {full.n} "
                f"of them{where}. Drop the rows with missing values first, and fit "
                "both models to what is left."
            )
        rows = a.index.get_indexer(b.index)
    if not np.allclose(a.y[rows], b.y, rtol=1e-13, atol=0):
        raise RegressionError(
            f"The models have different responses ({reduced.y.name} and "
            f"{full.y.name}), or different values for the same one, so their errors "
            "are not comparable."
        )
    if not np.allclose(a.weights[rows], b.weights, rtol=1e-13, atol=0):
        raise RegressionError("The models have different weights. Give both the same.")
    return rows


def _reduced_residuals(reduced: Fit, full: Fit, rows: Positions) -> Vector:
    """Those of the smaller model, if its errors are correlated as the larger one's."""
    ours, theirs = whitening_of(reduced), whitening_of(full)
    if not ours and not theirs:
        return solution_of(reduced).residuals[rows]
    if ours and theirs and (rows == np.arange(full.n)).all():
        if ours.estimated and theirs.estimated:
            design = design_of(reduced)
            plain = least_squares(
                design.X, design.y, design.weights, reduced.has_intercept
            )
            return whitened_solution(plain, design.X, theirs.apply).residuals
        # Two different whitenings will not agree on a vector with no pattern.
        probe = np.random.default_rng(0).standard_normal(full.n)
        a, b = whitened(reduced, probe), whitened(full, probe)
        if np.linalg.norm(a - b) <= 1e-9 * np.linalg.norm(b):
            return solution_of(reduced).residuals
    raise RegressionError(
        "The models give their errors different covariances, or have their rows in "
        "different orders, and an F test compares only their means. Fit both in the "
        "same way. To judge the covariance itself, compare their loglik."
    )


@progress("Checking the nesting")
def _require_nested(reduced: Fit, full: Fit, rows: Positions) -> None:
    design = design_of(full)
    both = np.hstack([design.X, design_of(reduced).X[rows]])
    kept = least_squares(both, design.y, design.weights, full.has_intercept).kept
    outside = column_names(reduced)[kept[kept >= design.X.shape[1]] - design.X.shape[1]]
    if outside.empty and reduced.rank < full.rank:
        return
    if outside.empty:
        raise RegressionError(
            "The two models have the same column space, so there is nothing to test."
        )
    if len(kept) == reduced.rank:
        raise RegressionError(
            "The first model is the larger. Call compare(reduced, full)."
        )
    raise RegressionError(
        f"The models are not nested: {full.formula} cannot reproduce "
        f"{listing(outside)} of {reduced.formula}. An F test compares a model with one "
        "that contains it."
    )
