"""Eigenvalues and coefficients of the closed vessel's series: the LaPorte tracer study, eq. 24 to 28."""

import numpy as np

from bsc.arrays import Array, Domain

# The first eigenvalue is near √Pe, and its square must stay a normal float.
SMALLEST_PECLET = 1e-300
PECLET = Domain("between 0 and 1e100", low=0, high=1e100, includes_low=True, includes_high=True)


def roots(peclet: Array, count: int) -> Array:
    """The first roots of eq. 27 and 28, along a new first axis. `peclet` must be positive.

    Both equations are α = mπ + 2 arctan(Pe / 2α): eq. 27 for even m, and eq. 28 for odd m.
    """
    floor = np.arange(count, dtype=np.float64).reshape((count,) + (1,) * peclet.ndim) * np.pi
    half = peclet / 2
    # Putting tan y ≈ y / (1 − 4y²/π²) leaves a quadratic, whose root Newton's method finishes in three steps.
    alpha: Array = floor + 2 * peclet / (floor + np.sqrt(floor * floor + 4 * peclet * (1 + peclet / np.pi**2)))
    for _ in range(3):
        alpha -= (alpha - floor - 2 * np.arctan2(half, alpha)) / (1 + peclet / (alpha * alpha + half * half))
    return alpha


def modes(peclet: Array, position: Array, count: int) -> tuple[Array, Array]:
    """Weights w and rates r, along a new first axis, such that C / C̄ = Σ w exp(Pe z/2L − r θ).

    The arguments must be scalars or have the same number of axes.
    """
    alpha = roots(peclet, count)
    half = peclet / 2
    decay = alpha * alpha + half * half
    phase = alpha * position
    return 2 * alpha / (decay + peclet) * (alpha * np.cos(phase) + half * np.sin(phase)), decay / peclet
