from linreg_teach.inference.hypotheses import f_statistic
from published.foods import DF_RESID, SSE


def test_the_f_of_promp_is_within_the_rounding_of_its_printed_sums():
    half_unit = 0.00005
    low = f_statistic(5.5269 - half_unit, 1, SSE[-1] + half_unit, DF_RESID)
    high = f_statistic(5.5269 + half_unit, 1, SSE[-1] - half_unit, DF_RESID)
    assert low < 352.305 < high
