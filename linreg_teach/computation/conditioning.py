"""Chapter 26: how far a small change in the data can move the coefficients."""

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._types import Matrix, Vector


def condition_number(X: Matrix) -> float:
    """κ, the most that X stretches a vector over the least; inf if the least is 0.

    >>> condition_number(np.diag([8.0, 2.0]))
    4.0
    """
    X = working_copy(X)
    d = np.linalg.svd(X, compute_uv=False)
    least = d[-1] if len(d) == X.shape[1] else 0.0
    return float(d[0] / least) if least else np.inf


def unit_columns(X: Matrix) -> Matrix:
    """X with each column divided by its length. A column of zeros is left alone."""
    X = working_copy(X)
    lengths = np.linalg.norm(X, axis=0)
    return X / np.where(lengths, lengths, 1)


def coefficient_drift(X: Matrix, b: Vector, e: Vector, E: Matrix, h: Vector) -> Vector:
    """The derivative at t = 0 of the coefficients of y + th on X + tE."""
    U, d, Vt = np.linalg.svd(X, full_matrices=False)
    return Vt.T @ (U.T @ (h - E @ b) / d + Vt @ (E.T @ e) / d**2)


def sensitivity(X: Matrix, b: Vector, e: Vector) -> float:
    """A bound on the relative change in b for each unit of it in X and y."""
    kappa = condition_number(X)
    rho = np.linalg.norm(e) / (np.linalg.norm(X, 2) * np.linalg.norm(b))
    return float(2 * kappa + kappa * (kappa + 1) * rho)
