"""How large a design or a count may be. Each check comes before the work."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from linreg_teach._errors import RegressionError, counted

MOST_COLUMNS = 10_000  # that a formula may build
MOST_NUMBERS = 250_000_000  # in the matrix that it builds: 2 GB
MOST_LEAST_SQUARES_COLUMNS = 5_000  # the triangular factor is p by p, whatever n is
# With fewer rows, a level for each may be meant: one run of every treatment.
MOST_ROWS_WITH_OWN_LEVEL = 20


def require_few_terms(count: int) -> None:
    """Refuse a crossing of terms that could not be fitted."""
    if count > MOST_COLUMNS:
        raise RegressionError(
            f"The formula expands to more than {MOST_COLUMNS:,} terms, which is the "
            "limit. Cross fewer variables, or stop at pairs, as (a + b + c)^2 does."
        )


def require_room(n: int, p: int, cause: str = "") -> None:
    """Refuse to build an n by p matrix that is past either limit."""
    if p > MOST_COLUMNS:
        size = f"{p:,} columns, and the limit is {MOST_COLUMNS:,}"
    elif n * p > MOST_NUMBERS:
        size = (
            f"{n:,} rows by {p:,} columns, and the limit is {MOST_NUMBERS:,} numbers "
            "(lm_chunks can take the rows a part at a time)"
        )
    else:
        return
    raise RegressionError(f"The design would have {size}. {cause}".strip())


def require_few_repeats(
    name: str, asked: int, most: int, numbers: int = 1, made: int | None = None
) -> None:
    """Refuse more than `most` repeats, or more than fit if each holds `numbers`.

    `made` is the count at which the work would end by itself, if there is one.
    """
    most = min(most, MOST_NUMBERS // numbers)
    if min(asked, made or asked) > most:
        raise RegressionError(
            f"{name} is {asked:,}, which would take too long or too much memory. Ask "
            f"for at most {most:,}."
        )


def require_repeated_levels(label: str, levels: int, n: int) -> None:
    """Refuse a factor that only names the rows."""
    if levels == n > MOST_ROWS_WITH_OWN_LEVEL:
        raise RegressionError(
            f"{label} has a different level in each of the {n:,} rows, like a name or "
            "an ID, so it would fit every row and predict none. Leave it out of the "
            "formula, or make it the row labels with data.set_index(...)."
        )


def widest_term(widths: Mapping[str, int]) -> str:
    """A sentence on the term that has over half of the columns, if one has."""
    label = max(widths, key=widths.__getitem__, default="")
    if not label or widths[label] < 3 or 2 * widths[label] <= sum(widths.values()):
        return ""
    return (
        f"The term {label} alone has {counted(widths[label], 'column')}: leave it out, "
        "or give it fewer levels or a lower degree."
    )


@contextmanager
def refusing_long_chains() -> Iterator[None]:
    """Python reads and evaluates an expression by recursion, which has a limit."""
    try:
        yield
    except (RecursionError, MemoryError) as error:
        if isinstance(error, MemoryError) and "allocate" in str(error):
            raise  # numpy's, and not the parser's
        raise RegressionError(
            "An expression in the formula chains too many operations: the limit is a "
            "few hundred. Compute it as a column of the table, and name that column."
        ) from None
