"""The size of a simulation: its defaults, and the limits checked before anything is allocated."""

from math import ceil
from numbers import Integral

import numpy as np

from bsc.arrays import Array, Domain, checked_scalar
from bsc.column.flow import Column
from bsc.column.profiles import POSITIONS
from bsc.errors import InputError

MOST_CELLS = 400_000
MOST_TIMES = 20_000
MOST_STEPS = 200_000
MOST_CELL_STEPS = 1e9
# Half of these still make a grid, for the error estimate.
FEWEST_RINGS = 2
FEWEST_LAYERS = 6
TIME_SPAN = Domain("between 1e-6 and 1e7 s", low=1e-6, high=1e7, includes_low=True, includes_high=True)

REPORT_RING_WIDTH = 0.0038
REPORT_LAYER_HEIGHT = 0.01
REPORT_TIME_STEP = 0.5


def default_cells(column: Column, *, upwind: bool) -> tuple[int, int]:
    """Rings and layers: the report's cell size for its scheme, and otherwise enough for about 0.5 % of a peak."""
    if upwind:
        rings, layers = int(column.diameter / 2 / REPORT_RING_WIDTH + 1e-9), round(column.height / REPORT_LAYER_HEIGHT)
        return max(rings, FEWEST_RINGS), max(layers, FEWEST_LAYERS)
    # Central differences stay free of wiggles while a layer's Peclet number is below 2; this keeps it to 1.
    steepest = np.max(np.abs(column.liquid_velocity(POSITIONS)) / column.axial_diffusivity(POSITIONS))
    needed = column.height * max(12 / column.diameter, steepest)
    return 32, 2 * ceil(np.clip(needed, 100, 4000) / 2)


def checked_cells(column: Column, rings: int | None, layers: int | None, *, upwind: bool) -> tuple[int, int]:
    default_rings, default_layers = default_cells(column, upwind=upwind)
    rings = _count("radial_cells", default_rings if rings is None else rings, FEWEST_RINGS)
    layers = _count("axial_cells", default_layers if layers is None else layers, FEWEST_LAYERS)
    if rings * layers > MOST_CELLS:
        raise InputError(
            f"a grid of {rings} radial_cells by {layers} axial_cells is over the limit of {MOST_CELLS:,} cells"
        )
    return rings, layers


def _count(name: str, value: object, least: int) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {value!r:.60}")
    return int(value)


def checked_step(step: float | None, duration: float, cells: int) -> float:
    step = REPORT_TIME_STEP if step is None else checked_scalar("time_step", step, TIME_SPAN)
    most = min(MOST_STEPS, int(MOST_CELL_STEPS / cells))
    if duration / step > most:
        raise InputError(
            f"a time_step of {step:g} s takes {duration / step:,.0f} steps; the limit on {cells:,} cells is {most:,}"
        )
    return step


def sample_times(duration: float, interval: float | None) -> Array:
    """From 0 to `duration` in equal intervals, shortened a little if `interval` does not divide it."""
    duration = checked_scalar("duration", duration, TIME_SPAN)
    intervals = 500.0 if interval is None else round(duration / checked_scalar("interval", interval, TIME_SPAN), 6)
    if not 1 <= intervals <= MOST_TIMES:
        raise InputError(f"interval must divide the duration into 1 to {MOST_TIMES:,} parts, not {intervals:g}")
    return np.arange(ceil(intervals) + 1) * duration / ceil(intervals)
