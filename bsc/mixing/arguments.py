"""Keeping scalar arguments cheap in the models that a fit calls thousands of times."""

from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bsc.arrays import Array, Domain, checked


def selected(values: Array, mask: NDArray[np.bool_]) -> Array:
    """The entries under `mask`. A scalar stays a scalar, so that it is worked on once and not once per point."""
    if not values.ndim:
        return values
    return (values if values.shape == mask.shape else np.broadcast_to(values, mask.shape))[mask]


def checked_parameter(name: str, value: ArrayLike, domain: Domain) -> Array:
    """As `checked`, but a single number becomes a numpy scalar, whose arithmetic is far faster than a 0-d array's."""
    if isinstance(value, float) and domain.contains(cast(Array, value)):
        return cast(Array, np.float64(value))
    return checked(name, value, domain)[()]
