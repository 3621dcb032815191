"""Root finding for which scipy would cost more, to call or to import, than the work itself."""

from collections.abc import Callable
from math import exp, isclose, log, nan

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


def solve(function: Callable[[float], float], target: float, low: float, high: float) -> float:
    """The argument between the positive `low` and `high` at which a smooth `function` gives `target`, or NaN.

    Regula falsi on the argument's logarithm, in its Illinois form. Importing scipy.optimize for this would take the
    audit longer than all its root finding.
    """
    kept, kept_error = log(low), function(low) - target
    last, last_error = log(high), function(high) - target
    if not kept_error * last_error <= 0:
        return nan
    while last_error and not isclose(exp(kept), exp(last), rel_tol=1e-12):
        trial = last - last_error * (last - kept) / (last_error - kept_error)
        trial_error = function(exp(trial)) - target
        kept, kept_error = (last, last_error) if trial_error * last_error < 0 else (kept, kept_error / 2)
        last, last_error = trial, trial_error
    return exp(last)
