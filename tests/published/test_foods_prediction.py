import numpy as np

from published.foods_prediction import COEF, PRINTED, SSE, predictions


def test_the_fifth_decimal_is_within_the_rounding_of_the_printed_inputs():
    table = predictions(COEF, SSE)
    # Every entry of the new rows is positive, so the worst case moves all one way.
    from_coef = np.abs(predictions(COEF + 5e-8, SSE) - table)
    from_sse = np.abs(predictions(COEF, SSE + 5e-5) - table)
    gap = np.abs(table - np.array(PRINTED, dtype=float))
    assert (gap <= 5e-6 + from_coef + from_sse).all()
