"""How the mixing models take their arguments and hand back their results."""

from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bsc.arrays import Array, Domain, checked, checked_scalar
from bsc.errors import InputError

Values = Array | float


def float_or_array(values: Values) -> Values:
    """A plain float when every argument was a scalar."""
    return values if isinstance(values, np.ndarray) and values.ndim else float(values)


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


def checked_count(name: str, value: ArrayLike, most: int) -> int:
    """A whole number from 1 to `most`, or an InputError that names the argument."""
    count = checked_scalar(name, value)
    if not (count.is_integer() and 1 <= count <= most):
        raise InputError(f"{name} must be a whole number from 1 to {most:,}, not {count:g}")
    return int(count)
