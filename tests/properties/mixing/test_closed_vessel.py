"""Identities of the closed vessel."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from bsc.mixing import (
    batch_pulse,
    closed_vessel,
    closed_vessel_cumulative,
    closed_vessel_eigenvalues,
    closed_vessel_moments,
    closed_vessel_series,
    equivalent_tanks,
)
from bsc.mixing.closed import SWITCH
from tests.properties.mixing.strategies import derivative, heights, logarithmic, peclets, quadrature

BOTH = pytest.mark.parametrize("response", [closed_vessel, closed_vessel_cumulative])
ALL_TIME = quadrature(np.r_[0, np.geomspace(1e-32, 1e-2, 80), np.geomspace(0.011, 60, 100)])


@given(logarithmic(1e-2, 10), peclets)
def test_tracer_inside_plus_tracer_that_left_is_one(theta, peclet):
    positions, weights = quadrature(np.linspace(0, 1, 101))
    inside = weights @ closed_vessel(theta, peclet, positions)
    assert inside + closed_vessel_cumulative(theta, peclet) == pytest.approx(1, abs=1e-12)


@given(peclets | st.just(0.0), heights)
def test_area_mean_and_variance_at_any_height(peclet, position):
    theta, weights = ALL_TIME
    masses = weights * closed_vessel(theta, peclet, position)
    mean, variance = closed_vessel_moments(peclet, position)
    assert masses.sum() == pytest.approx(1, abs=1e-12)
    assert masses @ theta == pytest.approx(mean, rel=1e-11, abs=0)
    assert masses @ (theta - mean) ** 2 == pytest.approx(variance, rel=1e-11, abs=0)


@given(logarithmic(1e-20, 1e20))
def test_outlet_has_mean_one_and_the_variance_of_eq_38(peclet):
    assert closed_vessel_moments(peclet) == pytest.approx((1, 1 / equivalent_tanks(peclet)), rel=1e-14, abs=0)


@given(logarithmic(1e-3, 10), peclets, heights)
def test_cumulative_is_the_integral_of_the_response(theta, peclet, position):
    times, weights = quadrature(theta * np.r_[0, np.geomspace(1e-32, 1e-2, 80), np.geomspace(0.011, 1, 60)])
    area = weights @ closed_vessel(times, peclet, position)
    assert closed_vessel_cumulative(theta, peclet, position) == pytest.approx(area, abs=1e-12)


@given(st.floats(0, 1e100) | logarithmic(1e-308, 1e100), heights)
def test_finite_and_non_negative_for_any_input(peclet, position):
    theta = np.r_[-1e308, -1, 0, 5e-324, np.geomspace(1e-308, 1e308, 300), np.geomspace(1e-4, 1e3, 700)]
    theta.sort()
    values, cumulative = closed_vessel(theta, peclet, position), closed_vessel_cumulative(theta, peclet, position)
    assert np.isfinite(values).all()
    assert values.min() == values[0] == values[-1] == 0
    assert (cumulative.min(), cumulative.max()) == (cumulative[2], cumulative[-1]) == (0, 1)
    assert np.diff(cumulative).min() > -1e-14


@given(st.floats(0.2, 2), logarithmic(0.1, 30), st.floats(0, 0.9))
def test_dispersion_equation_holds(theta, peclet, position):
    def profile(positions):
        return closed_vessel(theta, peclet, positions)

    rate = derivative(lambda times: closed_vessel(times, peclet, position), theta, 1e-3)
    transport = derivative(profile, position, 4e-3, order=2) / peclet - derivative(profile, position, 4e-3)
    assert rate == pytest.approx(transport, abs=1e-5)


@given(st.floats(0.2, 2), logarithmic(0.1, 30))
def test_no_flux_at_the_inlet_and_no_gradient_at_the_outlet(theta, peclet):
    def profile(positions):
        return closed_vessel(theta, peclet, positions)

    assert derivative(profile, 0.0, 1e-3) == pytest.approx(peclet * profile(0.0), abs=1e-8)
    assert derivative(profile, 1.0, -1e-3) == pytest.approx(0, abs=1e-8)


@given(logarithmic(1e-4, 1e4))
def test_roots_interlace_and_solve_eq_27_and_28_in_turn(peclet):
    alpha = closed_vessel_eigenvalues(peclet, 20)
    assert (np.floor(alpha / np.pi) == np.arange(20)).all()
    odd, even = alpha[0::2] / 2, alpha[1::2] / 2
    # Multiplied through by the cosine and the sine, which keeps the residuals well conditioned.
    assert (abs(odd * np.sin(odd) - peclet / 4 * np.cos(odd)) < 1e-15 * odd * (odd + peclet)).all()
    assert (abs(even * np.cos(even) + peclet / 4 * np.sin(even)) < 1e-15 * even * (even + peclet)).all()


def test_roots_at_the_ends_of_the_peclet_range():
    expected = [[0, np.pi], [1e-152, np.pi], [1e-100, np.pi], [np.pi, 2 * np.pi]]
    assert_allclose(closed_vessel_eigenvalues([0, 1e-304, 1e-200, 1e100], 2), expected, rtol=1e-15)


@given(peclets, heights, st.integers(1, 60))
def test_printed_series_is_within_its_bounds(peclet, position, terms):
    theta = np.geomspace(1e-4, 10, 40)
    value, truncation, rounding = closed_vessel_series(theta, peclet, position, terms=terms)
    exact = closed_vessel(theta, peclet, position)
    assert (abs(value - exact) <= truncation + rounding + 1e-12 * exact + 1e-300).all()


def test_printed_series_converges_and_its_bound_is_tight_where_the_terms_share_a_sign():
    for terms in 1, 2, 5:
        value, truncation, rounding = closed_vessel_series(5e-5, 1e-3, 0.0, terms=terms)
        assert closed_vessel(5e-5, 1e-3, 0.0) - value == pytest.approx(truncation, rel=0.05, abs=0)
        assert 0 < rounding < 1e-13
    assert closed_vessel_series(1.0, 10.0, terms=9).value == pytest.approx(closed_vessel(1.0, 10.0), rel=1e-14, abs=0)


def test_printed_series_owns_up_to_losing_every_digit_at_high_peclet():
    value, truncation, rounding = closed_vessel_series(0.3, 200.0, terms=200)
    assert truncation < 1e-100
    assert 1 < abs(value - closed_vessel(0.3, 200.0)) < rounding


@BOTH
@given(logarithmic(1e-3, 300), heights)
def test_the_two_regimes_meet(response, peclet, position):
    switch = SWITCH * (1 + position) * peclet
    before, after = response([np.nextafter(switch, 0), switch], peclet, position)
    assert before == pytest.approx(after, rel=1e-12, abs=1e-14 if response is closed_vessel_cumulative else 1e-300)


@given(st.floats(1e-3, 50), logarithmic(1e-305, 1e-5) | st.just(0.0), heights)
def test_stirred_tank_limit(theta, peclet, position):
    assert closed_vessel(theta, peclet, position) == pytest.approx(np.exp(-theta), rel=10 * peclet + 1e-13, abs=0)
    assert closed_vessel_cumulative(theta, peclet, position) == pytest.approx(-np.expm1(-theta), abs=peclet + 1e-15)


@given(logarithmic(1e4, 1e14), st.floats(0.5, 1))
def test_plug_flow_limit_is_a_narrow_gaussian(peclet, position):
    width, deviations = np.sqrt(2 * position / peclet), np.linspace(-5, 5, 21)
    values = width * closed_vessel(position + width * deviations, peclet, position)
    assert_allclose(values, np.exp(-(deviations**2) / 2) / np.sqrt(2 * np.pi), atol=width)
    assert closed_vessel_cumulative(position, peclet, position) == pytest.approx(0.5, abs=width)


@given(logarithmic(1e-2, 10), heights)
def test_without_flow_it_is_the_batch_column(fourier, position):
    assert closed_vessel(fourier * 1e-20, 1e-20, position) == pytest.approx(
        batch_pulse(fourier, position), rel=1e-12, abs=0
    )


def test_time_zero():
    assert closed_vessel(0.0, [[0.0], [1e-9], [5.0]], [0.0, 1.0]).tolist() == [[1, 1], [0, 0], [0, 0]]


@BOTH
def test_any_argument_may_be_the_array(response):
    theta, peclet, position = [-1, 0, 0.01, 0.3, 1.0, 4], [0, 0.1, 5, 600], [0, 0.4, 1]
    singly = np.array([[[response(t, p, x) for x in position] for p in peclet] for t in theta])
    assert type(response(1, 5)) is float
    assert response([], 5).shape == response(1, []).shape == (0,)
    assert_allclose(response(*np.ix_(theta, peclet, position)), singly, rtol=1e-13)
    assert_allclose(response(np.c_[theta], peclet), singly[:, :, 2], rtol=1e-13)
    assert_allclose(response(np.c_[theta], 5, position), singly[:, 2], rtol=1e-13)
