"""Slips that have a name and nothing to fit: a unit, a sign, one argument for another."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import inf, isclose

import numpy as np

from bsc.arrays import Array, Values
from bsc.checking.function.equation import Changes
from bsc.checking.function.evidence import Evidence, Finding
from bsc.checking.unit_slips import UnitSlip, unit_name, unit_slips
from bsc.constants import CENTIMETRE, FOOT
from bsc.units import Conversion, conversion

# Its wording, the values that the function really works with, and the sites that it changes.
Supposition = tuple[str, Mapping[str, Values], Changes]

_FEET = {"m": "ft", "m/s": "ft/s", "m^2/s": "ft^2/s", "1/m": "1/ft"}
_CGS = {si: unit.replace("ft", "cm") for si, unit in _FEET.items()}
_CGS |= {"kg/m^3": "g/cm^3", "Pa s": "poise", "N/m": "dyn/cm", "kg": "g"}


def _to_si(evidence: Evidence, name: str, unit: str) -> Conversion:
    return conversion(unit, evidence.equation.quantities[name].unit)


def _read_as(evidence: Evidence, name: str, unit: str) -> Array:
    """In SI, what the numbers passed to or from the function mean if they are in `unit`."""
    numbers = _to_si(evidence, name, evidence.units[name]).inverse(evidence.values[name])
    return _to_si(evidence, name, unit)(numbers)


def _likely_units(evidence: Evidence, name: str) -> tuple[UnitSlip, ...]:
    quantity = evidence.equation.quantities[name]
    return unit_slips(evidence.units[name]) if quantity.unit or quantity.domain.high <= 1 else ()


def _of_the_result(evidence: Evidence) -> Iterator[Supposition]:
    result = evidence.values["result"]
    yield "the result has the wrong sign", {"result": -result}, {}
    to_si = _to_si(evidence, "result", evidence.units["result"])
    yield "the result is the reciprocal of the right one", {"result": 1 / result}, {}
    if to_si.scale != 1:
        yield "the result is the reciprocal of the right one", {"result": to_si(1 / to_si.inverse(result))}, {}
    if evidence.equation.quantities["result"].domain.high == 1:
        yield "the result is 1 minus the right one", {"result": 1 - result}, {}
    for slip in _likely_units(evidence, "result"):
        yield f"{slip} in the result", {"result": _read_as(evidence, "result", slip.used)}, {}


def _other_systems(evidence: Evidence) -> Iterator[tuple[str, dict[str, Array], dict[str, str]]]:
    """The equation's own units and other whole systems: the wording, the values read in them, and the units."""
    si = {name: evidence.equation.quantities[name].unit for name in (*evidence.taken, "result")}
    systems = [{name: system.get(unit, unit) for name, unit in si.items()} for system in (_FEET, _CGS)]
    native = evidence.equation.native
    for system in (native, si, *systems, {name: native[name] for name in evidence.taken}):
        said = {name: _to_si(evidence, name, evidence.units[name]).scale for name in si if name in system}
        others = [name for name in said if not isclose(_to_si(evidence, name, system[name]).scale, said[name])]
        if len(others) > 1:
            listed = ", ".join(f"{name} in {unit_name(system[name])}" for name in others)
            replaced = {name: _read_as(evidence, name, system[name]) for name in others}
            yield f"the function works in other units than declared ({listed})", replaced, system


def in_other_units(evidence: Evidence) -> Iterator[tuple[str, Evidence]]:
    """The evidence as it stands if the function works in another system of units than it was said to."""
    for text, replaced, system in _other_systems(evidence):
        values = evidence.values | replaced
        expected = evidence.equation.formula(**{name: each for name, each in values.items() if name != "result"})
        if np.isfinite(expected).all():
            yield text, replace(evidence, values=values, expected=expected, units={**evidence.units, **system})


def _of_all_units(evidence: Evidence) -> Iterator[Supposition]:
    return ((text, replaced, {}) for text, replaced, _ in _other_systems(evidence))


def _of_one_unit(evidence: Evidence) -> Iterator[Supposition]:
    for name in evidence.taken:
        for slip in _likely_units(evidence, name):
            text = f"the function needs {name} in {unit_name(slip.used)} but gets {unit_name(slip.meant)}"
            yield text.replace("in a fraction", "as a fraction"), {name: _read_as(evidence, name, slip.used)}, {}
    if gravity := evidence.equation.constants.get("g"):
        for unit, metres in (("ft", FOOT), ("cm", CENTIMETRE)):
            yield f"g is in {unit}/s² among lengths in m", {"g": gravity / metres}, {}
            yield f"g is in m/s² among lengths in {unit}", {"g": gravity * metres}, {}


def _of_the_arguments(evidence: Evidence) -> Iterator[Supposition]:
    values, taken = evidence.values, evidence.taken
    if "gas_velocity" in taken and "gas_holdup" in taken:
        velocity, holdup = values["gas_velocity"], values["gas_holdup"]
        yield "the interstitial velocity is used for the superficial one", {"gas_velocity": velocity / holdup}, {}
        yield "the superficial velocity is used for the interstitial one", {"gas_velocity": velocity * holdup}, {}
    for first, second in combinations(taken, 2):
        to_first, to_second = (_to_si(evidence, name, evidence.units[name]) for name in (first, second))
        swapped = {
            first: to_first(to_second.inverse(values[second])),
            second: to_second(to_first.inverse(values[first])),
        }
        yield f"{first} and {second} are swapped", swapped, {}
    for name in taken:
        if name.endswith("diameter"):
            yield f"the radius is used for {name}", {name: values[name] / 2}, {}
            yield f"{name} is taken for a radius", {name: values[name] * 2}, {}


def _of_the_terms(evidence: Evidence) -> Iterator[Supposition]:
    for index, site in enumerate(evidence.equation.sites):
        if site.role == "sign":
            yield f"the term {site.subject} has the wrong sign in {site.line}", {}, {index: -site.value}
            yield f"the term {site.subject} is missing from {site.line}", {}, {index: 0.0}
        elif site.role == "divisor":
            power = Fraction(evidence.equation.sites[index - 1].value).limit_denominator()
            text = f"the exponent {power} of {site.subject} lacks its brackets: **{power} for **({power})"
            yield text, {}, {index - 1: power.numerator, index: power.denominator}
    if "g" in evidence.equation.constants:
        yield "g is missing", {"g": 1.0}, {}


def _of_a_conversion(evidence: Evidence) -> Iterator[Supposition]:
    """A conversion made once too often, which is the opposite of a missing one."""
    for name in ("result", *evidence.taken):
        to_si = _to_si(evidence, name, evidence.units[name])
        for slip in _likely_units(evidence, name):
            given, other = unit_name(slip.meant), unit_name(slip.used)
            way = f"from {other} to {given}" if name == "result" else f"from {given} to {other}"
            replaced = to_si(slip.correct.inverse(to_si.inverse(evidence.values[name])))
            yield f"{name} is converted {way} once too often", {name: replaced}, {}


def named_slips(evidence: Evidence) -> list[Finding]:
    """Those that explain the results, the likeliest first."""
    findings: list[Finding] = []
    for family in (_of_the_result, _of_all_units, _of_one_unit, _of_the_arguments, _of_the_terms, _of_a_conversion):
        if family is _of_a_conversion and findings:
            break
        for text, replaced, changes in family(evidence):
            if (misfit := evidence.misfit(replaced, changes)) < inf:
                leftover = float(np.median(evidence.residuals(replaced, changes)))
                findings.append(Finding(text, misfit, leftover=leftover))
    return findings
