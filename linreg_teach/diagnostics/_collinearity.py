"""Variance inflation factors by term, and the eigenvalues behind them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach._display import Report, Table
from linreg_teach._errors import RegressionError, listing, require_flag, warn
from linreg_teach._types import Matrix
from linreg_teach.diagnostics import inflation
from linreg_teach.estimation._fit import Fit
from linreg_teach.estimation._require import require_fit


class Factors(pd.Series):
    """A Series that prints with its notes. What is computed from it is a plain one."""

    _notes: tuple[str, ...] = ()
    _metadata = ["_name", "_notes"]  # noqa: RUF012

    def _table(self) -> Table:
        table = Table(self.to_frame())
        table._notes, table._decimals = self._notes, {self.name: 2}
        return table

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


@dataclass(frozen=True, eq=False, repr=False)
class Collinearity:
    """What `collinearity` returns. Each row is an axis, numbered from the widest.

    - `.eigenvalues`: those of Z'Z, for the scaled columns Z. One near 0 marks a near
      dependence.
    - `.condition_indices`: for each axis, √(largest eigenvalue / its own).
    - `.eigenvectors`: each row weights the scaled columns, with its largest weight
      positive.
    - `.proportions`: each column shares out one coefficient's variance among the axes,
      and adds to 1.
    - `.centred`: whether the columns were centred, and the intercept left out.
    - `.notes`: the cautions that are printed with it.
    """

    eigenvalues: pd.Series
    condition_indices: pd.Series
    eigenvectors: pd.DataFrame
    proportions: pd.DataFrame
    centred: bool
    notes: tuple[str, ...]

    @property
    def condition_number(self) -> float:
        """The largest condition index: √(largest eigenvalue / smallest)."""
        return float(self.condition_indices.max())

    def _report(self) -> Report:
        axes = Table(pd.concat([self.eigenvalues, self.condition_indices], axis=1))
        axes._decimals = {"condition_index": 1}
        shares = Table(self.proportions)
        shares._decimals = dict.fromkeys(shares.columns, 3)
        kind = "centred" if self.centred else "uncentred"
        title = f"Collinearity of the {kind} columns, scaled to length 1"
        return Report(title, [axes, "Variance proportions", shares], self.notes)

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()


def vif(fit: Fit, adjusted: bool = False) -> pd.Series:
    """How many times the other terms multiply the variance of each term's coefficient.

    A term of q columns, such as a factor or a spline, gets the generalised VIF of Fox
    and Monette.

    After a weighted fit the correlations are weighted. Aliased columns are left out,
    as they are from the fit, and a term that has no others is NaN. With no intercept
    the columns are not centred. The last two cases come with a warning.

    - `adjusted`: True gives GVIF^(1/2q), which is on the scale of a standard error
      whatever q is: compare its square with a cut-off meant for a VIF.

    >>> from linreg_teach import lm, load
    >>> vif(lm("prestige ~ income + education", load("duncan")))
                vif
    income     2.10
    education  2.10
    """
    _require_predictors(fit, "vif")
    require_flag("adjusted", adjusted)
    factors, cautions = _vif_by_term(fit, adjusted)
    warn(cautions)
    return factors


def _vif_by_term(fit: Fit, adjusted: bool) -> tuple[Factors, list[str]]:
    """The factors, and the cautions that `vif` issues. The fit must have a slope."""
    Z, names = unit_columns(fit, centred=fit.has_intercept)
    found = {term: np.flatnonzero(names.isin(own)) for term, own in fit.terms.items()}
    columns = {term: own for term, own in found.items() if own.size}
    logs = inflation.log_generalised_inflation(Z, list(columns.values()))
    if adjusted:
        logs /= [2 * own.size for own in columns.values()]
    with np.errstate(over="ignore"):
        values = np.exp(np.maximum(logs, 0))  # rounding must not take one below 1

    cautions = _aliasing(fit)
    if not fit.has_intercept:
        cautions.append(
            "With no intercept the VIFs are uncentred: they change if a predictor is "
            "shifted, and the usual cut-offs do not apply."
        )
    if np.isinf(values).any():
        cautions.append("A generalised VIF is too large to store. Use adjusted=True.")
    by_term = pd.Series(values, list(columns)).reindex(list(found))
    factors = Factors(by_term, name="adjusted_vif" if adjusted else "vif")
    wide = [term for term, own in columns.items() if own.size > 1]
    factors._notes = (*cautions, *_how_to_read(fit, wide, adjusted))
    return factors, cautions


def collinearity(fit: Fit, centred: bool | None = None) -> Collinearity:
    """Eigenvalues, condition indices and variance proportions of the design.

    Columns are weighted as in the fit and scaled to length 1. Aliased columns are left
    out, with a warning.

    - `centred`: whether to centre the columns and leave out the intercept, so that the
      eigenvalues are those of the predictors' correlation matrix. That is the default
      if there is an intercept. False is the convention of Belsley, Kuh and Welsch: the
      intercept is a column like any other, and a shift of a predictor changes the
      answer.

    >>> from linreg_teach import lm, load
    >>> fit = lm("y ~ .", load("cement"))
    >>> round(collinearity(fit).condition_number, 1)
    37.1
    >>> round(collinearity(fit, centred=False).condition_number, 1)
    249.6
    """
    _require_predictors(fit, "collinearity")
    centred = fit.has_intercept if centred is None else centred
    require_flag("centred", centred)
    if centred and not fit.has_intercept:
        raise RegressionError(
            "Centring the columns would change a model that has no intercept. Use "
            "centred=False, or fit an intercept."
        )
    Z, names = unit_columns(fit, centred)
    eigenvalues, V = inflation.principal_axes(Z)
    # Rounded, so that weights tied in theory give the same signs on every machine.
    V = V * np.sign(V[abs(V).round(8).argmax(axis=0), np.arange(len(V))])
    indices = inflation.condition_indices(eigenvalues)
    proportions = inflation.variance_proportions(eigenvalues, V)
    axes, notes = pd.RangeIndex(1, len(names) + 1), _aliasing(fit)
    warn(notes)
    return Collinearity(
        eigenvalues=pd.Series(eigenvalues, axes, name="eigenvalue"),
        condition_indices=pd.Series(indices, axes, name="condition_index"),
        eigenvectors=pd.DataFrame(V.T, axes, names),
        proportions=pd.DataFrame(proportions, axes, names),
        centred=bool(centred),
        notes=tuple(notes),
    )


def unit_columns(fit: Fit, centred: bool) -> tuple[Matrix, pd.Index]:
    """A small matrix with the inner products of the kept, weighted, scaled columns."""
    solution = fit._solution
    R, names = solution.R, fit._names[solution.kept]
    if centred:
        R, names = R[1:, 1:], names[1:]
    else:
        R = R + R[:, :1] * solution.x_centre[solution.kept]  # put the means back
    return R / np.linalg.norm(R, axis=0), names


def _aliasing(fit: Fit) -> list[str]:
    if not fit.aliased:
        return []
    return [
        f"Left out as aliased: {listing(fit.aliased)}. That is exact collinearity, "
        "which these figures do not show: they describe the remaining columns."
    ]


def _how_to_read(fit: Fit, wide: list[str], adjusted: bool) -> list[str]:
    notes = []
    if adjusted:
        notes.append("These multiply standard errors. Square one to read it as a VIF.")
    elif wide:
        notes.append(
            f"Generalised over several columns: {listing(wide)}. To compare terms of "
            "different sizes, use adjusted=True."
        )
    if any(len(term) > 1 for term in fit._design.recipe.formula.terms):
        notes.append(
            "With an interaction, the VIFs of its terms depend on each predictor's "
            "origin and each factor's baseline."
        )
    return notes


def _require_predictors(fit: Fit, function: str) -> None:
    require_fit(fit, function, whitened=True)
    if fit.rank == fit.has_intercept:
        raise RegressionError(
            f"{function} compares predictors, but {fit.formula} has none with a "
            "coefficient. Add a predictor that varies."
        )
