"""The values of a formula's variables on the rows of a table."""

import ast
import operator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, unknown, unknown_method
from linreg_teach._model.columns import Kind, as_factor, as_numbers, kind_of, read
from linreg_teach._model.functions import FACTORS, LEARNED, ROW_BY_ROW, Transform
from linreg_teach._model.limits import refusing_long_chains
from linreg_teach._model.precision import LARGEST
from linreg_teach._model.variables import Variable, function_name

_OPERATORS: dict[type[ast.AST], Any] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.Mod: np.mod,
    ast.FloorDiv: np.floor_divide,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Not: np.logical_not,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
# What to do without those functions of R's that are most often looked for.
_INSTEAD = {
    "offset": "subtract an offset from the response, as in I(y - z) ~ x",
    "cbind": "fit one response at a time, and join terms with +",
    "cut": "add a column made with pd.cut",
    "Q": "put a name with spaces or symbols in `backticks`",
    **dict.fromkeys(["s", "cr", "lo", "rcs"], "for a curve write ns(x, df=4)"),
    "as.numeric": "convert the column with pd.to_numeric, or write I(1 * (x > 0))",
}


@dataclass(frozen=True, eq=False)
class Learned:
    """What the fitted rows settle. It fills on first use, and new rows reuse it."""

    kinds: dict[str, Kind] = field(default_factory=dict)
    transforms: dict[ast.Call, Transform] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """One variable on rows that have no missing value."""

    variable: Variable
    rows: pd.DataFrame
    learned: Learned
    fitting: bool

    def values(self) -> Any:
        """A Categorical, a Boolean vector, or finite numbers: a vector or a matrix."""
        try:
            with np.errstate(all="ignore"), refusing_long_chains():
                values = self._value(self.variable.tree)
        except RegressionError:
            raise
        except ValueError as error:
            raise self._error("its parts differ in shape") from error
        if np.shape(values)[:1] != (len(self.rows),):
            raise self._error("it does not give one value for each row")
        if isinstance(values, pd.Categorical) or values.dtype == bool:
            return values
        return self._finite(values) if values.dtype.kind == "f" else as_factor(values)

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Name():
                column = self._column(node)
                kinds = self.learned.kinds
                if column.name not in kinds:
                    kinds[str(column.name)] = kind_of(column)
                return read(column, kinds[str(column.name)])
            case ast.Constant(value=bool() | str() as value):
                return value
            case ast.Constant(value=int() | float() as value):
                return float(value)
            case ast.List(elts=items):
                return [self._value(item) for item in items]
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self._number(operand))
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self._number(left), self._number(right))
            case ast.BoolOp(joiner, operands):
                return reduce(_OPERATORS[type(joiner)], map(self._number, operands))
            case ast.Compare(left, [test], [right]) if type(test) in _OPERATORS:
                return self._compare(left, _OPERATORS[type(test)], right)
            case ast.Call(args=[_, *_]):
                return self._call(node)
        raise self._error("it may hold arithmetic, single comparisons and calls only")

    def _column(self, node: ast.Name) -> pd.Series:
        return self.rows[self.variable.columns[int(node.id[1:])]]

    def _labels(self, node: ast.expr) -> Any:
        """A bare column as it stands, even if it looks like numbers or dates."""
        return self._column(node) if isinstance(node, ast.Name) else self._value(node)

    def _number(self, node: ast.expr) -> Any:
        values = self._value(node)
        if isinstance(values, pd.Categorical) and isinstance(node, ast.Name):
            as_numbers(self._column(node))  # names the first value that is no number
        if isinstance(values, pd.Categorical) or np.asarray(values).dtype.kind in "OU":
            raise self._error("it does arithmetic on a factor or on text")
        return np.asarray(values, dtype=float)

    def _compare(self, left: ast.expr, test: Any, right: ast.expr) -> Any:
        a, b = self._value(left), self._value(right)
        if not any(isinstance(side, pd.Categorical | str) for side in (a, b)):
            for side in a, b:
                if np.ndim(side) and np.isnan(side).any():
                    self._finite(side)  # or an undefined value would count as False
            return test(a, b)
        if test not in (operator.eq, operator.ne):
            raise self._error("text and factors are compared with == or != only")
        for values, level in (a, b), (b, a):
            if self.fitting and np.isscalar(level) and level not in list(values):
                if isinstance(level, str) and np.asarray(values).dtype.kind in "fiub":
                    raise self._error(f"{level!r} is text, but the other side is not")
                raise unknown("level", level, as_factor(values).categories)
        return test(np.asarray(a, dtype=object), np.asarray(b, dtype=object))

    def _call(self, node: ast.Call) -> Any:
        name = function_name(node)
        first, *others = node.args
        if name in FACTORS:
            x: Any = self._labels(first)
            if not self.fitting:
                return as_factor(x)  # the fitted levels give the order
        elif name in LEARNED:
            x = self._finite(self._number(first))
            if x.ndim != 1:
                raise self._error(f"{name} takes one column")
            if node in self.learned.transforms:
                return self.learned.transforms[node](x)
        elif name in ROW_BY_ROW:
            x = self._value(first) if name in ("I", "c") else self._number(first)
        elif name in _INSTEAD:
            raise self._error(f"there is no {name} here; {_INSTEAD[name]}")
        else:
            raise unknown_method(
                "formula function", name, [*FACTORS, *LEARNED, *ROW_BY_ROW]
            )

        arguments = [self._value(argument) for argument in others]
        options = {str(each.arg): self._value(each.value) for each in node.keywords}
        function: Any = (FACTORS | LEARNED | ROW_BY_ROW)[name]
        try:
            result = function(x, *arguments, **options)
        except RegressionError as error:
            raise self._error(str(error)) from None
        except (TypeError, ValueError, OverflowError) as error:
            raise self._error(f"{name} does not take these arguments") from error
        if name in LEARNED:
            self.learned.transforms[node] = result
            return result(x)
        return result

    def _finite(self, values: Any) -> Any:
        usable = np.abs(values) < LARGEST
        if usable.all():
            return values
        position = int(np.argmin(usable.reshape(len(self.rows), -1).all(axis=1)))
        inputs = ", ".join(
            f"{name} = {self.rows[name].iloc[position]}"
            for name in dict.fromkeys(self.variable.columns)
        )
        raise RegressionError(
            f"{self.variable.label} is infinite, undefined or too large in row "
            f"{self.rows.index[position]}, where {inputs}. Correct that row, leave it "
            "out, or change the formula."
        )

    def _error(self, reason: str) -> RegressionError:
        label = self.variable.label
        return RegressionError(f"Cannot compute {label}: {reason.rstrip('.')}.")
