"""A column and its time-averaged liquid flow: all that eq. 2.10 needs."""

import warnings
from math import pi

import numpy as np

from bsc.arrays import FRACTION, NON_NEGATIVE, POSITIVE, Array, Domain, checked, checked_scalar
from bsc.column.profiles import POSITIONS, Profile, enclosed, section_mean
from bsc.errors import InputError, ModelWarning

LENGTH = Domain("between 0.001 and 1000 m", low=1e-3, high=1e3, includes_low=True, includes_high=True)
# Far beyond any column. Much further, and round-off swamps the solution.
SPEED = Domain("between -100 and 100 m/s", low=-100, high=100, includes_low=True, includes_high=True)
DIFFUSIVITY = Domain("positive and at most 100 m^2/s", low=0, high=100, includes_high=True)
# The report's own profiles satisfy continuity within 2 %.
TOLERATED_IMBALANCE = 0.05


def checked_profile(name: str, profile: Profile, domain: Domain) -> Profile:
    if not isinstance(profile, Profile):
        raise InputError(f"{name} must be a Profile, not {profile!r:.60}")
    checked(name, profile.values, domain)
    return profile


class Column:
    """A column of gas and liquid, `height` deep, with the radial profiles of its developed middle part, in SI.

    `throughflow` is the superficial velocity of the liquid fed at the bottom; 0 is a batch. The liquid turns around
    in a zone at each end that is `end_zone` diameters high. A constant, `velocity_shift`, is added to
    `liquid_velocity` so that it carries exactly the through-flow, with a warning if that is a large change.
    """

    def __init__(
        self,
        *,
        diameter: float,
        height: float,
        gas_holdup: Profile,
        liquid_velocity: Profile,
        axial_diffusivity: Profile,
        radial_diffusivity: Profile,
        throughflow: float = 0.0,
        end_zone: float = 1.0,
    ) -> None:
        self.diameter = checked_scalar("diameter", diameter, LENGTH)
        self.height = checked_scalar("height", height, LENGTH)
        self.throughflow = checked_scalar("throughflow", throughflow, NON_NEGATIVE)
        checked("throughflow", throughflow, SPEED)
        self.end_zone = checked_scalar("end_zone", end_zone, POSITIVE)
        if 2 * self.end_zone * self.diameter > self.height:
            raise InputError(
                f"a height of {self.height:g} m cannot hold two turning zones of {self.end_zone * self.diameter:g} m; "
                "give a smaller end_zone"
            )
        self.gas_holdup = checked_profile("gas_holdup", gas_holdup, FRACTION)
        self.axial_diffusivity = checked_profile("axial_diffusivity", axial_diffusivity, DIFFUSIVITY)
        self.radial_diffusivity = checked_profile("radial_diffusivity", radial_diffusivity, DIFFUSIVITY)
        given = checked_profile("liquid_velocity", liquid_velocity, SPEED)
        self.velocity_shift = self._shift_for_continuity(given)
        self.liquid_velocity = Profile(given.positions, given.values + self.velocity_shift)

    def _shift_for_continuity(self, velocity: Profile) -> float:
        def flux(position: Array) -> Array:
            return self.liquid_holdup(position) * velocity(position)

        profiles = [self.gas_holdup, velocity]
        carried = section_mean(flux, profiles)
        upward = section_mean(
            lambda position: np.maximum(flux(position), 0), [*profiles, Profile(POSITIONS, POSITIONS)]
        )
        shift = (self.throughflow - carried) / (1 - self.gas_holdup.mean)
        if abs(self.throughflow - carried) > TOLERATED_IMBALANCE * upward:
            warnings.warn(
                f"the liquid velocity profile carries a net {carried:.3g} m/s where the through-flow is "
                f"{self.throughflow:.3g} m/s; it was shifted by {shift:+.3g} m/s to conserve liquid",
                ModelWarning,
                stacklevel=3,
            )
        return shift

    def liquid_holdup(self, position: Array) -> Array:
        return 1 - self.gas_holdup(position)

    @property
    def profiles(self) -> tuple[Profile, Profile, Profile, Profile]:
        """Gas holdup, liquid velocity, and axial and radial diffusivity."""
        return self.gas_holdup, self.liquid_velocity, self.axial_diffusivity, self.radial_diffusivity

    @property
    def liquid_volume(self) -> float:
        return pi / 4 * self.diameter**2 * self.height * (1 - self.gas_holdup.mean)

    @property
    def residence_time(self) -> float | None:
        """Liquid volume over liquid flow; None for a batch."""
        return self.height * (1 - self.gas_holdup.mean) / self.throughflow if self.throughflow else None

    @property
    def centerline_velocity(self) -> float:
        return float(self.liquid_velocity.values[0])

    @property
    def taylor_dispersion(self) -> float:
        """The one-dimensional dispersion coefficient that the developed flow tends to at long times (Taylor-Aris)."""
        liquid = 1 - self.gas_holdup.mean
        drift = self.throughflow / liquid
        stream = enclosed(lambda at: self.liquid_holdup(at) * (self.liquid_velocity(at) - drift), self.profiles)

        def spreading(at: Array) -> Array:
            holdup = self.liquid_holdup(at)
            shear = (stream(at) * self.diameter / (4 * at)) ** 2 / (holdup * self.radial_diffusivity(at))
            return np.asarray(shear + holdup * self.axial_diffusivity(at))

        return section_mean(spreading, [stream, *self.profiles]) / liquid
