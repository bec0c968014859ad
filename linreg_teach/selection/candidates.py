"""The submodels of one fit, for best subsets and stepwise search (Chapter 11)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.computation.solve import Solution
from linreg_teach.estimation.projection import project
from linreg_teach.selection.searching import Model, sse_after_adding, sse_after_dropping


@dataclass(frozen=True, eq=False)
class Candidates:
    """X and y have rank + 1 rows, and give every model the SSE that the data do."""

    solution: Solution  # of the largest model
    sse: float  # likewise
    intercept: bool
    columns: tuple[list[int], ...]  # of each term
    needs: tuple[Model, ...]  # the terms without which each may not appear

    @cached_property
    def X(self) -> Matrix:
        """R above a row of zeros, with the aliased columns in their places."""
        solution = self.solution
        X = np.zeros((len(solution.kept) + 1, len(solution.x_centre)))
        X[:-1, solution.kept] = solution.R
        X[:-1, solution.aliased] = solution.R @ solution.aliases
        return X

    @cached_property
    def y(self) -> Vector:
        """Q'y, and then the length of the residuals."""
        return np.append(self.solution.effects, self.sse**0.5)

    @cached_property
    def aliased(self) -> bool:
        """Whether some column of the largest model is a combination of others."""
        return bool(self.solution.aliased.size)

    def allowed(self, model: Model) -> bool:
        """Whether each term has the terms that it needs.

        Moving the origin of x turns the column xz into xz plus a multiple of z. A model
        with the interaction and without z would change with that arbitrary choice, so a
        term is allowed only together with the terms within it.

        Explained in Chapter 11, "Factors and interactions". Run by `lt.best_subsets`.
        """
        return all(self.needs[term] <= model for term in model)

    def solve(self, model: Model) -> tuple[float, int]:
        """The model's SSE and rank.

        If the largest model has X = QR, its residuals are orthogonal to Q, and so for
        every c, ‖y - Xc‖² = ‖Q'y - Rc‖² + SSE. A submodel only holds some entries of c
        at zero. So it can be fitted by regressing Q'y on its columns of R, with one
        more row to carry the SSE, and the n rows are never read again.

        Proved in Chapter 25, "QR factorisation". Run by `lt.best_subsets` and
        `lt.step`.
        """
        used = self._used(model)
        if self.aliased and used:
            used = self.solution.reordered_effects(used)[0].tolist()
        e = self.y - project(self.X[:, used], self.y)
        return float(e @ e), len(used)

    def moves(self, model: Model, terms: Sequence[int]) -> tuple[Vector, Positions]:
        """The SSE and rank when each of the terms in turn is moved in or out.

        A term that joins takes from the residuals their projection on its new part, and
        a term that leaves gives back the projection of y on its columns of X(X'X)⁻¹. So
        the present model prices every move. Both rules need independent columns, and if
        some are aliased each neighbour is solved in full.

        Proved in Chapter 11, "The price of a move". Run by `lt.step` and
        `lt.best_subsets`.
        """
        if self.aliased:
            solved = np.reshape([self.solve(model ^ {t}) for t in terms], (-1, 2))
            return solved[:, 0], solved[:, 1].astype(np.intp)
        used = self._used(model)
        X, place = self.X[:, used], {column: j for j, column in enumerate(used)}
        inside = np.array([term in model for term in terms], dtype=bool)
        sse = np.empty(len(terms))
        if out := [[place[c] for c in self.columns[t]] for t in terms if t in model]:
            sse[inside] = sse_after_dropping(X, self.y, out)
        if new := [self.X[:, self.columns[t]] for t in terms if t not in model]:
            sse[~inside] = sse_after_adding(X, self.y, new)
        widths = np.array([len(self.columns[term]) for term in terms], dtype=np.intp)
        return sse, len(used) + np.where(inside, -widths, widths)

    def _used(self, model: Model) -> list[int]:
        """The numbers of the model's columns, with the intercept first."""
        first = [0] if self.intercept else []
        return first + [c for term in sorted(model) for c in self.columns[term]]
