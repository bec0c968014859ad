"""Part II, Inference: standard errors, tests and intervals."""
