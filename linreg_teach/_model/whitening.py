"""What a fit with correlated errors knows about their covariance."""

from collections.abc import Callable
from dataclasses import dataclass

from linreg_teach._types import Matrix


@dataclass(frozen=True, eq=False, kw_only=True)
class Whitening:
    """The errors have covariance σ²V, and `apply` multiplies by a W with WVW' = I.

    W is to such a fit what √w is to a weighted one. The design and the residuals stay
    on the scale of the data, and are whitened where they are used.
    """

    method: str
    apply: Callable[[Matrix], Matrix]  # to n rows of columns
    log_det: float  # of V
    rho: float | None = None  # if the errors are AR(1)
    estimated: bool = False  # V came from the same data, so tests are approximate
    cautions: tuple[str, ...] = ()
