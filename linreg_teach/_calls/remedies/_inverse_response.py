"""The inverse of a response such as log(y + 1), read from its formula."""

import ast
from collections.abc import Callable

import numpy as np

from linreg_teach._errors import RegressionError
from linreg_teach._model.variables import Variable, function_name
from linreg_teach._types import Vector

_Function = Callable[[Vector], Vector]
_LOGARITHMS: dict[str, _Function] = {
    "log": np.exp,
    "log2": np.exp2,
    "log10": lambda z: 10.0**z,
    "log1p": np.expm1,
}


class Undoing:
    """Undoes logarithms, powers of a positive quantity, and arithmetic with constants.

    A value that no power can take is moved to 0, the edge of their range, and
    `clipped` records that this has happened.
    """

    def __init__(self, response: Variable, observed: Vector) -> None:
        self.clipped = False
        self._steps: list[_Function] = []
        node: ast.expr | None = response.tree
        if isinstance(node, ast.Name):
            raise RegressionError(
                f"The formula does not transform {response.label}, so there is nothing "
                "to undo. If it was transformed beforehand, give the way back, as in "
                "inverse=np.exp."
            )
        while node is not None and not isinstance(node, ast.Name):
            node = self._peel(node)
        if node is not None:
            self(observed)  # clipped only if a power was taken of a negative number
        if node is None or self.clipped:
            raise RegressionError(
                f"Cannot undo {response.label}: only logarithms, powers of a positive "
                "quantity and arithmetic with constants are known. Give the way back "
                "as a function, with inverse=."
            )

    def __call__(self, z: Vector) -> Vector:
        with np.errstate(divide="ignore", over="ignore"):
            for step in self._steps:
                z = step(z)
        return z

    def _root(self, power: float) -> _Function:
        def root(z: Vector) -> Vector:
            self.clipped |= bool((z < 0).any())
            return np.maximum(z, 0) ** (1 / power)

        return root

    def _peel(self, node: ast.expr) -> ast.expr | None:
        """Record how to undo the outermost operation, and return what is inside it."""
        steps: list[_Function] | None = None
        inner: ast.expr | None = None
        match node:
            case ast.Call(keywords=[]) if len(node.args) == 1:
                known = {name: [undo] for name, undo in _LOGARITHMS.items()}
                known |= {"I": [], "sqrt": [self._root(0.5)]}
                inner, steps = node.args[0], known.get(function_name(node))
            case ast.UnaryOp(ast.USub(), operand):
                inner, steps = operand, [np.negative]
            case ast.BinOp(left, operator, right):
                if (c := _constant(right)) is not None:
                    inner, steps = left, self._constant_after(operator, c)
                elif (c := _constant(left)) is not None:
                    inner, steps = right, self._constant_before(operator, c)
        if steps is None:
            return None
        self._steps += steps
        return inner

    def _constant_after(self, op: ast.operator, c: float) -> list[_Function] | None:
        match op:
            case ast.Add():
                return [lambda z: z - c]
            case ast.Sub():
                return [lambda z: z + c]
            case ast.Mult() if c:
                return [lambda z: z / c]
            case ast.Div():
                return [lambda z: z * c]
            case ast.Pow() if c:
                return [self._root(c)]
        return None

    def _constant_before(self, op: ast.operator, c: float) -> list[_Function] | None:
        match op:
            case ast.Add() | ast.Mult():
                return self._constant_after(op, c)
            case ast.Sub():
                return [lambda z: c - z]
            case ast.Div() if c:
                return [lambda z: z / c, self._root(-1)]
        return None


def _constant(node: ast.expr) -> float | None:
    """The value of a number such as 2, -0.5 or 1/3."""
    match node:
        case ast.Constant(int() | float() as value):
            return float(value)
        case ast.UnaryOp(ast.USub(), operand):
            size = _constant(operand)
            return None if size is None else -size
        case ast.BinOp(left, ast.Div(), right):
            top, bottom = _constant(left), _constant(right)
            return top / bottom if top is not None and bottom else None
    return None
