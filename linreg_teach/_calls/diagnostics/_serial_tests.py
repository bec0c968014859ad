"""What the tests of uncorrelated errors share. All take the rows in their order."""

from linreg_teach._calls.diagnostics._row_order import sorting_notes
from linreg_teach._errors import listing
from linreg_teach._model.access import (
    design_of,
    whitening_of,
)
from linreg_teach._model.fit import Fit


def fitted_rho_notes(fit: Fit) -> list[str]:
    """The caution that is due if the fit has already used the first lag."""
    note = (
        "ρ was chosen to remove the correlation of neighbours, so this p-value is too "
        "large. Use autocorrelations with several lags."
    )
    whitening = whitening_of(fit)
    return [note] if whitening and whitening.estimated else []


def sided_p_value(alternative: str, greater: float, less: float) -> float:
    both = min(1, 2 * greater, 2 * less)
    return float({"greater": greater, "less": less, "two-sided": both}[alternative])


def order_notes(fit: Fit) -> list[str]:
    """The cautions that are due if the sequence has gaps, or was sorted by y."""
    note = (
        f"The fit dropped these rows: {listing(fit.dropped)}. The rows on either side "
        "of a gap are taken as neighbours."
    )
    return [note] * bool(len(fit.dropped)) + sorting_notes(design_of(fit))
