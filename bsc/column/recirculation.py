"""The liquid velocity profile, from a one-dimensional momentum balance.

The report's procedure is in its Figure 2.10, which the copy lacks, so this is our reading of it. With a uniform eddy
viscosity ν and no slip at the wall,

    ν (1/r) d/dr (r du/dr) = (1/ρ) dP/dz + g (1 − ε_g(r)).

The pressure gradient is the one that conserves liquid. ν is the one that makes the holdup-weighted mean velocity of
the rising liquid equal to the recirculation velocity.
"""

import numpy as np

from bsc.arrays import Array
from bsc.column.profiles import POSITIONS, Profile, enclosed, integrals, ring_shares, section_mean
from bsc.errors import InputError

# Below this spread a holdup profile is flat but for round-off.
_FLAT = 1e-9


def rising_mean(velocity: Profile, gas_holdup: Profile) -> float:
    """The holdup-weighted mean velocity of the liquid that rises; 0 if none does."""
    speeds = velocity(POSITIONS)
    crossing = np.flatnonzero(speeds[:-1] * speeds[1:] < 0)
    inversions = POSITIONS[crossing] - speeds[crossing] * np.diff(POSITIONS)[crossing] / np.diff(speeds)[crossing]
    edges = np.union1d(POSITIONS, inversions)
    liquid = ring_shares(lambda at: 1 - gas_holdup(at), edges, [gas_holdup])
    flow = ring_shares(lambda at: (1 - gas_holdup(at)) * velocity(at), edges, [gas_holdup, velocity])
    return float(flow[flow > 0].sum() / liquid[flow > 0].sum()) if flow.max() > 0 else 0.0


def recirculation_profile(gas_holdup: Profile, recirculation_velocity: float, throughflow: float) -> Profile:
    """The velocity profile that carries `throughflow` and whose `rising_mean` is `recirculation_velocity`."""
    mean_holdup = gas_holdup.mean
    if float(gas_holdup(0.0)) - mean_holdup < _FLAT:
        raise InputError(
            "the gas holdup must be higher on the axis than on average to drive a recirculation; "
            "for any other, give the liquid velocity profile"
        )
    if recirculation_velocity <= throughflow / (1 - mean_holdup):
        raise InputError(
            f"throughflow alone moves the liquid at {throughflow / (1 - mean_holdup):.3g} m/s, which is not below the "
            f"recirculation velocity of {recirculation_velocity:.3g} m/s; give the liquid velocity profile"
        )

    def carried(speeds: Array) -> float:
        velocity = Profile(POSITIONS, speeds)
        return section_mean(lambda at: (1 - gas_holdup(at)) * velocity(at), [gas_holdup, velocity])

    # The balance is linear: a pressure-driven part carries the feed, and a buoyant part carries nothing net.
    parabola = 1 - POSITIONS**2
    parabola /= carried(parabola)
    lift = enclosed(lambda at: gas_holdup(at) - mean_holdup, [gas_holdup])
    shear = Profile(POSITIONS, np.append(0.0, lift.values[1:] / POSITIONS[1:]))
    falls = integrals(shear, POSITIONS, [shear])
    buoyant = np.append(np.cumsum(falls[::-1])[::-1], 0.0)
    buoyant -= carried(buoyant) * parabola
    buoyant /= rising_mean(Profile(POSITIONS, buoyant), gas_holdup)
    if not throughflow:
        return Profile(POSITIONS, recirculation_velocity * buoyant)

    from scipy.optimize import brentq

    def with_strength(strength: float) -> Profile:
        return Profile(POSITIONS, throughflow * parabola + strength * buoyant)

    def excess(strength: float) -> float:
        return rising_mean(with_strength(strength), gas_holdup) - recirculation_velocity

    strongest = recirculation_velocity / 2
    while excess(strongest) < 0:
        strongest *= 2
    return with_strength(brentq(excess, 0, strongest))
