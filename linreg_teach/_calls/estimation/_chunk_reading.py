"""A caller's chunks and weights, read once and reduced to their usable rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._model.inputs import as_table, has_labels, read_weights
from linreg_teach._types import Mask, Vector

_LISTED = 8
_LABELS_KEPT = 1000  # all of them would take memory in proportion to the rows


@contextmanager
def blaming(place: str, advice: str = "") -> Iterator[None]:
    """Say where in the input an error arose."""
    try:
        yield
    except RegressionError as error:
        raise RegressionError(f"In {place}: {error} {advice}".strip()) from None


def numbered_tables(chunks: Any) -> Iterator[tuple[int, pd.DataFrame, bool]]:
    """Each chunk that has rows, with its number from 1, and if it has row labels."""
    single = isinstance(chunks, Mapping | str | bytes | PathLike)
    single |= hasattr(type(chunks), "columns")
    if single or not isinstance(chunks, Iterable):
        raise RegressionError(
            "chunks must give one table after another, as pd.read_csv(path, "
            f"chunksize=100_000) does, but is a {type(chunks).__name__}. For a single "
            "table use lm."
        )
    for number, chunk in enumerate(chunks, 1):
        with blaming(f"chunk {number}"):
            table = as_table(chunk)
        if len(table):
            yield number, table, has_labels(chunk)


class ChunkWeights:
    """Deals out weights in any of the forms that `lm` takes."""

    def __init__(self, weights: Any) -> None:
        self._given, self._rows = weights, 0
        if weights is None or isinstance(weights, str):
            return
        if isinstance(weights, pd.DataFrame) and weights.shape[1] == 1:
            self._given = weights.iloc[:, 0]
        if not isinstance(self._given, pd.Series):
            self._given = np.asanyarray(weights)
            if not self._given.ndim:
                raise RegressionError(
                    "weights must be the name of a column, or have a value for each "
                    f"row of all the chunks, but is {weights!r}."
                )
        self._taken = np.zeros(len(self._given), dtype=bool)

    def of(self, table: pd.DataFrame, labelled: bool) -> Vector:
        """The weights of the next chunk."""
        given, rows = self._given, slice(self._rows, self._rows + len(table))
        self._rows = rows.stop
        if given is None:
            return np.ones(len(table))
        if isinstance(given, pd.Series):
            given = self._by_label(table.index, rows)
        elif isinstance(given, np.ndarray):
            if len(given) < self._rows:
                raise self._miscounted("at least ")
            given = given[rows]
        return read_weights(given, table, labelled)

    def require_all_used(self) -> None:
        """Refuse an array that has outlasted the rows."""
        if isinstance(self._given, np.ndarray) and len(self._given) != self._rows:
            raise self._miscounted("")

    def _by_label(self, labels: pd.Index, rows: slice) -> pd.Series:
        index = self._given.index
        if not index.is_unique:
            return self._given.iloc[rows]  # its labels must then be the chunk's
        places = index.get_indexer(labels)
        # Chunks that each count from 0 would all get the first chunk's weights.
        if (places < 0).any() or self._taken[places].any():
            raise RegressionError(
                "The labels of weights do not match the labels of the rows, one to "
                "one. To match them by position, pass it with .to_numpy()."
            )
        self._taken[places] = True
        return self._given.iloc[np.unique(places)]

    def _miscounted(self, bound: str) -> RegressionError:
        return RegressionError(
            f"weights must have one value for each row, but has {len(self._given):,} "
            f"for {bound}{counted(self._rows, 'row')}."
        )


@dataclass
class Dropped:
    """A count of the rows that could not be used, and the first of their labels."""

    labels: list[Any] = field(default_factory=list)
    _counts: Counter[str] = field(default_factory=Counter)
    _examples: dict[str, list[Any]] = field(default_factory=dict)
    _has_gaps: dict[str, bool] = field(default_factory=dict)

    def usable(self, table: pd.DataFrame, weights: Vector) -> Mask:
        """Which rows have no gap and a positive weight. The others are recorded."""
        gaps: Any = np.c_[table.isna().to_numpy(dtype=bool), np.isnan(weights)]
        names = [*table.columns, "the weights"]
        for name, found in zip(names, gaps.any(axis=0), strict=True):
            self._has_gaps[name] = self._has_gaps.get(name, False) or found
        missing = gaps.any(axis=1)
        zero = (weights == 0) & ~missing
        for kind, rows in ("missing", missing), ("zero", zero):
            self._counts[kind] += int(rows.sum())
            examples = self._examples.setdefault(kind, [])
            examples.extend(table.index[rows][: _LISTED - len(examples)])
        unused = missing | zero
        self.labels.extend(table.index[unused][: _LABELS_KEPT - len(self.labels)])
        return ~unused

    @property
    def reasons(self) -> dict[str, str]:
        """The wording for each kind of row that has been dropped."""
        culprits = listing(name for name, found in self._has_gaps.items() if found)
        words = {
            "missing": f"a missing value in {culprits}",
            "zero": "a weight of zero",
        }
        return {kind: reason for kind, reason in words.items() if self._counts[kind]}

    @property
    def cautions(self) -> list[str]:
        """What `lm` would say of the same rows."""
        cautions = []
        for kind, reason in self.reasons.items():
            count = self._counts[kind]
            rest = f" and {count - _LISTED} more" if count > _LISTED else ""
            cautions.append(
                f"Dropped {counted(count, 'row')} with {reason}: "
                f"{listing(self._examples[kind], _LISTED)}{rest}."
            )
        if self._counts.total() > _LABELS_KEPT:
            cautions.append(f"The fit's .dropped has only the first {_LABELS_KEPT:,}.")
        return cautions
