"""Part I, Estimation: from a formula to a design matrix to a least-squares fit."""
