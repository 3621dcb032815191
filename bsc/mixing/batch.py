"""Axial dispersion in a column with no through-flow: the LaPorte tracer study, eq. 16 and 17."""

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import UNIT_INTERVAL, Array, Values, checked, common_shape, float_or_array
from bsc.mixing.arguments import selected

# At this Fourier number the first image and the first mode left out are both near 1e-17 of the value.
SWITCH = 0.05
IMAGE_SHIFTS = np.array([[-4.0], [-2.0], [0.0], [2.0]])
TERMS = 8


def batch_pulse(fourier: ArrayLike, position: ArrayLike, injection: ArrayLike = 0.0) -> Values:
    """C / C₀ after a pulse into a batch of liquid (eq. 17), where C₀ is the final, uniform concentration.

    `fourier` is D t / L². `position` and `injection` are the heights of the detector and the pulse, over L.
    The response is 0 up to and at the time of the pulse.

    >>> round(batch_pulse(0.1, 1.0), 6)
    0.2929
    """
    fourier = checked("fourier", fourier)
    position = checked("position", position, UNIT_INTERVAL)
    injection = checked("injection", injection, UNIT_INTERVAL)
    shape = common_shape(fourier=fourier, position=position, injection=injection)
    fourier = np.broadcast_to(fourier, shape or 1)

    values = np.zeros(fourier.shape)
    late = fourier >= SWITCH
    # An exponent that overflows is an exponential that vanishes.
    with np.errstate(over="ignore"):
        for form, mask in (_images, (fourier > 0) & ~late), (_series, late):
            values[mask] = form(fourier[mask], selected(position, mask), selected(injection, mask))
    return float_or_array(values.reshape(shape))


def _images(fourier: Array, position: Array, injection: Array) -> Array:
    """The pulse in an endless column, plus its reflections in both ends."""
    width = 2 * np.sqrt(fourier)
    # Shifting the detector first keeps the distance to the image in the top exact when both are near it.
    shifted = position + IMAGE_SHIFTS
    pulses = np.exp(-np.square((shifted - injection) / width)) + np.exp(-np.square((shifted + injection) / width))
    values: Array = pulses.sum(axis=0) / (np.sqrt(np.pi) * width)
    return values


def _series(fourier: Array, position: Array, injection: Array) -> Array:
    weights, rates = batch_modes(position, injection, TERMS)
    values: Array = (weights * np.exp(-rates * fourier)).sum(axis=0)
    return values


def batch_modes(position: Array, injection: Array, terms: int) -> tuple[Array, Array]:
    """Weights w and rates r, in rows from n = 0 to `terms`, such that C / C₀ = Σ w exp(−r Fo)."""
    wavenumbers = np.pi * np.arange(terms + 1.0)[:, None]
    weights = 2 * np.cos(wavenumbers * position) * np.cos(wavenumbers * injection)
    weights[0] = 1
    return weights, wavenumbers**2
