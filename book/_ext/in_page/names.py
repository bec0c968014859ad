"""Which names a cell takes from the cells above it, and which it changes.

The reading errs towards more, since a needless cell costs only time.
"""

import ast
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

EVERYTHING = "*"  # what `from module import *` sets
_STREAMS = {"default_rng", "RandomState", "Generator", "iter"}
_FUNCTIONS = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
_COMPREHENSIONS = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


@dataclass
class Names:
    reads: set[str] = field(default_factory=set)  # before the cell has set them
    sets: set[str] = field(default_factory=set)
    alters: set[str] = field(default_factory=set)  # in place, as in x[0] = 1
    imports: set[str] = field(default_factory=set)
    streams: set[str] = field(default_factory=set)  # which move on whenever used
    # What the cell's functions will do to global names, whenever they are called.
    reads_later: set[str] = field(default_factory=set)
    alters_later: set[str] = field(default_factory=set)


def names_in(source: str) -> Names:
    names = Names()
    _walk(ast.parse(source).body, set(), names)
    return names


def _walk(nodes: Iterable[ast.AST | None], known: set[str], names: Names) -> None:
    """Go through nodes in the order that they run. `known` are surely set by then."""
    for node in filter(None, nodes):
        _note_changes(node, names)
        match node:
            case ast.Name(name, ast.Load()):
                names.reads |= {name} - known
            case ast.Name(name) | ast.MatchAs(name=str(name)):
                _set(name, known, names)
            case ast.Constant(str(text)):  # pandas reads a variable in "x > @limit"
                names.reads |= set(re.findall(r"@(\w+)", text)) - known
            case ast.alias(name, nickname):
                name = nickname or name.partition(".")[0]
                _set(name, known, names)
                names.imports.add(name)
            case ast.Assign(targets, value):
                _walk([value, *targets], known, names)
            case ast.AnnAssign(target, value=value) | ast.NamedExpr(target, value):
                _walk([value, target], known, names)
            case ast.AugAssign(target, _, value):
                names.reads |= _roots(target) - known
                _walk([value, target], known, names)
            case ast.Delete(targets):
                names.reads |= _roots(*targets) - known
                _walk(targets, known, names)
            case ast.For(target, over, body, otherwise):
                _walk([over], known, names)
                _perhaps([[target, *body], otherwise], known, names)
            case ast.If(test, body, otherwise) | ast.While(test, body, otherwise):
                _walk([test], known, names)
                _perhaps([body, otherwise], known, names)
            case ast.Try(body, handlers, otherwise, last):
                _perhaps([[*body, *otherwise], *([h] for h in handlers)], known, names)
                _walk(last, known, names)
            case ast.Match(subject, cases):
                _walk([subject], known, names)
                _perhaps([[case] for case in cases], known, names)
            case ast.ClassDef(name):
                _walk(ast.iter_child_nodes(node), set(known), names)
                _set(name, known, names)
            case _ if isinstance(node, _FUNCTIONS):
                _function(node, known, names)
            case _ if isinstance(node, _COMPREHENSIONS):
                _comprehension(node, known, names)
            case _:
                _walk(ast.iter_child_nodes(node), known, names)


def _set(name: str, known: set[str], names: Names) -> None:
    known.add(name)
    names.sets.add(name)


def _perhaps(branches: list[list], known: set[str], names: Names) -> None:
    for branch in branches:
        _walk(branch, set(known), names)


def _note_changes(node: ast.AST, names: Names) -> None:
    match node:
        case (
            ast.Subscript(ctx=ast.Store() | ast.Del()) | ast.Attribute(ctx=ast.Store())
        ):
            names.alters |= _roots(node)
        case ast.AugAssign(target):
            names.alters |= _roots(target)
        # A method whose result is thrown away is called for its effect.
        case ast.Expr(ast.Call(ast.Attribute() as method)):
            names.alters |= _roots(method)
        case ast.Global(declared):
            names.alters |= set(declared)
        case ast.Assign(targets, ast.Call(function)):
            if ast.unparse(function).rpartition(".")[2] in _STREAMS:
                names.streams |= _roots(*targets)


def _roots(*nodes: ast.AST) -> set[str]:
    """The x of x, x[0] or x.a.b."""
    roots = set()
    for node in nodes:
        while isinstance(node, ast.Subscript | ast.Attribute):
            node = node.value
        if isinstance(node, ast.Name):
            roots.add(node.id)
    return roots


def _function(node: _FUNCTIONS, known: set[str], names: Names) -> None:
    _walk([node.args, *getattr(node, "decorator_list", [])], known, names)
    own = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
    inner = Names()
    _walk(node.body if isinstance(node.body, list) else [node.body], set(own), inner)
    shared = {n for g in ast.walk(node) if isinstance(g, ast.Global) for n in g.names}
    own = (own | inner.sets) - shared
    names.reads_later |= (inner.reads | inner.reads_later | shared) - own
    names.alters_later |= (inner.alters | inner.alters_later) - own
    if not isinstance(node, ast.Lambda):
        _set(node.name, known, names)


def _comprehension(node: _COMPREHENSIONS, known: set[str], names: Names) -> None:
    inside = set(known)
    for loop in node.generators:
        _walk([loop.iter], inside, names)
        inside |= {n.id for n in ast.walk(loop.target) if isinstance(n, ast.Name)}
        _walk(loop.ifs, inside, names)
    parts = [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]
    _walk(parts, inside, names)
