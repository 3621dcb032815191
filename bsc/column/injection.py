"""Where and when the tracer enters."""

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import NON_NEGATIVE, Array, checked, checked_scalar
from bsc.errors import InputError

MOST_POINTS = 1000


class Injection:
    """Tracer put into a ring at `height` and `radius` (eq. 2.33) or, with neither, into the feed at the bottom.

    It enters at `rates`, on any scale, joined by straight lines between `times` and zero outside them. With neither,
    it all enters at time 0.
    """

    def __init__(
        self,
        *,
        height: float | None = None,
        radius: float | None = None,
        times: ArrayLike = (),
        rates: ArrayLike = (),
    ) -> None:
        if (height is None) != (radius is None):
            raise InputError("an injection needs both a height and a radius or, to enter with the feed, neither")
        self.height = None if height is None else checked_scalar("the injection's height", height, NON_NEGATIVE)
        self.radius = None if radius is None else checked_scalar("the injection's radius", radius, NON_NEGATIVE)
        self.times = checked("the injection's times", times, NON_NEGATIVE).copy()
        given = checked("the injection's rates", rates, NON_NEGATIVE)
        if self.times.ndim != 1 or given.shape != self.times.shape:
            raise InputError(f"an injection needs one rate for each time, not {given.size} for {self.times.size}")
        if self.times.size > MOST_POINTS:
            raise InputError(f"an injection can have at most {MOST_POINTS} times, not {self.times.size}")
        if np.any(np.diff(self.times) <= 0):
            raise InputError("the injection's times must increase")
        total = np.trapezoid(given, self.times)
        if not self.is_impulse and not 0 < total < np.inf:
            raise InputError("an injection needs at least two times, and a rate above zero")
        # Scaled so that one unit of tracer enters in all.
        self.rates: Array = given / total

    @property
    def is_impulse(self) -> bool:
        return not self.times.size

    def rate(self, time: Array) -> Array:
        """The fraction of the tracer that enters per second, an impulse aside."""
        if self.is_impulse:
            return np.zeros_like(time)
        return np.asarray(np.interp(time, self.times, self.rates, left=0, right=0))

    def entered(self, time: Array) -> Array:
        """The fraction of the tracer that has entered by each time from 0 on."""
        if self.is_impulse:
            return np.ones_like(time)
        points = np.union1d(self.times, time)
        pieces = np.diff(points) * self.rate((points[:-1] + points[1:]) / 2)
        return np.asarray(np.append(0.0, np.cumsum(pieces))[np.searchsorted(points, time)])
