"""What a recorded signal shows before any model is fitted to it: its noise, and whether it is a pulse at all."""

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import Array, Domain, checked
from bsc.errors import InputError

# Wide enough for any instrument, and narrow enough that no sum of squares overflows.
READING = Domain("finite and within ±1e100", low=-1e100, high=1e100)
FEWEST_READINGS = 5
MOST_READINGS = 2_000_000
STEP_LEVEL = 0.9
# Median |second difference| of white noise, over its standard deviation: 0.6745 √6.
_SECOND_DIFFERENCE_MEDIAN = 1.652


def checked_record(time: ArrayLike, signal: ArrayLike, name: str) -> tuple[Array, Array]:
    """The readings that are present (not NaN), at times that must increase."""
    times = checked("time", time, READING)
    try:
        missing = np.isnan(np.asarray(signal, dtype=complex))
    except (TypeError, ValueError, OverflowError):
        missing = np.array(False)
    values = checked(name, np.where(missing, 0, signal) if missing.any() else signal, READING)
    if times.ndim != 1 or times.shape != values.shape:
        raise InputError(
            f"time and {name} must be lists of the same length, not of shapes {times.shape} and {values.shape}"
        )
    if disorder := first_disorder(times):
        raise InputError(
            f"time must increase, but entry {disorder} is {times[disorder]:g} after {times[disorder - 1]:g}"
        )
    times, values = times[~missing], values[~missing]
    if not FEWEST_READINGS <= times.size <= MOST_READINGS:
        raise InputError(f"{name} must have from {FEWEST_READINGS} to {MOST_READINGS:,} readings, not {times.size:,}")
    return times, values


def first_disorder(time: Array) -> int | None:
    """The index of the first time that is no later than the one before it."""
    (stalled,) = np.nonzero(np.diff(time) <= 0)
    return int(stalled[0]) + 1 if stalled.size else None


def noise(values: Array) -> float:
    """The standard deviation of the scatter from reading to reading. A smooth curve hardly adds to it."""
    return float(np.median(np.abs(np.diff(values, 2)))) / _SECOND_DIFFERENCE_MEDIAN


def persistence(values: Array) -> float:
    """The correlation of each value with the next, after von Neumann: 0 for white noise or a constant, 1 if smooth."""
    if values.min() == values.max():
        return 0.0
    spread = (values - values.mean()) / np.ptp(values)
    steps = np.diff(spread)
    return float(1 - steps @ steps / (2 * spread @ spread))


def end_count(values: Array) -> int:
    """How many readings stand for one end of a record: a fiftieth of them."""
    return max(1, values.size // 50)


def end_level(values: Array) -> float:
    return float(values[-end_count(values) :].mean())


def first_moment(time: Array, signal: Array) -> float:
    """The mean time under the signal; NaN if it has no area."""
    area = float(np.trapezoid(signal, time))
    return float(np.trapezoid(time * signal, time)) / (area or np.nan)


def is_flat(values: Array) -> bool:
    """Whether the signal is constant, or scatter out of which nothing stands."""
    # Instruments filter their noise, so it is not quite white. A coarse record of a real pulse is not smooth either.
    rough = persistence(values) < 0.6 * values.size / (values.size + 15)
    return rough and bool(np.abs(values - values.mean()).max() <= 6 * values.std())


def is_spike(values: Array, most_readings: int = 10) -> bool:
    """Whether the signal leaves its usual level for just a few readings of a long record."""
    excursion = np.abs(values - np.median(values))
    return bool(np.count_nonzero(excursion > 0.05 * excursion.max()) <= min(most_readings, values.size / 30))


def washes_out(values: Array) -> bool:
    """Whether the signal holds its first level and then falls for good, where a decay would fall at once."""
    fall = values[0] - values
    held, halfway = (np.count_nonzero(fall < share * end_level(fall)) for share in (0.1, 0.5))
    return rises_for_good(fall) and bool(3 * held > halfway)


def trend(time: Array, values: Array) -> tuple[float, float]:
    """How much the best straight line rises from the first time to the last, and the standard error of that."""
    centred = (time - time.mean()) / np.ptp(time)
    rise = centred @ values / (centred @ centred)
    return float(rise), float((values - rise * centred).std() / np.sqrt(centred @ centred))


def rises_for_good(excess: Array) -> bool:
    """Whether the signal ends at its highest level, as far as its noise lets one tell."""
    allowance = 3 * noise(excess)
    return end_level(excess) > max(allowance, STEP_LEVEL * (float(excess.max()) - allowance))
