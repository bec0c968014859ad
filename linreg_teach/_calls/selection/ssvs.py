"""`ssvs`: stochastic search variable selection, with the checks of its chains."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._paths import cautions, prepared
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    listing,
    random_generator,
    require_count,
    require_number,
    require_probability,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.limits import require_few_repeats
from linreg_teach._model.scaled import Scaled
from linreg_teach._types import Mask, Matrix, Vector
from linreg_teach.selection import spike_slab

_Model = tuple[int, ...]  # the positions of its columns
_R_HAT_LIMIT = 1.05
_MOST_CHAINS, _MOST_SWEEPS = 1000, 4_000_000
_BATCHES = 10  # in each chain, for the standard errors
_LARGEST = 200  # columns that the prior may expect in a model
_REMEMBERED = 2_000_000  # log odds, since a chain keeps returning to the same models
_PRINTED = 5


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ModelAverage(Estimate):
    """The `Estimate` that `ssvs` returns.

    - `.inclusion`: for each column, the share of the draws that have it in.
    - `.inclusion_se`: the Monte Carlo standard error of that share.
    - `.by_chain`: the same shares from each chain alone, with a column for each chain.
    - `.r_hat`: each column's split R-hat, which is near 1 if the halves of all the
      chains agree.
    - `.converged`: False, with a warning, if R-hat is above 1.05 for a column or the
      size.
    - `.selected`: the names of the terms with a column whose share is above 1/2.
    - `.sizes`: how many columns each draw has in, with a column for each chain.
    - `.prior`: the prior probability that was used.
    - `.models`: a table of the models visited, the commonest first.
      - [columns, size]: the names of the columns that are in, and how many they are.
      - [probability]: the share of the draws that were this model.
    """

    inclusion: pd.Series
    inclusion_se: pd.Series
    by_chain: pd.DataFrame
    r_hat: pd.Series
    converged: bool
    selected: tuple[str, ...]
    sizes: pd.DataFrame
    prior: float
    models: pd.DataFrame


@dataclass(frozen=True)
class _Plan:
    prior: float | None
    slab: float
    spike: float
    draws: int
    chains: int
    seed: int | None


def ssvs(
    formula: Any,
    data: Any = None,
    *,
    prior: float | None = None,
    slab: float = 3.0,
    spike: float = 0.0,
    draws: int = 1000,
    chains: int = 4,
    weights: Any = None,
    intercept: bool = True,
    seed: int | None = 0,
) -> ModelAverage:
    """The posterior probability that each column is in the model, by Gibbs sampling.

    A column's slope, in error standard deviations per standard deviation of the column,
    has a normal prior about 0. The intercept and log σ have flat priors. A factor's
    indicators are separate columns. `.coef` is the posterior mean, over all models.

    - `prior`: the probability that each of the k columns is in: by default 5/k, or 1/2
      if that is less.
    - `slab`, `spike`: the prior standard deviation of a slope that is in, and of one
      that is not.
    - `draws`: how many sweeps each chain keeps, after discarding a quarter as many.
    - `chains`: how many chains to run, from different starts: at least 2.

    Taught in Chapter 13. Mathematics: `conditional_log_odds`, `gibbs_sweeps` and
    `averaged_slopes` in selection/spike_slab.py.

    >>> rows = {"x": range(8), "z": [1, 0, 0, 1] * 2, "y": [0, 3, 4, 7, 8, 9, 13, 14]}
    >>> ssvs("y ~ x + z", rows).selected
    ('x',)
    """
    if prior is not None:
        require_probability("prior", prior)
    require_number("slab", slab)
    require_number("spike", spike)
    if not 0.001 <= slab <= 1000:
        raise RegressionError(
            f"slab must be between 0.001 and 1000, but is {slab}. It is a typical "
            "slope, in error standard deviations per standard deviation of a column."
        )
    if not 0 <= spike < slab:
        raise RegressionError(
            f"spike must be at least 0 and below slab ({slab}), but is {spike}."
        )
    require_count("draws", draws, least=2 * _BATCHES)
    require_count("chains", chains, least=2)
    require_few_repeats("chains", chains, _MOST_CHAINS)
    require_few_repeats("draws", draws, _MOST_SWEEPS // int(chains))
    plan = _Plan(prior and float(prior), float(slab), float(spike), draws, chains, seed)
    return announced(_fit(build_design(formula, data, weights, intercept), plan))


def _fit(design: Design, plan: _Plan) -> ModelAverage:
    data, all_names = prepared(design), design.recipe.names
    names, k = all_names[data.columns], len(data.columns)
    prior = plan.prior or min(0.5, 5 / k)
    if prior * k > _LARGEST:
        raise RegressionError(
            f"prior={prior:g} expects {prior * k:,.0f} columns in the model, and the "
            f"search cannot finish with more than {_LARGEST}. Lower it, or use lasso."
        )
    runs, slopes = _sample(data, prior, plan)
    by_chain = _shares(runs, k)
    sizes = np.array([[len(model) for model in run] for run in runs])
    r_hat, size_r_hat = _split_r_hats(runs, sizes, k)
    batches = _shares(_cut(runs, _BATCHES), k)
    every = all_names[int(data.intercept) :]

    def labelled(values: Vector, name: str, constant: float = 0.0) -> pd.Series:
        return pd.Series(values, names, name=name).reindex(every, fill_value=constant)

    inclusion = labelled(by_chain.mean(axis=0), "inclusion")
    worst = max(r_hat.max(), size_r_hat)
    notes = cautions(design, data, slopes[None], converged=True)
    if worst > _R_HAT_LIMIT:
        ranked = np.argsort(-r_hat, kind="stable")[: np.sum(r_hat > _R_HAT_LIMIT)]
        about = listing(names[ranked], 4) or "the size of the model"
        notes += (
            f"The chains have not converged: they disagree about {about} (R-hat up to "
            f"{worst:.3f}, above {_R_HAT_LIMIT}). Raise draws, or remove columns that "
            "nearly repeat others.",
        )
    likely, terms = set(every[inclusion > 0.5]), design.recipe.terms
    leading = inclusion.nlargest(_PRINTED).items()
    return ModelAverage(
        method="Stochastic search",
        _design=design,
        _coef=data.original(slopes),
        _why_no_tests="Its slopes are averages over many models: read .inclusion.",
        inclusion=inclusion,
        inclusion_se=labelled(
            batches.std(axis=0, ddof=1) / np.sqrt(len(batches)), "inclusion_se"
        ),
        r_hat=labelled(r_hat, "r_hat", constant=1.0),
        by_chain=pd.DataFrame(by_chain.T, names)
        .reindex(every, fill_value=0.0)
        .rename_axis(columns="chain"),
        sizes=pd.DataFrame(sizes.T).rename_axis(index="draw", columns="chain"),
        models=_visited(runs, list(names)),
        selected=tuple(t for t in terms if likely.intersection(terms[t])),
        converged=bool(worst <= _R_HAT_LIMIT),
        prior=prior,
        _beside=("inclusion",),
        _lines=(
            f"prior = {prior:.3g}, slab = {plan.slab:g}, spike = {plan.spike:g}",
            f"{plan.chains} chains of {plan.draws:,} draws, largest R-hat {worst:.2f}",
            "likeliest: " + listing(f"{name} {share:.2f}" for name, share in leading),
        ),
        _warnings=notes,
        _refit=partial(_fit, plan=plan),
    )


def _sample(
    data: Scaled, prior: float, plan: _Plan
) -> tuple[list[list[_Model]], Vector]:
    """The models that each chain kept, and the posterior mean of the slopes."""
    Z, y, (n, k) = data.Z, data.y, data.Z.shape
    if plan.spike:
        Z, y = spike_slab.absorb_spike(Z, y, plan.spike)
    slab = np.sqrt(plan.slab**2 - plan.spike**2)
    odds = spike_slab.conditional_log_odds(Z, y, n - data.intercept, slab, prior)
    odds, rng = _remembering(odds, k), random_generator(plan.seed)
    discarded = plan.draws // 4
    runs: list[list[_Model]] = [[] for _ in range(plan.chains)]
    with progress("Sampling") as report:
        for number, run in enumerate(runs):
            # Starts from empty to crowded, so that agreement means something.
            start = rng.permutation(k) < min(k, n // 2, 30) * number / (len(runs) - 1)
            sweeps = spike_slab.gibbs_sweeps(odds, start, rng)
            for done, model in enumerate(islice(sweeps, discarded + plan.draws), 1):
                report(f"chain {number + 1} of {len(runs)}, sweep {done:,}")
                if done > discarded:
                    run.append(tuple(model.nonzero()[0].tolist()))
    slopes = spike_slab.averaged_slopes(Z, y, slab, Counter(chain(*runs)))
    return runs, slopes + plan.spike**2 * (Z.T @ (y - Z @ slopes))


def _remembering(odds: Callable[[Mask], Vector], k: int) -> Callable[[Mask], Vector]:
    of_bytes = lru_cache(_REMEMBERED // (k + 50))(
        lambda key: odds(np.frombuffer(key, dtype=bool))
    )
    return lambda model: of_bytes(model.tobytes())


def _cut(runs: list[list[_Model]], parts: int) -> list[list[_Model]]:
    size = len(runs[0]) // parts
    return [run[i * size : (i + 1) * size] for run in runs for i in range(parts)]


def _shares(runs: list[list[_Model]], k: int) -> Matrix:
    """For each run, the share of its models that hold each column."""
    columns = [np.fromiter(chain(*run), dtype=np.intp) for run in runs]
    return np.array([np.bincount(each, minlength=k) for each in columns]) / len(runs[0])


def _split_r_hats(
    runs: list[list[_Model]], sizes: Matrix, k: int
) -> tuple[Vector, float]:
    """For each column and for the size. Halving each chain exposes one that drifts."""
    half, shares = len(runs[0]) // 2, _shares(_cut(runs, 2), k)
    variances = shares * (1 - shares) * half / (half - 1)
    counts = sizes[:, : 2 * half].reshape(-1, half)
    of_size = spike_slab.r_hat(counts.mean(axis=1), counts.var(axis=1, ddof=1), half)
    return spike_slab.r_hat(shares, variances, half), float(of_size)


def _visited(runs: list[list[_Model]], names: list[str]) -> pd.DataFrame:
    counts = Counter(chain(*runs))
    total = counts.total()
    rows = [
        (tuple(names[j] for j in model), len(model), count / total)
        for model, count in counts.most_common()
    ]
    return pd.DataFrame(rows, columns=["columns", "size", "probability"])
