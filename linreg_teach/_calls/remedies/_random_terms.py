"""The random part of a mixed model's formula, written as in lme4: (1 + x | g)."""

import re
from collections.abc import Iterator

from linreg_teach._errors import RegressionError
from linreg_teach._model.variables import quoted, unescaped

_QUOTED = re.compile(r"""`(?:\\.|[^`\\])*`|"[^"]*"|'[^']*'""")
_COLUMN = re.compile(r"`((?:\\.|[^`\\])*)`|([^\W\d][\w.]*)")
_AS_FACTOR = re.compile(r"(?:factor|as\.factor|C)\((.*)\)")
_FORM = "Add it to the other terms in brackets, as in y ~ x + (1 + x | g)."


def split_formula(text: str) -> tuple[str, str, str] | None:
    """The fixed formula, the random terms and the group's column, if there is a bar.

    >>> split_formula("y ~ x + (1 + x | g) + z")
    ('y ~ x + z', '1 + x', 'g')
    """
    bars = list(_bars(text))
    if not bars:
        return None
    if "||" in (text[bar : bar + 2] for _, bar, _ in bars):
        raise RegressionError(
            "mixed always estimates the correlations among a group's random effects, "
            "and || would fix them at zero. Write one | in its place."
        )
    groups = list(dict.fromkeys(_group(text[bar + 1 : end]) for _, bar, end in bars))
    if len(groups) > 1:
        raise RegressionError(
            f"mixed fits one grouping, but the formula has {' and '.join(groups)}. "
            "Keep the bracket of the one with more groups, and make the other an "
            "ordinary term, with factor(...)."
        )
    if len(bars) > 1:
        raise RegressionError(
            "mixed always estimates the correlations among a group's random effects, "
            "and separate brackets would fix them at zero. Put them in one bracket, as "
            f"in (1 + x | {quoted(groups[0])})."
        )
    [(start, bar, end)] = bars
    before, after = text[:start].rstrip(), text[end + 1 :].strip()
    random = text[start + 1 : bar].strip()
    if not (random and before.endswith(("~", "+")) and after[:1] in ("", "+", "-")):
        raise RegressionError(f"Cannot read the random term of {text!r}. {_FORM}")
    if before.endswith("+"):
        fixed = f"{before[:-1].rstrip()} {after}"
    else:
        fixed = f"{before} {after.removeprefix('+').lstrip() or 1}"
    return fixed.strip(), random, groups[0]


def _bars(text: str) -> Iterator[tuple[int, int, int]]:
    """Where each random term opens, has its bar, and closes. I(a | b) is not one."""
    bare = _QUOTED.sub(lambda found: "_" * len(found[0]), text)
    opened: list[tuple[int, bool]] = []  # each open bracket, and if it is in a call
    bars: list[int] = []
    for at, sign in enumerate(bare):
        in_call = bool(opened) and opened[-1][1]
        if sign == "(":
            opened.append((at, in_call or bool(re.match(r"[\w.]", bare[at - 1 : at]))))
        elif sign == "|" and not in_call:
            if len(opened) != 1:
                raise RegressionError(
                    f"Cannot read the random term of {text!r}. {_FORM}"
                )
            bars.append(at)
        elif sign == ")" and opened:
            start, _ = opened.pop()
            if not opened:
                yield from ((start, bar, at) for bar in bars)
                bars = []
    if bars:
        raise RegressionError(f"A bracket is not closed in {text!r}.")


def _group(text: str) -> str:
    text = text.strip()
    if call := _AS_FACTOR.fullmatch(text):
        text = call[1].strip()
    if not (name := _COLUMN.fullmatch(text)):
        raise RegressionError(
            f"mixed fits one grouping, so one column's name must follow the |, but got "
            f"{text!r}. Nested and crossed groupings cannot be fitted. For a group at "
            "each combination of a and b, make that a column, as in "
            "data['ab'] = data.groupby(['a', 'b']).ngroup(). A name with spaces or "
            "symbols goes in `backticks`."
        )
    return name[2] or unescaped(name[1])
