"""Coal dissolvers: upflow vessels in series or in parallel (the SRC-I report, Scale-up Considerations)."""

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import FRACTION, NON_NEGATIVE, POSITIVE, checked, common_shape
from bsc.mixing.arguments import Values, float_or_array


def vessel_volume(*, diameter: ArrayLike, height: ArrayLike) -> Values:
    """Volume of a cylinder, π D² L / 4.

    >>> round(vessel_volume(diameter=2, height=10), 3)
    31.416
    """
    diameter, height = checked("diameter", diameter, POSITIVE), checked("height", height, POSITIVE)
    common_shape(diameter=diameter, height=height)
    return float_or_array(np.pi * diameter**2 * height / 4)


def liquid_residence_time(*, height: ArrayLike, liquid_velocity: ArrayLike, gas_holdup: ArrayLike) -> Values:
    """Mean residence time of the slurry, L (1 − ε_g) / V_L, with V_L superficial.

    >>> liquid_residence_time(height=20, liquid_velocity=0.02, gas_holdup=0.25)
    750.0
    """
    height = checked("height", height, POSITIVE)
    velocity = checked("liquid_velocity", liquid_velocity, POSITIVE)
    holdup = checked("gas_holdup", gas_holdup, FRACTION)
    common_shape(height=height, liquid_velocity=velocity, gas_holdup=holdup)
    return float_or_array(height * (1 - holdup) / velocity)


def liquid_peclet(*, liquid_velocity: ArrayLike, height: ArrayLike, dispersion: ArrayLike) -> Values:
    """Pe = V_L L / E_ZL as the report defines it: with the superficial velocity, and so without the holdup.

    >>> liquid_peclet(liquid_velocity=0.02, height=20, dispersion=1.6)
    0.25
    """
    velocity = checked("liquid_velocity", liquid_velocity, NON_NEGATIVE)
    height = checked("height", height, POSITIVE)
    dispersion = checked("dispersion", dispersion, POSITIVE)
    common_shape(liquid_velocity=velocity, height=height, dispersion=dispersion)
    return float_or_array(velocity * height / dispersion)
