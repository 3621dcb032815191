"""Units as engineers write them, converted at the edges of the library with pint."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, TypeVar

from bsc.errors import InputError
from bsc.numerals import plain_numeral

if TYPE_CHECKING:
    import pint

    from bsc.arrays import Array

Values = TypeVar("Values", float, "Array")

_LONGEST_UNIT = 60
_NO_UNIT = {"", "-", "–", "—", "1", "none", "dimensionless", "fraction"}
_SUPERSCRIPTS = str.maketrans("⁻−⁰¹²³⁴⁵⁶⁷⁸⁹µμº", "--0123456789uu°")
_NAME = r"(?:[A-Za-z°%_]+)"
_FACTOR = re.compile(rf"({_NAME})(?:(?:\^|\*\*)?(-?\d)|(?:\^|\*\*)\((-?\d)\))?|1")
_QUANTITY = re.compile(r"\s*(?P<number>[-+−]?\s?[\d.][\d.,]*(?:[eE][-+]?\d+|\s?[x×]\s?10\S+)?)\s*(?P<unit>.*?)\s*")

# Spellings that pint lacks, or reads as something no reactor engineer means (C is the coulomb, cp the cup).
_SPELLINGS = {
    **dict.fromkeys(["c", "°c", "degc"], "degC"),
    **dict.fromkeys(["f", "°f", "degf"], "degF"),
    **dict.fromkeys(["k", "°k"], "K"),
    **dict.fromkeys(["%", "wt%", "vol%", "mol%"], "percent"),
    **{name.lower(): name for name in ["cP", "cSt", "Pa", "kPa", "kJ", "kW", "mm", "ms", "N", "W", "J", "Btu"]},
    "gm": "g",
    "gmol": "mol",
    "lbm": "lb",
    "psia": "psi",
    "bara": "bar",
}


@dataclass(frozen=True)
class Conversion:
    """A change of unit: `target = scale * value + offset`. Only temperatures and gauge pressures have an offset."""

    scale: float
    offset: float = 0.0

    def __call__(self, values: Values) -> Values:
        return values * self.scale + self.offset

    def inverse(self, values: Values) -> Values:
        return (values - self.offset) / self.scale


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    registry: pint.UnitRegistry[Any] = pint.UnitRegistry()
    registry.define("psig = 6894.757293168361 * pascal; offset: 101325")
    registry.define("barg = 1e5 * pascal; offset: 101325")
    return registry


def _product(text: str, fold_case: bool) -> str:
    """One side of a unit's fraction bar, in pint's notation."""
    factors = []
    for word in re.split(r"(?:[\s·⋅.]|(?<!\*)\*(?!\*)|-(?=[A-Za-z]))+", text.strip(" .")):
        match = _FACTOR.fullmatch(word)
        if match is None:
            raise ValueError(word)
        if name := match[1]:
            name = _SPELLINGS.get(name.lower(), name.lower() if fold_case else name)
            factors.append(f"{name}**{match[2] or match[3] or 1}")
    return "*".join(factors) or "1"


def _parse(text: str, fold_case: bool = False) -> "pint.Unit | None":
    """All that follows a slash is the denominator, as in `W/m2 K` and `g/cm-sec`."""
    import pint

    text = text.strip().translate(_SUPERSCRIPTS).replace("° ", "°").replace(" per ", "/")
    text = re.sub(r"(?i)\bdeg(rees?)? ", "deg", text)
    if text.lower() in _NO_UNIT:
        return _registry().Unit("")
    if len(text) > _LONGEST_UNIT:
        return None
    try:
        sides = [re.sub(r"^\s*\((.*)\)\s*$", r"\1", side) for side in re.sub("^/", "1/", text).split("/")]
        return _registry().Unit("/".join(f"({_product(side, fold_case)})" for side in sides))
    except (ValueError, AttributeError, pint.PintError):
        return None


def _between(source: "pint.Unit", target: "pint.Unit") -> Conversion:
    quantity = _registry().Quantity
    offset = float(quantity(0.0, source).to(target).magnitude)
    # A long step keeps the scale accurate when it has to be separated from an offset.
    step = 2.0**20
    return Conversion((float(quantity(step, source).to(target).magnitude) - offset) / step, offset)


@lru_cache(maxsize=1024)
def conversion(unit: str, target: str) -> Conversion:
    """How to turn values in `unit` into values in `target`; an InputError if their dimensions differ.

    >>> round(conversion("ft2/sec", "m^2/s").scale, 8)
    0.09290304
    """
    if unit == target:
        return Conversion(1.0)
    targets = [parsed for parsed in (_parse(target), _parse(target, fold_case=True)) if parsed is not None]
    sources = [parsed for parsed in (_parse(unit), _parse(unit, fold_case=True)) if parsed is not None]
    for text, readings in ((unit, sources), (target, targets)):
        if not readings:
            raise InputError(f"{text!r:.70} is not a known unit")
    for source in sources:
        for wanted in targets:
            if source.dimensionality == wanted.dimensionality:
                return _between(source, wanted)
    raise InputError(f"{unit or 'a plain number'!r} cannot be converted to {target or 'a plain number'!r}")


@lru_cache(maxsize=1024)
def to_si(unit: str) -> Conversion:
    """How to turn values in `unit` into SI, whatever their dimension."""
    source = _parse(unit)
    if source is None:
        raise InputError(f"{unit!r:.70} is not a known unit")
    return _between(source, _registry().Unit(_registry().Quantity(1.0, source).to_base_units().units))


def split_quantity(text: str, name: str) -> tuple[str, str]:
    """The plain numeral and the unit of a text such as `11 ft`. `name` is for the error message."""
    match = _QUANTITY.fullmatch(text[:200])
    if match and "," in match["number"] and "." not in match["number"]:
        raise InputError(f"{name}: write {text!r:.70} without a comma, which could mark decimals or thousands")
    numeral = plain_numeral(match["number"]) if match else None
    if match is None or numeral is None or not math.isfinite(float(numeral)):
        raise InputError(f"{name}: {text!r:.70} does not start with a finite number")
    return numeral, match["unit"]


def parse_quantity(text: str, target: str, name: str) -> float:
    """The value of a text such as `11 ft` in the unit `target`. A bare number is never taken to be SI.

    >>> round(parse_quantity("220 °C", "K", "temperature"), 6)
    493.15
    """
    numeral, unit = split_quantity(text, name)
    if target and not unit:
        raise InputError(f'{name} needs a unit, such as "{numeral} {target}"')
    try:
        return conversion(unit, target)(float(numeral))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
