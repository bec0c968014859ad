"""What has names is matched by them, and what has none is matched by position."""

import numpy as np
import pytest

import linreg_teach as lt
from tests.pitfalls.advice import each_of, follow, value

# A paragraph is a plain call, and then other ways to make it.
SAME = """
lm(X, d.y).coef
lm({"x": d.x, "z": d.z}, mixed_up.y).coef
lm(mixed_up[["x", "z"]].to_numpy(), mixed_up.y).coef

validate(lm(X, d.y), X, d.y).mspr
validate(lm(X, d.y), mixed_up[["x", "z"]].to_numpy(), mixed_up.y).mspr
validate(lm(X, d.y), mixed_up[["x", "z"]].to_dict("list"), mixed_up.y).mspr
validate(lm(X, d.y), X.to_numpy(), moved.y).mspr
validate(lm(X, d.y), X, mixed_up.y).mspr

fit.predict({"x": 2, "z": 7})
lm(X, d.y).predict(pd.Series({"z": 7, "x": 2}))
lm(X.to_numpy(), d.y).predict(pd.Series([2, 7]))
lm(X.set_axis([1, 0], axis=1), d.y).predict(pd.Series({0: 7, 1: 2}, name=4))

power(fit, "x, z", [0.1, 0.5])
power(fit, "x, z", pd.Series({"z": 0.5, "x": 0.1}))
power(fit, "x, z", {"z": 0.5, "x": 0.1})
power(fit, "x, z", pd.DataFrame({"z": [0.5], "x": [0.1]}))
power(fit, "x, z", pd.DataFrame({"effect": [0.5, 0.1]}, ["z", "x"]))
power(fit, "x, z", pd.Series([0.1, 0.5]))

linear_hypothesis(fit, "x = 2, z = 1").p_value
linear_hypothesis(fit, ["x", "z"], pd.Series({"z": 1, "x": 2})).p_value
linear_hypothesis(fit, np.eye(3)[1:], {"z": 1, "Intercept": 9, "x": 2}).p_value
linear_hypothesis(fit, pd.DataFrame(np.eye(3), [*"abc"])[1:], {"c": 1, "b": 2}).p_value

cross_validate(lm(f, gap.dropna()), gap.dropna().g).mse
cross_validate(lm(f, gap), list(gap.g)).mse
cross_validate(lm(f, gap), list(gap.dropna().g)).mse
cross_validate(lm(f, gap), mixed_up.g).mse
cross_validate(lm(f, gap.set_axis(twice.index)), twice.g).mse
cross_validate(lm(f, gap.to_dict("list")), gap.g).mse
cross_validate(lm(f, gap.to_dict("list")), gap.dropna().g).mse

cross_validate(ridge(f, d, "cv", folds=d.g), 3).mse
cross_validate(ridge(f, d, "cv", folds=d[["g"]]), 3).mse

brown_forsythe(lm(f, gap.dropna()), gap.dropna().g).p_value
brown_forsythe(lm(f, gap), list(gap.g)).p_value

predict(lm(f, gap), gap.dropna(), "prediction", weights="w")
predict(lm(f, gap), None, "prediction", weights=list(gap.w))
predict(lm(f, gap), None, "prediction", weights=mixed_up.w)
"""

# The labels of a shuffled Series say nothing about rows that have none.
AMBIGUOUS = """
lm(f, mixed_up.to_dict("list"), {}.w)
lasso(mixed_up[["x", "z"]].to_numpy(), list(mixed_up.y), folds={}.g)
lm_chunks(f, [mixed_up.to_dict("list")], {}.w)
cross_validate(lm(f, mixed_up.to_records()), {}.g)
brown_forsythe(ar1(f, mixed_up.to_dict("list")), {}.g)
breusch_pagan(lm(f, mixed_up.to_dict("list")), predictors={}.w)
predict(weighted, list(mixed_up.x), "prediction", weights={}.w)
validate(weighted, mixed_up.to_dict("list"), weights={}.w)
mixed(f, mixed_up.to_dict("list"), group={}.g)
diagnose(lm(f, mixed_up.to_dict("list")), groups={}.g)
gls(f, mixed_up.to_dict("list"), cov=pd.DataFrame(V, *[{}.index] * 2))
"""


@each_of(SAME)
def test_every_way_gives_the_same_numbers(case):
    for call in case[1:]:
        np.testing.assert_allclose(value(call), value(case[0]), rtol=1e-9, err_msg=call)
        assert np.shape(value(call)) == np.shape(value(case[0])), call


@pytest.mark.parametrize("call", AMBIGUOUS.strip().splitlines())
def test_labels_never_reorder_the_values_for_rows_that_have_none(call):
    in_order = call.format("mixed_up.reset_index()")
    follow(call.format("mixed_up"), "came with none", in_order)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('lm(X, d.y).predict(pd.Series({"zz": 7, "x": 2}))', "no column 'z'"),
        ('power(fit, "x, z", pd.Series({"w": 1, "x": 2}))', "none for z"),
        ('predict(weighted, [2, 3], "prediction", weights=d.w)', "36 for 2"),
    ],
)
def test_names_that_do_not_fit_are_not_read_as_positions(call, message):
    with pytest.raises(lt.RegressionError, match=message):
        value(call)
