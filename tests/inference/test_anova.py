import numpy as np
import pytest

import linreg_teach as lt
from tests.reference import MODELS, assert_agrees, fit_model, quiet_lm, values


def test_terms_enter_in_the_order_written(small):
    assert lt.anova(lt.lm("y ~ x + g", small))["ss"]["x"] == pytest.approx(512 / 35)
    assert lt.anova(lt.lm("y ~ g + x", small))["ss"]["x"] == pytest.approx(8 / 3)


@pytest.mark.parametrize("name", MODELS)
def test_the_overall_table_has_r_s_f_and_adds_up(name):
    table = lt.anova(fit_model(name), "overall")
    assert list(table.index) == ["Regression", "Residual", "Total"]
    assert_agrees([table["f"].iloc[0], *table["df"][:2]], values("fits")[name]["f"])
    np.testing.assert_allclose(table[["df", "ss"]][:2].sum(), table.iloc[2, :2])


def test_a_term_with_nothing_to_add_is_named(small):
    table = lt.anova(quiet_lm("y ~ x + I(2*x)", small))
    assert list(table.index) == ["x", "Residual"]
    assert "No row for I(2*x)" in repr(table)
    assert "No row for I(2*x)" in table._repr_html_()


@pytest.mark.parametrize("kind", ["sequential", "marginal", "overall"])
def test_a_model_with_no_terms_has_only_residuals(small, kind):
    assert lt.anova(lt.lm("y ~ 1", small), kind).index[0] == "Residual"


def test_a_lone_term_without_an_intercept(small):
    table = lt.anova(lt.lm("y ~ 0 + x", small), "marginal")
    assert table["ss"]["x"] == pytest.approx(93**2 / 91)


def test_the_table_prints_as_a_statistician_would_write_it(small):
    assert repr(lt.anova(lt.lm("y ~ x", small))).splitlines() == [
        "Sequential (type I) sums of squares: each term after those above it",
        "",
        "         df      ss      ms      f p_value",
        "x         1  14.629  14.629  6.722  0.0605",
        "Residual  4   8.705   2.176",
    ]


def test_bad_arguments(small):
    fit = lt.lm("y ~ x", small)
    with pytest.raises(lt.RegressionError, match="sequential, marginal, overall"):
        lt.anova(fit, 2)
    with pytest.raises(lt.RegressionError, match="use compare"):
        lt.anova(fit, fit)
