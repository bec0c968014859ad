"""From a design to a least-squares fit, without issuing its warnings."""

from contextlib import nullcontext

from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, counted
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.design import Design
from linreg_teach._model.fit import Fit
from linreg_teach._model.limits import MOST_LEAST_SQUARES_COLUMNS, widest_term
from linreg_teach._model.whitening import Whitening
from linreg_teach.computation.solve import Solution, least_squares
from linreg_teach.computation.whitened import whitened_solution

_SLOW_WORK = 1e7  # below it, even to start a clock would slow a simulation


def fit_design(design: Design) -> Fit:
    """Solve a design, without issuing its warnings."""
    intercept = design.recipe.formula.intercept
    require_narrow(design)
    n, p = design.X.shape
    with progress("Fitting") if n * p * p > _SLOW_WORK else nullcontext():
        solution = least_squares(design.X, design.y, design.weights, intercept)
    require_solvable(design, solution, len(design.y))
    return Fit(design, solution)


def require_narrow(design: Design) -> None:
    """Refuse more columns than least squares can factor in reasonable memory."""
    if (p := design.X.shape[1]) > MOST_LEAST_SQUARES_COLUMNS:
        advice = _widest(design) or "Use fewer terms, or lasso or ridge."
        raise RegressionError(
            f"The design has {p:,} columns, and the limit for least squares is "
            f"{MOST_LEAST_SQUARES_COLUMNS:,}. {advice}"
        )


def _widest(design: Design) -> str:
    return widest_term({term: len(each) for term, each in design.recipe.terms.items()})


def require_solvable(design: Design, solution: Solution, n: int) -> None:
    """Refuse a solution on n rows that has no columns, or no rows to spare."""
    p = design.X.shape[1]
    if len(solution.kept) >= n:
        raise RegressionError(
            f"Least squares needs more rows than coefficients, but there "
            f"{'is' if n == 1 else 'are'} {counted(n, 'row')} for "
            f"{counted(p, 'coefficient')}. Use fewer terms or more data. "
            f"{' '.join([*design.cautions, _widest(design)])}".strip()
        )
    if not solution.kept.size:
        raise RegressionError("Every column is zero, so there is nothing to fit.")


@progress("Whitening")
def whitened_fit(ordinary: Fit, whitening: Whitening) -> Fit:
    """The generalised fit of the same design as an unweighted one."""
    design = design_of(ordinary)
    solution = whitened_solution(solution_of(ordinary), design.X, whitening.apply)
    return Fit(design, solution, _whitening=whitening)
