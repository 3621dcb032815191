"""What a function returned, and how well a supposed slip accounts for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from bsc.arrays import Array, Values
from bsc.checking.function.equation import Changes, Equation
from bsc.constants import FOOT

# A misfit below this is floating-point arithmetic, or a good solver's last step.
EXACT = 1e-7
USUAL_VALUES = {
    "g": {"9.81 m/s²": 9.81, "9.8 m/s²": 9.8, "32.2 ft/s²": 32.2 * FOOT, "32.17 ft/s²": 32.17 * FOOT},
    "R": {"8.314": 8.314, "8.31": 8.31},
    "pi": {"3.14": 3.14, "3.142": 3.142, "3.1416": 3.1416},
}
# Conversion factors typed as 3.28 or 10.76 leave this much after the slip itself is undone.
_ROUNDED_FACTORS = 1.5e-3
_SHARE_UNEXPLAINED = 0.04
_LOOSEST_SOLVER = 0.02
_STEP = 1e-7
# Near a pole the slope is so steep that any equation would seem one short Newton step from balance.
_STEEPEST = 200


@dataclass(frozen=True)
class Finding:
    """A supposed slip. `misfit` is the largest relative difference that it leaves, `slips` how many it supposes.

    `leftover` is the logarithm of the factor by which the results still differ, as from a rounded g.
    """

    text: str
    misfit: float
    slips: float = 1
    leftover: float = 0


def near_zero(values: Array) -> float:
    """The size below which differences count as absolute. It is negligible unless the values reach or cross zero."""
    sizes = np.abs(values[values != 0])
    if not sizes.size:
        return 1.0
    return float(1e-6 * sizes.min() if np.all(values > 0) or np.all(values < 0) else 0.1 * np.median(sizes))


@dataclass(frozen=True)
class Evidence:
    """`values` holds the arguments and the function's "result" in SI, and `units` the function's unit of each.

    `taken` are the arguments that the function was given.
    """

    equation: Equation
    values: dict[str, Array]
    expected: Array
    units: Mapping[str, str]
    taken: tuple[str, ...]

    @cached_property
    def varied(self) -> list[str]:
        return [name for name, values in self.values.items() if name != "result" and np.ptp(values)]

    @cached_property
    def _result_scale(self) -> float:
        return near_zero(self.values["result"])

    @cached_property
    def discrepancy(self) -> float:
        """The largest difference from the correlation: relative while it is small, logarithmic beyond."""
        both = np.arcsinh(np.array([self.values["result"], self.expected]) / self._result_scale)
        return float(np.abs(both[0] - both[1]).max())

    @cached_property
    def slack(self) -> float:
        """The misfit up to which a slip explains the results."""
        return min(_ROUNDED_FACTORS, _SHARE_UNEXPLAINED * self.discrepancy)

    def imbalance(self, values: Mapping[str, Values], changes: Changes) -> tuple[Array, Array]:
        """The logarithm of one side of the equation over the other, and its slope in that of the result."""
        gap = np.log(np.divide(*self.equation.sides(values, changes)))
        if not self.equation.is_implicit:
            return gap, np.ones_like(gap)
        nudged = self.equation.sides({**values, "result": values["result"] * (1 - _STEP)}, changes)
        return gap, np.clip((gap - np.log(np.divide(*nudged))) / _STEP, -_STEEPEST, _STEEPEST)

    def residuals(self, replaced: Mapping[str, Values], changes: Changes) -> Array:
        """How far each result is, relatively, from that of the equation with some values and sites replaced."""
        values = {**self.values, **replaced}
        if self.equation.is_implicit:
            # The first Newton step from the function's result, which spares us solving a changed equation.
            return np.asarray(np.divide(*self.imbalance(values, changes)))
        left, right = self.equation.sides(values, changes)
        scale = near_zero(left) if "result" in replaced else self._side_scale
        return np.asarray(np.arcsinh(left / scale) - np.arcsinh(right / scale))

    @cached_property
    def _side_scale(self) -> float:
        return near_zero(self.equation.sides(self.values, {})[0])

    def misfit(self, replaced: Mapping[str, Values], changes: Changes) -> float:
        """The largest residual, allowing for a rounded g. It is infinite if the slip does not explain the results."""
        residuals = self.residuals(replaced, changes)
        if "g" in self.equation.constants and EXACT < np.abs(residuals).max() < _LOOSEST_SOLVER:
            gravity = self.equation.constants["g"]
            roundings = np.array([gravity, *USUAL_VALUES["g"].values()])[:, np.newaxis] / gravity
            rows = self.residuals({**replaced, "g": replaced.get("g", gravity) * roundings}, changes)
            residuals = rows[np.abs(rows).max(axis=1).argmin()]
        return self.judged(residuals)

    def judged(self, residuals: Array) -> float:
        """The largest residual if it is small enough, or only a solver's scatter; otherwise infinity."""
        worst = float(np.abs(residuals).max())
        loose = self.equation.is_implicit and worst < min(_LOOSEST_SOLVER, self.discrepancy / 5)
        return worst if worst <= self.slack or (loose and self.is_scatter(residuals)) else np.inf

    def is_scatter(self, residuals: Array) -> bool:
        """Whether a smooth surface through the residuals leaves much of them. An iteration errs mostly to one side."""
        columns = [np.log(each) if each.min() > 0 else each for each in map(self.values.__getitem__, self.varied)]
        pairs = combinations_with_replacement([np.ones_like(residuals), *columns], 2)
        size = np.log(np.abs(self.expected) + near_zero(self.expected))
        terms = np.column_stack([*(first * second for first, second in pairs), np.vander(size - size.mean(), 5)])
        rough = residuals - terms @ np.linalg.lstsq(terms, residuals)[0]
        return bool(np.abs(rough).max() > np.abs(residuals).max() / (8 if self.equation.is_implicit else 2))
