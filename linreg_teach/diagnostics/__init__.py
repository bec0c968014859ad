"""Part IV, Diagnostics: residuals, tests of assumptions, influence, collinearity."""
