"""Axial dispersion in a vessel with closed ends: the LaPorte tracer study, eq. 20 and 23 to 29."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bsc.arrays import UNIT_INTERVAL, Array, checked, common_shape
from bsc.mixing import images
from bsc.mixing.arguments import Values, float_or_array, selected
from bsc.mixing.modes import PECLET, SMALLEST_PECLET, modes

# The regimes meet at θ/Pe = SWITCH (1 + z/L). There the first image left out is exp(−1/SWITCH) = 3e-15 of the
# pulse, the first mode left out is below 1e-15, and cancellation in the series costs under two digits.
SWITCH = 0.03
TERMS = 11


def closed_vessel(theta: ArrayLike, peclet: ArrayLike, position: ArrayLike = 1.0) -> Values:
    """C / C̄ after a pulse at the inlet (eq. 23 to 28). At the outlet it is the exit age distribution E(θ).

    `theta` is the time since the pulse over the mean residence time L/U, `peclet` is U L / D, and `position` is z/L.
    Pe = 0 is the stirred tank, exp(−θ). The response is 0 before the pulse and, unless Pe = 0, at θ = 0.

    >>> round(closed_vessel(1.0, 10.0), 6)
    0.940163
    """
    return _response(theta, peclet, position, cumulative=False)


def closed_vessel_cumulative(theta: ArrayLike, peclet: ArrayLike, position: ArrayLike = 1.0) -> Values:
    """The integral of `closed_vessel` up to θ, which is the response to a unit step. At the outlet it is F(θ).

    >>> round(closed_vessel_cumulative(1.0, 0.0), 6)
    0.632121
    """
    return _response(theta, peclet, position, cumulative=True)


def _response(theta: ArrayLike, peclet: ArrayLike, position: ArrayLike, *, cumulative: bool) -> Values:
    theta = checked("theta", theta)
    peclet = checked("peclet", peclet, PECLET)
    position = checked("position", position, UNIT_INTERVAL)
    if peclet.ndim or position.ndim or not theta.ndim:
        shape = common_shape(theta=theta, peclet=peclet, position=position)
        theta = np.broadcast_to(theta, shape or 1)
    else:
        shape, peclet, position = theta.shape, peclet[()], position[()]

    values = np.zeros(theta.shape)
    late = theta >= SWITCH * (1 + position) * peclet
    late &= (theta > 0) | (peclet == 0) if peclet.min(initial=1) < SMALLEST_PECLET else True
    early = (theta > 0) & ~late
    # An exponent that overflows is an exponential that vanishes.
    with np.errstate(over="ignore"):
        if early.any():
            form = images.cumulative if cumulative else images.concentration
            values[early] = form(theta[early], selected(peclet, early), selected(position, early))
        if late.any():
            values[late] = _series(theta[late], peclet, position, late, cumulative=cumulative)
    if cumulative:
        values = values.clip(0, 1)
    return float_or_array(values.reshape(shape))


def _series(theta: Array, peclet: Array, position: Array, late: NDArray[np.bool_], *, cumulative: bool) -> Array:
    peclet, position = selected(peclet, late), selected(position, late)
    if position.ndim:
        peclet = np.atleast_1d(peclet)
    weights, rates = modes(np.maximum(peclet, SMALLEST_PECLET), position, TERMS)
    weights, rates = weights.reshape(TERMS, -1), rates.reshape(TERMS, -1)
    terms = np.exp(peclet * position / 2 - rates * theta)
    if cumulative:
        return 1 - (weights / rates * terms).sum(axis=0)
    return (weights * terms).sum(axis=0)
