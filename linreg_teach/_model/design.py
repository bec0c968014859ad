"""The one path from a caller's input to the numbers that an estimator works on."""

import re
import warnings
from collections.abc import Mapping, Sized
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, counted, listing, require_flag
from linreg_teach._model.columns import as_numbers
from linreg_teach._model.evaluation import Evaluation, Learned
from linreg_teach._model.foreign import in_pandas
from linreg_teach._model.formula import Formula, parse_formula
from linreg_teach._model.inputs import (
    as_table,
    has_labels,
    labelled_like,
    per_row,
    predictor_table,
    read_weights,
    select,
)
from linreg_teach._model.precision import require_squarable
from linreg_teach._model.recipe import Recipe, learn_recipe, predictor_columns
from linreg_teach._model.refitting import design_to_refit, is_result, require_unweighted
from linreg_teach._model.variables import column_variable, quoted
from linreg_teach._types import Mask, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Design:
    """The usable rows as finite, read-only arrays that the caller does not share."""

    X: Matrix
    y: Vector
    weights: Vector  # all ones unless `weighted`
    weighted: bool
    index: pd.Index
    dropped: pd.Index
    recipe: Recipe
    from_arrays: bool
    cautions: tuple[str, ...]
    single: tuple[str, ...] = ()  # the columns of the data that were float32
    # Those columns of the data that the terms use and that X does not hold as they are.
    inputs: Mapping[str, Any] = field(default_factory=dict)
    labelled: bool = True  # false if the rows came with no labels, and were numbered
    source: tuple[pd.Index, Mask] | None = None  # all rows and those used, if any fell

    def per_row(self, values: Any, name: str) -> pd.Series:
        """A value for each row used, from one for each of those or of the data's."""
        sized = isinstance(values, Sized) and getattr(values, "shape", None) != ()
        if self.source and sized and len(values) == len(self.source[0]):
            index, used = self.source
            return per_row(values, index, name, self.labelled)[used]
        return per_row(values, self.index, name, self.labelled)

    def unit_notes(self, slopes: bool = True) -> tuple[str, ...]:
        """What became of each date and duration. They are printed, but not warnings."""
        origins = {"date": " since 1970-01-01", "duration": ""}
        return tuple(
            f"{name} counts days{origins[kind]}{': its slope is per day' * slopes}."
            for name, kind in self.recipe.learned.kinds.items()
            if kind in origins
        )

    @property
    def given_weights(self) -> Vector | None:
        """The weights, or None if the caller gave none."""
        return self.weights if self.weighted else None

    def emptied(self) -> "Design":
        """The design with no rows, which can still build new ones."""
        X, none = np.empty((0, self.X.shape[1])), np.empty(0)
        return replace(
            self,
            X=X,
            y=none,
            weights=none,
            index=pd.RangeIndex(0),
            inputs={},
            source=None,
        )

    def new_table(self, new: Any) -> pd.DataFrame:
        """New rows as a table, from any of the forms that `predict` takes."""
        needed, new = predictor_columns(self.recipe.formula), in_pandas(new)
        if isinstance(new, pd.Series) and _is_named_row(new, needed):
            new = pd.DataFrame([new.to_dict()], [0 if new.name is None else new.name])
        elif isinstance(new, pd.Series) and new.name in needed:
            new = new.to_frame()
        elif isinstance(new, pd.Series) and len(needed) > 1:
            new = new.to_numpy()
        if self.from_arrays or (len(needed) == 1 and new is not None):
            return predictor_table(new, needed)
        if not isinstance(new, pd.DataFrame | Mapping):
            example = ", ".join(f"{name!r}: ..." for name in needed[:3])
            raise RegressionError(
                "New rows need the names of their columns, as in a DataFrame or "
                f"{{{example}{', ...' * (len(needed) > 3)}}}, but got "
                f"{type(new).__name__}."
            )
        return as_table(new)

    def new_rows(self, new: Any) -> tuple[Matrix, pd.Index]:
        """The design matrix and labels of new rows; a row with a gap is all NaN.

        None stands for the rows that were fitted.
        """
        if new is None and not len(self.y):
            raise RegressionError("This fit has not kept its rows. Give new ones.")
        if new is None:
            return self.X.copy(), self.index
        table = select(self.new_table(new), predictor_columns(self.recipe.formula))
        complete = ~table.isna().to_numpy(dtype=bool).any(axis=1)
        X = np.full((len(table), self.X.shape[1]), np.nan)
        if complete.any():
            X[complete] = self.recipe.matrix(table.iloc[np.flatnonzero(complete)])
        return X, table.index


def _is_named_row(values: pd.Series, needed: list[str]) -> bool:
    """Whether a Series' labels name columns, even if one is misspelt or absent."""
    if len(needed) > 1 and any(isinstance(label, str) for label in values.index):
        return True
    return bool(needed) and set(needed) <= set(map(str, values.index))


def build_design(model: Any, data: Any, weights: Any, intercept: bool) -> Design:
    """From (formula, data), from (X, y) or from a least-squares fit."""
    if is_result(model):
        return design_to_refit(model, data, weights, intercept)
    formula, table = formula_and_table(model, data, intercept)
    arrays, labelled = not isinstance(model, str), has_labels(model, data)
    return design_of_rows(formula, table, weights, arrays, labelled=labelled)[0]


def unweighted_design(
    model: Any, data: Any, intercept: bool, function: str
) -> tuple[Design, pd.Index, Mask]:
    """The design, the labels of all the rows given, and which of those it uses."""
    if is_result(model):
        design = design_to_refit(model, data, None, intercept)
        require_unweighted(design, function)
        return design, design.index, np.ones(len(design.y), dtype=bool)
    formula, table = formula_and_table(model, data, intercept)
    arrays, labelled = not isinstance(model, str), has_labels(model, data)
    design, used = design_of_rows(formula, table, None, arrays, labelled=labelled)
    return design, table.index, used


def formula_and_table(
    model: Any, data: Any, intercept: bool
) -> tuple[Formula, pd.DataFrame]:
    """The caller's model and all the caller's rows, in whichever form they came."""
    require_flag("intercept", intercept)
    if is_result(model):
        raise RegressionError(
            "This method needs columns of the data that a fit does not keep. Give the "
            "formula and the data instead."
        )
    if not isinstance(model, str):
        formula, table = _from_arrays(model, data, intercept)
    elif not intercept:
        raise RegressionError(
            "With a formula, drop the intercept by writing y ~ 0 + x, in place of "
            "intercept=False."
        )
    else:
        table = as_table(data)
        formula = parse_formula(model, list(table.columns))
    if len(table) == 0:
        raise RegressionError("The data has no rows.")
    return formula, table


def design_of_rows(
    formula: Formula,
    table: pd.DataFrame,
    weights: Any,
    from_arrays: bool,
    also: pd.DataFrame | None = None,
    specimen: bool = False,
    labelled: bool = True,
) -> tuple[Design, Mask]:
    """The design, and which rows it uses. They must have no gap in `also` either."""
    w = (
        np.ones(len(table))
        if weights is None
        else read_weights(weights, table, labelled)
    )
    names = [*formula.response.columns, *predictor_columns(formula)]
    table = select(table, list(dict.fromkeys(names)))
    needed = table
    if also is not None:
        needed = pd.concat([table, also], axis=1)
    usable, cautions = _usable_rows(needed, w)
    rows = table if usable.all() else table[usable]
    cautions += _weights_as_term(formula, weights)
    y = response_values(formula, rows)
    recipe, X = learn_recipe(formula, rows, specimen)
    w = w[usable]
    require_squarable(y[:, None], [formula.response.label])
    for array in X, y, w:
        array.flags.writeable = False
    design = Design(
        X=X,
        y=y,
        weights=w,
        weighted=weights is not None,
        index=rows.index,
        dropped=table.index[~usable],
        recipe=recipe,
        from_arrays=from_arrays,
        cautions=(*cautions, *recipe.level_cautions),
        single=_single_precision(rows),
        inputs={name: rows[name].array.copy() for name in recipe.columns_not_in_x},
        labelled=labelled,
        source=None if usable.all() else (table.index, usable),
    )
    return design, usable


def _weights_as_term(formula: Formula, weights: Any) -> tuple[str, ...]:
    """The caution that is due if a dot has swept in the column of weights."""
    named = isinstance(weights, str) and weights in predictor_columns(formula)
    if not named or "..." in formula.text:  # as a wide X is written
        return ()
    name = quoted(weights)
    if re.search(rf"(?<![\w.]){re.escape(name)}(?![\w.])", formula.text):
        return ()
    return (
        f"The dot makes the weights, {weights}, a predictor too. To leave them out "
        f"write . - {name}, and to keep them write . + {name}.",
    )


def _single_precision(rows: pd.DataFrame) -> tuple[str, ...]:
    return tuple(
        str(name)
        for name, dtype in zip(rows.columns.tolist(), rows.dtypes.tolist(), strict=True)
        if dtype.kind == "f" and getattr(dtype, "itemsize", 8) == 4
    )


def _from_arrays(X: Any, y: Any, intercept: bool) -> tuple[Formula, pd.DataFrame]:
    if y is None or isinstance(y, str):
        raise RegressionError("Give a formula and then its data, or X and then y.")
    table = labelled_like(predictor_table(X), X, y)
    response = per_row(y, table.index, "y")
    name = "y" if response.name is None else str(response.name)
    while name in table.columns:
        name += "'"
    if table.columns.empty and not intercept:
        raise RegressionError("X has no columns and there is no intercept to fit.")

    shown = [] if intercept else ["0"]
    shown += [*map(quoted, table.columns[:12]), "..."][: min(table.shape[1], 13)]
    terms = tuple((column_variable(each),) for each in table.columns.tolist())
    text = f"{quoted(name)} ~ {' + '.join(shown) or 1}"
    table = table.copy(deep=False)
    # pandas warns of adding to a wide frame, but before pandas 3 concat would copy X.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.PerformanceWarning)
        table[name] = response.array
    return Formula(text, column_variable(name), terms, intercept), table


def _usable_rows(table: pd.DataFrame, weights: Vector) -> tuple[Mask, tuple[str, ...]]:
    absent = table.isna()
    if not absent.any().any() and (weights > 0).all():
        return np.ones(len(table), dtype=bool), ()
    gaps = absent.to_numpy(dtype=bool)
    missing = gaps.any(axis=1) | np.isnan(weights)
    culprits = list(table.columns[np.flatnonzero(gaps.any(axis=0))].unique())
    culprits += ["the weights"] if np.isnan(weights).any() else []
    reasons = {
        f"a missing value in {listing(culprits)}": missing,
        "a weight of zero": (weights == 0) & ~missing,
    }
    found = {reason: rows for reason, rows in reasons.items() if rows.any()}
    usable = ~missing & (weights != 0)
    if not usable.any():
        raise RegressionError(f"No row is left: each has {' or '.join(found)}.")
    return usable, tuple(
        f"Dropped {counted(int(rows.sum()), 'row')} with {reason}: "
        f"{listing(table.index[rows])}."
        for reason, rows in found.items()
    )


def response_values(formula: Formula, rows: pd.DataFrame) -> Vector:
    response, learned = formula.response, Learned()
    first = rows[response.columns[0]]
    if response.label == first.name and first.dtype.kind == "O":
        as_numbers(first)  # a plainer message than the one for a predictor
        if pd.api.types.infer_dtype(first) == "string":  # factor() would be no help
            raise RegressionError(
                f"Column {first.name!r} is text but looks numeric. Use pd.to_numeric "
                "on it."
            )
    values = Evaluation(response, rows, learned, fitting=True).values()
    if isinstance(values, pd.Categorical) or values.ndim != 1:
        as_numbers(first)  # names the first value that is no number, if there is one
        raise RegressionError(
            f"The response {response.label} must be one column of numbers."
        )
    return np.array(values, dtype=float)
