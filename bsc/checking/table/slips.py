"""The slips that can be named. Each has a correction, and a weight for how readily it is believed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from bsc.checking.table.matching import RESULT
from bsc.checking.table.readings import Readings
from bsc.checking.unit_slips import times_too, unit_name, unit_slips
from bsc.correlations.declaration import Correlation
from bsc.units import Conversion, conversion

# A wrong result is the simpler story: many a slip in an input would change it by the same factor.
INPUT_WEIGHT = 0.25


@dataclass(frozen=True)
class Slip:
    """`correct` gives the readings that it changes. One that cannot span a column is followed by the right number."""

    role: str
    text: str
    weight: float
    correct: Callable[[Readings], Readings]
    can_span_column: bool = True


def _rescale(role: str, change: Conversion, readings: Readings) -> Readings:
    reading, size = readings[role], abs(change.scale)
    value, step, uncertainty = change(reading.value), reading.step * size, reading.uncertainty * size
    return {role: replace(reading, value=value, step=step, uncertainty=uncertainty)}


def _unit_factors(unit: str, is_result: bool) -> Iterator[tuple[Conversion, str, float]]:
    slips = unit_slips(unit)
    for rank, slip in enumerate(slips):
        yield slip.correct, str(slip), 0.1 if rank < 3 else 0.05
    for slip in slips:
        if not slip.correct.offset:
            text = f"converted from {unit_name(slip.used)} to {unit_name(slip.meant)} once too often"
            yield Conversion(slip.factor), text, 0.02
    if is_result and slips and unit_name(slips[0].meant) not in ("a fraction", "percent"):
        # As when ft² is turned into m² with the factor for lengths.
        for used, meant in (("ft", "m"), ("m", "ft"), ("1/h", "1/s"), ("1/s", "1/h")):
            yield conversion(used, meant), f"{used} for {meant}", 0.02


@lru_cache(maxsize=256)
def _factor_slips(role: str, label: str, unit: str) -> tuple[Slip, ...]:
    """Unit factors and powers of ten. A factor that has two names is one slip."""
    reach = 12 if role == RESULT else 3
    powers = [(Conversion(10.0**power), "", 0.1 / abs(power)) for power in range(-reach, reach + 1) if power]
    slips: dict[str, Slip] = {}
    for change, cause, weight in (*_unit_factors(unit, role == RESULT), *powers):
        key = f"{change.scale:.6e} {change.offset:.3f}"
        kind = " or ".join(
            ["unit factor"] * bool(cause) + ["power of ten"] * (key.startswith("1.000000") and not change.offset)
        )
        size = "in another unit" if change.offset else times_too(1 / change.scale)
        text = f"{kind}: {label} is {size}" + f" ({cause})" * bool(cause)
        slip = slips.get(key, Slip(role, text, 0, partial(_rescale, role, change)))
        slips[key] = replace(slip, weight=slip.weight + weight * (1 if role == RESULT else INPUT_WEIGHT))
    return tuple(slips.values())


def _reciprocal(readings: Readings) -> Readings:
    printed = readings[RESULT]
    low, high = 1 / (printed.value + printed.step / 2), 1 / (printed.value - printed.step / 2)
    uncertainty = printed.uncertainty / printed.value**2
    return {RESULT: replace(printed, value=(low + high) / 2, step=np.abs(high - low), uncertainty=uncertainty)}


def _velocity(holdup_role: str, power: int, readings: Readings) -> Readings:
    velocity, holdup = readings["gas_velocity"], readings[holdup_role]
    factor = holdup.si() ** power
    step = factor * (velocity.step + velocity.value * holdup.step / holdup.value)
    return {"gas_velocity": replace(velocity, value=velocity.value * factor, step=step)}


def _unconverted(readings: Readings) -> Readings:
    return {role: replace(reading, to_si=Conversion(1.0)) for role, reading in readings.items()}


def value_slips(correlation: Correlation, readings: Readings) -> Iterator[Slip]:
    """The slips that can be made in a whole column as easily as in one cell."""
    label = readings[RESULT].label
    yield Slip(RESULT, f"reciprocal: {label} is one over the computed value", 0.1, _reciprocal)
    for role in (RESULT, *(name for name in correlation.arguments if name in readings)):
        flip = partial(_rescale, role, Conversion(-1.0))
        yield Slip(role, f"sign: {readings[role].label} has the wrong sign", 0.1, flip)
        yield from _factor_slips(role, readings[role].label, readings[role].unit)
    holdup = RESULT if correlation.result.name == "gas_holdup" else "gas_holdup"
    if "gas_velocity" in correlation.arguments and holdup in readings:
        start = f"superficial against interstitial velocity: {label} follows from {readings['gas_velocity'].label}"
        yield Slip("gas_velocity", f"{start} times the holdup", 0.1, partial(_velocity, holdup, 1))
        yield Slip("gas_velocity", f"{start} over the holdup", 0.1, partial(_velocity, holdup, -1))
    if sum(reading.to_si != Conversion(1.0) for reading in readings.values()) > 1:
        yield Slip("", "unit factor: the numbers went into the SI equation without conversion", 0.05, _unconverted)
