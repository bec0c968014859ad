import numpy as np
import pytest
from scipy import stats

from published.errata import chapter_11, du, lecture_4, slides, su

TRIALS = [
    pytest.param(erratum.trial, id=f"{source.__name__}.{erratum.trial.__name__}")
    for source in (su, lecture_4, du, chapter_11, slides)
    for erratum in source.ERRATA
    if erratum.trial
]


def agrees(value, truth, tolerance):
    return np.shape(value) == np.shape(truth) and np.allclose(
        value, truth, rtol=tolerance, atol=1e-10
    )


@pytest.mark.parametrize("trial", TRIALS)
def test_the_printed_form_fails_and_the_right_one_passes(trial):
    result = trial()
    assert agrees(result.right, result.truth, 1e-7)
    assert not agrees(result.printed, result.truth, 0.01)


@pytest.mark.parametrize(("n", "size"), [(30, 0.05), (251, 1)])
def test_the_rule_for_the_correlation_test_suits_small_samples_only(n, size):
    samples = np.sort(np.random.default_rng(0).normal(size=(4000, n)))
    scores = stats.norm.ppf((np.arange(1, n + 1) - 0.5) / n)
    correlations = stats.zscore(samples, axis=1) @ stats.zscore(scores) / n
    rejected = correlations < 1.02 - 1 / np.sqrt(10 * n)
    assert rejected.mean() == pytest.approx(size, abs=0.02)
