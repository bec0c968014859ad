"""A fitted smoothing spline, kept so that it can be read at new values."""

from typing import NamedTuple

import numpy as np
from scipy import interpolate

from linreg_teach._types import Vector
from linreg_teach.remedies.backfitting import spline_knots


class Curve(NamedTuple):
    """A natural spline in (x - low) / width, which goes straight on past its ends."""

    spline: "interpolate.CubicSpline"
    low: float
    width: float

    def __call__(self, x: Vector) -> Vector:
        at = (x - self.low) / self.width
        inside = np.clip(at, 0, 1)
        return self.spline(inside) + (at - inside) * self.spline(inside, 1)


def curve_through(x: Vector, smoothed: Vector) -> Curve:
    """The spline that gave these values. Its heights at the knots determine it."""
    values, rows = np.unique((x - x.min()) / np.ptp(x), return_index=True)
    knots = spline_knots(values)
    heights = smoothed[rows[np.searchsorted(values, knots)]]
    spline = interpolate.CubicSpline(knots, heights, bc_type="natural")
    return Curve(spline, float(x.min()), float(np.ptp(x)))
