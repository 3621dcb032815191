"""Slips of the finger in one cell: two digits swapped, or one dropped."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from bsc.arrays import Array
from bsc.checking.table.matching import RESULT
from bsc.checking.table.readings import Reading, Readings
from bsc.checking.table.slips import INPUT_WEIGHT, Slip

_MOST_DIGITS = 12


def _digits(reading: Reading) -> Array:
    """The digits as a whole number: 742 for 0.0742."""
    return np.asarray(np.rint(np.abs(reading.value) / reading.step))


def _figures(reading: Reading) -> Array:
    return np.asarray(np.floor(np.log10(_digits(reading) + 0.5)) + 1)


def _length(reading: Reading) -> Array:
    """The number of digits written, not counting a lone zero before the point."""
    return np.asarray(np.maximum(_figures(reading), reading.decimals))


def _with_digits(reading: Reading, digits: Array, step: Array) -> Reading:
    return replace(reading, value=np.copysign(digits * step, reading.value), step=step)


def _swap(role: str, place: int, readings: Readings) -> Readings:
    reading = readings[role]
    digits = _digits(reading)
    right, left = digits // 10**place % 10, digits // 10 ** (place + 1) % 10
    swapped = digits + 9 * 10**place * (right - left)
    return {role: _with_digits(reading, np.where(left != right, swapped, np.nan), reading.step)}


def _insert(
    role: str, place: int, digit: int, in_fraction: bool, usual: tuple[float, float], short: bool, readings: Readings
) -> Readings:
    """Only in the cells that are, or are not, `short` of the column's `usual` figures or decimals."""
    reading = readings[role]
    fits = place <= reading.decimals if in_fraction else (reading.decimals <= place) & (place <= _length(reading))
    fits &= ((_figures(reading) < usual[0]) | (in_fraction & (reading.decimals < usual[1]))) == short
    left, right = np.divmod(_digits(reading), 10**place)
    # A zero lost beside the point is a power of ten, and has that name already.
    restored = np.where(fits & ((left > 0) | (digit > 0)), (10 * left + digit) * 10**place + right, np.nan)
    return {role: _with_digits(reading, restored, reading.step / (10 if in_fraction else 1))}


def digit_slips(role: str, column: Reading) -> Iterator[Slip]:
    """`column` has every row, because a cell shorter than its neighbours is the likelier to have lost a digit."""
    if not column.step.any():
        return
    length = int(min(_MOST_DIGITS, _length(column).max()))
    usual = float(np.median(_figures(column))), float(np.median(column.decimals))
    weight = 1 if role == RESULT else INPUT_WEIGHT
    for place in range(length):
        text = f"swapped digits: {column.label} should be {{}}"
        yield Slip(role, text, 0.15 * weight, partial(_swap, role, place), can_span_column=False)
    chances = {True: 0.1, False: 0.01} if role == RESULT else {True: 0.02}
    for short, chance in chances.items():
        for place, digit, in_fraction in np.ndindex(length + 1, 10, 2):
            correct = partial(_insert, role, place, digit, bool(in_fraction), usual, short)
            yield Slip(role, f"dropped digit: {column.label} should be {{}}", chance, correct, can_span_column=False)
