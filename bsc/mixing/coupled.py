"""A soluble gas tracer at a finite rate of mass transfer: the LaPorte tracer study, eq. 18 and 19."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import (
    NON_NEGATIVE,
    OPEN_FRACTION,
    POSITIVE,
    UNIT_INTERVAL,
    Array,
    Values,
    checked,
    checked_scalar,
    float_or_array,
)
from bsc.mixing.laplace import TIME, Complex, invert
from bsc.mixing.soluble import effective_velocity


class PhaseConcentrations(NamedTuple):
    """C_G / C̄ and C_L / C̄. At equilibrium `gas` is H times `liquid`."""

    gas: Values
    liquid: Values


def two_phase_pulse(
    time: ArrayLike,
    position: ArrayLike = 1.0,
    *,
    length: float,
    gas_velocity: float,
    gas_dispersion: float,
    liquid_dispersion: float,
    gas_holdup: float,
    liquid_holdup: float,
    henry: float,
    kla: float,
) -> PhaseConcentrations:
    """Both phases after a pulse in the inlet gas, in a closed vessel with a batch of liquid. All arguments are in SI.

    `kla` is the K_L a of eq. 18, in 1/s: per volume of *gas*, with the driving force H C_L − C_G. A liquid-side k_L a
    per volume of column corresponds to k_L a / (H ε_G). C̄ is that of eq. 29, so as `kla` grows the gas tends to
    `closed_vessel` at U_EFF and D_EFF. `position` is z/L; the results have the shape `time.shape + position.shape`.

    >>> column = dict(length=6, gas_velocity=0.125, gas_holdup=0.36, liquid_holdup=0.6, henry=3.5)
    >>> round(two_phase_pulse(25.0, **column, gas_dispersion=0.2, liquid_dispersion=0.33, kla=0.5).gas, 3)
    0.748
    """
    time = checked("time", time, TIME)
    position = checked("position", position, UNIT_INTERVAL)
    length = checked_scalar("length", length, POSITIVE)
    gas_velocity = checked_scalar("gas_velocity", gas_velocity, POSITIVE)
    gas_holdup = checked_scalar("gas_holdup", gas_holdup, OPEN_FRACTION)
    liquid_holdup = checked_scalar("liquid_holdup", liquid_holdup, OPEN_FRACTION)
    henry = checked_scalar("henry", henry, POSITIVE)
    kla = checked_scalar("kla", kla, NON_NEGATIVE)
    column = _Rates(
        flow=gas_velocity / (gas_holdup * length),
        gas_mixing=checked_scalar("gas_dispersion", gas_dispersion, POSITIVE) / length**2,
        liquid_mixing=checked_scalar("liquid_dispersion", liquid_dispersion, POSITIVE) / length**2,
        gas_transfer=kla,
        liquid_transfer=kla * henry * gas_holdup / liquid_holdup,
    )
    tracer_velocity = effective_velocity(
        gas_velocity=gas_velocity, gas_holdup=gas_holdup, liquid_holdup=liquid_holdup, henry=henry
    )
    mean_time = length / tracer_velocity
    values = invert(lambda s: mean_time * _transform(s, position.ravel(), column), time, np.zeros((*position.shape, 2)))
    return PhaseConcentrations(float_or_array(values[..., 0]), float_or_array(values[..., 1] / henry))


class _Rates(NamedTuple):
    """The coefficients of eq. 18 and 19, in 1/s, when the unknowns are C_G and H C_L and the height is z/L."""

    flow: float
    gas_mixing: float
    liquid_mixing: float
    gas_transfer: float
    liquid_transfer: float


def _transform(s: Complex, positions: Array, rates: _Rates) -> Complex:
    """The exact transforms of C_G and H C_L for an inlet pulse of unit area, indexed by s, position and phase."""
    # As a first-order system in height, for C_G, H C_L and their two slopes.
    system = np.zeros((len(s), 4, 4), dtype=np.complex128)
    system[:, 0, 2] = system[:, 1, 3] = 1
    system[:, 2, 0] = (s + rates.gas_transfer) / rates.gas_mixing
    system[:, 2, 1] = -rates.gas_transfer / rates.gas_mixing
    system[:, 2, 2] = rates.flow / rates.gas_mixing
    system[:, 3, 0] = -rates.liquid_transfer / rates.liquid_mixing
    system[:, 3, 1] = (s + rates.liquid_transfer) / rates.liquid_mixing
    exponents, vectors = np.linalg.eig(system)

    def modes_at(position: float) -> Complex:
        # Each mode is measured from the end where it is largest, so none overflows.
        modes: Complex = vectors * np.exp(exponents * (position - (exponents.real > 0)))[:, None, :]
        return modes

    bottom, top = modes_at(0.0), modes_at(1.0)
    inlet_flux = bottom[:, 0] - bottom[:, 2] * rates.gas_mixing / rates.flow
    conditions = np.stack([inlet_flux, bottom[:, 3], top[:, 2], top[:, 3]], axis=1)
    amplitudes = np.linalg.solve(conditions, np.eye(4)[0])
    transforms = np.empty((len(s), len(positions), 2), dtype=np.complex128)
    for index, position in enumerate(positions):
        transforms[:, index] = np.einsum("spm,sm->sp", modes_at(position)[:, :2], amplitudes)
    return transforms
