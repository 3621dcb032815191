"""Numerical inversion beside the matrix exponential of the balances, and convolution beside quadrature."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.linalg import expm

from bsc.mixing import backflow_cells, closed_vessel, convolve_injection, two_phase_pulse


def chain(cells, forward, backward, outflow):
    """The balances of a row of cells, from the rates at which each passes tracer up, down and out of the top."""
    matrix = forward * np.eye(cells, k=-1) + backward * np.eye(cells, k=1)
    matrix -= np.diag(matrix.sum(axis=0))
    matrix[-1, -1] -= outflow
    return matrix


def test_backflow_cells():
    time = np.r_[0, 1e-9, np.linspace(0.1, 64, 300)]
    balances = chain(5, forward=5 / 20 + 1 / 3, backward=1 / 3, outflow=5 / 20)
    exact = 5 * expm(time[:, None, None] * balances)[:, :, 0]
    assert_allclose(backflow_cells(time, cells=5, exchange_time=3, residence_time=20), exact, rtol=0, atol=1e-11)


def test_coupled_phases_beside_extrapolated_finite_volumes():
    length, gas_velocity, gas_holdup, liquid_holdup, henry, kla = 6, 0.125, 0.36, 0.6, 3.5, 0.5
    gas_dispersion, liquid_dispersion, time = 0.2, 0.33, 25.0

    def finite_volumes(cells):
        flow, mixing, one = gas_velocity / gas_holdup * cells / length, (cells / length) ** 2, np.eye(cells)
        gas = chain(cells, gas_dispersion * mixing + flow / 2, gas_dispersion * mixing - flow / 2, flow)
        liquid = chain(cells, liquid_dispersion * mixing, liquid_dispersion * mixing, 0)
        uptake = gas_holdup / liquid_holdup * kla
        balances = np.block([[gas - kla * one, kla * henry * one], [uptake * one, liquid - uptake * henry * one]])
        dose = cells * (1 + liquid_holdup / (henry * gas_holdup))
        return dose * expm(time * balances)[:, 0].reshape(2, cells)

    extrapolated = (9 * finite_volumes(120)[:, 1::3] - finite_volumes(40)) / 8
    ours = two_phase_pulse(
        time,
        (np.arange(40) + 0.5) / 40,
        length=length,
        gas_velocity=gas_velocity,
        gas_dispersion=gas_dispersion,
        liquid_dispersion=liquid_dispersion,
        gas_holdup=gas_holdup,
        liquid_holdup=liquid_holdup,
        henry=henry,
        kla=kla,
    )
    assert_allclose(ours, extrapolated, rtol=0, atol=1e-6)


def test_convolution_of_an_unevenly_sampled_pulse():
    knots, signal, time = [3, 3.2, 4.1, 4.3, 7], [0, 5, 9, 4, 1], [5.0, 12.0, 20.0, 47.0]

    def response(elapsed):
        return closed_vessel(elapsed / 20, 4.0)

    def exact(at):
        return quad(lambda t: np.interp(t, knots, signal) * response(at - t), 3, 7, points=knots, epsrel=1e-7)[0]

    expected = [exact(at) / np.trapezoid(signal, knots) for at in time]
    assert_allclose(convolve_injection(response, time, knots, signal), expected, rtol=0, atol=2e-5)
