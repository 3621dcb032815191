"""Numerical inversion of a Laplace transform, for the models that have no closed form in time."""

import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from bsc.arrays import Array, Domain
from bsc.errors import ModelWarning

Complex = NDArray[np.complex128]

TIME = Domain("finite and at most 1e12 s", high=1e12, includes_high=True)
SHORTEST_TIME = 1e-100
TOLERANCE = 1e-9
TERM_COUNTS = 256 * 2 ** np.arange(7)
# Each band of times, from T/4 to T, shares one Fourier series of period 4T. Its damping over a period leaves
# exp(−28) of the next period in the result, and multiplies rounding errors by at most exp(7).
DAMPING = 28.0
TIMES_PER_BLOCK = 128


def invert(transform: Callable[[Complex], Complex], time: Array, initial: Array) -> Array:
    """A non-negative response of order 1, from its transform. The result has the shape `time.shape + initial.shape`.

    `transform` gives a row for each s. `initial` is the response at time zero; before that it is 0.
    The method is the trapezoid rule on a vertical line with a smooth cut-off. Talbot's contour needs fewer points,
    but fails for the delayed, narrow pulses of a high Peclet number.
    """
    times = time.ravel()
    values: Array = np.outer(times >= 0, initial)
    bands = np.ceil(np.log2(np.maximum(times, SHORTEST_TIME)) / 2)
    bands[times <= SHORTEST_TIME] = np.nan
    error = 0.0
    for band in np.unique(bands[times > SHORTEST_TIME]):
        inside = bands == band
        values[inside], band_error = _invert_band(transform, times[inside], period=4 ** (band + 1))
        error = max(error, band_error)
    if error > TOLERANCE:
        message = f"the response is too sharp or too stiff to resolve fully: successive sums differ by {error:.0e}"
        warnings.warn(message, ModelWarning, stacklevel=3)
    return values.clip(0).reshape(time.shape + initial.shape)


def _invert_band(transform: Callable[[Complex], Complex], times: Array, period: float) -> tuple[Array, float]:
    """The response and an estimate of its error, doubling the number of terms until two sums agree."""
    previous: Array | float = np.inf
    pieces: list[Complex] = []
    for count in TERM_COUNTS:
        orders = np.arange(sum(map(len, pieces)), count)
        nodes = np.asarray((DAMPING + 2j * np.pi * orders) / period, dtype=np.complex128)
        pieces.append(transform(nodes).reshape(len(nodes), -1))
        values = _fourier_sum(np.concatenate(pieces) / period, times / period)
        error = float(np.abs(values - previous).max() / max(1, values.max()))
        if error <= TOLERANCE:
            break
        previous = values
    return values, error


def _fourier_sum(coefficients: Complex, phases: Array) -> Array:
    from scipy.special import erfc

    count = len(coefficients)
    weights = erfc(12 * (np.arange(count) / count - 0.5))
    weights[0] /= 2
    weighted = weights[:, None] * coefficients
    exponents = DAMPING + 2j * np.pi * np.arange(count)
    blocks = np.split(phases, range(TIMES_PER_BLOCK, len(phases), TIMES_PER_BLOCK))
    return np.concatenate([(np.exp(np.outer(block, exponents)) @ weighted).real for block in blocks])
