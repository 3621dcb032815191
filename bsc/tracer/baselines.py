"""The level that a signal would have without tracer: given, read off the record, or left for the fit to find."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from bsc.arrays import Array, checked_scalar
from bsc.errors import InputError
from bsc.tracer.signals import READING, end_count, noise

Method = Literal["auto", "before", "constant", "drift", "ends"]
METHODS: tuple[str, ...] = get_args(Method)
FEWEST_BEFORE = 3
_FEWEST_FOR_SCATTER = 10


@dataclass(frozen=True)
class Baseline:
    """`known` is subtracted, and a polynomial of `free_terms` terms is fitted.

    Each row of `errors` is how one independent error in `known` shifts it, by one standard deviation.
    """

    wording: str
    known: Array
    errors: Array
    free_terms: int = 0
    slopes: bool = False


def find_baseline(method: str | float, time: Array, values: Array, before: Array, at_zero: Array) -> Baseline:
    """The baseline at `time`. `before` holds the readings before time zero, and `at_zero` any reading at it."""
    nothing, exact = np.zeros(time.size), np.zeros((0, time.size))
    if not isinstance(method, str):
        level = checked_scalar("baseline", method, READING)
        return Baseline(f"{level:g}, as given", nothing + level, exact)
    if method == "auto":
        start = np.append(before, at_zero)
        if start.size and not start.any():
            return Baseline("0, which the signal reads up to time zero", nothing, exact)
        method = "before" if before.size >= FEWEST_BEFORE else "constant"
    match method:
        case "before":
            if not before.size:
                raise InputError("the baseline 'before' needs readings before time zero, and there are none")
            scatter = before.std(ddof=1) if before.size >= _FEWEST_FOR_SCATTER else noise(values)
            errors = np.full((1, time.size), scatter / np.sqrt(before.size))
            return Baseline("the mean of the readings before time zero", nothing + before.mean(), errors)
        case "constant":
            return Baseline("a constant, fitted with the curve", nothing, exact, free_terms=1)
        case "drift":
            return Baseline("a straight line, fitted with the curve", nothing, exact, free_terms=2, slopes=True)
        case "ends":
            return through_ends(time, values)
    raise InputError(f"baseline must be a number or one of {', '.join(METHODS)}, not {method!r:.40}")


def through_ends(time: Array, values: Array) -> Baseline:
    """The straight line through the mean of the first few readings and the mean of the last few."""
    count = end_count(values)
    first, last = time[:count].mean(), time[-count:].mean()
    weights = np.array([last - time, time - first]) / (last - first)
    line = np.array([values[:count].mean(), values[-count:].mean()]) @ weights
    errors = weights * noise(values) / np.sqrt(count)
    return Baseline("a straight line through both ends of the record", line, errors, slopes=True)
