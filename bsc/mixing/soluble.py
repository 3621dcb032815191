"""A soluble gas tracer in equilibrium with the liquid: the LaPorte tracer study, eq. 21, 22, 30 and 34.

Velocities are in m/s and dispersion coefficients in m²/s. `gas_velocity` is superficial. `henry` is C_G / C_L at
equilibrium. The holdups are fractions of the whole column, so with solids present they add up to less than 1.
"""

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import NON_NEGATIVE, OPEN_FRACTION, POSITIVE, Array, Values, checked, common_shape, float_or_array
from bsc.errors import InputError

DOMAINS = {
    "gas_dispersion": NON_NEGATIVE,
    "liquid_dispersion": NON_NEGATIVE,
    "effective_dispersion": NON_NEGATIVE,
    "gas_holdup": OPEN_FRACTION,
    "liquid_holdup": OPEN_FRACTION,
    "gas_velocity": POSITIVE,
    "effective_velocity": POSITIVE,
    "henry": POSITIVE,
}


def effective_dispersion(
    *,
    gas_dispersion: ArrayLike,
    liquid_dispersion: ArrayLike,
    gas_holdup: ArrayLike,
    liquid_holdup: ArrayLike,
    henry: ArrayLike,
) -> Values:
    """D_EFF = (D_G + η D_L) / (1 + η), eq. 21, where η = ε_L / (H ε_G) is dissolved tracer over tracer in the gas.

    >>> effective_dispersion(gas_dispersion=1, liquid_dispersion=4, gas_holdup=0.25, liquid_holdup=0.5, henry=4)
    2.0
    """
    gas, liquid, gas_holdup, liquid_holdup, henry = _checked(
        gas_dispersion=gas_dispersion,
        liquid_dispersion=liquid_dispersion,
        gas_holdup=gas_holdup,
        liquid_holdup=liquid_holdup,
        henry=henry,
    )
    in_gas = henry * gas_holdup
    return float_or_array((in_gas * gas + liquid_holdup * liquid) / (in_gas + liquid_holdup))


def effective_velocity(
    *, gas_velocity: ArrayLike, gas_holdup: ArrayLike, liquid_holdup: ArrayLike, henry: ArrayLike
) -> Values:
    """U_EFF = U_G / (ε_G + ε_L / H), eq. 22, in which the report prints c for ε.

    >>> effective_velocity(gas_velocity=0.15, gas_holdup=0.25, liquid_holdup=0.5, henry=2)
    0.3
    """
    gas_velocity, gas_holdup, liquid_holdup, henry = _checked(
        gas_velocity=gas_velocity, gas_holdup=gas_holdup, liquid_holdup=liquid_holdup, henry=henry
    )
    return float_or_array(gas_velocity / (gas_holdup + liquid_holdup / henry))


def henry_coefficient(
    *, gas_velocity: ArrayLike, effective_velocity: ArrayLike, gas_holdup: ArrayLike, liquid_holdup: ArrayLike
) -> Values:
    """H = ε_L U_EFF / (U_G − ε_G U_EFF), eq. 30. The tracer must be slower than the gas, U_G / ε_G.

    >>> henry_coefficient(gas_velocity=0.15, effective_velocity=0.3, gas_holdup=0.25, liquid_holdup=0.5)
    2.0
    """
    gas_velocity, tracer_velocity, gas_holdup, liquid_holdup = _checked(
        gas_velocity=gas_velocity,
        effective_velocity=effective_velocity,
        gas_holdup=gas_holdup,
        liquid_holdup=liquid_holdup,
    )
    return float_or_array(liquid_holdup / (gas_holdup * _dissolved_ratio(gas_velocity, tracer_velocity, gas_holdup)))


def gas_dispersion(
    *,
    effective_dispersion: ArrayLike,
    liquid_dispersion: ArrayLike,
    gas_velocity: ArrayLike,
    effective_velocity: ArrayLike,
    gas_holdup: ArrayLike,
) -> Values:
    """D_G = D_EFF (1 + η) − η D_L with η = (U_G − ε_G U_EFF) / (ε_G U_EFF): eq. 34, corrected to invert eq. 21.

    The result is negative when liquid mixing alone would spread the tracer more than was measured.

    >>> gas_dispersion(
    ...     effective_dispersion=2, liquid_dispersion=4, gas_velocity=0.375, effective_velocity=1, gas_holdup=0.25
    ... )
    1.0
    """
    effective, liquid, gas_velocity, tracer_velocity, gas_holdup = _checked(
        effective_dispersion=effective_dispersion,
        liquid_dispersion=liquid_dispersion,
        gas_velocity=gas_velocity,
        effective_velocity=effective_velocity,
        gas_holdup=gas_holdup,
    )
    ratio = _dissolved_ratio(gas_velocity, tracer_velocity, gas_holdup)
    return float_or_array(effective + ratio * (effective - liquid))


def _checked(**arguments: ArrayLike) -> list[Array]:
    arrays = {name: checked(name, value, DOMAINS[name]) for name, value in arguments.items()}
    common_shape(**arrays)
    if "liquid_holdup" in arrays:
        total = (arrays["gas_holdup"] + arrays["liquid_holdup"]).max(initial=0)
        if total > 1 + 1e-12:
            raise InputError(f"gas_holdup and liquid_holdup must add up to at most 1, not {total:.13g}")
    return list(arrays.values())


def _dissolved_ratio(gas_velocity: Array, tracer_velocity: Array, gas_holdup: Array) -> Array:
    """η, from how far the tracer lags behind the gas."""
    gas, tracer = np.broadcast_arrays(gas_velocity / gas_holdup, tracer_velocity)
    too_fast = tracer >= gas
    if too_fast.any():
        raise InputError(
            f"effective_velocity must be below gas_velocity / gas_holdup, {gas[too_fast][0]:g} m/s, "
            f"not {tracer[too_fast][0]:g}: a soluble tracer is slower than the gas that carries it"
        )
    ratio: Array = (gas - tracer) / tracer
    return ratio
