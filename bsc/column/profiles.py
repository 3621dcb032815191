"""Quantities that vary with the radius alone, and integrals of them."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import UNIT_INTERVAL, Array, checked
from bsc.errors import InputError

# Where smooth profiles are tabulated, as r / R. Straight lines between these points are good to about 1e-6.
POSITIONS = np.linspace(0.0, 1.0, 1001)

_GAUSS_POINTS = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)


class Profile:
    """Values at increasing `positions` r / R, joined by straight lines and level beyond the first and the last.

    >>> float(Profile([0, 1], [0.5, 0.2])(0.5))
    0.35
    """

    def __init__(self, positions: ArrayLike, values: ArrayLike) -> None:
        self.positions = checked("positions", positions, UNIT_INTERVAL).copy()
        self.values = checked("values", values).copy()
        if self.positions.ndim != 1 or not self.positions.size or self.values.shape != self.positions.shape:
            raise InputError(
                f"a profile needs a list of positions and one value for each, not {self.positions.size} positions "
                f"and {self.values.size} values"
            )
        if np.any(np.diff(self.positions) <= 0):
            raise InputError("the positions of a profile must increase from the axis to the wall")

    @classmethod
    def uniform(cls, value: float) -> "Profile":
        return cls([0.0], [value])

    def __call__(self, position: ArrayLike) -> Array:
        return np.asarray(np.interp(checked("position", position), self.positions, self.values))

    def __repr__(self) -> str:
        return f"<Profile from {self.values[0]:.4g} on the axis to {self.values[-1]:.4g} at the wall>"

    @property
    def mean(self) -> float:
        """The average over the cross-section (eq. 1.1 and 2.19)."""
        return section_mean(self, [self])


def integrals(integrand: Callable[[Array], Array], edges: Array, profiles: Iterable[Profile]) -> Array:
    """∫ integrand dξ between each pair of `edges`; exact if it is a cubic between the points of `profiles`."""
    points = np.unique(np.concatenate([edges, *(profile.positions for profile in profiles)]))
    widths = np.diff(points)
    pieces = integrand(points[:-1] + widths * _GAUSS_POINTS).mean(axis=0) * widths
    return np.diff(np.append(0.0, np.cumsum(pieces))[np.searchsorted(points, edges)])


def ring_shares(integrand: Callable[[Array], Array], edges: Array, profiles: Iterable[Profile]) -> Array:
    """What each ring between `edges` adds to the section average of `integrand`."""
    return integrals(lambda position: 2 * position * integrand(position), edges, profiles)


def section_mean(integrand: Callable[[Array], Array], profiles: Iterable[Profile]) -> float:
    return float(ring_shares(integrand, np.array([0.0, 1.0]), profiles)[0])


def enclosed(integrand: Callable[[Array], Array], profiles: Iterable[Profile]) -> Profile:
    """The part of the section average of `integrand` that lies inside each radius."""
    return Profile(POSITIONS, np.append(0.0, np.cumsum(ring_shares(integrand, POSITIONS, profiles))))
