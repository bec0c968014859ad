"""Advice about formulas, data and tests works when it is followed to the letter."""

from tests.pitfalls.advice import each_of, follow

FORMULAS = """
lm(f, d, intercept=False)
y ~ 0 + x, in place of intercept=False
lm("y ~ 0 + x", d)

lm(X)
Give a formula and then its data, or X and then y
lm(X, d.y)

lm("y ~ x^2", d)
write I(x^2), or poly(x, 2)
lm("y ~ I(x^2)", d), lm("y ~ poly(x, 2)", d)

lm("y ~ `my x`^2", spaced)
write I(`my x`^2), or poly(`my x`, 2)
lm("y ~ I(`my x`^2)", spaced), lm("y ~ poly(`my x`, 2)", spaced)

lm("y ~ x^0.5", d)
write I(x^0.5).
lm("y ~ I(x^0.5)", d)

lm("y ~ z + x^-1 + w", d)
write I(x^-1).
lm("y ~ z + I(x^-1) + w", d)

lm("y ~ log(x)**(1/2)", d)
write I(log(x)^(1/2)).
lm("y ~ I(log(x)^(1/2))", d)

lm("y ~ 2*x", d)
as in I(2*x) or I((x - 1)^2)
lm("y ~ I(2*x) + I((x - 1)^2)", d)

lm("y^2 ~ x", d)
as in I(y^2)
lm("I(y^2) ~ x", d)

lm("y ~ my x", spaced)
write `my x`, with the backticks
lm("y ~ `my x`", spaced)

lm("y ~ log(x-ray)", d.rename(columns={"x": "x-ray"}))
write `x-ray`, with the backticks
lm("y ~ log(`x-ray`)", d.rename(columns={"x": "x-ray"}))

lm("y ~ log (x)", d)
write log(...) with no space
lm("y ~ log(x)", d)

lm("y ~ x + offset(z)", d)
as in I(y - z) ~ x
lm("I(y - z) ~ x", d)

lm("y ~ cut(x, 3)", d)
add a column made with pd.cut
lm("y ~ band", d.assign(band=pd.cut(d.x, 3)))

lm("y ~ s(x)", d)
write ns(x, df=4)
lm("y ~ ns(x, df=4)", d)

lm("y ~ as.numeric(x > 5)", d)
write I(1 * (x > 0))
lm("y ~ I(1 * (x > 5))", d)

lm("y ~ I(g %in% c('a', 'b'))", d)
I(g == 'a' | g == 'b')
lm("y ~ I(g == 'a' | g == 'b')", d).n

lm("y ~ C(g, Treatment('low'))", d)
as in relevel(g, 'low')
lm("y ~ relevel(g, 'low')", d)

lm("y ~ I(x * z %% 2)", d)
(a * b) %% c or a * (b %% c)
lm("y ~ I((x * z) %% 2) + I(x * (z %% 2))", d)

lm("y ~ bs(x, df=5, knots=c(4, 6))", d)
give df or knots
lm("y ~ bs(x, df=5) + bs(z, knots=c(4, 6))", d)

lm("y ~ bs(x, df=9)", d.assign(x=d.x.clip(6)))
lower df or give knots=
lm("y ~ bs(x, df=3)", d.assign(x=d.x.clip(6)))
lm("y ~ bs(x, knots=7)", d.assign(x=d.x.clip(6)))
"""

DATA = """
lm(f, d.astype({"x": str}))
Use pd.to_numeric on it
lm(f, d.assign(x=pd.to_numeric(d.x.astype(str))))

lm(f, d.astype({"y": str}))
Use pd.to_numeric on it.
lm(f, d.assign(y=pd.to_numeric(d.y.astype(str))))

lm(f, {"y": mixed_up.y, "x": d.x, "z": list(mixed_up.z)})
Make it a Series with the labels of its rows
lm(f, {"y": mixed_up.y, "x": d.x, "z": mixed_up.z})

lm(X.assign(k=["1", "2"] * 18), d.y)
convert it with .astype('category')
lm(X.assign(k=["1", "2"] * 18).astype({"k": "category"}), d.y)

lm("y ~ k", d.assign(k=["1/2/2020", "3/2/2020"] * 18))
write factor(k)
lm("y ~ factor(k)", d.assign(k=["1/2/2020", "3/2/2020"] * 18))

lm("y ~ .", d.assign(id=[f"r{i}" for i in d.index]))
data.set_index(...)
lm("y ~ .", d.assign(id=[f"r{i}" for i in d.index]).set_index("id"))

lm("y ~ x + g", d[d.g == "a"])
Leave it out of the formula
lm("y ~ x", d[d.g == "a"])

lm("y ~ g", d.replace({"low": "a "}))
replace either by the other
lm("y ~ g", d.replace({"low": "a"}))

lm(f, d, "1/x")
weights=1 / data['x']
lm(f, d, weights=1 / d["x"])

lm(f, d, moved.w)
pass it with .to_numpy()
lm(f, d, moved.w.to_numpy())

lm(f, d, d.w[1:])
Give a value for each row
lm(f, d, d.w)

lm_chunks(f, [d[:18], d[:18]], d.w)
pass it with .to_numpy()
lm_chunks(f, [d[:18], d[:18]], d.w.to_numpy())

lm_chunks(f, d)
For a single table use lm
lm(f, d)

lm_chunks("y ~ g", [d[d.g != "low"], d[d.g == "low"]])
Pass as like=
lm_chunks("y ~ g", [d[d.g != "low"], d[d.g == "low"]], like=d)

lm_chunks("y ~ bs(x, df=4)", [d[:18], d[18:]])
pass as like=
lm_chunks("y ~ bs(x, df=4)", [d[:18], d[18:]], like=d)

predict(lm_chunks(f, [d]))
Give new ones
predict(lm_chunks(f, [d]), new)

predict(fit, [1, 2])
{'x': ..., 'z': ...}
predict(fit, {"x": 1, "z": 2})

gls(f, d, cov=pd.DataFrame(V, moved.index, moved.index))
pass it with .to_numpy()
gls(f, d, cov=V)

gls(f, d, cov=d.w)
use lm with weights=1 / variances
lm(f, d, weights=1 / d.w)

cross_validate(lm(f, gap), folds="g")
pass folds=data['g']
cross_validate(lm(f, gap), folds=gap["g"])
cross_validate(lm(f, gap.set_axis(twice.index)), folds=twice["g"])
cross_validate(lm(f, gap.to_dict("list")), folds=gap.to_dict("list")["g"])

lasso(f, gap, folds=moved.g)
pass it with .to_numpy()
lasso(f, gap, folds=moved.g.to_numpy())

brown_forsythe(lm(f, gap), moved.g)
pass it with .to_numpy()
brown_forsythe(lm(f, gap), moved.g.to_numpy())

breusch_pagan(lm(f, gap), predictors=moved.w)
pass it with .to_numpy()
breusch_pagan(lm(f, gap), predictors=moved.w.to_numpy())

plots.partial_residual(lm(f, gap), "x", against=moved.w)
pass it with .to_numpy()
plots.partial_residual(lm(f, gap), "x", against=moved.w.to_numpy())
"""

INFERENCE = """
predict(fit, new, "prediction", cov="HC3")
give the new cases' weights= in place of cov=
predict(feasible_wls(fit), new, "prediction", weights=1)
predict(fit, new, "confidence", cov="HC3")

predict(fit, new, adjust="scheffe")
needs interval="confidence" or "prediction"
[predict(fit, new, i, adjust="scheffe") for i in ("confidence", "prediction")]

predict(fit, new, adjust="working-hotelling")
needs interval="confidence".
predict(fit, new, "confidence", adjust="working-hotelling")

predict(fit, new, mean_of=3)
need interval="prediction"
predict(fit, new, "prediction", mean_of=3)

predict(fit, new, "prediction", adjust="working-hotelling")
adjust="bonferroni" or "scheffe"
[predict(fit, new, "prediction", adjust=a) for a in ("bonferroni", "scheffe")]

predict(weighted, new, "prediction")
give weights=
[predict(weighted, new, "prediction", weights=w) for w in ("w", new.w, 2)]

predict(weighted, None, "prediction", weights="w")
Give the table as new, or pass weights=data['w']
[predict(weighted, rows, "prediction", weights=d["w"]) for rows in (d, None)]

predict(gls(f, d, cov=V), new, "prediction")
give its inverse as weights=
predict(gls(f, d, cov=V), new, "prediction", weights=1 / 1.5)

summary(lm("y ~ x + g", lone), cov="HC3")
Drop the row, or the term
summary(lm("y ~ x + g", lone[1:]), cov="HC3"), summary(line, cov="HC3")

predict(lm("y ~ g", lone), lone[:3], cov="HC0")
Leave them out, or use cov="classical"
predict(lm("y ~ g", lone), lone[1:3], cov="HC0")
predict(lm("y ~ g", lone), lone[:3], cov="classical")

linear_hypothesis(fit, "x * z = 0")
"a = b, 2*c + d = 1"
linear_hypothesis(fit, "x = z, 2*x + Intercept = 1")

linear_hypothesis(fit, " + ".join(["x"] * 5000))
Give a dict of each coefficient's multiplier
linear_hypothesis(fit, {"x": 5000})

anova(line, fit)
use compare
compare(line, fit)

compare(fit, line)
Call compare(reduced, full)
compare(line, fit)

compare(lm("y ~ z", gap), lm(f, gap))
Drop the rows with missing values first
compare(lm("y ~ z", gap.dropna()), lm(f, gap.dropna()))

compare(line, ar1(f, d))
compare their loglik
compare(ar1("y ~ x", d), ar1(f, d)), line.loglik - ar1(f, d).loglik

correlation(d.g.astype("category"), d.y)
ordered categories with method='spearman'
correlation(d.g.astype("category").cat.as_ordered(), d.y, method="spearman")

influence(step(fit))
pass its .fit
influence(step(fit).fit)

explain(step(fit))
pass its .fit
explain(step(fit).fit)

cross_validate(ar1(f, d))
summary, confint, compare
summary(ar1(f, d)), confint(ar1(f, d))
"""

DIAGNOSTICS = """
outlier_test(lm(f, gap), [2, 3])
Leave it out of rows
outlier_test(lm(f, gap), [3])

outlier_test(lm("y ~ .", twice), [3])
data.reset_index(drop=True)
outlier_test(lm("y ~ .", twice.reset_index(drop=True)), [3])

group_influence(fit, new)
Give its .index
group_influence(fit, new.index)

group_influence(fit, d.x > 8)
Give data.index[mask]
group_influence(fit, d.index[d.x > 8])

added_variable(factored, "g")
Name one of them: g[b], g[low]
added_variable(factored, "g[b]"), plots.added_variable(factored, "g[low]")

breusch_pagan(fit, "x")
write predictors=
breusch_pagan(fit, predictors="x")

breusch_pagan(fit, predictors="w")
pass its values
breusch_pagan(fit, predictors=d.w)

brown_forsythe(fit, "g")
pass its values
brown_forsythe(fit, d.g), feasible_wls(fit, "replicates", groups=d.g)

white_test(lm("y ~ 1", d))
Give one to breusch_pagan with predictors=
breusch_pagan(lm("y ~ 1", d), predictors=d.x)

white_test(lm(f, d[:6]))
Use breusch_pagan with predictors='fitted'
breusch_pagan(lm(f, d[:6]), predictors="fitted")

brown_forsythe(fit, d.x)
groups=x > x.median()
brown_forsythe(fit, groups=d.x > d.x.median())

collinearity(lm("y ~ 0 + x + z", d), centred=True)
Use centred=False, or fit an intercept
collinearity(lm("y ~ 0 + x + z", d), centred=False), collinearity(fit, centred=True)

diagnose(lm("y ~ 0 + x + z", d))
Use collinearity(fit)
collinearity(lm("y ~ 0 + x + z", d))

vif(factored)
use adjusted=True
vif(factored, adjusted=True)

durbin_watson(ar1(f, d))
Use autocorrelations with several lags
autocorrelations(ar1(f, d), lags=4)

runs_test(ar1(f, d))
Use autocorrelations with several lags
autocorrelations(ar1(f, d))
"""


@each_of(FORMULAS + DATA + INFERENCE + DIAGNOSTICS)
def test_the_advice_can_be_followed(case):
    follow(*case)
