"""Cook's local influence: how a fit moves when weights are nudged (Chapter 16)."""

import numpy as np

from linreg_teach._types import Matrix, Vector


def principal_curvatures(Q: Matrix, e: Vector, s: float) -> tuple[Vector, Matrix]:
    """The p leading eigenvalues of 2 EHE / s², and their eigenvectors as columns.

    Give row i the weight 1 + avᵢ, and let E = diag(e). For small a the weighted normal
    equations move b by a(X'X)⁻¹X'Ev, and so move the fitted values by aHEv. Their
    squared distance over s² is a²v'EHEv/s², whose second derivative in a is 2v'EHEv/s².
    Among unit vectors v, a leading eigenvector makes that greatest. As H = QQ', the
    eigenvalues of EHE are the squared singular values of EQ.

    Proved in Chapter 16, "Curvature of the displacement". Run by `lt.local_influence`.
    """
    # EHE = (EQ)(EQ)', so its eigenvectors are the left singular vectors of EQ.
    directions, singular_values, _ = np.linalg.svd(e[:, None] * Q, full_matrices=False)
    return 2 * (singular_values / s) ** 2, directions


def row_curvatures(e: Vector, leverage: Vector, s: float) -> Vector:
    """The curvature when one row's weight is nudged alone.

    Nudging the weights in a direction v gives the curvature 2v'EHEv/s², where
    E = diag(e). For row i alone, v is column i of the identity, and picks out the
    diagonal entry of EHE, which is eᵢ²hᵢ.

    Proved in Chapter 16, "Curvature of the displacement". Run by `lt.local_influence`.
    """
    return 2 * leverage * (e / s) ** 2
