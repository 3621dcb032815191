"""The reasons to doubt a fit, as sentences."""

from collections.abc import Iterator

import numpy as np

from bsc.arrays import Array
from bsc.tracer import signals
from bsc.tracer.estimates import Estimates
from bsc.tracer.regression import Regression, Solution
from bsc.tracer.result import LARGEST_NORM

TAIL_LEVEL = 0.05
# Shares of the peak: below the first the model has no tracer left, and above the second a drift or a cap matters.
_QUIET_LEVEL = 0.01
_NOTICEABLE = 0.03
_FEWEST_FOR_A_TREND = 10
_FEWEST_AT_A_CAP = 5


def _spoken(name: str) -> str:
    return {"peclet": "Pe", "tanks": "N", "dispersion_rate": "D/L²"}.get(name, f"the {name.replace('_', ' ')}")


def doubts(regression: Regression, solution: Solution, found: Estimates, norm: float, values: Array) -> Iterator[str]:
    if norm > LARGEST_NORM:
        yield (
            f"the fit is poor: its residual norm, {norm:.3g}, is above {LARGEST_NORM}. "
            "Check the noise, time zero, the baseline and the model"
        )
    if found.values.get("peclet") == 0:
        yield f"Pe is near 0 (below {found.intervals['peclet'][1]:g}): the record cannot be told from a stirred tank's"
    elif found.undetermined:
        names = ", ".join(map(_spoken, found.undetermined))
        yield f"the record does not determine: {names}"
    for name in (
        "mean_time",
        {"closed": "peclet", "tanks": "tanks", "batch": "dispersion_rate"}[regression.curve.model],
    ):
        low, high = found.intervals.get(name, (0, 0))
        if high > 4 * low > 0:
            yield f"{_spoken(name)} is poorly determined: it may be anything from {low:.2g} to {high:.2g}"
    if regression.curve.model == "batch":
        if abs(solution.curve[-1] - 1) > TAIL_LEVEL:
            yield _unmixed(regression, solution)
    elif peak := solution.amplitude * solution.curve.max():
        fitted_end = solution.amplitude * solution.curve[-1] / peak
        measured_end = fitted_end + signals.end_level(solution.residuals) / peak
        if min(fitted_end, measured_end) > TAIL_LEVEL:
            yield f"the tail is cut off, or the baseline drifts: the signal ends at {measured_end:.0%} of its peak"
        elif drift := _drift(regression, solution, abs(peak)):
            yield (
                f"the baseline drifts, or the tail is not the model's: away from the pulse the signal moves by "
                f"{drift:.0%} of its peak. Try the baseline 'drift'"
            )
        if (cap := _cap(solution, values, abs(peak))) is not None:
            yield f"the detector may be saturated: the signal stays at {cap:.5g} where the model goes beyond it"


def _unmixed(regression: Regression, solution: Solution) -> str:
    """Why a batch's fitted curve ends short of mixed: the record is short, or the model lags behind it."""
    late = slice(-max(solution.curve.size // 4, _FEWEST_FOR_A_TREND), None)
    fitted = solution.amplitude * solution.curve[late]
    expected, _ = signals.trend(regression.elapsed[late], fitted)
    measured, error = signals.trend(regression.elapsed[late], fitted + solution.residuals[late])
    if abs(measured) + 2 * error < abs(expected) / 2:
        return "the model misses the end of the record: the signal has levelled off while the fitted curve has not"
    return "the tail is cut off: the record ends before the tracer is mixed, so the final level is extrapolated"


def _drift(regression: Regression, solution: Solution, peak: float) -> float | None:
    """How far the signal moves, over its peak, where the model has no tracer. None if that is little or only noise."""
    quiet = solution.curve < _QUIET_LEVEL * solution.curve.max()
    if regression.baseline.slopes or np.count_nonzero(quiet) < _FEWEST_FOR_A_TREND:
        return None
    rise, error = signals.trend(regression.elapsed[quiet], solution.residuals[quiet])
    return abs(rise) / peak if abs(rise) > max(_NOTICEABLE * peak, 5 * error) else None


def _cap(solution: Solution, values: Array, peak: float) -> float | None:
    """The extreme reading, if the signal holds it for long and the fitted curve passes it by more than a digit."""
    upright = values * np.sign(solution.amplitude)
    capped = upright == upright.max()
    overshoot = -(solution.residuals * np.sign(solution.amplitude))[capped].min() / peak
    digit = np.diff(np.unique(values)).min() / np.ptp(values)
    is_capped = np.count_nonzero(capped) >= _FEWEST_AT_A_CAP and overshoot > _NOTICEABLE + digit
    return float(values[capped][0]) if is_capped else None
