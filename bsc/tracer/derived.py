"""From an averaged fit and the reactor's conditions to H, D_G and N: the LaPorte tracer study, eq. 26 to 38."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bsc import mixing
from bsc.arrays import FRACTION, NON_NEGATIVE, OPEN_FRACTION, POSITIVE, Array, checked, common_shape, float_or_array


@dataclass(frozen=True)
class Derived:
    """D_EFF and D_G in m²/s, U_EFF in m/s, H = C_G / C_L, and the effective Peclet number and number of tanks."""

    effective_dispersion: Array | float
    effective_velocity: Array | float
    henry: Array | float
    gas_dispersion: Array | float
    peclet: Array | float
    tanks: Array | float


def derive(
    *,
    dispersion_rate: ArrayLike,
    mean_time: ArrayLike,
    slurry_height: ArrayLike,
    gas_velocity: ArrayLike,
    gas_holdup: ArrayLike,
    solids_volume_fraction: ArrayLike,
    liquid_dispersion: ArrayLike,
) -> Derived:
    """Go on from a row of Table IV.C.2-1, by eq. 26, 30, the corrected 34, and 38. All is in SI; arrays broadcast.

    `dispersion_rate` is D_EFF / L² and `mean_time` is L / U_EFF. `gas_velocity` is superficial, at the outlet.
    `solids_volume_fraction` is of the gas-free slurry. D_G is negative when liquid mixing alone would spread the
    tracer more than was measured.

    >>> row = derive(
    ...     dispersion_rate=0.01, mean_time=20, slurry_height=5, gas_velocity=0.125, gas_holdup=0.25,
    ...     solids_volume_fraction=0, liquid_dispersion=0.375,
    ... )
    >>> row.henry, row.gas_dispersion, row.peclet
    (3.0, 0.125, 5.0)
    """
    given = {
        "dispersion_rate": checked("dispersion_rate", dispersion_rate, POSITIVE),
        "mean_time": checked("mean_time", mean_time, POSITIVE),
        "slurry_height": checked("slurry_height", slurry_height, POSITIVE),
        "gas_velocity": checked("gas_velocity", gas_velocity, POSITIVE),
        "gas_holdup": checked("gas_holdup", gas_holdup, OPEN_FRACTION),
        "solids_volume_fraction": checked("solids_volume_fraction", solids_volume_fraction, FRACTION),
        "liquid_dispersion": checked("liquid_dispersion", liquid_dispersion, NON_NEGATIVE),
    }
    common_shape(**given)
    rate, time, height, gas_velocity, holdup, solids, liquid_dispersion = np.broadcast_arrays(*given.values())
    dispersion, velocity, peclet = rate * height**2, height / time, 1 / (rate * time)
    flow = {"gas_velocity": gas_velocity, "effective_velocity": velocity, "gas_holdup": holdup}
    return Derived(
        effective_dispersion=float_or_array(dispersion),
        effective_velocity=float_or_array(velocity),
        henry=mixing.henry_coefficient(liquid_holdup=(1 - holdup) * (1 - solids), **flow),
        gas_dispersion=mixing.gas_dispersion(
            effective_dispersion=dispersion, liquid_dispersion=liquid_dispersion, **flow
        ),
        peclet=float_or_array(peclet),
        tanks=mixing.equivalent_tanks(peclet),
    )
