"""Which results a function of a least-squares fit accepts."""

from typing import Any

from linreg_teach._errors import RegressionError
from linreg_teach._model.access import (
    require_rows,
    whitening_of,
)
from linreg_teach._model.fit import Fit


def require_fit(
    value: Any, function: str, rows: bool = True, *, whitened: bool = False
) -> None:
    """Refuse anything but a least-squares fit, with its rows unless none are needed.

    A fit with correlated errors is refused too, unless the caller is right for one
    and says so with `whitened`.
    """
    if hasattr(value, "_why_no_tests"):
        raise RegressionError(
            f"{function} is for least-squares fits, and this is not one "
            f"({value.method}). {value._why_no_tests}"
        )
    if isinstance(getattr(value, "fit", None), Fit):
        raise RegressionError(
            f"{function} needs a least-squares fit, and this {type(value).__name__} "
            "holds one: pass its .fit instead."
        )
    if not isinstance(value, Fit):
        raise RegressionError(
            f"{function} needs a least-squares fit to rows of data, such as lm "
            f"returns, but got {type(value).__name__}."
        )
    if rows:
        require_rows(value, function)
    if whitening_of(value) and not whitened:
        raise RegressionError(
            f"{function} treats the rows as uncorrelated, so that each can be used or "
            "left out on its own, but this fit has correlated errors. Its answer would "
            "be wrong. summary, confint, compare and the checks of the whitened "
            "residuals do allow for the correlation."
        )


def require_estimates(fit: Fit, function: str, *, whitened: bool = False) -> None:
    """Refuse anything but a least-squares fit with an error variance to work from."""
    require_fit(fit, function, rows=False, whitened=whitened)
    if not fit.sse:
        raise RegressionError(
            f"{function} needs an estimate of the error variance, but this fit is "
            "perfect: every residual is zero."
        )
