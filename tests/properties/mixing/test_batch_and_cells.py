"""Identities of the batch column, tanks in series and backflow cells."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from bsc.errors import ModelWarning
from bsc.mixing import (
    backflow_cells,
    backflow_exchange_time,
    batch_pulse,
    batch_pulse_series,
    closed_vessel,
    equivalent_tanks,
    peclet_from_tanks,
    tanks_in_series,
)
from bsc.mixing.laplace import invert
from tests.properties.mixing.strategies import derivative, heights, logarithmic, quadrature

FEWER = settings(max_examples=settings().max_examples // 3)


@given(logarithmic(1e-4, 100), heights)
def test_batch_mass_is_constant(fourier, injection):
    positions, weights = quadrature(np.linspace(0, 1, 41))
    assert weights @ batch_pulse(fourier, positions, injection) == pytest.approx(1, abs=1e-13)


@given(heights, heights)
def test_batch_starts_empty_stays_non_negative_and_tends_to_one(position, injection):
    values = batch_pulse(np.r_[-1, 0, 5e-324, np.geomspace(1e-300, 1, 500), 4, 1e308], position, injection)
    assert np.isfinite(values).all()
    assert values.min() == values[0] == values[1] == 0
    assert values[-2:] == pytest.approx(1, abs=1e-15)


@given(logarithmic(1e-3, 1), heights, heights)
def test_batch_is_reciprocal_and_symmetric(fourier, position, injection):
    mirrored = batch_pulse(fourier, [injection, 1 - position], [position, 1 - injection])
    assert_allclose(mirrored, batch_pulse(fourier, position, injection), rtol=1e-12)


@given(logarithmic(0.02, 1), st.floats(0, 0.9), heights)
def test_batch_diffusion_equation_and_sealed_ends(fourier, position, injection):
    def profile(positions):
        return batch_pulse(fourier, positions, injection)

    rate = derivative(lambda times: batch_pulse(times, position, injection), fourier, 1e-4)
    assert rate == pytest.approx(derivative(profile, position, 2e-3, order=2), abs=1e-5)
    assert [derivative(profile, 0.0, 1e-3), derivative(profile, 1.0, -1e-3)] == pytest.approx([0, 0], abs=1e-8)


@given(heights, heights, st.integers(1, 60))
def test_printed_batch_series_is_within_its_bounds(position, injection, terms):
    fourier = np.geomspace(1e-4, 10, 40)
    value, truncation, rounding = batch_pulse_series(fourier, position, injection, terms=terms)
    assert (abs(value - batch_pulse(fourier, position, injection)) <= truncation + rounding).all()


def test_batch_series_with_one_term_and_its_geometric_bound():
    ratio = np.exp(-0.02 * np.pi**2)
    value, truncation, _ = batch_pulse_series(0.02, 0.0, terms=1)
    assert (value, truncation) == pytest.approx((1 + 2 * ratio, 2 * ratio**4 / (1 - ratio**5)), rel=1e-14)


@given(logarithmic(0.5, 1e3))
def test_tanks_have_unit_area_unit_mean_and_variance_one_over_n(tanks):
    theta, weights = quadrature(np.r_[0, np.geomspace(1e-32, 1e-2, 80), np.geomspace(0.011, 100, 100)])
    masses = weights * tanks_in_series(theta, tanks)
    assert [masses.sum(), masses @ theta, tanks * masses @ (theta - 1) ** 2] == pytest.approx([1, 1, 1], rel=1e-12)


def test_tanks_before_at_and_long_after_the_pulse():
    assert tanks_in_series([[-1], [0], [1e308]], [0.5, 1, 20]).tolist() == [[0, 0, 0], [0, 1, 0], [0, 0, 0]]


def test_equivalent_tanks_start_at_one_and_rise():
    tanks = equivalent_tanks(np.r_[0, 5e-324, np.geomspace(1e-20, 1e8, 100_000), 1.7e308])
    assert tanks[0] == 1
    assert tanks[-1] == 1.7e308 / 2
    assert (np.diff(tanks) >= 0).all()


@given(st.floats(0, 1e8) | logarithmic(1e-3, 1e3))
def test_peclet_from_tanks_inverts_eq_38(peclet):
    assert peclet_from_tanks(equivalent_tanks(peclet)) == pytest.approx(peclet, rel=2e-15, abs=1e-15)


@FEWER
@given(st.integers(1, 40), logarithmic(0.1, 100))
def test_batch_of_cells_keeps_its_mass_and_evens_out(cells, exchange_time):
    values = backflow_cells(np.array([0, 1, 5 * cells**2]) * exchange_time, cells=cells, exchange_time=exchange_time)
    assert_allclose(values.mean(axis=1), 1, rtol=1e-10)
    assert_allclose(values[-1], 1, rtol=1e-10)


@FEWER
@given(st.integers(1, 200))
def test_cells_without_backflow_are_tanks_in_series(cells):
    time = np.linspace(-2, 14, 9)
    values = backflow_cells(time, cells=cells, exchange_time=np.inf, residence_time=7)
    assert values.min() >= 0
    assert_allclose(values[:, -1], tanks_in_series(time / 7, cells), atol=1e-10)


@FEWER
@given(logarithmic(0.05, 0.15), logarithmic(0.1, 10), logarithmic(1, 20))
def test_batch_of_cells_converges_to_dispersion_at_second_order(fourier, dispersion, length):
    def error(cells):
        exchange_time = backflow_exchange_time(dispersion=dispersion, length=length, cells=cells)
        values = backflow_cells(fourier * length**2 / dispersion, cells=cells, exchange_time=exchange_time)
        return abs(values - batch_pulse(fourier, (np.arange(cells) + 0.5) / cells, 0.5 / cells)).max()

    assert np.log2(error(30) / error(60)) == pytest.approx(2, abs=0.05)


@FEWER
@given(logarithmic(0.5, 20))
def test_cells_with_flow_converge_to_the_closed_vessel_at_second_order(peclet):
    theta = np.linspace(0.3, 1, 8)

    def error(cells):
        # The through-flow between cells disperses too, by U L / 2n.
        exchange_time = backflow_exchange_time(dispersion=1 / peclet - 0.5 / cells, length=1, cells=cells)
        values = backflow_cells(theta, cells=cells, exchange_time=exchange_time, residence_time=1)
        return abs(values[:, -1] - closed_vessel(theta, peclet)).max()

    assert np.log2(error(50) / error(100)) == pytest.approx(2, abs=0.05)


def test_inversion_warns_when_it_cannot_resolve_a_jump():
    with pytest.warns(ModelWarning, match=r"too sharp .* differ by \de-0\d"):
        invert(lambda s: np.exp(-s) / s, np.array([1.0001, 30.0]), np.array(0.0))
