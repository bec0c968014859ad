"""The linear mixed model: whitening, and predicting random effects (Chapter 20).

Group g has V = I + Z D Z'. There are m groups and q random effects in each. `group`
numbers each row's group from 0, and D = root root'. Nothing here is larger than the
data or than m small matrices.
"""

import numpy as np

from linreg_teach._types import Matrix, Positions

_DEPENDENT = 1e-10  # of a column's length, below which what is left of it is rounding


def group_products(U: Matrix, A: Matrix, group: Positions) -> Matrix:
    """U'A within each group: (m, columns of U, columns of A).

    An entry of U'A is the sum over the rows of a column of U times a column of A.
    Keeping a separate total for each group gives that entry for all the groups in one
    pass, with the rows in any order. If U is orthonormal in each group, these are the
    coordinates of A along it.

    Explained in Chapter 20, "Rows that come in groups". Run by `lt.mixed`.
    """
    sums = [[np.bincount(group, u * a) for a in A.T] for u in U.T]
    return np.moveaxis(np.array(sums), -1, 0)


def by_group(U: Matrix, C: Matrix, group: Positions) -> Matrix:
    """Each group's rows of U times its own matrix in C.

    The product UC is the sum over j of column j of U times row j of C. Letting each row
    of U look up its own group's C does all the groups at once, in a loop of only q
    steps. With C = U'A, the result is each group's projection of A on its U.

    Explained in Chapter 20, "Rows that come in groups". Run by `lt.mixed`.
    """
    return np.asarray(sum(U[:, [j]] * C[group, j] for j in range(U.shape[1])))


def group_bases(Z: Matrix, group: Positions) -> Matrix:
    """U, whose rows in each group are an orthonormal basis for that group's Z.

    A column that depends on the earlier ones within a group is left as zeros there.

    This is Gram-Schmidt in all groups at once. Taking from column j its projection on
    the earlier columns of U leaves a part orthogonal to them, and we scale that to
    length 1. Each column of Z is then a combination of those of U, so Z = UT with
    T = U'Z.

    Proved in Chapter 25, "QR factorisation". Explained in Chapter 20, "Rows that come
    in groups". Run by `lt.mixed`.
    """
    U = np.zeros(Z.shape)
    for j in range(Z.shape[1]):
        u = Z[:, [j]]
        for _ in range(2):  # the second pass removes the rounding of the first
            u = u - by_group(U, group_products(U, u, group), group)
        left, whole = (np.sqrt(np.bincount(group, v**2)) for v in (u[:, 0], Z[:, j]))
        U[:, j] = u[:, 0] / np.where(left > _DEPENDENT * whole, left, np.inf)[group]
    return U


def group_factors(T: Matrix, root: Matrix) -> tuple[Matrix, float]:
    """Each group's L, with LL' = I + T D T' where Z = UT; and log det V.

    Putting Z = UT into V = I + ZDZ' gives V = (I - UU') + U(I + TDT')U'. So V acts as
    the q by q matrix LL' along U, and as the identity on all that is orthogonal to U.
    Its determinant is therefore (det L)², the squared product of the diagonal of L. The
    groups are independent, so their logarithms add.

    Proved in Chapter 20, "The mixed model is GLS". Run by `lt.mixed`.
    """
    scaled = np.tensordot(T, root, 1)
    turned = scaled.transpose(0, 2, 1).copy()  # numpy multiplies a view slowly
    L = np.linalg.cholesky(np.eye(len(root)) + scaled @ turned)
    return L, 2 * float(np.log(np.diagonal(L, axis1=1, axis2=2)).sum())


def mixed_whiten(A: Matrix, U: Matrix, L: Matrix, group: Positions) -> Matrix:
    """Shrink the part of A that lies along each group's Z, and leave the rest.

    A group's V acts as LL' along U, and as the identity on all that is orthogonal to U.
    So W = (I - UU') + UL⁻¹U' has WVW' = I. With C = U'A, the product WA is
    A + U(L⁻¹C - C), and no matrix as large as V is formed.

    Proved in Chapter 20, "The mixed model is GLS". Run by `lt.mixed`.
    """
    C = group_products(U, A, group)
    return A + by_group(U, np.linalg.solve(L, C) - C, group)


def predicted_effects(T: Matrix, root: Matrix, along: Matrix) -> Matrix:
    """D Z'V⁻¹e for each group, (m, q), from `along` = U'e, which is (m, q, 1).

    A group's errors Zu + ε have the variance σ²V, and the covariance σ²DZ' with its
    effects u. All are jointly normal, so the best predictor of u is its regression on
    them, DZ'V⁻¹e. As Z = UT, and V acts as I + TDT' along U, this is
    DT'(I + TDT')⁻¹U'e.

    Proved in Chapter 20, "Predicting a random effect". Run by `lt.mixed`.
    """
    TD = T @ root @ root.T
    middle = np.eye(len(root)) + TD @ T.transpose(0, 2, 1)
    return (TD.transpose(0, 2, 1) @ np.linalg.solve(middle, along))[..., 0]
