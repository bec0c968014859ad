"""Best subsets by branch and bound, hundreds of nodes at a time (Chapter 11).

Dropping a term takes from the column space the directions that its columns of
X (X'X)⁻¹ span. A node holds those directions for each of its free terms, and a child's
are its parent's made orthogonal to the ones just lost. X'X itself is never formed.

The tree is that of `searching.branch_and_bound`.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.selection.candidates import Candidates
from linreg_teach.selection.searching import Model

_BATCH = 300_000  # numbers in the directions of the nodes that are expanded together
_SAMPLE = 60  # nodes that stand for all those with the same number of free terms
_LEADERS = 20  # models of each size whose neighbours are tried
_OFFER = 1_000  # numbers that can be handled in the time of one offer to the records


class Records:
    """The best few models of each size so far, and the SSE that another must beat."""

    def __init__(self, space: Candidates, n_best: int, max_size: int) -> None:
        self.space, self.n_best = space, n_best
        self.best: list[dict[Model, float]] = [
            {} for _ in range(len(space.columns) + 1)
        ]
        self.to_beat = np.full(len(self.best), -np.inf)
        self.to_beat[1 : max_size + 1] = np.inf
        self.disallowed = 0  # offers that were good enough, but lacked a needed term

    def offer(self, model: Model, sse: float) -> None:
        """Keep the model if it is allowed and good enough.

        A model is among the best few of its size only if it beats the worst of those
        kept. So once the list is full, that worst SSE is the record to beat, and until
        then any model will do. Records only fall, so a model that is refused is never
        wanted later.

        Proved in Chapter 11, "Branch and bound is exact". Run by `lt.best_subsets`.
        """
        if sse >= self.to_beat[len(model)]:
            return
        if not self.space.allowed(model):
            self.disallowed += 1
            return
        best = self.best[len(model)]
        best[model] = sse
        if len(best) > self.n_best:
            del best[max(best, key=best.__getitem__)]
        if len(best) == self.n_best:
            self.to_beat[len(model)] = max(best.values())

    def easiest(self) -> Matrix:
        """Entry (a, b) is the greatest SSE to beat among the sizes from a to b.

        No model on a branch has a smaller SSE than the branch's top. So if the branch
        holds the sizes a to b, it can set a record only if the top's SSE is below one
        of theirs, which is to say below the greatest. A running maximum from each a
        gives them all.

        Proved in Chapter 11, "Branch and bound is exact". Run by `lt.best_subsets`.
        """
        from_a = np.triu(np.ones((len(self.best),) * 2, dtype=bool))
        return np.maximum.accumulate(np.where(from_a, self.to_beat, -np.inf), axis=1)


class _Nodes(NamedTuple):
    """A batch of nodes that each have m free terms."""

    members: np.ndarray  # the model, with a bit for each term
    size: Positions
    sse: Vector
    free: Positions  # (batch, m)
    directions: Matrix  # (batch, m, widest term, rank), padded with zeros


def search_tree(records: Records, limit: float, report: Callable[[str], None]) -> bool:
    """Fill in the records, for a fit with no aliased column and under 63 terms.

    Returns False at the outset if that looks like handling over `limit` numbers.

    Dropping a term raises SSE by the squared length of the projection of y on its
    directions, so a child is priced with no refit. Dropping more cannot lower SSE, so a
    child that beats no record of the sizes below it need not be expanded. That holds in
    whatever order the nodes are visited, and so all those with the same number of free
    terms can wait, and be expanded in one array.

    Proved in Chapter 11, "Branch and bound is exact". Proved in Chapter 11, "The price
    of a move". Run by `lt.best_subsets`.
    """
    space, k = records.space, len(records.space.columns)
    _greedy_records(records)
    root = _root(space)
    worst = 2**k * (root.directions.size + _OFFER)
    if worst > limit and _estimated_work(records, limit) > limit:
        _improve_records(records)  # poor ones make the tree look larger than it is
        if _estimated_work(records, limit) > limit:
            return False
    waiting: dict[int, list[_Nodes]] = {k: [root]}
    load, fitted = {k: root.directions.size}, 0
    while waiting:
        # Full batches near the leaves go first, which keeps the queue short.
        m = min((m for m in load if load[m] >= _BATCH), default=max(load))
        nodes = _Nodes(*map(np.concatenate, zip(*waiting.pop(m), strict=True)))
        del load[m]
        for children in _expand(nodes, space.y[:-1], records):
            left = children.free.shape[1]
            waiting.setdefault(left, []).append(children)
            load[left] = load.get(left, 0) + children.directions.size
        fitted += nodes.free.size
        report(f"{fitted:,} subsets fitted")
    return True


def _estimated_work(records: Records, limit: float) -> float:
    """Climb a sample of the tree, in which each node stands for many like it."""
    space, work, rng = records.space, 0.0, np.random.default_rng(0)
    waiting = {len(space.columns): [(_root(space), 1.0)]}
    while waiting and work <= limit:
        batches, weights = zip(*waiting.pop(max(waiting)), strict=True)
        nodes = _Nodes(*map(np.concatenate, zip(*batches, strict=True)))
        share = np.repeat(weights, [len(batch.sse) for batch in batches])
        total, numbers = share.sum(), nodes.directions[0].size
        count = min(_SAMPLE, _BATCH // numbers + 4)
        drawn = rng.choice(len(share), count, p=share / total)
        sample, before = _Nodes._make(a[drawn] for a in nodes), records.disallowed
        for children in _expand(sample, space.y[:-1], records):
            left = children.free.shape[1]
            waiting.setdefault(left, []).append((children, total / count))
        work += total * (numbers + _OFFER * (records.disallowed - before) / count)
    return work


def _greedy_records(records: Records) -> None:
    """Good records at the outset let the bound cut early."""
    space = records.space
    everything = frozenset(range(len(space.columns)))
    records.offer(everything, space.sse)
    for start in frozenset[int](), everything:
        model, unmoved = start, sorted(everything)
        while unmoved:
            terms = [term for term in unmoved if space.allowed(model ^ {term})]
            sse, _ = space.moves(model, terms)
            for j in np.argsort(sse)[: records.n_best]:
                records.offer(model ^ {terms[j]}, sse[j])
            unmoved.remove(moved := terms[np.argmin(sse)])
            model ^= {moved}


def _improve_records(records: Records) -> None:
    """Offer the neighbours of the leading models, going down the sizes and back up."""
    space, k = records.space, len(records.space.columns)
    for size in [*range(k, 0, -1), *range(1, k)]:
        best = records.best[size]
        for model in sorted(best, key=best.__getitem__)[:_LEADERS]:
            terms = [term for term in range(k) if space.allowed(model ^ {term})]
            for term, sse in zip(terms, space.moves(model, terms)[0], strict=True):
                records.offer(model ^ {term}, sse)


def _root(space: Candidates) -> _Nodes:
    """The full model as a batch of one. With R for X, the directions are R⁻¹'s rows."""
    k, R = len(space.columns), space.X[:-1]
    inverse = solve_triangular(R, np.eye(len(R)))
    directions = np.zeros((1, k, max(map(len, space.columns)), len(R)))
    for term, columns in enumerate(space.columns):
        directions[0, term, : len(columns)] = inverse[columns]
    members, sse = np.array([2**k - 1], dtype=np.int64), np.array([space.sse])
    return _Nodes(members, np.array([k]), sse, np.arange(k)[None], directions)


def _expand(nodes: _Nodes, y: Vector, records: Records) -> Iterator[_Nodes]:
    """Offer every child to the records, and yield those with promising branches."""
    batch, m = nodes.free.shape
    basis = _orthonormal(nodes.directions)
    rises = ((basis.reshape(-1, len(y)) @ y).reshape(batch, m, -1) ** 2).sum(axis=2)
    order = np.argsort(-rises, axis=1)
    free = np.take_along_axis(nodes.free, order, axis=1)
    sse = nodes.sse[:, None] + np.take_along_axis(rises, order, axis=1)
    members, size = nodes.members[:, None] ^ (np.int64(1) << free), nodes.size - 1

    terms = range(len(records.space.columns))
    for i, j in np.argwhere(sse < records.to_beat[size, None]):
        bits = int(members[i, j])
        records.offer(frozenset(t for t in terms if bits >> t & 1), sse[i, j])

    # Child j keeps the j dearest terms for good, and may still lose those after it.
    smallest = size[:, None] - np.arange(m - 1, 0, -1)
    promising = sse[:, :-1] < records.easiest()[smallest, size[:, None] - 1]
    for j in np.flatnonzero(promising.any(axis=0)):
        i = np.flatnonzero(promising[:, j])
        lost, rest = basis[i, order[i, j]], basis[i[:, None], order[i, j + 1 :]]
        flat = rest.reshape(len(i), -1, len(y))
        flat -= np.einsum("baw,bwr->bar", flat @ lost.transpose(0, 2, 1), lost)
        yield _Nodes(members[i, j], size[i], sse[i, j], free[i, j + 1 :], rest)


def _orthonormal(directions: Matrix) -> Matrix:
    """Gram-Schmidt within each term, in place. The padding stays zero."""
    for j in range(directions.shape[2]):
        u, later = directions[:, :, j], directions[:, :, j + 1 :]
        length = np.sqrt(np.einsum("bmr,bmr->bm", u, u))
        u /= np.where(length > 0, length, 1)[..., None]
        later -= (later @ u[..., None]) * u[:, :, None]
    return directions
