"""Equal stirred cells that exchange liquid with their neighbours: the LaPorte tracer study, eq. 39."""

from math import inf

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import (
    AT_LEAST_ONE,
    POSITIVE,
    Array,
    Domain,
    Values,
    checked,
    checked_count,
    checked_scalar,
    common_shape,
    float_or_array,
)
from bsc.mixing.laplace import TIME, Complex, invert

MOST_CELLS = 1000
TIME_CONSTANT = Domain("at least 1e-100 s", low=1e-100, includes_low=True, includes_high=True)


def backflow_exchange_time(*, dispersion: ArrayLike, length: ArrayLike, cells: ArrayLike) -> Values:
    """V_i / f_i = (L / n)² / D in seconds (eq. 39): a cell's volume over the flow it exchanges with each neighbour.

    >>> backflow_exchange_time(dispersion=0.5, length=6.0, cells=3)
    8.0
    """
    dispersion = checked("dispersion", dispersion, POSITIVE)
    length = checked("length", length, POSITIVE)
    cells = checked("cells", cells, AT_LEAST_ONE)
    common_shape(dispersion=dispersion, length=length, cells=cells)
    return float_or_array((length / cells) ** 2 / dispersion)


def backflow_cells(time: ArrayLike, *, cells: int, exchange_time: float, residence_time: float = inf) -> Array:
    """The concentration in every cell after a pulse into the first, over the concentration if it were spread evenly.

    Times are in seconds. `exchange_time` is V_i / f_i; infinity means no backflow. `residence_time` is the whole
    volume over the through-flow; infinity is a batch. The cells lie along a new last axis.

    >>> backflow_cells([0.0, 13.0, 1000.0], cells=3, exchange_time=13.0).round(3)
    array([[3.   , 0.   , 0.   ],
           [1.577, 0.95 , 0.473],
           [1.   , 1.   , 1.   ]])
    """
    time = checked("time", time, TIME)
    cells = checked_count("cells", cells, MOST_CELLS)
    back = 1 / checked_scalar("exchange_time", exchange_time, TIME_CONSTANT)
    through = cells / checked_scalar("residence_time", residence_time, TIME_CONSTANT)

    def transform(s: Complex) -> Complex:
        # From the top down: `uptake` is the net flux into a cell, over the concentration in it.
        ratios = np.empty((cells, len(s)), dtype=np.complex128)
        uptake = s + through
        for cell in range(cells - 1, 0, -1):
            ratios[cell] = (through + back) / (uptake + back)
            uptake = s + uptake * ratios[cell]
        ratios[0] = cells / uptake
        return np.cumprod(ratios, axis=0, dtype=np.complex128).T

    initial = np.zeros(cells)
    initial[0] = cells
    return invert(transform, time, initial)
