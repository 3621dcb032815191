"""Evaluates the equation that a correlation displays, on plain numbers or on pint quantities."""

from math import exp, pi

from fluids.drag import drag_sphere

_FUNCTIONS = {
    "sqrt": lambda value: value**0.5,
    "exp": exp,
    "pi": pi,
    "drag_sphere": lambda reynolds: drag_sphere(float(reynolds)),
}


def both_sides(correlation, values, *, gravity, gas_constant):
    """The left and right sides, for `values` of each argument and of "result"."""
    quantities = {**correlation.arguments, "result": correlation.result}
    symbols = {quantity.symbol: values[name] for name, quantity in quantities.items()}
    assert len(symbols) == len(quantities), "two quantities share a symbol"
    symbols |= {**_FUNCTIONS, "g": gravity, "R": gas_constant}
    for line in correlation.declared.where:
        symbol, expression = line.replace("^", "**").split(" = ")
        assert symbol not in symbols, f"{symbol} is defined twice"
        symbols[symbol] = eval(expression, symbols)
    left, right = correlation.declared.equation.replace("^", "**").split(" = ")
    return eval(left, symbols), eval(right, symbols)
