"""A difference that is a constant times powers of the arguments, however many of them are wrong."""

from collections.abc import Iterator
from math import inf

import numpy as np
from numpy.typing import NDArray

from bsc.checking.function.evidence import EXACT, Evidence, Finding
from bsc.checking.function.sampling import FEWEST_POINTS
from bsc.checking.function.wording import exponent_slip, factor_slip, shortest
from bsc.units import conversion


def _right_exponent(evidence: Evidence, name: str, usable: NDArray[np.bool_]) -> float | None:
    """The exponent of an argument on the right of the equation, if it is one fixed power there."""
    before = evidence.equation.sides(evidence.values, {})[1]
    after = evidence.equation.sides({**evidence.values, name: evidence.values[name] * 2}, {})[1]
    exponents = np.log2(after / before)[usable]
    return round(float(exponents[0]), 10) + 0.0 if np.ptp(exponents) < EXACT else None


def _constants(evidence: Evidence, constant: float, excess: dict[str, float]) -> Iterator[float]:
    """The logarithm of the constant's error in each system of units that the wrong powers may have been taken in.

    The function's own units come first. A wrong exponent on a bracket with g in it changes the power of g as well.
    """
    equation = evidence.equation
    si = {name: quantity.unit for name, quantity in equation.quantities.items()}
    for units in (evidence.units, equation.native, si):
        scales = {name: np.log(conversion(units[name], si[name]).scale) for name in si}
        left = constant + sum(power * scales[name] for name, power in excess.items())
        yield left
        if gravity := equation.constants.get("g"):
            yield from (left - power * (np.log(gravity) - scales.get("diameter", 0)) for power in excess.values())


def power_law(evidence: Evidence) -> Iterator[Finding]:
    """The wrong exponents, and the wrong constant with them. In an implicit equation they are its right side's."""
    gap, slope = evidence.imbalance(evidence.values, {})
    usable = np.isfinite(gap / slope)
    both_zero = (evidence.values["result"] == 0) & (evidence.expected == 0)
    names = [name for name in evidence.varied if evidence.values[name].min() > 0]
    if not np.all(usable | both_zero) or usable.sum() < FEWEST_POINTS:
        return
    gap, weights = gap[usable], 1 / slope[usable]
    logarithms = {name: np.log(evidence.values[name][usable]) for name in names}
    terms = np.column_stack([np.ones_like(gap), *logarithms.values()])
    fitted = np.linalg.lstsq(terms * weights[:, np.newaxis], gap * weights)[0]
    noise = np.abs(gap - terms @ fitted).max()

    texts, excess, unwritten = [], {}, 0
    for name, power in zip(names, fitted[1:].tolist(), strict=True):
        allowance = max(noise + EXACT, evidence.slack / 4) / np.ptp(logarithms[name])
        if abs(power) > allowance:
            right = _right_exponent(evidence, name, usable)
            found = shortest((right or 0) + power, allowance)
            excess[name] = found - (right or 0)
            unwritten += right is None
            extra = f"there is an extra factor {name}^{found:.4g}"
            texts.append(extra if right is None else exponent_slip(name, found, right))
    left = gap - sum(power * logarithms[name] for name, power in excess.items())
    constant = float(np.average(left, weights=weights**2))
    residuals = np.zeros(usable.shape)
    residuals[usable] = (left - constant) * weights
    if texts and (misfit := evidence.judged(residuals)) < inf:
        constants = list(_constants(evidence, constant, excess))
        if min(map(abs, constants)) > max(evidence.slack, noise):
            texts.append(factor_slip(float(np.exp(constants[0]))))
        # A factor that the equation lacks is a less likely story than a wrong number in it.
        yield Finding("; ".join(texts), misfit, slips=len(texts) + unwritten / 2)
