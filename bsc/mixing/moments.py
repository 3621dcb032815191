"""The mean and variance of the closed vessel's response, at any height."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import UNIT_INTERVAL, Values, checked, common_shape, float_or_array
from bsc.mixing.modes import PECLET
from bsc.mixing.tanks import equivalent_tanks


class Moments(NamedTuple):
    """In units of the mean residence time and its square. The area is 1 at every height."""

    mean: Values
    variance: Values


def closed_vessel_moments(peclet: ArrayLike, position: ArrayLike = 1.0) -> Moments:
    """The moments of `closed_vessel` over θ. At the outlet the mean is 1 and the variance is eq. 38.

    With x = z/L and w = Pe (1 − x), the mean is x + (1 − e^−w) / Pe, and the variance is
    [2 Pe x + 3 + 2 e^−Pe − 4 (1 + w) e^−w − e^−2w] / Pe².

    >>> closed_vessel_moments(0.0)
    Moments(mean=1.0, variance=1.0)
    """
    from scipy.special import exprel

    peclet = checked("peclet", peclet, PECLET)
    position = checked("position", position, UNIT_INTERVAL)
    common_shape(peclet=peclet, position=position)
    above = 1 - position
    w = peclet * above
    mean = position + above * exprel(-w)

    numerator = 2 * peclet * position + 3 + 2 * np.exp(-peclet) - 4 * (1 + w) * np.exp(-w) - np.exp(-2 * w)
    # The numerator cancels at small Pe. The same variance written with eq. 38 does not, but cancels at large Pe.
    shortfall = 2 * (1 + w) / equivalent_tanks(w) + 2 / equivalent_tanks(2 * w) - 4
    near_stirred = 1 / equivalent_tanks(peclet) - above**2 * shortfall
    variance = np.where(peclet < 1, near_stirred, numerator / np.maximum(peclet, 1) ** 2)
    return Moments(float_or_array(mean), float_or_array(variance))
