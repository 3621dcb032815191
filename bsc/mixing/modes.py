"""Eigenvalues and coefficients of the closed vessel's series: the LaPorte tracer study, eq. 24 to 28."""

import math
from typing import Any

import numpy as np

from bsc.arrays import Array, Domain

# Below this the vessel counts as a stirred tank: the squared first eigenvalue, which is near Pe, would underflow.
SMALLEST_PECLET = 1e-300
PECLET = Domain("between 0 and 1e100", low=0, high=1e100, includes_low=True, includes_high=True)


def roots(peclet: Array, count: int) -> Array:
    """The first roots of eq. 27 and 28, along a new first axis. `peclet` must be positive.

    Both equations are α = mπ + 2 arctan(Pe / 2α): eq. 27 for even m, and eq. 28 for odd m.
    """
    # For one Peclet number, plain floats are three times faster than such short arrays.
    library: Any = np if peclet.ndim else math
    number: Any = peclet if peclet.ndim else float(peclet)
    half, widening = number / 2, 4 * number * (1 + number / math.pi**2)
    found = []
    for order in range(count):
        floor = order * math.pi
        # Putting tan y ≈ y / (1 − 4y²/π²) leaves a quadratic, whose root Newton's method finishes in three steps.
        alpha = floor + 2 * number / (floor + library.sqrt(floor * floor + widening))
        for _ in range(3):
            alpha -= (alpha - floor - 2 * library.atan2(half, alpha)) / (1 + number / (alpha * alpha + half * half))
        found.append(alpha)
    return np.array(found)


def modes(peclet: Array, position: Array, count: int) -> tuple[Array, Array]:
    """Weights w and rates r, along a new first axis, such that C / C̄ = Σ w exp(Pe z/2L − r θ).

    The arguments must be scalars or have the same number of axes.
    """
    alpha = roots(peclet, count)
    half = peclet / 2
    decay = alpha * alpha + half * half
    phase = alpha * position
    return 2 * alpha / (decay + peclet) * (alpha * np.cos(phase) + half * np.sin(phase)), decay / peclet
