"""A correlation's declared equation, in a form whose every number and sign can be changed."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np

from bsc.arrays import Array, Values
from bsc.constants import GAS_CONSTANT, GRAVITY
from bsc.correlations.declaration import Correlation
from bsc.units import conversion

Changes = Mapping[int, Values]
Role = Literal["exponent", "coefficient", "sign", "divisor"]
_Term = Callable[[Mapping[str, Values], Changes], Any]

CONSTANTS = {"g": GRAVITY, "R": GAS_CONSTANT, "pi": np.pi}


def _drag_sphere(reynolds: Array) -> Array:
    from fluids.drag import drag_sphere

    # The drag curve takes one positive number at a time.
    usable = (reynolds > 1e-30) & (reynolds < 1e30)
    drag = np.full(reynolds.shape, np.nan)
    drag[usable] = [drag_sphere(each) for each in reynolds[usable].tolist()]
    return drag


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "exp": np.exp,
    "max": np.maximum,
    "min": np.minimum,
    "drag_sphere": _drag_sphere,
}


@dataclass(frozen=True)
class Site:
    """A place where a slip can be made. The exponent 1 and the sign of a term count, though nobody writes them.

    `subject` is the base of an exponent or the term after a sign. `line` is the equation or the sum that it stands in.
    A fractional exponent is followed by a divisor of 1, for the denominator that lost brackets would leave there.
    """

    role: Role
    value: float
    subject: str
    line: str


def _text(node: ast.expr) -> str:
    text = ast.unparse(node).replace(" ** ", "^")
    return f"({text})" if isinstance(node, ast.BinOp) else text


def _number(node: ast.expr) -> float | None:
    """The value of a literal such as `4`, `-0.61` or `1/12`."""
    match node:
        case ast.Constant(value=int() | float() as value):
            return float(value)
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int() | float() as value)):
            return -float(value)
        case ast.BinOp(ast.Constant(value=int() as above), ast.Div(), ast.Constant(value=int() as below)):
            return above / below
    return None


class _Parser:
    """Turns lines of an equation into functions of the symbols' values, and lists the sites that it meets."""

    def __init__(self) -> None:
        self.sites: list[Site] = []
        self.symbols: set[str] = set()
        self._line = ""

    def side(self, text: str, line: str) -> _Term:
        self._line = line
        return self._term(ast.parse(text.strip().replace("^", "**"), mode="eval").body)

    def _site(self, role: Role, value: float, subject: str = "", line: str = "") -> _Term:
        index = len(self.sites)
        self.sites.append(Site(role, value, subject, line or self._line))
        return lambda _, changes: changes.get(index, value)

    def _power(self, base: ast.expr, exponent: ast.expr) -> _Term:
        below, value = self._term(base), _number(exponent)
        above = self._term(exponent) if value is None else self._site("exponent", value, _text(base))
        if value is not None and isinstance(exponent, ast.BinOp):
            divisor = self._site("divisor", 1.0, _text(base))
            return lambda *given: np.power(below(*given), above(*given)) / divisor(*given)
        return lambda *given: np.power(below(*given), above(*given))

    def _factor(self, node: ast.expr) -> _Term:
        """A symbol or a bracketed sum among factors has the unwritten exponent 1."""
        is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
        return self._power(node, ast.Constant(1)) if is_sum or isinstance(node, ast.Name) else self._term(node)

    def _term(self, node: ast.expr) -> _Term:
        if (value := _number(node)) is not None:
            return self._site("coefficient", value)
        match node:
            case ast.Name(id=symbol):
                self.symbols.add(symbol)
                return lambda values, _: values[symbol]
            case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
                return self._power(argument, ast.Constant(0.5))
            case ast.Call(func=ast.Name(id=name), args=arguments):
                function, terms = _FUNCTIONS[name], [self._term(argument) for argument in arguments]
                return lambda *given: function(*(term(*given) for term in terms))
            case ast.BinOp(left, ast.Pow(), right):
                return self._power(left, right)
            case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right):
                combine = np.multiply if isinstance(operator, ast.Mult) else np.divide
                first, second = self._factor(left), self._factor(right)
                return lambda *given: combine(first(*given), second(*given))
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                first, second = self._term(left), self._term(right)
                sign = self._site("sign", 1.0 if isinstance(operator, ast.Add) else -1.0, _text(right), _text(node))
                return lambda *given: first(*given) + sign(*given) * second(*given)
        raise NotImplementedError(f"{ast.unparse(node)} in {self._line}")


class Equation:
    """Both sides of a correlation's equation, from values in SI. `native` holds the units that it is written in."""

    def __init__(self, correlation: Correlation) -> None:
        declared, parser = correlation.declared, _Parser()
        left, right = declared.equation.split("=")
        self._left, self._right = (parser.side(side, declared.equation) for side in (left, right))
        self._where = [(line.split("=")[0].strip(), parser.side(line.split("=")[1], line)) for line in declared.where]
        self.sites = parser.sites
        self.formula = correlation.formula
        self.constants = {name: value for name, value in CONSTANTS.items() if name in parser.symbols}
        self.is_implicit = left.strip() != correlation.result.symbol
        self.quantities = {**correlation.arguments, "result": correlation.result}
        self.native = {name: declared.native.get(name, quantity.unit) for name, quantity in self.quantities.items()}
        self._to_native = {name: conversion(each.unit, self.native[name]) for name, each in self.quantities.items()}
        self._per_metre = conversion("m", self.native.get("diameter", "m")).scale

    def sides(self, values: Mapping[str, Values], changes: Changes) -> tuple[Array, Array]:
        """`values` holds the arguments and "result", and may replace `constants`. `changes` replaces sites by index."""
        symbols = {name: values.get(name, value) for name, value in self.constants.items()}
        if "g" in symbols:
            symbols["g"] = symbols["g"] * self._per_metre
        for name, quantity in self.quantities.items():
            symbols[quantity.symbol] = self._to_native[name](np.asarray(values[name]))
        for symbol, term in self._where:
            symbols[symbol] = term(symbols, changes)
        return self._left(symbols, changes), self._right(symbols, changes)


@cache
def equation_of(correlation: Correlation) -> Equation:
    return Equation(correlation)
