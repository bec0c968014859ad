"""What a fit must be like before a power can be chosen for one of its variables."""

import numpy as np

from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._types import Matrix, Vector


def require_powerable(fit: Fit, values: Vector, name: str, function: str) -> None:
    """Refuse a variable that has no powers, or whose powers are all one model."""
    bad = values <= 0
    if bad.any():
        raise RegressionError(
            f"{function} needs positive values, but {name} is zero or negative in "
            f"{counted(int(bad.sum()), 'row')}: {listing(design_of(fit).index[bad])}. "
            f"The smallest is {values.min():g}. If it is already transformed, start "
            "from the original. Otherwise add a constant in the formula, as in "
            "I(count + 1), and check that another constant gives the same conclusions."
        )
    if ((values == values.min()) | (values == values.max())).all():
        raise RegressionError(
            f"{name} has fewer than three different values, so every power of it gives "
            f"the same model and {function} has nothing to choose."
        )


def basis_with_constant(fit: Fit, function: str) -> Matrix:
    """An orthonormal basis for √W X. A model that cannot fit a constant is refused."""
    root = np.sqrt(design_of(fit).weights)
    Q, _ = np.linalg.qr(root[:, None] * solution_of(fit).coordinates(design_of(fit).X))
    outside = np.linalg.norm(root - Q @ (Q.T @ root)) / np.linalg.norm(root)
    if not fit.has_intercept and outside > 1e-9:
        raise RegressionError(
            f"{function} needs a model with an intercept. Without one, the power "
            "chosen would depend on the units of measurement. Put the intercept back."
        )
    return Q
