"""The injection pulse, cut out of the record of a detector at the inlet."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import Array
from bsc.errors import InputError
from bsc.tracer.signals import checked_record, end_count, end_level, first_moment, is_flat, noise, rises_for_good

CORE_LEVEL = 0.05


@dataclass(frozen=True)
class Inlet:
    """A pulse above its baseline, with `elapsed` and `centre` counted from its `start`.

    `drifts` says that the detector came back to its baseline after the pulse, and then left it again.
    """

    start: float
    elapsed: Array
    signal: Array
    centre: float
    drifts: bool


def find_inlet(time: ArrayLike, inlet: ArrayLike) -> Inlet:
    """The pulse, out to where it sinks into the noise. Beyond that, a small offset could outweigh a short pulse."""
    times, values = checked_record(time, inlet, "inlet")
    if is_flat(values):
        raise InputError("the inlet signal shows no pulse above its noise")
    if rises_for_good(values - values[0]):
        raise InputError("the inlet signal is a step, not a pulse: it ends at its highest level")
    excess = _above_baseline(values)
    peak, scatter = excess.max(), noise(excess)
    # A coarsely digitised signal has no scatter to measure, but is uncertain by one digit.
    floor = min(max(scatter, np.diff(np.unique(excess)).min()), CORE_LEVEL * peak)
    (core,) = np.nonzero(excess >= min(max(CORE_LEVEL * peak, 5 * scatter), peak / 2))
    (quiet,) = np.nonzero(excess <= floor * (1 + 1e-6))
    first = quiet[quiet < core[0]].max(initial=0)
    last = quiet[quiet > core[-1]].min(initial=excess.size - 1)
    elapsed, pulse = times[first : last + 1] - times[first], excess[first : last + 1].clip(0)
    return Inlet(
        start=float(times[first]),
        elapsed=elapsed,
        signal=pulse,
        centre=first_moment(elapsed, pulse),
        drifts=bool(last < excess.size - 1 and abs(end_level(excess)) > max(5 * floor, 0.01 * peak)),
    )


def _above_baseline(values: Array) -> Array:
    """The signal from its level before the pulse, turned so that the pulse points up."""
    last = end_level(values)
    upright = values * (1 if values.max() - last >= last - values.min() else -1)
    onset = np.argmax(upright - upright.min() > 0.5 * np.ptp(upright))
    # A record that starts with the pulse has its baseline at the end.
    starts_early = onset > 2 and onset > np.count_nonzero(upright > upright[onset])
    quiet = upright[: onset // 2] if starts_early else upright[-end_count(values) :]
    return np.asarray(upright - np.median(quiet))
