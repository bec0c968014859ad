"""Which terms of a formula are lower powers of which, as x is of I(x^2)."""

import ast
import re
from collections import Counter

from linreg_teach._model.formula import Formula
from linreg_teach._model.variables import function_name


def lower_powers(formula: Formula) -> list[set[int]]:
    """For each term, those that divide it: g:I(x^2) has g, x, g:x and I(x^2)."""
    products = [
        sum((_factors(each.tree, each.columns) for each in term), Counter[str]())
        for term in formula.terms
    ]
    users: dict[str, list[int]] = {}  # so that a wide model does not try every pair
    for j, product in enumerate(products):
        for factor in product:
            users.setdefault(factor, []).append(j)
    return [
        {j for factor in product for j in users[factor] if products[j] < product}
        for product in products
    ]


def _factors(node: ast.expr, columns: tuple[str, ...]) -> Counter[str]:
    """The power of each thing in a product, with origins and units set aside."""
    match node:
        case ast.Call(args=[inner]) if function_name(node) in ("I", "scale"):
            return _factors(inner, columns)
        case ast.BinOp(base, ast.Pow(), ast.Constant(int() | float() as k)) if (
            k >= 1 and k % 1 == 0
        ):
            return Counter({x: j * int(k) for x, j in _factors(base, columns).items()})
        case ast.BinOp(left, ast.Mult(), right):
            return _factors(left, columns) + _factors(right, columns)
        case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Div(), right) if _fixed(right):
            return _factors(left, columns)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right) if _fixed(left):
            return _factors(right, columns)
        case ast.Constant():
            return Counter()
    names = {f"_{j}": repr(name) for j, name in enumerate(columns)}
    return Counter([re.sub(r"\w+", lambda w: names.get(w[0], w[0]), ast.unparse(node))])


def _fixed(node: ast.expr) -> bool:
    """Whether it is the same number in every row."""
    if isinstance(node, ast.Call):
        return function_name(node) in ("mean", "median", "sd", "min", "max")
    return isinstance(node, ast.Constant)
