"""From an ideal response to what a detector sees: a measured injection pulse, and the lag in the freeboard."""

import warnings
from collections.abc import Callable
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import NON_NEGATIVE, POSITIVE, Array, Values, checked, checked_scalar, common_shape, float_or_array
from bsc.errors import InputError, ModelWarning

STEPS_PER_SAMPLE = 4
FEWEST_STEPS = 1024
MOST_STEPS = 2**22


def freeboard_lag(*, height: ArrayLike, slurry_height: ArrayLike, gas_velocity: ArrayLike) -> Values:
    """(z − L) / U_G in seconds: the plug-flow delay to a detector above the slurry. It is 0 for one below the level.

    >>> freeboard_lag(height=7.0, slurry_height=6.0, gas_velocity=0.125)
    8.0
    """
    height = checked("height", height, NON_NEGATIVE)
    slurry_height = checked("slurry_height", slurry_height, POSITIVE)
    gas_velocity = checked("gas_velocity", gas_velocity, POSITIVE)
    common_shape(height=height, slurry_height=slurry_height, gas_velocity=gas_velocity)
    return float_or_array(np.maximum(height - slurry_height, 0) / gas_velocity)


def convolve_injection(
    response: Callable[[Array], ArrayLike],
    time: ArrayLike,
    injection_time: ArrayLike,
    injection_signal: ArrayLike,
    *,
    step: float | None = None,
) -> Values:
    """The response at each `time` to a measured injection, in the units of `response`.

    `response` is the response to an ideal pulse; it is called once, with an array of positive elapsed times.
    The injection runs straight between its samples, which may be uneven, is 0 outside them, and is scaled to unit
    area. Subtract its baseline first. The integral is taken on an even grid, with an error of the order of `step`
    squared once that resolves both curves. By default there are at least 1,024 steps, four to each entry of `time`,
    and four to the injection's median sampling interval.

    >>> round(convolve_injection(lambda elapsed: np.exp(-elapsed), 2.0, [0.0, 1.0], [5.0, 5.0]), 5)
    0.23254
    """
    from scipy.fft import irfft, next_fast_len, rfft

    time = checked("time", time)
    knots, rates = _unit_injection(injection_time, injection_signal)
    elapsed = time - knots[0]
    span = elapsed.max(initial=0)
    if step is not None:
        step = checked_scalar("step", step, POSITIVE)
    if span == 0:
        return float_or_array(np.zeros(time.shape))
    step = _affordable(step or _default_step(time, knots, span), span)

    count = ceil(span / step)
    edges = step * np.arange(count + 1)
    # Midpoints in √t integrate exactly the 1/√t spike that a detector at the height of the injection sees.
    roots = np.sqrt(edges)
    ideal = checked("the result of response", response(np.square((roots[:-1] + roots[1:]) / 2)))
    if ideal.shape != (count,):
        raise InputError(f"response must return one value for each of its {count} times, not shape {ideal.shape}")
    doses = np.diff(_injected(edges, knots - knots[0], rates))
    size = next_fast_len(2 * count, real=True)
    mixed = irfft(rfft(ideal, size) * rfft(doses, size), size)[:count]
    return float_or_array(np.interp(elapsed, edges, np.append(0.0, mixed)))


def _unit_injection(injection_time: ArrayLike, injection_signal: ArrayLike) -> tuple[Array, Array]:
    knots = checked("injection_time", injection_time)
    signal = checked("injection_signal", injection_signal)
    if knots.ndim != 1 or knots.shape != signal.shape or knots.size < 2:
        raise InputError(
            "injection_time and injection_signal must be lists of the same length, at least 2, "
            f"not of shapes {knots.shape} and {signal.shape}"
        )
    rising = np.diff(knots) > 0
    if not rising.all():
        entry = int(np.argmin(rising)) + 1
        raise InputError(
            f"injection_time must increase, but entry {entry} is {knots[entry]:g} after {knots[entry - 1]:g}"
        )
    area = np.trapezoid(signal, knots)
    if area <= 0:
        raise InputError(f"injection_signal must have a positive area, not {area:g}")
    return knots, signal / area


def _default_step(time: Array, knots: Array, span: float) -> float:
    interval = min(span / time.size, float(np.median(np.diff(knots))))
    return min(span / FEWEST_STEPS, interval / STEPS_PER_SAMPLE)


def _affordable(step: float, span: float) -> float:
    coarse = span / MOST_STEPS
    if step < coarse:
        message = f"the convolution is limited to {MOST_STEPS:,} steps, so its step is {coarse:.3g}, not {step:.3g}"
        warnings.warn(message, ModelWarning, stacklevel=3)
    return max(step, coarse)


def _injected(times: Array, knots: Array, rates: Array) -> Array:
    """The exact area under the injection up to each time."""
    times = np.minimum(times, knots[-1])
    areas = np.append(0.0, np.cumsum(np.diff(knots) * (rates[:-1] + rates[1:]) / 2))
    last = np.searchsorted(knots, times, side="right") - 1
    injected: Array = areas[last] + (times - knots[last]) * (rates[last] + np.interp(times, knots, rates)) / 2
    return injected
