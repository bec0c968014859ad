"""What every call shares: from a formula to a design, the results, and the folds."""
