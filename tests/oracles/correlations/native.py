"""Evaluates a transcribed equation in the units it is printed in, with unit factors of its own."""

import inspect
from dataclasses import dataclass

FT, LB = 0.3048, 0.45359237
IN_SI = {
    "in": FT / 12,
    "ft": FT,
    "ft/s": FT,
    "ft2/s": FT**2,
    "lb/ft3": LB / FT**3,
    "lb/(ft s)": LB / FT,
    "lb/s2": LB,
    "cm": 1e-2,
    "cm/s": 1e-2,
    "cm2/s": 1e-4,
    "1/cm": 1e2,
    "g": 1e-3,
    "g/mol": 1e-3,
    "g/cm3": 1e3,
    "g/(cm s)": 0.1,
    "cP": 1e-3,
    "dyn/cm": 1e-3,
    "dyn/cm3": 10.0,
    "atm": 101325.0,
    "kPa cm3/mol": 1e-3,
    "%": 1e-2,
    "m/s": 1.0,
    "1/m": 1.0,
}

# The reports round gravity to 32.17 or 32.2 ft/s², or give no figure. The library uses the standard value throughout.
G_SI = 9.80665
G_FEET = G_SI / FT
G_CGS = G_SI * 100

EQUATIONS = {}


@dataclass(frozen=True)
class Equation:
    function: object
    units: dict

    @property
    def defaults(self):
        parameters = inspect.signature(self.function).parameters.values()
        return {parameter.name for parameter in parameters if parameter.default is not parameter.empty}

    def in_si(self, **arguments):
        factors = {name: IN_SI[unit] for name, unit in self.units.items()}
        native = {name: value / factors.get(name, 1) for name, value in arguments.items()}
        return self.function(**native) * factors.get("result", 1)


def equation(**units):
    """Register a transcription under its own name. An argument with no unit given is in SI."""

    def register(function):
        EQUATIONS[function.__name__] = Equation(function, units)
        return function

    return register
