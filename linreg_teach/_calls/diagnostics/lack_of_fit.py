"""`lack_of_fit`: the F test against pure error."""

from linreg_teach._calls.diagnostics._assumption_tests import NEGLIGIBLE, equal_rows
from linreg_teach._errors import RegressionError
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest, f_result
from linreg_teach._model.rows import require_residuals
from linreg_teach._model.working import FWorking
from linreg_teach.diagnostics.linearity import split_sse
from linreg_teach.inference.hypotheses import f_statistic

_SPLIT = "SSE is {reduced}: lack of fit {extra}, and pure error {full}"


def lack_of_fit(fit: Fit) -> HypothesisTest:
    """The F test of the model against a separate mean for each set of replicates.

    Replicates are rows that agree in every column of the design matrix.

    Taught in Chapter 15. Mathematics: `split_sse` in diagnostics/linearity.py.

    >>> from linreg_teach import lm, load
    >>> lack_of_fit(lm("dist ~ speed", load("cars")))
    Lack-of-fit test
    <BLANKLINE>
    Null hypothesis: dist ~ speed is right for the mean
    SSE is 11354: lack of fit 4589, and pure error 6765
    F = 1.237 on 17 and 31 df, p = 0.2948
    """
    require_residuals(fit, "lack_of_fit")
    group = equal_rows(design_of(fit).X)
    settings = int(group.max()) + 1
    if settings == fit.n:
        raise RegressionError(
            "lack_of_fit needs replicates, which are rows with the same value of every "
            "predictor, and these rows all differ. curvature_test needs none."
        )
    if settings == fit.rank:
        raise RegressionError(
            "The model already gives each setting of its predictors a mean of its own, "
            "so it cannot lack fit."
        )
    lack, pure = split_sse(solution_of(fit).residuals, group, design_of(fit).weights)
    if pure <= NEGLIGIBLE**2 * fit.sse:
        raise RegressionError(
            "The replicates have identical responses, so there is no pure error to "
            "compare with. Check whether rows were entered twice."
        )
    q, df = settings - fit.rank, fit.n - settings
    f = f_statistic(lack, q, pure, df)
    return f_result(
        "Lack-of-fit test",
        f"{fit.formula} is right for the mean",
        f,
        (q, df),
        working=FWorking(fit.sse, pure, lack, _SPLIT),
    )
