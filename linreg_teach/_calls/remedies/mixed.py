"""`mixed`: the linear mixed model with one grouping of the rows."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._mixed_model import group_labels, read_model
from linreg_teach._display import Report, Table, number
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, counted, listing, warn
from linreg_teach._model.access import (
    solution_of,
)
from linreg_teach._model.columns import alike_levels
from linreg_teach._model.describing import cautions_of
from linreg_teach._model.design import Design, design_of_rows
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._model.fitting import fit_design, whitened_fit
from linreg_teach._model.inputs import has_labels, select
from linreg_teach._model.recipe import learn_recipe, predictor_columns
from linreg_teach._model.whitening import Whitening
from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.computation.whitened import basis_and_residuals
from linreg_teach.remedies import random_effects as effects
from linreg_teach.remedies.generalised import restricted_log_likelihood
from linreg_teach.remedies.reml import reml_root, split_by_group

_NOTHING = 1e-10  # a share of a sum of squares


def _estimate_root(
    A: Matrix, U: Matrix, T: Matrix, group: Positions
) -> tuple[Matrix, list[str]]:
    """A root of the REML estimate of D, and any cautions."""
    within, C = split_by_group(A, U, group)
    _require_identified(within, C, T, len(A))
    with progress("Estimating the variances"):
        root, settled, singular = reml_root(within, C, T, len(A))
    cautions = []
    if not settled:
        cautions.append(
            "The search for the variances did not converge, so every figure is "
            "provisional. Use fewer random effects."
        )
    if singular:
        cautions.append(
            "The fit is singular: a random effect, or a combination of them, has an "
            "estimated variance of zero. The data do not support so many."
        )
    return root, cautions


def _require_identified(within: Matrix, C: Matrix, T: Matrix, n: int) -> None:
    Q_part, e_part = within[:, :-1], within[:, -1]
    axes, sizes, _ = np.linalg.svd(Q_part, full_matrices=False)
    axes = axes[:, sizes**2 > _NOTHING**2]
    left = e_part - axes @ (axes.T @ e_part)
    if left @ left <= _NOTHING * (e_part @ e_part + np.sum(C[..., -1] ** 2)):
        raise RegressionError(
            "The random effects and the terms together fit every row exactly, which "
            "leaves nothing to estimate σ from. Groups need more rows than random "
            "effects, and a response that varies within them."
        )
    ZZ, ZQ = T.transpose(0, 2, 1) @ T, T.transpose(0, 2, 1) @ C[..., :-1]
    free = ZZ - ZQ @ ZQ.transpose(0, 2, 1)  # Z'(I - H)Z for each group
    if np.linalg.eigvalsh(free.sum(axis=0))[0] <= _NOTHING * n:
        raise RegressionError(
            "The formula already gives each group its own coefficient for a random "
            "effect, so that effect's variance cannot be estimated. Take the group out "
            "of the formula."
        )
    # Z D Z' must determine D, so these products must have full rank.
    q = T.shape[1]
    products = np.einsum("gij,gkl->ikjl", ZZ, ZZ).reshape(q * q, q * q)
    products = products + products[:, np.arange(q * q).reshape(q, q).T.ravel()]
    if np.linalg.matrix_rank(products, _NOTHING * products.max()) < q * (q + 1) // 2:
        raise RegressionError(
            "The variances of these random effects cannot be told apart. Give a random "
            "slope only to a predictor that varies within groups."
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Mixed(FittedModel):
    """What `mixed` returns. Each Series or table taken from it is a copy.

    - `.method`: the title under which it prints.
    - `.loglik`: the restricted log-likelihood, which is comparable only between fits
      with the same formula.
    """

    loglik: float
    _fixed: Fit  # generalised least squares at the estimated covariance
    _random: Design  # its X is Z
    _root: Matrix  # of D
    _effects: pd.DataFrame
    _row_effects: Vector  # Zu
    _group_column: str | None

    method = "Linear mixed model"
    _why_no_tests = (
        "Its t ratios have no exact distribution, and n - p degrees of freedom would "
        "be too many. Use its coef, se and vcov: Chapter 20 shows how to read them."
    )

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the results must know. They are printed with the fit."""
        return self._warnings  # which begin with the design's own

    @property
    def coef(self) -> pd.Series:
        """The fixed effects, intercept first; NaN for an aliased column."""
        return self._fixed.coef

    @property
    def se(self) -> pd.Series:
        """Their standard errors, which treat the estimated variances as known."""
        return self._fixed.se

    @property
    def vcov(self) -> pd.DataFrame:
        """Their estimated covariance matrix."""
        return self._fixed.vcov

    @property
    def sigma(self) -> float:
        """The standard deviation of a row about its own group's regression."""
        return self._fixed.sigma

    @property
    def random_cov(self) -> pd.DataFrame:
        """The covariance matrix of one group's random effects, σ²D."""
        names = self._effects.columns
        return pd.DataFrame(self.sigma**2 * self._root @ self._root.T, names, names)

    @property
    def random_effects(self) -> pd.DataFrame:
        """Each group's predicted departure from the fixed effects."""
        return self._effects.copy()

    @property
    def fitted(self) -> pd.Series:
        """The fitted values, each with its own group's random effects."""
        return self._fixed.fitted + self._row_effects

    @property
    def residuals(self) -> pd.Series:
        """The response less the fitted values."""
        return self._fixed.residuals - self._row_effects

    def predict(self, new: Any = None, group: Any = None) -> pd.Series:
        """The prediction for each new row, with its group's random effects.

        - `group`: a label for each row; by default, the column that `mixed` was given.
          If there is neither, the prediction is the mean over all groups. So it is,
          with a warning, for a row whose group was not in the fit.
        """
        if new is None and group is None:
            return self.fitted.rename("fit")
        mean, table = self._fixed.predict(new), self._design.new_table(new)
        if group is None and self._group_column in table.columns:
            group = self._group_column
        if group is None:
            return mean
        labels = group_labels(group, table, has_labels("", new))
        places = self._effects.index.get_indexer(pd.Index(labels))
        if (places < 0).any():
            unseen = listing(labels[places < 0].unique())
            warn([f"These groups were not fitted, and get the overall mean: {unseen}."])
        Z, _ = self._random.new_rows(table)
        own = (Z * self._effects.to_numpy()[places]).sum(axis=1)
        return mean + np.where(places < 0, 0, own)

    def _report(self) -> Report:
        coef, se, cov = self.coef, self.se, self.random_cov
        sd = pd.Series(np.sqrt(np.diag(cov)), cov.index)
        spread = Table({"sd": sd})
        for j, name in enumerate(cov.index[:-1]):
            below = (cov[name] / (sd * sd[name]).where(sd * sd[name] > 0))[j + 1 :]
            spread[f"correlation with {name}"] = below
        spread._blank_gaps = True
        spread._decimals = dict.fromkeys(spread.columns[1:], 3)
        parts: list[Table | str] = [
            Table({"estimate": coef, "se": se, "t": coef / se}),
            f"Random effects of {self._effects.index.name}:",
            spread,
            f"s = {number(self.sigma)} within groups, n = {self.n} in "
            f"{counted(len(self._effects), 'group')}",
        ]
        return Report(f"{self.method}, by REML: {self.formula}", parts, self.notes)


def mixed(
    formula: Any,
    data: Any = None,
    *,
    group: Any = None,
    random: str = "1",
    intercept: bool = True,
) -> Mixed:
    """Fit a linear mixed model by restricted maximum likelihood.

    The rows may be in any order, and the groups of any sizes. The formula may name the
    random effects and the group, as in "y ~ x + (1 + x | g)", in place of `random` and
    `group`. There is one grouping, and its effects may be correlated.

    - `group`: a column's name, or a label for each row, which says whose row it is. A
      dot in the formula leaves that column out, and so does a table given as X.
    - `random`: the right side of a formula, whose coefficients vary from group to group
      with any covariance: "1" for a random intercept, "x" for an intercept and a slope,
      "0 + x" for a slope alone.

    Taught in Chapter 20. Mathematics: `reml_root` in remedies/reml.py; `mixed_whiten`
    and `predicted_effects` in remedies/random_effects.py.

    >>> from linreg_teach import load
    >>> sleep = load("sleepstudy")
    >>> fit = mixed("Reaction ~ Days", sleep, group="Subject", random="Days")
    >>> fit.se.round(2).to_dict(), round(fit.sigma, 2)
    ({'Intercept': 6.82, 'Days': 1.55}, 25.59)
    """
    model, varying, table, group = read_model(formula, data, group, random, intercept)
    labelled = has_labels(formula, data)
    labels = group_labels(group, table, labelled)
    needed = select(table, predictor_columns(varying)).copy()
    needed[str(labels.name)] = labels.array
    from_arrays = not isinstance(formula, str)
    design, used = design_of_rows(
        model, table, None, from_arrays, also=needed, labelled=labelled
    )
    numbers, names = pd.factorize(labels[used], sort=True)
    if len(names) < 2:
        raise RegressionError(
            "Every row is in one group, so there is no variation between groups to "
            "estimate. Use lm."
        )
    ordinary = fit_design(design)
    recipe, Z = learn_recipe(varying, table[used])
    random_design = replace(design, X=Z, recipe=recipe)
    basis, back = _standardised(random_design)

    U = effects.group_bases(basis, numbers)
    T = effects.group_products(U, basis, numbers)
    A = basis_and_residuals(solution_of(ordinary), design.X)
    A[:, -1] /= ordinary.sigma or 1  # so that the search is the same in any units
    root, cautions = _estimate_root(A, U, T, numbers)
    L, log_det = effects.group_factors(T, root)
    whiten = partial(effects.mixed_whiten, U=U, L=L, group=numbers)
    whitening = Whitening(method=Mixed.method, apply=whiten, log_det=log_det)
    fixed = whitened_fit(ordinary, whitening)

    along = effects.group_products(U, solution_of(fixed).residuals[:, None], numbers)
    u = effects.predicted_effects(T, root, along)
    # The criterion was for Q and e/s. This puts it in the units of X and y.
    units = np.log(abs(np.diag(solution_of(ordinary).R))).sum()
    units += ordinary.df_resid * np.log(ordinary.sigma)
    notes = (*cautions_of(fixed), *alike_levels(str(labels.name), names), *cautions)
    warn(notes)
    index = pd.Index(np.asarray(names), name=labels.name)
    return Mixed(
        loglik=restricted_log_likelihood(whiten(A), log_det, len(A)) - float(units),
        _design=design,
        _warnings=(*notes, *design.unit_notes()),
        _fixed=fixed,
        _random=random_design.emptied(),
        _root=back @ root,
        _effects=pd.DataFrame(u @ back.T, index, recipe.names),
        _row_effects=(basis * u[numbers]).sum(axis=1),
        _group_column=group if isinstance(group, str) else None,
    )


def _standardised(random: Design) -> tuple[Matrix, Matrix]:
    """Z B, with orthogonal columns of mean square 1, and B."""
    Z, recipe = random.X, random.recipe
    solution = least_squares(Z, random.y, random.weights, recipe.formula.intercept)
    if solution.aliased.size:
        raise RegressionError(
            "These columns of random are combinations of the ones before them: "
            f"{listing(recipe.names[solution.aliased])}. Leave them out."
        )
    size = len(Z) ** 0.5
    B = size * solution.coordinates(np.eye(Z.shape[1]))
    return size * solution.coordinates(Z), B
