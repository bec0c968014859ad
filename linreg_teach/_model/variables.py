"""One variable of a formula, such as `x` or `log(x + 1)`, as a syntax tree."""

import ast
import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from linreg_teach._errors import RegressionError, unknown

_BARE = re.compile(r"[^\W\d][\w.]*")
_PIECE = re.compile(
    r"""(?P<literal> "[^"]*" | '[^']*' | (?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)? )
      | `(?P<quoted>(?:\\.|[^`\\])*)`
      | (?P<callee_or_keyword> [^\W\d][\w.]* (?=\s*(?:\(|=(?!=))) )
      | (?P<name> [^\W\d][\w.]* )
      | (?P<operator> %/% | %% | %in% | [&|]{1,2} | !(?!=) | [~^] )""",
    re.VERBOSE,
)
_CODINGS = re.compile(r"Treatment|Sum|Helmert|Diff|Poly|contr\.\w+")
# Replaced in the text and not in the tree, so that each keeps R's precedence.
_OPERATORS = {"^": "**", "%%": "%", "%/%": "//", "!": " not ", "~": " not "}
_OPERATORS |= {"&": " and ", "&&": " and ", "|": " or ", "||": " or "}
# Python can parse neither as.factor(g) nor na.rm=TRUE with the dot in place.
_DOT = "__"
_WORDS = {"TRUE": "True", "FALSE": "False", "T": "True", "F": "False"}
_WORDS |= {word: word for word in ["True", "False", "and", "or", "not"]}
_WORDS |= dict.fromkeys(["pi", "np.pi"], "3.141592653589793")
_COLUMN = ast.Name("_0", ast.Load())


@dataclass(frozen=True, eq=False)
class Variable:
    """In `tree` the name `_3` stands for `columns[3]`: no column's name is parsed."""

    label: str
    tree: ast.expr
    columns: tuple[str, ...]

    @cached_property
    def identity(self) -> tuple[str, tuple[str, ...]]:
        """Equal for two spellings of one variable, such as I(x^2) and I(x ** 2)."""
        return ast.dump(self.tree), self.columns

    @property
    def code(self) -> str:
        """The text that a formula would read as this variable."""
        return quoted(self.label) if self.columns == (self.label,) else self.label


def quoted(name: str) -> str:
    """A column's name as a formula must hold it, so that none of it is read as code.

    >>> print(quoted("Air.Flow"), quoted("log(x)"))
    Air.Flow `log(x)`
    """
    if _BARE.fullmatch(name):
        return name
    return "`" + re.sub(r"[`\\]", r"\\\g<0>", name) + "`"


def unescaped(text: str) -> str:
    """The name that stands between backticks. Only ` and a backslash are escaped."""
    return re.sub(r"\\([`\\])", r"\1", text)


def column_variable(name: str) -> Variable:
    """The variable that is a column as it stands."""
    return Variable(name, _COLUMN, (name,))


def no_column(name: str, available: Collection[str]) -> RegressionError:
    """The error for a name in a formula, which may be the first word of a longer."""
    for column in available:
        if (word := _BARE.match(column)) and word[0] == name:
            return RegressionError(
                f"There is no column {name!r}. For the column {column!r} write "
                f"{quoted(column)}, with the backticks."
            )
    return unknown("column", name, available)


def parse_variable(text: str, available: Collection[str]) -> Variable:
    """The variable that a call stands for. Its names must be columns of the data."""
    columns: list[str] = []

    def translate(piece: re.Match[str]) -> str:
        if piece["operator"] == "%in%":
            raise RegressionError(
                f"Cannot compute {text}: in place of %in%, join comparisons with |, as "
                "in I(g == 'a' | g == 'b')."
            )
        if piece["operator"]:
            return _OPERATORS[piece["operator"]]
        if piece["literal"]:
            return piece[0]
        if _CODINGS.fullmatch(piece[0]) and piece[0] not in available:
            raise RegressionError(
                f"Cannot read {text}: there is no {piece[0]} here. A factor is always "
                "coded by indicators against a baseline, which you choose as in "
                "relevel(g, 'low')."
            )
        if piece["callee_or_keyword"]:
            return piece[0].replace(".", _DOT)
        name = piece["name"] or unescaped(piece["quoted"])
        if name in available:
            columns.append(name)
            return f" _{len(columns) - 1} "
        if name in _WORDS:
            return _WORDS[name]
        raise no_column(name, available)

    try:
        tree = ast.parse(_PIECE.sub(translate, text).strip(), mode="eval").body
    except SyntaxError:
        raise RegressionError(
            f"Cannot read {text} in the formula. Check its brackets and commas, and "
            "put a name with spaces or symbols in `backticks`."
        ) from None
    if not columns:
        raise RegressionError(f"{text} in the formula uses no column of the data.")
    if any(map(_is_remainder_of_bare_product, ast.walk(tree))):
        raise RegressionError(
            f"R and Python would read {text} differently. Add brackets, as in "
            "(a * b) %% c or a * (b %% c)."
        )
    return Variable(text, tree, tuple(columns))


def function_name(call: ast.Call) -> str:
    """The name of the function as it was written, without any np. before it."""
    return ast.unparse(call.func).replace(_DOT, ".").removeprefix("np.")


def _is_remainder_of_bare_product(node: ast.AST) -> bool:
    """In R, %% and %/% bind tighter than * and /. No operator of Python's does so."""
    match node:
        case ast.BinOp(
            ast.BinOp(op=ast.Mult() | ast.Div()) as left, ast.Mod() | ast.FloorDiv()
        ):
            return left.col_offset == node.col_offset  # no bracket comes between
    return False
