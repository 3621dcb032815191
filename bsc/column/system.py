"""What the two time integrators take and give."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bsc.arrays import Array
from bsc.column.injection import Injection

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True)
class System:
    """volumes · dC/dt = transport @ C + source · rate(t), read by the rows of `probes`."""

    volumes: Array
    transport: "csr_array[np.float64]"
    outflow: Array
    source: Array
    injection: Injection
    probes: "csr_array[np.float64]"

    def implicit_solver(self, step: float) -> Callable[[Array], Array]:
        """From the tracer in each cell, the concentrations one implicit Euler `step` later."""
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import splu

        matrix = (diags_array(self.volumes) - step * self.transport).tocsc()
        # This ordering suits the symmetric pattern, and narrow panels suit its small dense blocks.
        return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, panel_size=4, relax=4).solve


@dataclass(frozen=True)
class Solution:
    """`readings` is [probe, time] and `fields` is [field time, cell]. `held` and `left` are fractions of the tracer.

    `time_error` is each probe's estimated error from the integration in time, where the method has an estimate.
    """

    readings: Array
    fields: Array
    held: Array
    left: Array
    time_error: Array


def relative_change(readings: Array, other: Array) -> Array:
    """For each row, the largest difference over the row's peak, or over the mixed concentration if that is higher."""
    return np.asarray(np.abs(readings - other).max(axis=1) / np.maximum(readings.max(axis=1), 1))
