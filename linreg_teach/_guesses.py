"""What to write here, for the names that R, statsmodels and scikit-learn use."""

from collections.abc import Collection

from linreg_teach._errors import misspelt

# Each of our attributes, with the names that it has elsewhere.
_ATTRIBUTES = {
    "adj_r2": "rsquared_adj adj_r_squared r2_adj",
    "coef": "params coef_ coefficients coefs beta betas slope fe_params",
    "coefficients": "params coef table tables",
    "df_resid": "df_residual df",
    "fitted": "fittedvalues fitted_values yhat y_hat",
    "interval": "conf_int confint confidence_interval ci",
    "loglik": "llf logLik",
    "n": "nobs",
    "p_value": "pvalue pvalues p pval",
    "penalty": "alpha alpha_ lambda_ lam",
    "r2": "rsquared r_squared score R2",
    "residuals": "resid residual resids",
    "se": "bse stderr std_err",
    "sigma": "s rse",
    "statistic": "stat tvalue fvalue",
    "vcov": "cov cov_params",
    "X": "exog",
    "y": "endog",
}
# What takes the place of a method or attribute of a least-squares fit.
_OF_A_FIT = {
    "lt.summary(fit)": "summary summary2",
    'lt.summary(fit).coefficients["p_value"]': "pvalues p_values p_value pvalue",
    'lt.summary(fit).coefficients["t"]': "tvalues t_values",
    "lt.summary(fit).f_test": "fvalue f_pvalue fstatistic",
    'lt.summary(fit, cov="HC3")': "get_robustcov_results HC0_se HC1_se HC2_se HC3_se",
    "lt.confint(fit)": "conf_int confint",
    "lt.anova(fit)": "anova anova_lm",
    'lt.criteria(fit)["aic"]': "aic AIC",
    'lt.criteria(fit)["bic"]': "bic BIC",
    "lt.influence(fit)": "get_influence influence leverage cooks_distance rstudent",
    "lt.outlier_test(fit)": "outlier_test",
    "lt.vif(fit)": "vif",
    "lt.diagnose(fit)": "diagnose",
    "lt.plots.diagnostics(fit)": "plot",
    'lt.predict(fit, new, "confidence")': "get_prediction",
    "lt.t_test(fit, name)": "t_test",
    "lt.linear_hypothesis(fit, name)": "f_test wald_test",
    "lt.compare(reduced, fit)": "compare_f_test compare",
    "fit.sigma**2": "mse mse_resid scale",
    "fit.rank - fit.has_intercept": "df_model",
}
_CALLS = {
    "lm": "ols OLS wls WLS fit regress linreg linregress LinearRegression",
    "plots": "plot",
    "read_table": "read_csv read_excel read",
    "load": "data dataset load_dataset",
    "anova": "aov anova_lm",
    "confint": "conf_int",
    "criteria": "aic AIC bic BIC",
    "step": "stepwise stepAIC",
    "best_subsets": "regsubsets leaps",
    "cross_validate": "cv cross_val_score",
    "lasso": "LassoCV glmnet",
    "ridge": "RidgeCV",
    "robust": "rlm RLM",
    "mixed": "lmer lme mixedlm MixedLM",
    "lowess": "loess",
    "additive": "gam",
    "tree": "rpart",
    "influence": "cooks_distance hatvalues rstudent rstandard",
    "breusch_pagan": "bptest het_breuschpagan",
    "durbin_watson": "dwtest",
    "normality": "shapiro",
    "correlation": "cor corr cor_test",
}
_PLOTS = {
    "fit": "regplot lmplot scatter plot_fit abline line",
    "residuals_vs_fitted": "residuals resid residplot residual_plot",
    "qq": "qqplot qqnorm qq_plot",
    "pairs": "pairplot scatter_matrix",
    "bubble": "influence influence_plot",
    "added_variable": "avplot avPlots plot_partregress",
    "partial_residual": "crplot crPlots plot_ccpr",
}
_CARE = {
    "coef_": " It has the intercept too.",
    **dict.fromkeys(
        ["aic", "AIC", "bic", "BIC"],
        " It differs from statsmodels' by a constant, which no comparison depends on.",
    ),
}


def attribute_advice(name: str, result: object) -> str:
    """What to write for `result.name`, which does not exist."""
    own = [each for each in dir(result) if each[0] != "_"]
    if name == "fit" and "fitted" in own:
        return "It is fitted already: leave out .fit()."
    if name in ("intercept", "intercept_") and "coef" in own:
        return 'Write .coef["Intercept"].'
    if found := _ours(name, _ATTRIBUTES, own) or misspelt(name, own):
        return f"Write .{found}.{_CARE.get(name, '')}"
    code = _ours(name, _OF_A_FIT, _OF_A_FIT)
    if code and "df_resid" in own:
        return f"Write {code}.{_CARE.get(name, '')}"
    if "fit" in own and (code or _ours(name, _ATTRIBUTES, _ATTRIBUTES)):
        return "Ask its .fit, which is the least-squares fit."
    is_inference = code or name in ("se", "bse", "cov", "vcov")
    why = getattr(result, "_why_no_tests", "") if is_inference else ""
    return why or f"It has: {', '.join(own)}."


def call_advice(name: str, known: Collection[str]) -> str:
    """What to write for `lt.name`, which does not exist."""
    functions = [each for each in known if each.islower()]
    if found := _ours(name, _CALLS, _CALLS) or misspelt(name, functions):
        return f"Write lt.{found}."
    if found := name if name in _ATTRIBUTES else _ours(name, _ATTRIBUTES, _ATTRIBUTES):
        return f"That belongs to a result: write .{found} after it."
    return "help(lt) lists what there is."


def plot_advice(name: str, known: Collection[str]) -> str:
    """What to write for `lt.plots.name`, which does not exist."""
    functions = [each for each in known if each.islower()]
    if found := _ours(name, _PLOTS, _PLOTS) or misspelt(name, functions):
        return f"Write lt.plots.{found}."
    return f"It has: {', '.join(functions)}."


def _ours(name: str, table: dict[str, str], available: Collection[str]) -> str:
    having = (ours for ours, theirs in table.items() if name in theirs.split())
    return next((ours for ours in having if ours in available), "")
