"""Root finding that is too simple, and called too often, to go through scipy."""

import numpy as np

from bsc.arrays import Array


def fraction_from_ratio(ratio: Array, power: float) -> Array:
    """The x in [0, 1) for which x / (1 − x)^power = ratio, with power ≥ 1."""
    # In the odds y = x / (1 − x) the equation is convex, so Newton's steps fall to the root from above.
    odds = np.minimum(ratio, ratio ** (1 / power))
    while True:
        excess = odds * (1 + odds) ** (power - 1) - ratio
        improved = odds - excess / ((1 + power * odds) * (1 + odds) ** (power - 2))
        if not np.any(improved < odds):
            return np.asarray(odds / (1 + odds))
        odds = np.minimum(improved, odds)
