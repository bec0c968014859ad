"""Advice about selection, remedies and plots works when followed to the letter."""

from tests.pitfalls.advice import each_of, follow

SELECTION = """
step(fit, enter=0.05)
Add criterion='p'
step(fit, enter=0.05, criterion="p")

step(fit, criterion="f", enter=0.05)
use criterion='p'
step(fit, criterion="p", enter=0.05)

step(fit, criterion="p", enter=0.2, leave=0.1)
Make enter at most leave
step(fit, criterion="p", enter=0.1, leave=0.1)

step(fit, "forward", start="full")
Leave out start, or change the direction
step(fit, "forward"), step(fit, "backward", start="full")

criteria(fit, line)
Call criteria(fit, full)
criteria(line, fit)

best_subsets(factored)
Raise n_best
best_subsets(factored, n_best=2).shape

boost(f, d, rate=2)
Try 0.05
boost(f, d, rate=0.05)

boost(f, d[:3])
with steps=
boost(f, d[:3], steps=5)

boost(f, d, max_iterations=5)
Raise max_iterations or the rate
boost(f, d, max_iterations=2000), cross_validate(boost(f, d, steps=5))

cross_validate(fit, 40)
Ask for fewer
cross_validate(fit, 36)

cross_validate(lm("y ~ x + g", lone), 36)
Merge rare levels
cross_validate(factored, 36)

lasso("y ~ x", d.assign(x=1.0 * (d.index == 0)))
by 'bic' or 'gcv', or give a number
[lasso("y ~ x", d.assign(x=1.0 * (d.index == 0)), p) for p in ("bic", "gcv", 0.1)]

summary(ssvs(f, d, draws=20))
read .inclusion
ssvs(f, d, draws=20).inclusion

validate(weighted, new)
Give the new rows' weights=
[validate(weighted, new, weights=w) for w in ("w", new.w, 2)]

validate(lm(X, d.y), d)
Call validate(fit, X, y)
validate(lm(X, d.y), X, d.y)
"""

REMEDIES = """
feasible_wls(fit, d.x)
Give columns as predictors= or groups=
feasible_wls(fit, predictors=d.x)

feasible_wls(fit, groups=d.g)
needs method="replicates"
feasible_wls(fit, "replicates", groups=d.g)

feasible_wls(feasible_wls(fit))
the unweighted fit, with iterate=True
feasible_wls(fit, iterate=True)

feasible_wls(fit, "replicates", groups=d.x)
or use method="sd" without it
feasible_wls(fit, "sd"), feasible_wls(fit, "replicates", groups=d.x > 5)

feasible_wls(lm("I(y + x^4 * sin(99 * z)) ~ x", d), "variance")
Use method="log"
feasible_wls(lm("I(y + x^4 * sin(99 * z)) ~ x", d), "log"), summary(fit, cov="HC3")

back_transform(weighted, new)
give weights=
back_transform(weighted, new, weights="w")
back_transform(weighted, new, "confidence", weights=2)

back_transform(fit, new)
as in inverse=np.exp
back_transform(fit, new, inverse=np.exp)

box_cox(lm("y ~ x", d.assign(y=d.y - d.y.min())))
as in I(count + 1)
box_cox(lm("I(y + 1) ~ x", d.assign(y=d.y - d.y.min())))

box_tidwell(lm(f, d.assign(x=d.x - d.x.min())), "x")
as in I(count + 1)
box_tidwell(lm("y ~ I(x + 1) + z", d.assign(x=d.x - d.x.min())), "I(x + 1)")

box_cox(lm("y ~ 0 + x", d))
Put the intercept back
box_cox(line)

box_tidwell(fit, [])
The choices are: x, z
box_tidwell(fit, "x")

ar1(f, d[:4])
or give rho=
ar1(f, d[:4], rho=0.3)

ridge(f, d, target=1)
goes with penalty='vif' or penalty='df'
ridge(f, d, "vif", target=1), ridge(f, d, "df", target=1)

ridge(f, d, "df")
as in target=1
ridge(f, d, "df", target=1)

ridge("y ~ x * z * w", d[:8], "cp")
Use 'cv' with folds=8
ridge("y ~ x * z * w", d[:8], "cv", folds=8)

pcr("y ~ x * z * w", d[:8], "cp")
Use 'cv' with folds=8
pcr("y ~ x * z * w", d[:8], "cv", folds=8)

pcr(f, d, 0.9)
components='variance' with target=0.9
pcr(f, d, components="variance", target=0.9)

pcr(f, d, 3)
Ask for fewer
pcr(f, d, 2)

summary(robust(f, d))
bootstrap(fit, 'case').confint('percentile')
[bootstrap(m(f, d), "case", 400).confint("percentile") for m in (robust, lad, lp)]

summary(lp(f, d, np.inf))
use a finite power
bootstrap(lp(f, d, 4), "case", 20).se

bootstrap(lms(f, d, draws=50))
robust(..., loss='bisquare', start='lms')
bootstrap(robust("y ~ x", d, loss="bisquare", start="lms"), draws=3)

bootstrap(lad(f, d), draws=20)
Use method="case"
bootstrap(lad(f, d), "case", 20)

bootstrap(lasso(f, d))
or use cross_validate
cross_validate(lasso(f, d), 3)

bootstrap(fit, draws=20).confint()
Use at least 399 draws
bootstrap(fit, draws=399).confint()

bootstrap(lm("y ~ g", lone), "case", 399).confint()
399 draws, not counting any that are left out
bootstrap(lm("y ~ g", lone), "case", 800).confint()

robust(f, d, max_iterations=1)
Raise max_iterations, or try start='lms'
robust(f, d, max_iterations=99), robust(f, d, start="lms")

robust(f, d, start="lms", max_iterations=1)
Raise max_iterations.
robust(f, d, start="lms", max_iterations=99)

lp(f, d, 1.1, max_iterations=1)
use lad or power=np.inf
lad(f, d), lp(f, d, np.inf, max_iterations=1), lp(f, d, 1.1)

lms(f, d[:6])
set cover to at least 4
lms(f, d[:6], cover=4)

cross_validate(lms(f, d[:8], cover=4, draws=50), 2)
set cover to at least 7
cross_validate(lms(f, d[:8], cover=7, draws=50), 2)

summary(tree(f, d))
Compare models with cross_validate
cross_validate(tree(f, d), 3)

summary(additive(f, d))
Compare models with cross_validate
cross_validate(additive(f, d), 3)

summary(ace(f, d))
Compare models with cross_validate
cross_validate(ace(f, d), 3), cross_validate(avas(f, d, max_iterations=5), 3)

avas("I(1 * (y > 20)) ~ x", d)
Use additive
additive("I(1 * (y > 20)) ~ x", d)

additive(f, d, df=20)
Lower df or drop a term
additive(f, d, df=3), additive("y ~ x", d, df=20)

tree(f, d[:12])
Lower min_leaf
tree(f, d[:12], min_leaf=6)

cross_validate(tree(f, twice, folds=twice.g), 3)
reset_index(drop=True)
cross_validate(tree(f, twice.reset_index(drop=True), folds=d.g), 3)

lowess(*np.arange(200_000.0).reshape(2, -1))
Pass delta=1e+03, a hundredth of the range of x, or grid=200
[lowess(*np.arange(2e5).reshape(2, -1), **o).n for o in [{"grid": 200}, {"delta": 1e3}]]

mixed(f, d, group="g", random="1 | g")
The grouping goes in group=
mixed(f, d, group="g", random="1")

mixed("y ~ x + g", d, group="g")
Take the group out of the formula
mixed("y ~ x", d, group="g")

summary(mixed(f, d, group="g"))
Use its coef, se and vcov
[getattr(mixed(f, d, group="g"), name) for name in ("coef", "se", "vcov")]
"""

PLOTS = """
plots.qq(fit, ax=plt.subplots(1, 2)[1])
as in ax=axes[0]
plots.qq(fit, draws=99, ax=plt.subplots(1, 2)[1][0])

plots.box_cox(fit)
lt.plots.box_cox(lt.box_cox(fit))
lt.plots.box_cox(lt.box_cox(fit))

plots.cp(fit)
cp(best_subsets(fit))
plots.cp(best_subsets(fit))

plots.pairs(d[["x"]])
pairs(data[['x', 'z', 'y']])
plots.pairs(d[["x", "z", "y"]])

plots.tuning_curve(lasso(f, d, 0.1))
penalty='cv'
[plots.tuning_curve(lasso(f, d, p)) for p in ("cv", "bic", "gcv")]

plots.tuning_curve(ridge(f, d, 0.1))
penalty='cv'
[plots.tuning_curve(ridge(f, d, p)) for p in ("cv", "bic", "gcv")]

plots.pruning_curve(tree(f, d, 0))
penalty='cv' or '1se'
[plots.pruning_curve(tree(f, d, p)) for p in ("cv", "1se")]
"""

COURSE = """
exercise(["a", "b"])
lt.exercises() lists the ids
exercise(lt.exercises().index[0])

exercise("line-by-calculus").check(1)
Compare yours with its .solution
exercise("line-by-calculus").solution

exercise("s-from-five-sums").check(-999)
Try .hint
exercise("s-from-five-sums").hint
"""

ARRAYS = """
gram_schmidt.modified_gram_schmidt(np.ones((4, 2)))
Leave one out, or use pivoted_qr or jacobi_svd
gram_schmidt.modified_gram_schmidt(np.ones((4, 1)))
pivoting.pivoted_qr(np.ones((4, 2)))
svd.jacobi_svd(np.ones((4, 2)))

centred_sums(gap.x, gap.y)
Remove that row first
centred_sums(gap.dropna().x, gap.dropna().y)
"""


@each_of(SELECTION + REMEDIES + PLOTS + COURSE + ARRAYS)
def test_the_advice_can_be_followed(case):
    follow(*case)
