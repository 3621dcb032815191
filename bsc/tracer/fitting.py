"""Fitting a mixing model to one detector's signal."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bsc.arrays import POSITIVE, UNIT_INTERVAL, Array, checked_scalar
from bsc.errors import InputError, ModelWarning
from bsc.tracer import signals
from bsc.tracer.baselines import Baseline, Method, find_baseline
from bsc.tracer.curves import MODELS, Curve, Model
from bsc.tracer.doubts import doubts
from bsc.tracer.estimates import estimate
from bsc.tracer.inlet import Inlet, find_inlet
from bsc.tracer.regression import SCALE, SHAPE, SHIFT, Regression, Solution
from bsc.tracer.result import LARGEST_NORM, Fit

InjectionTime = float | Literal["fit"] | None
MeanTime = float | Literal["moment"] | None
Window = tuple[float | None, float | None]

_MOST_STARTS = 4
_STEP = (
    "the record is a step response, not a pulse (or it stops before the peak): the signal ends at its extreme. "
    "If nothing flows through the vessel, use the batch model"
)


@dataclass(frozen=True)
class Settings:
    """What all the detectors of one injection have in common."""

    model: Model = "closed"
    injection_time: InjectionTime = None
    baseline: Method | float = "auto"
    window: Window = (None, None)
    inlet: Inlet | None = None
    mean_time: MeanTime = None

    @property
    def free(self) -> tuple[int, ...]:
        wanted = {
            SCALE: self.mean_time is None,
            SHAPE: self.model != "batch",
            SHIFT: isinstance(self.injection_time, str),
        }
        return tuple(unknown for unknown, is_free in wanted.items() if is_free)


def fit_curve(
    time: ArrayLike,
    signal: ArrayLike,
    *,
    model: Model = "closed",
    position: float = 1.0,
    injection_position: float = 0.0,
    injection_time: InjectionTime = None,
    baseline: Method | float = "auto",
    window: Window = (None, None),
    inlet: ArrayLike | None = None,
    mean_time: MeanTime = None,
) -> Fit:
    """Fit the response to a pulse of tracer, with a free amplitude, by unweighted least squares.

    `time` is in seconds and `signal` in any unit, with NaN for a missing reading. `position` is the detector's
    height over the vessel's, and `injection_position` that of the injection into a batch. `injection_time` is 0
    unless it is given, or "fit"; `inlet`, a signal measured at the inlet at the same times, takes its place.
    `window` holds the first and last time to use. `mean_time` holds the mean residence time at a known value, or
    at the signal's first "moment", instead of fitting it. `baseline` is a number, or:

    - "before": the mean of the readings before the injection;
    - "constant", "drift": a level or a straight line, fitted with the curve;
    - "ends": the straight line through both ends of the record;
    - "auto": "ends" if the inlet drifts, 0 if the signal starts at exactly 0, "before" if there are three such
      readings, and otherwise "constant".

    Each of the result's `warnings` is also issued as a ModelWarning.

    >>> from bsc.mixing import closed_vessel
    >>> time = np.arange(200.0)
    >>> fit = fit_curve(time, 3 + 40 * closed_vessel(time / 25, 5.0))
    >>> round(fit.mean_time, 4), round(fit.peclet, 4)
    (25.0, 5.0)
    """
    pulse = None if inlet is None else find_inlet(time, inlet)
    settings = Settings(model, injection_time, baseline, window, pulse, mean_time)
    fit = fit_signal(time, signal, settings, position=position, injection_position=injection_position)
    for message in fit.warnings:
        warnings.warn(message, ModelWarning, stacklevel=2)
    return fit


def fit_signal(
    time: ArrayLike,
    signal: ArrayLike,
    settings: Settings,
    *,
    position: float = 1.0,
    injection_position: float = 0.0,
    lag: float = 0.0,
) -> Fit:
    """As `fit_curve`, for a detector that sees the response `lag` seconds late. It issues no warnings."""
    curve = _curve(settings, position, injection_position)
    time_zero = _time_zero(settings)
    is_pulse = settings.model != "batch"
    all_times, all_values = signals.checked_record(time, signal, "signal")
    times, values, baseline = _readings(all_times, all_values, settings, time_zero + lag)
    unfitted = Fit(model=settings.model, status="dead", time=times, measured=values)
    if signals.is_flat(values):
        return replace(unfitted, warnings=(f"the probe is dead: it stays at {np.median(values):.5g}, but for noise",))
    step = replace(unfitted, status="step", warnings=(_STEP,))
    if is_pulse and not baseline.slopes and signals.rises_for_good(values - values[0]):
        return step

    regression = Regression(curve, times - time_zero - lag, values, baseline)
    solution, norm = _search(regression, values, settings)
    found = estimate(regression, solution, time_zero)
    is_poor = norm > LARGEST_NORM or "mean_time" in found.undetermined
    # A narrow enough curve fits any one or two readings, such as a logger's -9999.
    if signals.is_spike(values, 2) or (is_poor and signals.is_spike(values)):
        return replace(unfitted, warnings=(_spike_wording(times, values),))
    # In a coarse record, only the reading at time zero may show that the signal rose before it fell.
    from_zero = all_values[(all_times >= min(times[0], time_zero + lag)) & (all_times <= times[-1])]
    # A washout either fits poorly or passes for the first half of a slow dip.
    is_suspect = norm > LARGEST_NORM or (solution.amplitude < 0 and not baseline.slopes)
    is_washout = is_pulse and is_suspect and signals.washes_out(values) and signals.washes_out(from_zero)
    if is_washout or (norm < 0.5 and _is_step(regression, solution)):
        return step

    fitted, level = _curves(regression, solution, values)
    return Fit(
        model=settings.model,
        status="fitted",
        **found.values,
        residual_norm=norm,
        intervals=found.intervals,
        undetermined=tuple(found.undetermined),
        assumptions=(f"Baseline: {baseline.wording}.", *_held_wording(settings)),
        warnings=tuple(doubts(regression, solution, found, norm, values)),
        time=times,
        measured=values,
        fitted=fitted,
        baseline=level,
    )


def _spike_wording(times: Array, values: Array) -> str:
    usual = np.median(values)
    index = np.abs(values - usual).argmax()
    return (
        f"the probe is dead, or a faulty reading hides its signal: it stays near {usual:.5g}, "
        f"but for a spike to {values[index]:.5g} at {times[index]:g} s"
    )


def _curve(settings: Settings, position: float, injection_position: float) -> Curve:
    if settings.model not in MODELS:
        raise InputError(f"model must be one of {', '.join(MODELS)}, not {settings.model!r:.40}")
    position = checked_scalar("position", position, UNIT_INTERVAL)
    injection_position = checked_scalar("injection_position", injection_position, UNIT_INTERVAL)
    if settings.model == "tanks" and position < 1:
        raise InputError("the tanks model describes the outlet only; use the closed model for a detector below it")
    if settings.model != "batch" and injection_position > 0:
        raise InputError("only the batch model takes an injection above the bottom")
    return Curve(settings.model, position, injection_position, settings.inlet)


def _time_zero(settings: Settings) -> float:
    given = settings.injection_time
    if isinstance(given, str):
        if given != "fit":
            raise InputError(f"injection_time must be a number or 'fit', not {given!r:.40}")
    elif given is not None:
        if settings.inlet:
            raise InputError("give an injection time or an inlet signal, not both: the inlet signal sets the time")
        return checked_scalar("injection_time", given, signals.READING)
    return settings.inlet.start if settings.inlet else 0.0


def _readings(times: Array, values: Array, settings: Settings, time_zero: float) -> tuple[Array, Array, Baseline]:
    """The readings to fit, and their baseline."""
    if not isinstance(settings.window, tuple | list) or len(settings.window) != 2:
        raise InputError("window must be a pair, (first time, last time), of which either may be None")
    first, last = (
        default if limit is None else checked_scalar("window", limit)
        for limit, default in zip(settings.window, (-np.inf, np.inf), strict=True)
    )
    inside = (times >= first) & (times <= last)
    # The model jumps at the pulse, so a reading at that very instant could belong to either side.
    before, at_zero = times < time_zero, times == time_zero
    if SHIFT in settings.free:
        before = at_zero = np.zeros_like(inside)
    used = inside & ~at_zero
    usable, needed = np.count_nonzero(used & ~before), len(settings.free) + 4
    if usable < needed:
        raise InputError(
            f"the fit needs {needed} readings after time zero and inside the window, but there are {usable}; "
            f"the record runs from {times[0]:g} to {times[-1]:g} s, and time zero is {time_zero:g} s"
        )
    method = settings.baseline
    if settings.inlet and settings.inlet.drifts and settings.model != "batch" and str(method) == "auto":
        method = "ends"
    # A window that starts after the injection leaves the readings before it to set the baseline.
    quiet = before & inside if (before & inside).any() else before
    return times[used], values[used], find_baseline(method, times[used], values[used], values[quiet], values[at_zero])


def _held_mean_time(regression: Regression, settings: Settings) -> float | None:
    if settings.mean_time is None:
        return None
    if settings.model == "batch":
        raise InputError("a batch has no mean residence time to hold")
    if str(settings.mean_time) != "moment":
        return checked_scalar("mean_time", settings.mean_time, POSITIVE)
    if regression.baseline.free_terms or SHIFT in settings.free or regression.curve.position < 1:
        raise InputError(
            "the first moment is the mean time only at the outlet, with a known time zero and a baseline that is "
            "not fitted ('before', 'ends' or a number)"
        )
    after = regression.elapsed > 0
    moment = signals.first_moment(regression.elapsed[after], regression.target[after])
    moment -= settings.inlet.centre if settings.inlet else 0
    if not moment > 0:
        raise InputError("the first moment of the signal is not positive; check the baseline and time zero")
    return moment


def _held_wording(settings: Settings) -> Iterator[str]:
    if settings.mean_time is not None:
        at = "the signal's first moment" if isinstance(settings.mean_time, str) else "the given value"
        yield f"Mean time: held at {at}, and taken as exact."


def _search(regression: Regression, values: Array, settings: Settings) -> tuple[Solution, float]:
    """The best solution and its residual norm. One start is enough if time zero is known and it leaves only noise."""
    free = settings.free
    shifts = regression.shifts() if SHIFT in free and not regression.curve.inlet else [0.0]
    solutions = []
    for start in islice(regression.starts(shifts, _held_mean_time(regression, settings)), _MOST_STARTS):
        solutions.append(regression.solve(start, free))
        # Above a free baseline, a decay can also be read as a step turned over. That has to fit clearly better.
        best = min(solutions, key=lambda solution: solution.squares * (1 + _is_step(regression, solution)))
        norm = _residual_norm(regression, best, values)
        if norm <= LARGEST_NORM and best.redundancy == 1 and SHIFT not in free and not _is_step(regression, best):
            break
    return best, norm


def _is_step(regression: Regression, solution: Solution) -> bool:
    return regression.curve.model != "batch" and bool(solution.curve[-1] > signals.STEP_LEVEL * solution.curve.max())


def _curves(regression: Regression, solution: Solution, values: Array) -> tuple[Array, Array]:
    """The fitted signal and its baseline."""
    fitted = values - regression.unit * solution.residuals
    return fitted, fitted - regression.unit * solution.amplitude * solution.curve


def _residual_norm(regression: Regression, solution: Solution, values: Array) -> float:
    _, level = _curves(regression, solution, values)
    after = regression.elapsed > solution.unknowns[SHIFT] * regression.span
    # A fitted baseline far outside the readings would make any fit look good.
    if regression.baseline.free_terms:
        level = level.clip(values.min(), values.max())
    size = np.linalg.norm((values - level)[after] / regression.unit)
    misfit = np.linalg.norm(solution.residuals[after])
    return float(misfit / size) if misfit < size else 1.0
