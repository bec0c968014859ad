"""Smaller designs cut from a larger one, without going back to the data."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from linreg_teach._model.design import Design
from linreg_teach._model.formula import term_label
from linreg_teach._model.recipe import predictor_columns
from linreg_teach._types import Mask, Positions


def with_rows(design: Design, rows: Positions | Mask) -> Design:
    """Some of the rows. Levels, knots and scalings stay those learned from all."""
    return replace(
        design,
        X=design.X[rows],
        y=design.y[rows],
        weights=design.weights[rows],
        index=design.index[rows],
        inputs={name: values[rows] for name, values in design.inputs.items()},
        source=None,
    )


def with_terms(design: Design, wanted: Collection[str]) -> Design:
    """Some of the terms, in the design's order, with their columns and its rows."""
    recipe, formula = design.recipe, design.recipe.formula
    kept = [j for j, term in enumerate(formula.terms) if term_label(term) in wanted]
    terms = tuple(formula.terms[j] for j in kept)
    shown = ["0"] * (not formula.intercept)
    shown += [":".join(variable.code for variable in term) for term in terms]
    text = f"{formula.response.code} ~ {' + '.join(shown) or 1}"
    smaller = replace(
        recipe,
        formula=replace(formula, text=text, terms=terms),
        codings=tuple(recipe.codings[j] for j in kept),
    )
    X = design.X[:, recipe.names.get_indexer(smaller.names)]
    values = predictor_values(design)
    inputs = {name: values[name] for name in smaller.columns_not_in_x}
    return replace(design, X=X, recipe=smaller, inputs=inputs)


def predictor_values(design: Design) -> dict[str, Any]:
    """Each column of the data that the terms use, in the design's rows."""
    return {
        name: design.inputs[name]
        if name in design.inputs
        else design.X[:, design.recipe.names.get_loc(name)]
        for name in predictor_columns(design.recipe.formula)
    }
