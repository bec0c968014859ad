"""What `mixed` is asked to fit: the fixed terms, the random ones and the groups."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from linreg_teach._calls.remedies._random_terms import split_formula
from linreg_teach._errors import RegressionError
from linreg_teach._model.design import formula_and_table
from linreg_teach._model.formula import Formula, parse_formula
from linreg_teach._model.inputs import has_labels, per_row, select
from linreg_teach._model.variables import quoted


def read_model(
    formula: Any, data: Any, group: Any, random: Any, intercept: bool
) -> tuple[Formula, Formula, pd.DataFrame, Any]:
    """The fixed and the random formula, the rows, and the group however it came."""
    if not isinstance(random, str) or not random.strip() or set(random) & set("|~"):
        raise RegressionError(
            'random must be the right side of a formula, such as "1" or "1 + x", but '
            f"is {random!r}. The grouping goes in group=."
        )
    fixed = formula
    if parts := isinstance(formula, str) and split_formula(formula):
        if group is not None or random != "1":
            raise RegressionError(
                "The formula already names the group and its random effects. Leave "
                "out group= and random=."
            )
        fixed, random, group = parts
    if group is None:
        raise RegressionError(
            "mixed must know whose row each is. Name the column, as in group='g', or "
            "add a random term to the formula, as in y ~ x + (1 | g)."
        )
    model, table = formula_and_table(fixed, data, intercept)
    response, columns = model.response.columns[0], list(table.columns)
    apart = _columns_holding(
        group_labels(group, table, has_labels(formula, data)), table
    )
    if isinstance(formula, str):
        model = parse_formula(fixed, columns, apart)
        model = replace(model, text=formula.strip()) if parts else model
    elif apart and isinstance(formula, pd.DataFrame | Mapping):  # X is like a dot
        X = table.drop(columns=[response, *apart])
        model, _ = formula_and_table(X, table[response], intercept)
    varying = parse_formula(f"{quoted(response)} ~ {random}", columns, apart)
    return model, varying, table, group


def group_labels(group: Any, table: pd.DataFrame, labelled: bool) -> pd.Series:
    """Each row's group, from a column's name or from the labels themselves."""
    if isinstance(group, str):
        return select(table, [group])[group]
    return per_row(group, table.index, "group", labelled).rename("group")


def _columns_holding(labels: pd.Series, table: pd.DataFrame) -> list[str]:
    """The columns that are the labels, as they stand or turned into text."""
    first = labels.head().astype(str).tolist()
    return [
        str(name)
        for name, column in table.items()
        if column.head().astype(str).tolist() == first
        and (column.equals(labels) or column.astype(str).equals(labels.astype(str)))
    ]
