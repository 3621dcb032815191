"""The mixing models where one formula hands over to another, before the pulse, and at the limits of their arguments."""

import warnings

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

from bsc import InputError, ModelWarning, mixing
from bsc.mixing import injection
from bsc.mixing.arguments import selected
from bsc.mixing.images import erfc_integrals
from bsc.mixing.laplace import invert


def test_nothing_arrives_before_the_pulse():
    assert mixing.closed_vessel([-2, -1, -0.5, 0], 0.0).tolist() == [0, 0, 0, 1]
    assert mixing.closed_vessel_cumulative([-2, -1, -0.5, 0], 0.0).tolist() == [0, 0, 0, 0]
    cells = mixing.backflow_cells([-2, -0.5, 0, 1e-101, 1e-100], cells=2, exchange_time=1.0)
    assert cells.tolist() == [[0, 0], [0, 0], [2, 0], [2, 0], [2, 0]]


def test_the_step_response_stays_between_0_and_1():
    values = mixing.closed_vessel_cumulative(np.geomspace(1e-20, 1e3, 400)[:, None], np.geomspace(1e-18, 1e4, 12))
    assert (values.min(), values.max()) == (0, 1)


def test_a_row_is_spread_over_a_mask_whatever_their_lengths():
    mask = np.array([[True, False, True], [False, True, False]])
    assert selected(np.array([1.0, 2, 3]), mask).tolist() == [1, 3, 2]
    assert selected(np.array([[1.0], [2]]), mask).tolist() == [1, 1, 2]


def test_repeated_integrals_of_erfc_keep_their_digits_where_the_recurrence_cancels():
    drift = np.array([10.5, 30, 1e3])
    with mp.workdps(50):
        exact = []
        for y in map(mp.mpf, drift):
            zeroth = mp.exp(y * y) * mp.erfc(y)
            first = 1 / mp.sqrt(mp.pi) - y * zeroth
            exact.append([float(zeroth), float(first), float(zeroth / 4 - y * first / 2)])
    assert_allclose(np.transpose(erfc_integrals(np.zeros(3), drift)), exact, rtol=2e-15)


def test_many_tanks_to_the_last_digit():
    with mp.workdps(40):
        exact = float(mp.mpf(100) ** 100 * mp.exp(-100) / mp.gamma(100))
    assert mixing.tanks_in_series(1.0, 100) == pytest.approx(exact, rel=1e-15, abs=0)


@pytest.mark.parametrize("peclet", [1e3, 1e8, 1e15])
def test_the_variance_near_plug_flow_is_two_z_over_peclet(peclet):
    variance = mixing.closed_vessel_moments(peclet, 0.3).variance
    assert variance == pytest.approx(0.6 / peclet + 3 / peclet**2, rel=1e-14, abs=0)


def test_the_largest_numbers_of_tanks():
    assert mixing.tanks_in_series(1.0, 1e100) == pytest.approx(np.sqrt(1e100 / (2 * np.pi)))
    assert mixing.peclet_from_tanks(1e100) == pytest.approx(2e100)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mixing.closed_vessel_eigenvalues(-1e-9, 1), "peclet must be between 0 and 1e100"),
        (lambda: mixing.backflow_cells(1e12 + 1, cells=1, exchange_time=1), "time must be finite and at most 1e12"),
        (lambda: mixing.convolve_injection(np.sqrt, 1.0, 0, 1), "must be lists"),
        (lambda: mixing.convolve_injection(np.sqrt, 1.0, [0, 1], [1, 1, 1]), "same length"),
        (lambda: mixing.convolve_injection(np.sqrt, 1.0, [0, 1], [1, -2]), "positive area, not -0.5"),
        (lambda: mixing.convolve_injection(lambda _: np.ones(2000), 1.0, [0, 1], [1, 1]), "each of its 1024 times"),
        (
            lambda: mixing.henry_coefficient(
                gas_velocity=[0.25, 0.5], effective_velocity=[1.5, 3], gas_holdup=0.25, liquid_holdup=0.5
            ),
            "below gas_velocity / gas_holdup, 1 m/s, not 1.5:",
        ),
    ],
)
def test_refusals_name_the_first_fault(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_warnings_point_at_the_caller(monkeypatch):
    monkeypatch.setattr(injection, "MOST_STEPS", 16)
    with pytest.warns(ModelWarning) as caught:
        mixing.convolve_injection(np.sqrt, 1.0, [0, 1], [1, 1])
    assert caught[0].filename == __file__


def test_the_limit_on_the_steps_of_a_convolution():
    with warnings.catch_warnings(action="error"), pytest.raises(ModelWarning, match="limited to 4,194,304 steps"):
        mixing.convolve_injection(np.sqrt, 1.0, [0, 1], [1, 1], step=1e-7)


def test_the_inversion_is_judged_relative_to_a_large_response():
    assert invert(lambda s: 1e9 / (s + 1), np.array([0.5]), np.array(1e9)) == pytest.approx(1e9 * np.exp(-0.5))
