import pytest

from published import record, rounds_to


@pytest.mark.parametrize("figure", record(), ids=lambda f: f"{f.place}: {f.what}")
def test_a_published_figure_is_reproduced_or_shown_wrong(figure):
    if figure.erratum is None:
        assert rounds_to(figure.computed, figure.printed)
    else:
        assert not rounds_to(figure.computed, figure.printed)
        assert rounds_to(figure.computed, figure.erratum[0])


def test_the_last_printed_digit_counts():
    assert rounds_to(1.0324, "1.032")
    assert not rounds_to(1.0326, "1.032")
    assert not rounds_to(1.0324, "1.0320")
    assert rounds_to(1.4214e12, "1.421e12")
    assert not rounds_to(1.4216e12, "1.421e12")
