"""Robust M-estimators, Huber's and the bisquare, by reweighting (IRLS) (Chapter 22)."""

from collections.abc import Callable

import numpy as np

from linreg_teach._types import Matrix, Vector

# Each gives 95% of the efficiency of least squares when the errors are normal.
HUBER = 1.345
BISQUARE = 4.685


def huber_loss(u: Vector, a: float = HUBER) -> Vector:
    """Huber's loss: a parabola within a of zero, and its tangents beyond.

    A row pulls on the fit with the derivative of its loss. We want the pull u of least
    squares for an ordinary row, and a pull capped at a for a wild one. Integrating from
    zero gives u²/2 as far as a, and then a²/2 + a(|u| - a), which is a|u| - a²/2.

    Explained in Chapter 22, "M-estimators". No call runs it: `lt.robust` runs
    `huber_weights`, since reweighting needs only the pull over u.
    """
    return np.where(abs(u) <= a, u**2 / 2, a * abs(u) - a**2 / 2)


def bisquare_loss(u: Vector, a: float = BISQUARE) -> Vector:
    """Tukey's bisquare loss: like a parabola near zero, and level beyond a.

    The pull u(1 - (u/a)²)² starts as that of least squares, and returns smoothly to
    zero at a, so that a distant row has no say. Put t = 1 - (u/a)², so that
    u du = -a² dt/2. The integral of the pull from zero is then a²(1 - t³)/6, which
    stays at a²/6 beyond a.

    Explained in Chapter 22, "M-estimators". No call runs it: `lt.robust` runs
    `bisquare_weights`, since reweighting needs only the pull over u.
    """
    return a**2 / 6 * (1 - (1 - np.minimum(abs(u) / a, 1) ** 2) ** 3)


def huber_weights(u: Vector, a: float = HUBER) -> Vector:
    """Huber's weights: 1 within a of zero, and a / |u| beyond.

    At the minimum the pulls ψ = ρ' balance, Σψ(uᵢ)xᵢ = 0. Written with w = ψ(u)/u,
    these are the normal equations of weighted least squares. Huber's pull is u within a
    of zero and a sign(u) beyond, and dividing by u gives the weights.

    Explained in Chapter 22, "M-estimators". Run by `lt.robust`.

    >>> huber_weights(np.array([0, 1, -4]), a=2).tolist()
    [1.0, 1.0, 0.5]
    """
    return a / np.maximum(abs(u), a)


def bisquare_weights(u: Vector, a: float = BISQUARE) -> Vector:
    """The bisquare's weights: (1 - (u / a)²)² within a of zero, and 0 beyond.

    A weight is the pull ψ = ρ' over u. Within a of zero the loss is
    a²(1 - (1 - (u/a)²)³)/6, and the chain rule gives ψ = u(1 - (u/a)²)². Beyond a the
    loss is level, so there is no pull.

    Explained in Chapter 22, "M-estimators". Run by `lt.robust` with loss="bisquare".
    """
    return (1 - np.minimum(abs(u) / a, 1) ** 2) ** 2


def residual_scale(e: Vector) -> float:
    """The median size of a residual, rescaled to estimate a normal error's sigma.

    Half of all normal errors lie within 0.6745σ of zero, since 0.6745 is the upper
    quartile of N(0, 1). So the median of |e| estimates 0.6745σ, and unlike s it does
    not grow when a few large residuals grow larger.

    Explained in Chapter 22, "The scale". Run by `lt.robust`.
    """
    return float(np.median(abs(e))) / 0.6745


def reweighted_step(X: Matrix, e: Vector, w: Vector) -> Vector:
    """The change in the coefficients that minimises Σ w e².

    Changing the coefficients by c changes the residuals to e - Xc. Their weighted sum
    of squares is the ordinary one for the rows multiplied by √w, so c is the
    least-squares fit of e on X in those rows.

    Proved in Chapter 19, "Weighted least squares". Run by `lt.robust` and `lt.lp`.
    """
    root = np.sqrt(w)
    return np.linalg.lstsq(X * root[:, None], e * root, rcond=None)[0]


def irls(
    X: Matrix,
    y: Vector,
    b: Vector,
    weigh: Callable[[Vector], Vector],
    scale: float | None = None,
    max_iterations: int = 1000,
    tolerance: float = 1e-9,
    negligible: float = 0.0,
) -> tuple[Vector, float, bool]:
    """Reweight from the start b. Returns b, the scale, and whether they settled.

    The scale is estimated afresh at each step unless it is given. A scale no larger
    than `negligible` is rounding error, and is returned as 0.

    If the weights do not rise with |u|, the loss is a concave function of u², and lies
    below its tangent: ρ(v) ≤ ρ(u) + w(u)(v² - u²)/2, with equality at the present u.
    Weighted least squares minimises the sum of the right sides, so at a fixed scale no
    step can raise the total loss. When the step is zero, the weighted normal equations
    say that Σψ(uᵢ)xᵢ = 0, and the pulls balance.

    Proved in Chapter 22, "Reweighting descends". Run by `lt.robust`.
    """
    for _ in range(max_iterations):
        e = y - X @ b
        s = residual_scale(e) if scale is None else scale
        if s <= negligible:
            return b, 0.0, False
        step = reweighted_step(X, e, weigh(e / s))
        b = b + step
        if np.mean(abs(X @ step)) <= tolerance * s + negligible / 1000:
            return b, s, True
    return b, s, False
