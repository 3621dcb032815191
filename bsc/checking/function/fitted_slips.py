"""One wrong number anywhere in the equation, found by fitting each in turn to the function's results."""

from collections.abc import Callable, Iterator
from math import inf

import numpy as np

from bsc.arrays import Array, Values
from bsc.checking.function.equation import Changes, Site
from bsc.checking.function.evidence import EXACT, Evidence, Finding
from bsc.checking.function.wording import exponent_slip, is_and_should_be, rounded, shortest

# What replaces values and sites when the number in question takes a trial value.
Trial = Callable[[Values], tuple[dict[str, Values], Changes]]

_MULTIPLES = np.array([*np.geomspace(0.3, 3, 21), 0.001, 0.01, 0.1, 6, 10, 100, 1000, -0.5, -1, -2])
_MOST_STEPS = 12
_TYPED_DIGITS = 5
_ROUNDED_GRAVITY = 2e-3


def _fit(evidence: Evidence, trial: Trial, right: float) -> tuple[float, float] | None:
    """The best value by Gauss-Newton steps from the best of a coarse grid, and its change per unit of misfit."""
    size = abs(right) or 1.0

    def residuals(values: Array) -> Array:
        return evidence.residuals(*trial(values[:, np.newaxis]))

    grid = (right or 1.0) * _MULTIPLES
    value = grid[np.nan_to_num(np.square(residuals(grid)).sum(axis=1), nan=inf).argmin()]
    previous = inf
    for _ in range(_MOST_STEPS):
        nudge = 1e-6 * max(abs(value), size / 1000)
        here, beside = residuals(np.array([value, value + nudge]))
        slopes, cost = (beside - here) / nudge, here @ here
        step = slopes @ here / (slopes @ slopes)
        if not np.isfinite(step):
            return None
        value -= step
        if cost > 0.9 * previous or abs(step) < nudge / 10:
            break
        previous = cost
    return float(value), float(1 / np.abs(slopes).max())


def _typed_value(evidence: Evidence, trial: Trial, right: float) -> tuple[float, float] | None:
    """The shortest number that explains the results about as well as any, and its misfit."""
    if (fitted := _fit(evidence, trial, right)) is None:
        return None
    best, leverage = fitted
    least = evidence.misfit(*trial(best))
    if least == inf:
        return None
    # Few digits that fit exactly are no accident. With a rounded g they lie a little off the best fit.
    for value in dict.fromkeys(float(f"{best:.{digits}g}") for digits in range(1, _TYPED_DIGITS + 1)):
        if abs(value - best) <= _ROUNDED_GRAVITY * leverage and (misfit := evidence.misfit(*trial(value))) < EXACT:
            return value, misfit
    value = shortest(best, (least + evidence.slack / 3) * leverage, _TYPED_DIGITS)
    return (value, misfit) if (misfit := evidence.misfit(*trial(value))) < inf else (best, least)


def _site_text(evidence: Evidence, site: Site, found: float) -> str:
    if site.role == "coefficient":
        return f"the number {site.value:g} is {found:.5g} in {site.line}"
    names = {quantity.symbol: quantity.name for quantity in evidence.equation.quantities.values()}
    return f"{exponent_slip(names.get(site.subject, site.subject), found, site.value)} in {site.line}"


def _site_trial(index: int) -> Trial:
    return lambda value: ({}, {index: value})


def _argument_trial(name: str) -> Trial:
    return lambda value: ({name: value}, {})


def fitted_slips(evidence: Evidence, *, exponents: bool) -> Iterator[Finding]:
    """The single wrong numbers that explain the results, the likeliest first."""
    found: list[tuple[int, Finding]] = []
    for name, values in evidence.values.items():
        # A value that the function is not given is built into it.
        if name not in (*evidence.taken, *evidence.varied, "result"):
            right = float(values[0])
            if fit := _typed_value(evidence, _argument_trial(name), right):
                label = "K" if name == "constant" else f"{name} (in SI)"
                found.append((_digits(fit[0]), Finding(f"{label} {is_and_should_be(fit[0], right)}", fit[1])))
    # A power of a constant is one more constant.
    steady = {*evidence.equation.constants, "K"}
    for index, site in enumerate(evidence.equation.sites):
        wanted = site.role == "coefficient" or (exponents and site.role == "exponent" and site.subject not in steady)
        if wanted and site.value and (fit := _typed_value(evidence, _site_trial(index), site.value)):
            found.append((_digits(fit[0]), Finding(_site_text(evidence, site, fit[0]), fit[1])))
    for digits, finding in sorted(found, key=lambda each: each[0]):
        # Of numbers that fit equally, a long one is only the arithmetic consequence of a short one.
        shorter = [each.misfit for count, each in found if count < digits]
        if digits <= 3 or 3 * finding.misfit + EXACT < min(shorter, default=inf):
            yield finding


def _digits(value: float) -> int:
    return next((digits for digits in range(1, 6) if float(f"{value:.{digits}g}") == value), 6)


def rounded_throughout(evidence: Evidence) -> Iterator[Finding]:
    """Every exponent rounded to the same number of decimals."""
    exponents = {index: site.value for index, site in enumerate(evidence.equation.sites) if site.role == "exponent"}
    for decimals in (1, 2, 3):
        changes = {index: rounded(value, decimals) for index, value in exponents.items()}
        changes = {index: value for index, value in changes.items() if value != exponents[index]}
        if len(changes) > 1 and (misfit := evidence.misfit({}, changes)) < inf:
            pairs = dict.fromkeys(f"{value:g} for {exponents[index]:.4g}" for index, value in changes.items())
            yield Finding(f"the exponents are rounded: {', '.join(pairs)}", misfit, slips=2)
