"""The LaPorte tracer study's correlations, model-transcribed from the report without sight of the library's."""

from math import sqrt

from tests.oracles.correlations.native import G_FEET, equation

in_feet = equation(diameter="ft", gas_velocity="ft/s", result="ft2/s")


@in_feet
def akita_dispersion(diameter, gas_velocity):
    """Eq. 31."""
    root = sqrt(diameter * G_FEET)
    return diameter * gas_velocity * root / gas_velocity * (0.06 + 0.55 * (gas_velocity / root) ** 0.7)


@in_feet
def baird_rice_dispersion(diameter, gas_velocity, constant=0.35):
    """Eq. 32."""
    return diameter * gas_velocity * constant * (sqrt(diameter * G_FEET) / gas_velocity) ** (2 / 3)


@in_feet
def matsumoto_dispersion(diameter, gas_holdup, constant=0.3):
    """Eq. 33."""
    return constant * sqrt(G_FEET * diameter**3 * gas_holdup)


@in_feet
def field_davidson_gas_dispersion(diameter, gas_velocity, gas_holdup):
    """Eq. 35."""
    return 1.82 * diameter**1.33 * (gas_velocity / gas_holdup) ** 3.56


@in_feet
def towell_ackerman_gas_dispersion(diameter, gas_velocity):
    """Eq. 36."""
    return 6.0 * diameter**2 * gas_velocity


@in_feet
def laporte_liquid_dispersion(diameter, gas_velocity):
    """Eq. 40."""
    return 0.667 * (G_FEET * diameter**4 * gas_velocity) ** (1 / 3)


@in_feet
def laporte_gas_dispersion(diameter, gas_velocity, constant=4.42):
    """Eq. 41."""
    return constant * diameter**1.5 * gas_velocity**1.8
