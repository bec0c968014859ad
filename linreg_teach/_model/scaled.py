"""A design on the common scale that a penalty needs, and the way back."""

from dataclasses import dataclass

import numpy as np

from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._model.design import Design
from linreg_teach._types import Matrix, Positions, Vector


@dataclass(frozen=True, eq=False)
class Scaled:
    """Z's columns have mean 0 and mean square 1, and y has mean 0.

    With no intercept nothing is centred. Weights, rescaled to mean 1, are already in
    Z and y as their roots, so a method on these arrays need not know of them.
    """

    Z: Matrix  # without the intercept and any constant column
    y: Vector
    columns: Positions  # where each column of Z is in X
    centre: Vector
    scale: Vector
    y_centre: float
    width: int  # of X
    intercept: bool
    cautions: tuple[str, ...]

    def original(self, slopes: Matrix) -> Matrix:
        """All coefficients of X, from the slopes on Z: one set, or a row for each."""
        coef = np.zeros((*slopes.shape[:-1], self.width))
        coef[..., self.columns] = slopes / self.scale
        if self.intercept:
            coef[..., 0] = self.y_centre - coef[..., self.columns] @ self.centre
        return coef


def scaled(design: Design) -> Scaled:
    """Standardise with divisor n. A constant column is left out, with a caution."""
    intercept, n = design.recipe.formula.intercept, len(design.y)
    if n < 2:
        raise RegressionError(f"There is {counted(n, 'row')}, which is too few to fit.")
    X, w = design.X[:, int(intercept) :], design.weights / design.weights.mean()
    centre = w @ X / n if intercept else np.zeros(X.shape[1])
    y_centre = float(w @ design.y / n) if intercept else 0.0
    Z = np.subtract(X, centre, order="F")
    if design.weighted:
        Z *= np.sqrt(w)[:, None]
    scale = np.sqrt(np.einsum("ij,ij->j", Z, Z) / n)
    varies = scale > 1e-6 * abs(centre)
    if (
        intercept
    ):  # in a smaller scale the rounding of the mean could pass for variation
        doubtful = X[:, ~varies]
        varies[~varies] = np.ptp(doubtful, axis=0) > 4 * np.spacing(abs(doubtful[0]))
    if not varies.any():
        raise RegressionError("No predictor varies, so there is no slope to estimate.")
    cautions = []
    if not varies.all():
        constant = design.recipe.names[int(intercept) :][~varies]
        cautions.append(f"Constant, and given the coefficient 0: {listing(constant)}.")
        Z = np.asfortranarray(Z[:, varies])
    Z /= scale[varies]
    return Scaled(
        Z=Z,
        y=(design.y - y_centre) * np.sqrt(w),
        columns=np.flatnonzero(varies) + intercept,
        centre=centre[varies],
        scale=scale[varies],
        y_centre=y_centre,
        width=design.X.shape[1],
        intercept=intercept,
        cautions=tuple(cautions),
    )
