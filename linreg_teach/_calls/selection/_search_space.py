"""What `step` and `best_subsets` choose among: the terms of one fit, by name."""

from dataclasses import dataclass

from linreg_teach._calls.selection._powers import lower_powers
from linreg_teach._errors import RegressionError, listing, require_flag
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.recipe import Recipe
from linreg_teach._model.require import require_fit
from linreg_teach.selection.candidates import Candidates
from linreg_teach.selection.searching import Model


@dataclass(frozen=True, eq=False)
class SearchSpace(Candidates):
    """The candidates, with the fit that they are cut from and the terms' names."""

    full: Fit
    names: tuple[str, ...]
    lower: list[set[int]]  # for each term, its lower powers, needed or not

    def labels(self, model: Model) -> tuple[str, ...]:
        """The names of a model's terms, in the order of the formula."""
        return tuple(self.names[term] for term in sorted(model))

    def hierarchy_notes(self, model: Model, subject: str) -> tuple[str, ...]:
        """The caution that is due if the model has a power without a lower one."""
        missing = frozenset(j for term in model for j in self.lower[term]) - model
        if not missing:
            return ()
        higher = frozenset(term for term in model if self.lower[term] & missing)
        return (
            f"{subject} has {listing(self.labels(higher))} without "
            f"{listing(self.labels(missing))}, so its fit depends on where the "
            "predictors have their zero. To keep the lower powers, pass "
            "hierarchy=True.",
        )


def search_space(fit: Fit, function: str, hierarchy: bool = False) -> SearchSpace:
    """The candidates within a fit, which must have terms and some error."""
    require_fit(fit, function)
    require_flag("hierarchy", hierarchy)
    if not fit.terms:
        raise RegressionError(
            f"{function} chooses among the terms of the fit, but {fit.formula} has "
            "none. Give it the largest model that you would consider."
        )
    if not fit.sse:
        raise RegressionError(
            f"{function} cannot score models against a perfect fit: every residual is "
            "zero. See whether the response is constant, or is among the predictors "
            "in another form."
        )
    recipe = design_of(fit).recipe
    place = {name: j for j, name in enumerate(recipe.names)}
    lower = lower_powers(recipe.formula)
    return SearchSpace(
        solution=solution_of(fit),
        sse=fit.sse,
        intercept=fit.has_intercept,
        full=fit,
        names=tuple(recipe.terms),
        columns=tuple([place[name] for name in each] for each in recipe.terms.values()),
        lower=lower,
        needs=_needs(recipe, lower if hierarchy else None),
    )


def _needs(recipe: Recipe, lower: list[set[int]] | None) -> tuple[Model, ...]:
    terms = [set(term) for term in recipe.formula.terms]
    needs = [{j for j, other in enumerate(terms) if other < term} for term in terms]
    if lower:
        needs = [within | powers for within, powers in zip(needs, lower, strict=True)]
    if not recipe.formula.intercept:
        # The first factor stands in for the intercept, so later ones lean on it.
        factors = [
            j
            for j, codings in enumerate(recipe.codings)
            if len(codings) == 1 and codings[0].levels is not None
        ]
        for j, needed in enumerate(needs):
            if {j, *needed} & set(factors[1:]):
                needed.add(factors[0])
    return tuple(map(frozenset, needs))
