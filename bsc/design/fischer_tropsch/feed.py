"""The feed: an ideal mixture of hydrogen and carbon monoxide."""

from math import pi

from bsc.arrays import NON_NEGATIVE, POSITIVE, checked_scalar
from bsc.constants import ATMOSPHERE, ZERO_CELSIUS

_HYDROGEN_MOLAR_MASS = 2.016e-3
_CO_MOLAR_MASS = 28.010e-3


def hydrogen_fraction(*, hydrogen_to_co: float) -> float:
    """Mole fraction of hydrogen in a feed of this molar ratio.

    >>> hydrogen_fraction(hydrogen_to_co=3)
    0.75
    """
    ratio = checked_scalar("hydrogen_to_co", hydrogen_to_co, POSITIVE)
    return ratio / (1 + ratio)


def syngas_molar_mass(*, hydrogen_to_co: float) -> float:
    """Mean molar mass of the feed, in kg/mol."""
    hydrogen = hydrogen_fraction(hydrogen_to_co=hydrogen_to_co)
    return hydrogen * _HYDROGEN_MOLAR_MASS + (1 - hydrogen) * _CO_MOLAR_MASS


def standard_gas_flow(
    *,
    diameter: float,
    gas_velocity: float,
    pressure: float,
    temperature: float,
    standard_temperature: float = ZERO_CELSIUS,
) -> float:
    """The flow, in m³/s at 1 atm and the standard temperature, that gives this superficial velocity in the column."""
    section = pi / 4 * checked_scalar("diameter", diameter, POSITIVE) ** 2
    flow = section * checked_scalar("gas_velocity", gas_velocity, NON_NEGATIVE)
    compression = checked_scalar("pressure", pressure, POSITIVE) / ATMOSPHERE
    standard = checked_scalar("standard_temperature", standard_temperature, POSITIVE)
    return flow * compression * standard / checked_scalar("temperature", temperature, POSITIVE)
