"""From the text of a formula to its response and its terms, in R's order.

formulaic does the algebra of terms. It is shown only placeholders, so that it
evaluates nothing, and only forms that it reads as a statistician would.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul
from typing import Any, TypeAlias

from formulaic.errors import FormulaicError
from formulaic.parser import DefaultFormulaParser, DefaultOperatorResolver
from formulaic.parser.algos.tokenize import tokenize
from formulaic.parser.types import Operator

from linreg_teach._errors import RegressionError
from linreg_teach._model.limits import refusing_long_chains, require_few_terms
from linreg_teach._model.variables import (
    Variable,
    column_variable,
    no_column,
    parse_variable,
    quoted,
    unescaped,
)

Term: TypeAlias = tuple[Variable, ...]
_Token: TypeAlias = tuple[str, str]  # kind and text

_TILDE = ("operator", "~")
_QUOTED_OR_SPACE = re.compile(r"""(`(?:\\.|[^`\\])*`|"[^"]*"|'[^']*')|\s+""")
_ARITHMETIC = "Arithmetic goes inside I(...), as in I(2*x) or I((x - 1)^2)."


@dataclass(frozen=True, eq=False)
class Formula:
    """A term is one variable, or several for an interaction."""

    text: str
    response: Variable
    terms: tuple[Term, ...]
    intercept: bool


def term_label(term: Term) -> str:
    """The term as it is written in a table."""
    return ":".join(variable.label for variable in term)


@refusing_long_chains()
def parse_formula(
    text: str, columns: Sequence[str], apart: Sequence[str] = ()
) -> Formula:
    """Read a formula whose names are among the given columns. A dot omits `apart`."""
    try:
        left, right = _sides(text)
        _refuse_arithmetic(right)
        available = dict.fromkeys(columns)
        response = _variable(left, available)
        terms, intercept = _terms(right, response, available, apart)
    except FormulaicError:
        raise RegressionError(
            f"Cannot read the formula {text!r}. Check its brackets, join terms with "
            "+, * or :, and put a name with spaces or symbols in `backticks`."
        ) from None
    if not terms and not intercept:
        raise RegressionError(f"{text!r} has no intercept and no terms to fit.")
    if any(each.identity == response.identity for term in terms for each in term):
        raise RegressionError(f"{response.label} is on both sides of {text!r}.")
    tidied = _QUOTED_OR_SPACE.sub(lambda found: found[1] or " ", text.strip())
    return Formula(tidied, response, terms, intercept)


def _within(inner: Any, outer: Any) -> Any:
    """b %in% a: each term of b, crossed with all the variables of a."""
    return type(inner)(reduce(mul, outer, term) for term in inner)


def _nested(outer: Any, inner: Any) -> Any:
    """a/b, which is a + b %in% a."""
    if not outer:
        raise RegressionError("The terms before a / in the formula cancel each other.")
    return outer | _within(inner, outer)


def _products(left: Any, right: Any) -> Any:
    """a:b, given up as soon as it has too many terms."""
    found: dict[Any, None] = {}
    for a in left:
        found.update(dict.fromkeys(a * b for b in right))
        require_few_terms(len(found))
    return type(left)(found)


def _crossed(left: Any, right: Any) -> Any:
    """a*b, which is a + b + a:b."""
    return left | right | _products(left, right)


def _power(terms: Any, exponent: Any) -> Any:
    """(a + b + c)^2, one order at a time."""
    text = " + ".join(map(str, exponent))
    if not text.isdecimal() or not int(text):
        raise RegressionError(
            "The order after ^ in a formula must be a whole number, as in "
            f"(a + b + c)^2. {_ARITHMETIC}"
        )
    crossed = terms
    for _ in range(min(int(text), len(terms)) - 1):
        crossed = _products(crossed, terms)
    return crossed


class _Operators(DefaultOperatorResolver):
    """formulaic reads b %in% a as a/b. In R it lacks a, and binds tighter than *.

    It also lists every product, repeats included, before anything can count them.
    """

    @property
    def operators(self) -> list[Operator]:
        ours = {"in": (250, _within), "/": (200, _nested), "*": (200, _crossed)}
        ours |= {":": (300, _products), "^": (500, _power), "**": (500, _power)}
        return [each for each in super().operators if each.symbol not in ours] + [
            Operator(symbol, arity=2, precedence=rank, associativity="left", to_terms=f)
            for symbol, (rank, f) in ours.items()
        ]


_PARSER = DefaultFormulaParser(operator_resolver=_Operators())


def _sides(text: str) -> tuple[_Token, list[_Token]]:
    tokens: list[_Token] = []
    for token in tokenize(text):
        kind = token.kind.value if token.kind else ""
        if kind != "operator":
            tokens.append((kind, token.token))
        elif token.token.startswith("~") and token.token != "~":
            tokens += [_TILDE, (kind, token.token[1:])]  # as in y ~ -1 + x
        else:
            tokens.append((kind, "%in%" if token.token == "in" else token.token))
    if tokens.count(_TILDE) != 1 or _TILDE in (tokens[0], tokens[-1]):
        raise RegressionError(
            f"A formula has the response, one ~ and the terms, as in 'y ~ x + z', "
            f"but got {text!r}."
        )
    if tokens[1] != _TILDE or tokens[0][0] not in ("name", "python"):
        raise RegressionError(
            f"The left side of {text!r} must be one response. Write arithmetic inside "
            "I(...), as in I(y^2), and a name with spaces or symbols in `backticks`."
        )
    return tokens[0], tokens[2:]


def _refuse_arithmetic(tokens: list[_Token]) -> None:
    """Refuse what looks like arithmetic but would silently mean something else."""
    texts = ["+", *(text for _, text in tokens), "+"]
    if any(kind == "operator" and "|" in text for kind, text in tokens):
        raise RegressionError(
            "This formula cannot hold |: join terms with + or *. For a random effect, "
            "as in y ~ x + (1 | g), use lt.mixed."
        )
    depth = 0
    for at, (kind, text) in enumerate(tokens, start=1):
        before, after = texts[at - 1], texts[at + 1]
        if kind == "context":
            depth += 1 if text in "([" else -1
        elif kind == "name" and after == "(":
            raise RegressionError(
                f"To call {text}, write {text}(...) with no space before the bracket. "
                "If the bracket is part of a column's name, put the whole name in "
                "`backticks`. Otherwise join the terms with +, * or :."
            )
        elif kind == "operator" and text.rstrip("+-") in ("^", "**"):
            bracketed = before == ")" and texts[at - 3] == "("
            x = texts[at - 2] if bracketed else before
            match texts[:at]:
                case [*_, "(", a, "-", b, ")"] if a != ".":
                    raise RegressionError(
                        f"In a formula ({a} - {b})^{after} is just {a}. {_ARITHMETIC}"
                    )
            if 1 < at < len(tokens) and x not in (")", "."):
                raise _not_a_power(tokens[at - 2 - bracketed], tokens[at - 1 :])
        elif kind == "value" and text != "." and before not in ("^", "**"):
            added = not (before + after).strip("+-")
            if text not in ("0", "1") or depth or not added:
                raise RegressionError(
                    f"{text} cannot be a term of a formula. {_ARITHMETIC} A column "
                    "whose name is a number goes in `backticks`."
                )


def _not_a_power(base: _Token, rest: list[_Token]) -> RegressionError:
    """The error for x^k, where `rest` runs from the ^ to the end of the formula."""
    x, *pieces = (quoted(unescaped(t)) if k == "name" else t for k, t in [base, *rest])
    k = pieces[0].lstrip("^*")  # a sign
    for piece in pieces[1:]:
        k += piece
        if k.count("(") <= k.count(")"):
            break
    whole = k.isdecimal() and int(k) > 0
    return RegressionError(
        f"In a formula {x}^{k} means {x} crossed with itself, which is {x} again. For "
        f"the power write I({x}^{k})"
        + (f", or poly({x}, {k}) for all the powers up to it." if whole else ".")
    )


def _variable(token: _Token, available: dict[str, None]) -> Variable:
    kind, text = token
    if kind == "python":
        return parse_variable(text, available)
    if (name := unescaped(text)) not in available:
        raise no_column(name, available)
    return column_variable(name)


def _terms(
    tokens: list[_Token],
    response: Variable,
    available: dict[str, None],
    apart: Sequence[str],
) -> tuple[tuple[Term, ...], bool]:
    variables: list[Variable] = []
    numbers: dict[object, int] = {}

    def placeholder(variable: Variable) -> str:
        if variable.identity not in numbers:
            numbers[variable.identity] = len(variables)
            variables.append(variable)
        return f"v{numbers[variable.identity]}"

    pieces, dot = ["y ~"], []
    for kind, text in tokens:
        if (kind, text) == ("value", "."):
            omitted = {*response.columns, *apart}
            others = (name for name in available if name not in omitted)
            dot = [placeholder(column_variable(name)) for name in others]
        elif kind in ("name", "python"):
            text = placeholder(_variable((kind, text), available))
        pieces.append(text)
    context = {"__formulaic_variables_available__": dot}
    parsed: Any = _PARSER.get_terms(" ".join(pieces), context=context)

    found = [[factor.expr for factor in term.factors] for term in parsed.rhs]
    # R sorts terms by their order, and a term's variables by first appearance.
    terms = [sorted(int(name[1:]) for name in term) for term in found if term != ["1"]]
    terms.sort(key=len)
    return tuple(tuple(variables[i] for i in term) for term in terms), ["1"] in found
