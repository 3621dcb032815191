"""Least squares for one curve, with no starting guess, and the covariance of what it finds.

The amplitude and a free baseline enter linearly and are projected out. That leaves at most three unknowns to search
for: the logarithms of the curve's scale and shape, and a shift in time as a fraction of the record's length.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bsc.arrays import Array
from bsc.tracer.baselines import Baseline
from bsc.tracer.curves import Curve
from bsc.tracer.signals import persistence

SCALE, SHAPE, SHIFT = range(3)
CONFIDENCE = 0.95
SMALLEST_SHAPE, LARGEST_SHAPE = 1e-6, 1e8
# No record is taken to be more precise than this part of its peak, so that an exact one cannot determine everything.
PRECISION = 1e-7
_TRIAL_READINGS = 64
_FEWEST_FOR_SANDWICH = 30
_STEP = 1e-6


@dataclass(frozen=True)
class Solution:
    """`curve` has unit amplitude. The amplitude and the residuals are in units of the signal's largest excursion."""

    unknowns: Array
    free: tuple[int, ...]
    curve: Array
    amplitude: float
    residuals: Array

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals) + self.residuals.size * PRECISION**2

    @property
    def redundancy(self) -> float:
        """How many readings it takes to make an independent one: 1, unless the residuals run in waves."""
        count, correlation = self.residuals.size, persistence(self.residuals)
        if correlation < 3 / np.sqrt(count) or np.abs(self.residuals).max() < PRECISION:
            return 1.0
        return min((1 + correlation) / (1 - correlation), count)


@dataclass(frozen=True)
class Uncertainty:
    """`spread` @ `spread`.T is the covariance of the three unknowns and the amplitude, times Student's t squared.

    A sum of squares above `worse` is significantly above the least.
    """

    spread: Array
    worse: float

    def half_width(self, *weights: float) -> float:
        """Half the confidence interval of a weighted sum of the unknowns and the amplitude."""
        return float(np.linalg.norm(np.array(weights) @ self.spread[: len(weights)]))


class Regression:
    """One signal, at times counted from time zero, and the curve and baseline to fit to it."""

    def __init__(self, curve: Curve, elapsed: Array, values: Array, baseline: Baseline) -> None:
        self.curve, self.elapsed, self.baseline = curve, elapsed, baseline
        self.span = float(np.ptp(elapsed))
        powers = np.vander((elapsed - elapsed[0]) / self.span, baseline.free_terms)
        self.basis = np.linalg.qr(powers)[0]
        excess = _without(self.basis, values - baseline.known)
        self.unit = float(np.abs(excess).max()) or 1.0
        self.target = excess / self.unit
        longest = max(self.span, elapsed[-1])
        self.lowest = np.array([np.log(1e-7 * longest), np.log(SMALLEST_SHAPE), -100])
        self.highest = np.array([np.log(1e4 * longest), np.log(LARGEST_SHAPE), 1 + abs(elapsed[0]) / self.span])

    def _response(self, unknowns: Array) -> Array:
        scale, shape = np.exp(unknowns[:SHIFT])
        return self.curve.response(self.elapsed - unknowns[SHIFT] * self.span, scale, shape)

    def _solution(self, unknowns: Array, free: tuple[int, ...]) -> Solution:
        curve = self._response(unknowns)
        visible = _without(self.basis, curve)
        amplitude = float(visible @ self.target / (visible @ visible + PRECISION**2))
        return Solution(unknowns, free, curve, amplitude, self.target - amplitude * visible)

    def solve(self, start: Array, free: tuple[int, ...]) -> Solution:
        """The nearest minimum, by Levenberg and Marquardt's method, with the other unknowns held at `start`."""
        from scipy.optimize import leastsq

        if not free:
            return self._solution(start, free)
        moving = list(free)

        def at(steps: Array) -> Solution:
            unknowns = start.copy()
            # MINPACK sizes its first move and its finite differences by the unknowns, so they all start at 1.
            unknowns[moving] += steps - 1
            return self._solution(unknowns.clip(self.lowest, self.highest), free)

        def residuals(steps: Array, *_: object, **__: object) -> Array:
            return at(steps).residuals

        ones = np.ones(len(free))
        found = leastsq(residuals, ones, full_output=True, diag=ones, factor=0.5, epsfcn=1e-14, maxfev=150)
        return at(found[0])

    def starts(self, shifts: Sequence[float], scale: float | None) -> Iterator[Array]:
        """Starting points, best first: for each trial shape and shift, the best trial scale or the given one."""
        weight = np.square(self.target - np.median(self.target))
        # Half of the trial readings go where the signal is, so that a narrow pulse is not missed.
        share = np.cumsum(weight + weight.mean() + PRECISION**2)
        picked = np.unique(np.searchsorted(share, np.linspace(0, share[-1], _TRIAL_READINGS)))
        basis = np.linalg.qr(self.basis[picked])[0]
        target = _without(basis, self.target[picked])
        centre = self.elapsed @ weight / (weight.sum() + PRECISION**2)
        ranked = []
        for shift in shifts:
            delay = shift + (self.curve.inlet.centre if self.curve.inlet else 0)
            scales, shapes = self.curve.trials(max(centre - delay, self.span / self.elapsed.size))
            scales = scales if scale is None else np.array([scale])
            for shape in shapes:
                curves = _without(basis, self.curve.ideal((self.elapsed[picked, None] - delay) / scales, shape))
                explained = np.square(target @ curves) / (np.square(curves).sum(axis=0) + PRECISION**2)
                best = explained.argmax()
                ranked.append((-explained[best], np.log(scales[best]), np.log(shape), shift / self.span))
        return (np.array(start[1:]) for start in sorted(ranked))

    def shifts(self) -> list[float]:
        """Trial times of injection, from just before the signal first rises to long before."""
        change = np.abs(self.target - self.target[0])
        onset = int(np.argmax(change > 0.3 * change.max()))
        rise = self.elapsed[change.argmax()] - self.elapsed[max(onset - 1, 0)] + self.span / self.elapsed.size
        return [self.elapsed[onset] - rises * rise for rises in (0.2, 0.5, 1.5, 5)]

    def uncertainty(self, solution: Solution) -> Uncertainty:
        """The linearised covariance. Given enough readings it is the sandwich HC3, which allows for uneven noise."""
        from scipy.special import stdtrit

        count = self.elapsed.size
        slopes = [
            (self._response(solution.unknowns + _STEP * np.eye(3)[index]) - solution.curve) / _STEP
            for index in solution.free
        ]
        jacobian = np.column_stack([*(solution.amplitude * slope for slope in slopes), solution.curve, self.basis])
        left, singular, right = np.linalg.svd(jacobian, full_matrices=False)
        influence = (right.T / np.maximum(singular, PRECISION**2)) @ left.T
        freedom = count - jacobian.shape[1]
        variance = solution.squares / freedom
        factor = stdtrit(freedom, (1 + CONFIDENCE) / 2) * np.sqrt(solution.redundancy)

        errors = np.full(count, np.sqrt(variance))
        if count >= _FEWEST_FOR_SANDWICH:
            leverage = np.square(left).sum(axis=1)
            errors = np.hypot(solution.residuals, PRECISION) / np.maximum(1 - leverage, 0.1)
        sources = np.hstack([influence * errors, influence @ self.baseline.errors.T / self.unit])
        spread = np.zeros((4, sources.shape[1]))
        spread[[*solution.free, 3]] = factor * sources[: len(solution.free) + 1]
        return Uncertainty(spread, solution.squares + factor**2 * variance)


def _without(basis: Array, values: Array) -> Array:
    """What is left of `values` once their part along the orthonormal columns of `basis` is taken out."""
    return values - basis @ (basis.T @ values) if basis.size else values
