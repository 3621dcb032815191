"""Strategies and quadrature shared by the mixing properties."""

import numpy as np
from hypothesis import strategies as st

NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)


def logarithmic(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda exponent: min(max(float(np.exp(exponent)), low), high))


heights = st.sampled_from([0.0, 1.0]) | st.floats(0, 1)
peclets = logarithmic(1e-3, 1e3)


def quadrature(edges):
    """Gauss-Legendre nodes and weights on each panel between the edges."""
    edges = np.asarray(edges, dtype=float)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (NODES + 1)).ravel(), (half * WEIGHTS).ravel()


def derivative(function, at, step, order=1):
    """From the polynomial through eight points that start at `at`, so it works at a boundary too."""
    offsets = np.arange(8)
    polynomial = np.polynomial.Polynomial.fit(offsets, function(at + step * offsets), 7)
    return polynomial.deriv(order)(0) / step**order
