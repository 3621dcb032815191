"""The closed vessel at short times: the pulse in an endless column, plus its reflection in the outlet.

With h = Pe/2, p² = Pe s + h², R = (p − h)/(p + h) and x = z/L, the Laplace transform of C / C̄ is

    Pe exp(hx) [exp(−px) + R exp(−p(2 − x)) + R² exp(−p(2 + x)) + …] / (p + h).

The first two terms are inverted here. The third is smaller by exp(−(1 + x) Pe/θ). Lengths are in units of the
pulse's width, 2 √(θ/Pe): `distance` is the path to the detector, and `drift` is how far the flow has carried the pulse.
"""

from math import pi, sqrt

import numpy as np

from bsc.arrays import Array

ONE_OVER_ROOT_PI = 1 / sqrt(pi)
# The recurrence for iⁿerfc cancels, and the formulas multiply its error by up to the cube of the drift.
LARGEST_RECURRENCE_DRIFT = 10.0
FRACTION_DEPTH = 12


def erfc_integrals(distance: Array, drift: Array) -> tuple[Array, Array, Array]:
    """exp(y²) iⁿerfc(y) for n = 0, 1 and 2, at y = distance + drift."""
    from scipy.special import erfcx

    argument = distance + drift
    zeroth = erfcx(argument)
    first = ONE_OVER_ROOT_PI - argument * zeroth
    second = 0.25 * zeroth - 0.5 * argument * first
    far = drift > LARGEST_RECURRENCE_DRIFT
    if np.count_nonzero(far):
        large = argument[far]
        ratio = np.zeros_like(large)
        for order in range(FRACTION_DEPTH, 2, -1):
            ratio = 0.5 / (large + order * ratio)
        first[far] = zeroth[far] * 0.5 / (large + 2 * ratio)
        second[far] = first[far] * ratio
    return zeroth, first, second


def concentration(theta: Array, peclet: Array, position: Array) -> Array:
    """C / C̄, for a one-dimensional array of positive times."""
    scale = 0.5 * np.sqrt(peclet) / np.sqrt(theta)
    drift, distance = theta * scale, position * scale
    zeroth, first, _ = erfc_integrals(distance, drift)
    direct = unreflected = first + distance * zeroth
    attenuation: Array | float = 1.0
    # At the outlet, which is the usual case, the reflection has come as far as the pulse itself.
    if position.ndim or position < 1:
        distance = (2 - position) * scale
        zeroth, first, _ = erfc_integrals(distance, drift)
        unreflected = first + distance * zeroth
        attenuation = np.exp((position - 1) * peclet / theta)
    reflected = unreflected + 2 * drift * (2 * drift * first - zeroth)
    values: Array = 2 * scale * np.exp(-np.square((position - theta) * scale)) * (direct + attenuation * reflected)
    return values


def cumulative(theta: Array, peclet: Array, position: Array) -> Array:
    """The integral of C / C̄ over time, for a one-dimensional array of positive times."""
    from scipy.special import erfc

    scale = 0.5 * np.sqrt(peclet) / np.sqrt(theta)
    drift, lead = theta * scale, (position - theta) * scale
    zeroth, first, _ = erfc_integrals(position * scale, drift)
    direct = 2 * drift * first - 0.5 * zeroth
    _, first, second = erfc_integrals((2 - position) * scale, drift)
    reflected = 4 * drift * (first - 2 * drift * second) * np.exp((position - 1) * peclet / theta)
    values: Array = 0.5 * erfc(lead) + np.exp(-lead * lead) * (direct + reflected)
    return values
