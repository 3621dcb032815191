"""The report's integration in time: implicit Euler with a fixed step (section 2.2.1)."""

from math import ceil

import numpy as np

from bsc.arrays import Array
from bsc.column.system import Solution, System


def integrate(system: System, time: Array, field_times: Array, step: float) -> Solution:
    """March past the last of `time`, and interpolate linearly between the steps."""
    marks = step * np.arange(ceil(time[-1] / step) + 1)
    entered = system.injection.entered(marks)
    solve = system.implicit_solver(step)
    concentration = entered[0] * system.source / system.volumes
    fields = np.zeros((field_times.size, concentration.size))
    history = np.empty((marks.size, system.probes.shape[0] + 2))
    left = 0.0
    for index, mark in enumerate(marks):
        if index:
            concentration = solve(
                system.volumes * concentration + (entered[index] - entered[index - 1]) * system.source
            )
            left += step * float(system.outflow @ concentration)
        # The tracer still to come is kept apart from the rest, which interpolation would otherwise blur.
        history[index] = *(system.probes @ concentration), system.volumes @ concentration - entered[index], left
        shares = 1 - np.abs(field_times - mark) / step
        fields[shares > 0] += np.outer(shares[shares > 0], concentration)
    sampled = np.array([np.interp(time, marks, series) for series in history.T])
    held = sampled[-2] + system.injection.entered(time)
    return Solution(sampled[:-2], fields, held, sampled[-1], time_error=np.zeros(len(sampled) - 2))
