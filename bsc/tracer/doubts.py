"""The reasons to doubt a fit, as sentences."""

from collections.abc import Iterator

from bsc.tracer import signals
from bsc.tracer.estimates import Estimates
from bsc.tracer.regression import Regression, Solution
from bsc.tracer.result import LARGEST_NORM

TAIL_LEVEL = 0.05


def _spoken(name: str) -> str:
    return {"peclet": "Pe", "tanks": "N", "dispersion_rate": "D/L²"}.get(name, f"the {name.replace('_', ' ')}")


def doubts(regression: Regression, solution: Solution, found: Estimates, norm: float) -> Iterator[str]:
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
            yield "the tail is cut off: the record ends before the tracer is mixed, so the final level is extrapolated"
    elif peak := solution.amplitude * solution.curve.max():
        fitted_end = solution.amplitude * solution.curve[-1] / peak
        measured_end = fitted_end + signals.end_level(solution.residuals) / peak
        if min(fitted_end, measured_end) > TAIL_LEVEL:
            yield f"the tail is cut off, or the baseline drifts: the signal ends at {measured_end:.0%} of its peak"
