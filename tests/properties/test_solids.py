"""Balances and limits of the solids profiles."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson

from bsc.design import batch_solids_profile, continuous_solids_profile, fit_settling_ratio
from bsc.design.solids import bottom_concentration
from bsc.errors import InputError

# The slurry rises at 0.01 m/s between the bubbles, so it balances settling at a ratio of 0.1 1/m.
FLOW = {"height": 10, "feed_concentration": 40, "dispersion": 0.1, "liquid_velocity": 0.008, "gas_holdup": 0.2}
flows = st.fixed_dictionaries(
    {
        "height": st.floats(0.5, 25),
        "feed_concentration": st.floats(0.1, 400),
        "dispersion": st.floats(0.005, 3),
        "liquid_velocity": st.floats(1e-4, 0.1),
        "gas_holdup": st.floats(0, 0.6),
        "withdrawal": st.floats(0, 0.9),
    }
)
ratios = st.floats(0, 3)


def profile(**changes):
    return continuous_solids_profile(**{**FLOW, "settling_ratio": 0.1, **changes})


@given(flows, ratios, ratios)
def test_solids_leave_as_fast_as_they_enter(flow, dilute, dense):
    share = flow["withdrawal"]
    constant = continuous_solids_profile(settling_ratio=dilute, **flow)
    varying = continuous_solids_profile(settling_ratio=[dilute, dense], ratio_concentrations=[100, 450], **flow)
    for solids in (constant, varying):
        assert (1 - share) * solids.top + share * solids.bottom == pytest.approx(flow["feed_concentration"], rel=1e-12)
        assert solids.top * (1 - 1e-8) <= solids.mean <= solids.bottom * (1 + 1e-8)


@given(flows, ratios)
def test_a_table_of_equal_ratios_gives_the_closed_form(flow, ratio):
    closed = continuous_solids_profile(settling_ratio=ratio, **flow)
    table = continuous_solids_profile(settling_ratio=[ratio, ratio], ratio_concentrations=[0, 450], **flow)
    assert table.concentration == pytest.approx(closed.concentration, rel=1e-6, abs=0)
    assert table.mean == pytest.approx(closed.mean, rel=1e-6)


@pytest.mark.parametrize("offset", [0, 1e-13, -1e-13])
def test_profile_is_a_straight_line_when_slurry_and_settling_velocities_are_equal(offset):
    solids = profile(settling_ratio=0.1 + offset, points=3)
    assert solids.position.tolist() == [0, 5, 10]
    assert solids.concentration == pytest.approx([80, 60, 40], rel=1e-11)
    assert solids.accumulation == pytest.approx(1.5, rel=1e-11)


def test_accumulation_falls_to_one_at_high_velocity():
    accumulation = [profile(liquid_velocity=velocity).accumulation for velocity in np.logspace(-4, 4, 9)]
    assert (np.diff(accumulation) < 0).all()
    assert accumulation[-1] - 1 == pytest.approx(0.01 / (1e4 / 0.8), rel=1e-4)


def test_slow_feed_gives_the_batch_profile():
    slow = profile(liquid_velocity=1e-14, settling_ratio=0.3)
    batch = batch_solids_profile(height=10, mean_concentration=slow.mean, settling_ratio=0.3)
    assert len(slow.position) == 101
    assert slow.concentration == pytest.approx(batch.concentration, rel=1e-10)


def test_withdrawal_takes_the_coarse_solids_rather_than_the_fines():
    fine, coarse = (
        profile(settling_ratio=k, withdrawal=0.1).mean / profile(settling_ratio=k).mean for k in (0.01, 0.6)
    )
    assert coarse < 0.15 < 0.99 < fine < 1


@given(st.floats(0.5, 10), st.floats(1, 500), ratios)
def test_batch_keeps_its_solids_and_is_fitted_back(height, mean, ratio):
    batch = batch_solids_profile(height=height, mean_concentration=mean, settling_ratio=ratio, points=2001)
    assert simpson(batch.concentration, x=batch.position) / height == pytest.approx(mean, rel=1e-8)
    assert (batch.mean, batch.accumulation) == (mean, 1)
    fit = fit_settling_ratio(position=batch.position, concentration=batch.concentration)
    assert fit.settling_ratio == pytest.approx(ratio, abs=1e-12)
    assert fit.bottom_concentration == pytest.approx(batch.bottom, rel=1e-11)


def test_two_points_give_a_ratio_without_an_error():
    fit = fit_settling_ratio(position=[-1, 1], concentration=[np.e, 1])
    assert (fit.settling_ratio, fit.standard_error) == (pytest.approx(0.5), None)


def test_sizes_add():
    total = profile(points=2) + profile(settling_ratio=0, feed_concentration=10, points=2)
    assert (total.bottom, total.top, total.mean, total.feed) == pytest.approx((90, 50, 70, 50), rel=1e-12)
    assert total.position.tolist() == [0, 10]
    with pytest.raises(InputError, match=r"^profiles can only be added if they have the same height and points$"):
        profile() + profile(height=9)


def test_the_reports_estimate_is_fines_plus_three_times_the_coarse():
    estimate = bottom_concentration(feed_concentration=2.5, coarse_fraction=[0, 0.2, 1], coarse_ratio=3)
    assert estimate == pytest.approx([2.5, 3.5, 7.5], rel=1e-14)


def test_steepest_profile_is_finite_and_a_steeper_one_is_refused():
    flow = {"height": 1, "dispersion": 1, "liquid_velocity": 2, "gas_holdup": 0}
    assert profile(settling_ratio=502, **flow).bottom == pytest.approx(40 * 502 / 500 * np.exp(500), rel=1e-12)
    with pytest.raises(InputError, match=r"^the solids are not suspended: at V_p/E_Zp = 502.1 1/m .* 1/500 of the"):
        profile(settling_ratio=502.1, **flow)


def test_a_failed_integration_is_reported(monkeypatch):
    monkeypatch.setattr("scipy.integrate.solve_ivp", lambda *_, **__: SimpleNamespace(success=False, message="stuck"))
    with pytest.raises(InputError, match="could not be integrated: stuck"):
        profile(settling_ratio=[0.2, 0.1], ratio_concentrations=[0, 100])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("height", 0),
        ("feed_concentration", 0),
        ("dispersion", 0),
        ("liquid_velocity", 0),
        ("gas_holdup", 1),
        ("withdrawal", 1),
        ("settling_ratio", -1),
        ("settling_ratio", [1, 2]),
        ("ratio_concentrations", [-1]),
        ("points", 1),
        ("points", 1_000_001),
    ],
)
def test_impossible_flow_is_named(name, value):
    with pytest.raises(InputError, match=f"^{name} must be"):
        profile(**{name: value})


@pytest.mark.parametrize(
    ("values", "knots"), [([1, 2], [5, 5]), ([1, 2], [5, 4]), ([], []), ([[1]], [[1]]), (1, [1, 2])]
)
def test_table_needs_one_ratio_for_each_rising_concentration(values, knots):
    with pytest.raises(InputError, match=r"^settling_ratio must be one number, or one for each"):
        profile(settling_ratio=values, ratio_concentrations=knots)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (batch_solids_profile, {"height": 1, "mean_concentration": 0, "settling_ratio": 1}, "mean_concentration must"),
        (batch_solids_profile, {"height": 1, "mean_concentration": 1, "settling_ratio": -1}, "settling_ratio must"),
        (fit_settling_ratio, {"position": [0, 1], "concentration": [1, 0]}, "concentration must"),
        (fit_settling_ratio, {"position": [0, np.inf], "concentration": [1, 1]}, "position must"),
        (fit_settling_ratio, {"position": [1, 1], "concentration": [1, 2]}, "a measured profile needs"),
        (fit_settling_ratio, {"position": [0, 1], "concentration": [1, 2, 3]}, "a measured profile needs"),
        (fit_settling_ratio, {"position": [[0, 1]], "concentration": [[1, 2]]}, "a measured profile needs"),
        (
            bottom_concentration,
            {"feed_concentration": -1, "coarse_fraction": 0, "coarse_ratio": 1},
            "feed_concentration",
        ),
        (bottom_concentration, {"feed_concentration": 1, "coarse_fraction": 2, "coarse_ratio": 1}, "coarse_fraction"),
        (bottom_concentration, {"feed_concentration": 1, "coarse_fraction": 0, "coarse_ratio": 0}, "coarse_ratio"),
    ],
)
def test_impossible_arguments_are_named(function, arguments, message):
    with pytest.raises(InputError, match=f"^{message}"):
        function(**arguments)
