"""The LaPorte tracer study's two series as printed, cut off after a chosen number of terms, with error bounds.

They are here to show convergence and its limits. For a value, use `closed_vessel` or `batch_pulse`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import UNIT_INTERVAL, Array, Domain, Values, checked, checked_count, checked_scalar, float_or_array
from bsc.mixing.batch import batch_modes
from bsc.mixing.modes import PECLET, SMALLEST_PECLET, modes, roots

MOST_TERMS = 10_000
# The terms carry exp(Pe/2), which overflows a little above this.
SERIES_PECLET = Domain("between 1e-100 and 1000", low=1e-100, high=1000, includes_low=True, includes_high=True)
SERIES_TIME = Domain("between 1e-50 and 1e50", low=1e-50, high=1e50, includes_low=True, includes_high=True)


class PartialSum(NamedTuple):
    """A series cut short. The exact sum is within `truncation + rounding` of `value`."""

    value: Values
    truncation: Values
    """A strict bound on the terms left out."""
    rounding: Values
    """A generous estimate of the floating-point error in the terms kept."""


def closed_vessel_eigenvalues(peclet: ArrayLike, count: int) -> Array:
    """The first `count` values of α, along a new last axis. The odd ones solve eq. 27 and the even ones eq. 28.

    >>> closed_vessel_eigenvalues(4.0, 3).round(4)
    array([1.7207, 4.0575, 6.8512])
    """
    peclet = checked("peclet", peclet, PECLET)
    alpha = roots(np.maximum(peclet, SMALLEST_PECLET), checked_count("count", count, MOST_TERMS))
    alpha[0] = np.where(peclet < SMALLEST_PECLET, np.sqrt(peclet), alpha[0])
    return np.moveaxis(alpha, 0, -1)


def closed_vessel_series(theta: ArrayLike, peclet: float, position: float = 1.0, *, terms: int) -> PartialSum:
    """The first `terms` terms of eq. 23, for one Peclet number and one height. The arguments are `closed_vessel`'s.

    >>> partial = closed_vessel_series(1.0, 10.0, terms=3)
    >>> round(partial.value, 4), round(partial.truncation, 4)
    (0.9406, 0.0034)
    """
    theta = checked("theta", theta, SERIES_TIME)
    peclet = checked_scalar("peclet", peclet, SERIES_PECLET)
    position = checked_scalar("position", position, UNIT_INTERVAL)
    terms = checked_count("terms", terms, MOST_TERMS)
    weights, rates = modes(np.asarray(peclet), np.asarray(position), terms)
    growth = peclet * position / 2
    value, rounding = _add_up(weights, rates, theta, growth)
    tail = np.exp(growth - peclet * theta / 4) * _tail(terms, theta / peclet)
    return PartialSum(*map(float_or_array, (value, tail, rounding)))


def batch_pulse_series(fourier: ArrayLike, position: float, injection: float = 0.0, *, terms: int) -> PartialSum:
    """Eq. 17 up to n = `terms`, for one height. The arguments are `batch_pulse`'s.

    >>> partial = batch_pulse_series(0.1, 1.0, terms=1)
    >>> round(partial.value, 4), round(partial.truncation, 4)
    (0.2546, 0.0389)
    """
    fourier = checked("fourier", fourier, SERIES_TIME)
    position = checked_scalar("position", position, UNIT_INTERVAL)
    injection = checked_scalar("injection", injection, UNIT_INTERVAL)
    terms = checked_count("terms", terms, MOST_TERMS)
    weights, rates = batch_modes(np.asarray(position), np.asarray(injection), terms)
    value, rounding = _add_up(weights.ravel(), rates.ravel(), fourier, 0.0)
    return PartialSum(*map(float_or_array, (value, _tail(terms + 1, fourier), rounding)))


def _add_up(weights: Array, rates: Array, time: Array, growth: float) -> tuple[Array, Array]:
    """Σ w exp(growth − r t) and its rounding error, a term at a time so that memory does not grow with their number."""
    total, roundings = np.zeros(time.shape), np.zeros(time.shape)
    for weight, rate in zip(weights, rates, strict=True):
        envelope = np.exp(growth - rate * time)
        total += weight * envelope
        # Rounding enters through the exponent, through a phase of up to π per term, and through the additions.
        roundings += envelope * (growth + rate * time + np.pi * len(weights))
    return total, 8 * np.finfo(float).eps * roundings


def _tail(first: int, fourier: Array) -> Array:
    """A geometric bound on Σ 2 exp(−m²π² Fo) from m = `first`. No weight exceeds 2, and α is at least mπ."""
    decay = np.pi**2 * fourier
    bound: Array = -2 * np.exp(-(first**2) * decay) / np.expm1(-(2 * first + 1) * decay)
    return bound
