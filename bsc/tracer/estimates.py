"""From a least-squares solution to named parameters and intervals, leaving out what the record does not determine."""

from dataclasses import dataclass, field
from math import exp, log

from bsc import mixing
from bsc.tracer.regression import SCALE, SHAPE, SHIFT, SMALLEST_SHAPE, Regression, Solution, Uncertainty

WIDEST_FACTOR = 10.0
_NEAR_ZERO_LIMITS = (0.003, 0.01, 0.03, 0.1, 0.3, 1.0)


@dataclass
class Estimates:
    """A parameter that the model has but the record does not determine is named in `undetermined`."""

    values: dict[str, float] = field(default_factory=dict)
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)
    undetermined: list[str] = field(default_factory=list)

    def add(self, name: str, value: float, low: float, high: float) -> None:
        self.values[name] = float(value)
        if low < high:
            self.intervals[name] = (float(low), float(high))

    def add_positive(self, name: str, logarithm: float, half_width: float) -> None:
        if half_width > log(WIDEST_FACTOR):
            self.undetermined.append(name)
        else:
            self.add(name, exp(logarithm), exp(logarithm - half_width), exp(logarithm + half_width))


def estimate(regression: Regression, solution: Solution, time_zero: float) -> Estimates:
    uncertainty = regression.uncertainty(solution)
    model = regression.curve.model
    if model == "closed" and solution.unknowns[SHAPE] < log(_NEAR_ZERO_LIMITS[-1]):
        stirred = _stirred_tank(regression, solution, uncertainty.worse, time_zero)
        if stirred is not None:
            return stirred

    found = _amplitude_and_time(regression, solution, uncertainty, time_zero)
    scale, shape, _ = solution.unknowns
    if model == "batch":
        found.add_positive("dispersion_rate", -scale, uncertainty.half_width(1))
        return found
    found.add_positive("mean_time", scale, uncertainty.half_width(1))
    found.add_positive("peclet" if model == "closed" else "tanks", shape, uncertainty.half_width(0, 1))
    if model == "closed":
        found.add_positive("dispersion_rate", -scale - shape, uncertainty.half_width(1, 1))
    _add_equivalent(found)
    return found


def _amplitude_and_time(
    regression: Regression, solution: Solution, uncertainty: Uncertainty, time_zero: float
) -> Estimates:
    found = Estimates()
    for name, value, half_width in (
        ("amplitude", solution.amplitude * regression.unit, uncertainty.half_width(0, 0, 0, 1) * regression.unit),
        (
            "injection_time",
            time_zero + solution.unknowns[SHIFT] * regression.span,
            uncertainty.half_width(0, 0, 1) * regression.span,
        ),
    ):
        if half_width > (abs(value) if name == "amplitude" else regression.span):
            found.undetermined.append(name)
        else:
            found.add(name, value, value - half_width, value + half_width)
    return found


def _add_equivalent(found: Estimates) -> None:
    """N from Pe, or Pe from N, by eq. 38. No closed vessel spreads tracer more than one tank does."""
    if "peclet" in found.values:
        peclet = (found.values["peclet"], *found.intervals["peclet"])
        found.add("tanks", *(float(mixing.equivalent_tanks(number)) for number in peclet))
    elif found.values.get("tanks", 0) >= 1:
        tanks = (found.values["tanks"], *found.intervals["tanks"])
        found.add("peclet", *(float(mixing.peclet_from_tanks(max(number, 1))) for number in tanks))


def _stirred_tank(regression: Regression, best: Solution, worse: float, time_zero: float) -> Estimates | None:
    """Pe = 0 with an upper limit, if a stirred tank fits as well as anything and some Pe up to 1 fits worse.

    Near 0 the curve hardly depends on Pe, so a linearised interval means nothing and the limit is searched for.
    """
    free = tuple(index for index in best.free if index != SHAPE)

    def held_at(peclet: float) -> Solution:
        start = best.unknowns.copy()
        start[SHAPE] = log(peclet)
        return regression.solve(start, free)

    tank = held_at(SMALLEST_SHAPE)
    if tank.squares > worse:
        return None
    for limit in _NEAR_ZERO_LIMITS:
        other = held_at(limit)
        if other.squares > worse:
            uncertainty = regression.uncertainty(tank)
            found = _amplitude_and_time(regression, tank, uncertainty, time_zero)
            slack = abs(other.unknowns[SCALE] - tank.unknowns[SCALE])
            found.add_positive("mean_time", tank.unknowns[SCALE], uncertainty.half_width(1) + slack)
            found.add("peclet", 0, 0, limit)
            found.undetermined.append("dispersion_rate")
            _add_equivalent(found)
            return found
    return None
