"""Axial profiles of solids by sedimentation and dispersion (the SRC-I report, Solids Dispersion)."""

from numpy.typing import ArrayLike

from bsc.arrays import NON_NEGATIVE, POSITIVE, UNIT_INTERVAL, checked, common_shape
from bsc.mixing.arguments import Values, float_or_array


def bottom_concentration(
    *, feed_concentration: ArrayLike, coarse_fraction: ArrayLike, coarse_ratio: ArrayLike
) -> Values:
    """The report's estimate: the fines are uniform, and the coarse solids are `coarse_ratio` times their feed value.

    >>> bottom_concentration(feed_concentration=40, coarse_fraction=0.25, coarse_ratio=3)
    60.0
    """
    feed = checked("feed_concentration", feed_concentration, NON_NEGATIVE)
    coarse = checked("coarse_fraction", coarse_fraction, UNIT_INTERVAL)
    ratio = checked("coarse_ratio", coarse_ratio, POSITIVE)
    common_shape(feed_concentration=feed, coarse_fraction=coarse, coarse_ratio=ratio)
    return float_or_array(feed * (1 - coarse + coarse * ratio))
