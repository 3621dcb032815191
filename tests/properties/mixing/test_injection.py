"""The measured injection pulse and the freeboard lag."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from bsc.errors import ModelWarning
from bsc.mixing import convolve_injection, freeboard_lag, injection, tanks_in_series
from tests.properties.mixing.strategies import logarithmic, quadrature

samples = st.lists(st.tuples(st.floats(0.1, 1), st.floats(0.1, 10)), min_size=2, max_size=8).map(np.transpose)


def three_tanks(elapsed):
    return tanks_in_series(elapsed / 5, 3) / 5


@given(samples, st.floats(-100, 100), logarithmic(1e-6, 1e6))
def test_area_is_kept_and_means_add_for_any_sampling_clock_and_scale(pulse, start, scale):
    knots, signal = start + np.cumsum(pulse[0]), pulse[1]
    nodes, weights = quadrature(knots)
    time = start + np.linspace(-1, 70, 2000)
    curve = convolve_injection(three_tanks, time, knots, scale * signal)
    assert not curve[time <= knots[0]].any()
    assert np.trapezoid(curve, time) == pytest.approx(1, abs=1e-5)
    centre = np.average(nodes, weights=weights * np.interp(nodes, knots, signal))
    # Putting each dose at the middle of its step moves the mean by up to step² × peak rate / 6: 0.01² × 20 / 6.
    assert np.average(time, weights=curve) == pytest.approx(centre + 5, abs=4e-4)


def test_square_pulse_into_a_stirred_tank_converges_at_second_order():
    time = np.arange(1, 17) / 4
    exact = (np.exp(np.minimum(time, 2)) - 1) * np.exp(-time) / 2
    coarse, fine = (
        abs(convolve_injection(lambda t: np.exp(-t), time, [0, 2], [3, 3], step=step) - exact).max()
        for step in (2**-8, 2**-9)
    )
    assert fine < (2**-9) ** 2 / 2
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.25)


def test_the_spike_at_the_height_of_injection_is_integrated_exactly():
    time = np.array([0.5, 1.0, 4.0])
    exact = 2 * (np.sqrt(time) - np.sqrt(np.maximum(time - 1, 0)))
    assert_allclose(convolve_injection(lambda t: t**-0.5, time, [0, 1], [1, 1]), exact, rtol=1e-12)


def test_nothing_is_seen_before_the_injection():
    assert convolve_injection(three_tanks, [1, 2], [2, 3], [1, 1]).tolist() == [0, 0]
    assert convolve_injection(three_tanks, [], [2, 3], [1, 1]).shape == (0,)


def steps_taken(time, knots, **options):
    counts = []

    def response(elapsed):
        counts.append(len(elapsed))
        return elapsed

    convolve_injection(response, time, knots, np.ones(len(knots)), **options)
    return counts


def test_the_grid_follows_the_finer_sampling():
    assert steps_taken(8, [0, 1]) == [1024]
    assert steps_taken(np.linspace(0, 8, 512), [0, 1]) == [2048]
    assert steps_taken(8, [0, 2**-7, 2**-6, 5]) == [4096]


def test_a_grid_past_the_limit_is_coarsened_with_a_warning(monkeypatch):
    monkeypatch.setattr(injection, "MOST_STEPS", 16)
    assert steps_taken(8, [0, 1], step=0.5) == [16]
    with pytest.warns(ModelWarning, match="limited to 16 steps, so its step is 0.5, not 0.25"):
        assert steps_taken(8, [0, 1], step=0.25) == [16]


def test_freeboard_lag_starts_at_the_slurry_level():
    assert freeboard_lag(height=[0, 6, 6.5], slurry_height=6, gas_velocity=0.25).tolist() == [0, 0, 2]
