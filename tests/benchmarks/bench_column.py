"""AFDU run 14.6 for 100 s at seven levels: `bsc.column` beside FiPy with the report's scheme, cell size and step.

Run it from the repository's root: python -m tests.benchmarks column
"""

import multiprocessing
import resource
import time
from functools import partial

import numpy as np

from bsc.column import simulate
from bsc.column.grid import Grid
from bsc.files.writing import markdown_table
from tests.oracles.column.columns import AFDU_ATTENUATION, AFDU_LEVELS, afdu_column, afdu_injection, coarse_on_purpose

DURATION, STEP = 100, 0.5
FIPY_STEPS = 6
TABLE_2_2 = {
    "wall, N1": (9.66, 0.228),
    "centre, N1": (9.66, 0.115),
    "wall, N2": (3.56, 0.228),
    "centre, N2": (3.56, 0.115),
}


@coarse_on_purpose()
def run(ring=TABLE_2_2["wall, N1"], levels=AFDU_LEVELS, **numerics):
    """The whole chain, from the holdup to the curves and their error estimate."""
    return simulate(
        afdu_column(),
        afdu_injection(*ring),
        duration=DURATION,
        interval=STEP,
        detectors=levels,
        attenuation=AFDU_ATTENUATION,
        **numerics,
    )


def converged(**options):
    """Richardson's extrapolation from grids two and three times finer than the default, both ways."""
    coarse, fine = (run(radial_cells=32 * n, axial_cells=346 * n, **options).responses for n in (2, 3))
    return fine + (fine - coarse) * 4 / 5


def error(responses, reference):
    return f"{100 * (np.abs(responses - reference).max(axis=1) / reference.max(axis=1)).max():.2g} %"


def measured(job, repeats):
    """The result, the least CPU time and this process's peak memory in MB (Linux counts it in kB)."""
    import scipy.sparse.linalg  # noqa: F401 (imports are not timed)

    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = job()
        seconds.append(time.process_time() - start)
    return result, min(seconds), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def in_own_process(job, repeats=1):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(measured, (job, repeats))


def fipy_steps():
    """The least time of a few steps, and the field after them."""
    from tests.oracles.column.fipy_model import FipyColumn

    column, injection = afdu_column(), afdu_injection()
    peer = FipyColumn(column, 60, 1325)
    source = Grid(column, 60, 1325).source(injection).reshape(peer.shape)
    seconds = []
    for share in np.diff(injection.entered(STEP * np.arange(FIPY_STEPS + 1))):
        start = time.process_time()
        field = peer.step(STEP, share * source)
        seconds.append(time.process_time() - start)
    return min(seconds), field


def main():
    # Before anything large is computed here, since a child starts with its parent's peak memory.
    ours = {
        "bsc, default": in_own_process(run, repeats=5),
        "bsc, ten times the cells": in_own_process(partial(run, radial_cells=101, axial_cells=1096)),
        "bsc, the report's scheme": in_own_process(partial(run, scheme="upwind", field_times=[FIPY_STEPS * STEP])),
    }
    (per_step, field), _, fipy_memory = in_own_process(fipy_steps)
    fipy_seconds = per_step * DURATION / STEP
    reference = converged()
    rows = [
        [
            name,
            f"{found.radii.size} × {found.heights.size}",
            f"{seconds:.3g}",
            f"{memory:.0f}",
            error(found.responses, reference),
            f"{fipy_seconds / seconds:.0f}",
        ]
        for name, (found, seconds, memory) in ours.items()
    ]
    rows.append(
        ["FiPy, the report's scheme", "60 × 1325", f"{fipy_seconds:.3g}", f"{fipy_memory:.0f}", "as above", "1"]
    )
    print(markdown_table(["solver", "cells", "CPU time (s)", "peak memory (MB)", "error / peak", "FiPy / this"], rows))
    gap = np.abs(ours["bsc, the report's scheme"][0].fields[0] - field).max() / field.max()
    print(
        f"FiPy's time is {DURATION / STEP:.0f} times the fastest of its first {FIPY_STEPS} steps, without its set-up. "
        f"After them its field differs from ours on that scheme by {gap:.1g} of the peak. "
        "Our times include the profiles and the second solution that estimates the error.\n"
    )

    rows = []
    for name, ring in TABLE_2_2.items():
        levels = [*AFDU_LEVELS, ring[0] - 0.46, ring[0] + 0.46]
        found = run(ring, levels)
        rows.append(
            [name, error(found.responses, converged(ring=ring, levels=levels)), f"{100 * found.errors.max():.2g} %"]
        )
    print("The default grid, with two more levels exactly one diameter from the injection:\n")
    print(markdown_table(["injection", "error / peak", "as estimated"], rows))


if __name__ == "__main__":
    main()
