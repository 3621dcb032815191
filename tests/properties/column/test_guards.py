"""Defaults, refusals and warnings of `bsc.column`."""

import re

import numpy as np
import pytest

from bsc.column import Attenuation, Injection, Profile, Tubes, holdup_profile, krylov, scale_up, simulate
from bsc.column.detectors import peak_time, settling_time
from bsc.column.grid import Grid
from bsc.column.resolution import checked_cells, checked_step, default_cells, sample_times
from bsc.errors import InputError, ModelWarning, RangeWarning
from tests.oracles.column.columns import afdu_column, coarse_on_purpose, short_column, uniform_column

RING = Injection(height=0.5, radius=0.1)


def run(column=None, injection=RING, **changes):
    inputs = {"duration": 50, "detectors": [1.5], "radial_cells": 4, "axial_cells": 60}
    return simulate(column or uniform_column(), injection, **inputs | changes)


def with_tubes(**changes):
    return afdu_column(tubes=Tubes(**{"inner_radius": 0.1, "outer_radius": 0.2, "spacing": 0.05} | changes))


REFUSALS = {
    "one value for each, not 2 positions and 1 values": lambda: Profile([0, 1], [1]),
    "not 0 positions": lambda: Profile([], []),
    "needs a list of positions": lambda: Profile(0.5, 1),
    "positions of a profile must increase": lambda: Profile([0, 0], [1, 1]),
    "positions must be between 0 and 1": lambda: Profile([0, 23], [1, 1]),
    "between 0.3 and 0.4 for a gas_holdup of 0.3": lambda: holdup_profile(gas_holdup=0.3, chord_holdup=0.401),
    "profile_exponent of 2, not 0.299": lambda: holdup_profile(gas_holdup=0.3, chord_holdup=0.299),
    "either chord_holdup or": lambda: holdup_profile(gas_holdup=0.3),
    "chord_holdup or wall_factor": lambda: holdup_profile(gas_holdup=0.3, chord_holdup=0.35, wall_factor=1),
    "the holdup would be 1.2 on the axis": lambda: holdup_profile(gas_holdup=0.6, wall_factor=1),
    "gas_holdup must be a Profile, not 0.3": lambda: afdu_column(gas_holdup=0.3),
    "higher on the axis": lambda: afdu_column(gas_holdup=Profile.uniform(0.3)),
    "throughflow alone moves the liquid at 0.492 m/s": lambda: afdu_column(throughflow=0.3),
    "recirculation_velocity must be positive": lambda: afdu_column(liquid_velocity=0),
    "above inner_radius": lambda: with_tubes(inner_radius=0.2),
    "at most 0.23 m": lambda: with_tubes(outer_radius=0.231),
    "either the tubes' spacing": lambda: with_tubes(spacing=None),
    "spacing or their diffusivity": lambda: with_tubes(diffusivity=0.001),
    "0.99 m cannot hold two turning zones of 0.5 m": lambda: uniform_column(height=0.99),
    "throughflow must be zero or positive": lambda: uniform_column(throughflow=-0.1),
    "gas_holdup must be at least 0 and below 1": lambda: uniform_column(gas_holdup=Profile.uniform(1)),
    "axial_diffusivity must be positive": lambda: uniform_column(axial_diffusivity=Profile.uniform(0)),
    "radial_diffusivity must be positive": lambda: uniform_column(radial_diffusivity=Profile.uniform(0)),
    "at most 100 m^2/s, not 101": lambda: uniform_column(radial_diffusivity=Profile.uniform(101)),
    "liquid_velocity must be between -100 and 100": lambda: uniform_column(liquid_velocity=Profile.uniform(-101)),
    "throughflow must be between -100 and 100": lambda: uniform_column(101),
    "both a height and a radius": lambda: Injection(height=1),
    "one rate for each time, not 1 for 2": lambda: Injection(times=[0, 1], rates=[1]),
    "at most 1000 times, not 1001": lambda: Injection(times=np.arange(1001), rates=np.ones(1001)),
    "times must increase": lambda: Injection(times=[1, 1], rates=[1, 1]),
    "at least two times": lambda: Injection(times=[1], rates=[1]),
    "a rate above zero": lambda: Injection(times=[0, 1], rates=[0, 0]),
    "slurry's attenuation must be": lambda: Attenuation(slurry=1001),
    "gas's attenuation must be": lambda: Attenuation(slurry=1, gas=-1),
    "a batch has no feed": lambda: run(injection=Injection()),
    "injection's height must be between 0 and 2 m": lambda: run(injection=Injection(height=2.001, radius=0)),
    "injection's radius must be between 0 and 0.25 m": lambda: run(injection=Injection(height=0, radius=0.251)),
    "has not begun": lambda: run(injection=Injection(height=1, radius=0, times=[50, 51], rates=[1, 1])),
    "detectors must be between 0 and 2 m, not 2.001": lambda: run(detectors=[2.001]),
    "at most 100 detectors, not 101": lambda: run(detectors=np.ones(101)),
    "field_times must be between 0 and 50 s": lambda: run(field_times=[51]),
    "at most 24 field_times": lambda: run(field_times=np.ones(25)),
    "mixing_band must be": lambda: run(mixing_band=1),
    "scheme must be central or upwind, not 'quick'": lambda: run(scheme="quick"),
    "time_step is for the upwind scheme only": lambda: run(time_step=0.5),
    "radial_cells must be a whole number, at least 2, not 1": lambda: run(radial_cells=1),
    "axial_cells must be a whole number, at least 6, not 5": lambda: run(axial_cells=5),
    "not 6.5": lambda: run(axial_cells=6.5),
    "over the limit of 400,000 cells": lambda: run(radial_cells=10**9, axial_cells=10**9),
    "takes 500,000 steps; the limit on 240 cells is 200,000": lambda: run(scheme="upwind", time_step=1e-4),
    "the limit on 400,000 cells is 2,500": lambda: run(scheme="upwind", time_step=0.01, axial_cells=100_000),
    "into 1 to 20,000 parts, not 20001": lambda: run(duration=20001, interval=1),
    "parts, not 0.5": lambda: run(interval=100),
    "duration must be between": lambda: run(duration=0),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_bad_input_is_refused_by_name(message):
    with pytest.raises(InputError, match=re.escape(message)):
        REFUSALS[message]()


def test_the_limits_themselves_are_allowed():
    assert uniform_column(height=1.0).height == 1
    assert checked_cells(uniform_column(), 400, 1000, upwind=False) == (400, 1000)
    assert checked_step(0.5, 100_000, 100) == 0.5
    assert sample_times(20_000, 1).size == 20_001
    assert sample_times(3, 3).tolist() == [0, 3]
    assert Injection(times=np.arange(1000), rates=np.ones(1000)).entered(np.array([333.0])) == pytest.approx(1 / 3)
    with coarse_on_purpose():
        found = run(detectors=np.full(100, np.nextafter(2, 3)), field_times=np.ones(24), radial_cells=2, axial_cells=6)
    assert found.fields.shape == (24, 6, 2)


def test_default_grids_and_times():
    assert default_cells(afdu_column(), upwind=True) == (60, 1325)
    assert default_cells(uniform_column(diameter=0.19), upwind=True) == (25, 200)
    assert default_cells(uniform_column(diameter=0.01, height=0.03), upwind=True) == (2, 6)
    assert default_cells(afdu_column(), upwind=False) == (32, 346)
    assert [default_cells(uniform_column(feed), upwind=False)[1] for feed in (0, 2.41, 79)] == [100, 152, 4000]
    assert sample_times(100, None) == pytest.approx(np.linspace(0, 100, 501))
    assert sample_times(2.1, 0.3).size == 8
    assert sample_times(1, 0.3).tolist() == [0, 0.25, 0.5, 0.75, 1]


def test_the_flow_is_developed_between_the_turning_zones():
    stream = Grid(short_column(end_zone=2), 4, 10).stream_function()[:, 2]
    rising = np.sin(np.pi / 8 * np.arange(5))
    assert stream / stream[5] == pytest.approx([*rising, 1, *rising[::-1]])


def test_a_measured_velocity_is_shifted_to_conserve_liquid():
    slightly_off = uniform_column(0.0768, liquid_velocity=Profile.uniform(0.1))
    assert (slightly_off.velocity_shift, slightly_off.centerline_velocity) == pytest.approx((-0.004, 0.096))
    with pytest.warns(ModelWarning, match="net 0.08 m/s where the through-flow is 0.0752 m/s; .* by -0.006 m/s"):
        uniform_column(0.0752, liquid_velocity=Profile.uniform(0.1))


def test_a_wide_column_is_an_extrapolation():
    with pytest.warns(RangeWarning, match="up to 0.46 m wide; at 0.47 m"):
        scale_up(diameter=0.47, gas_holdup=0.3)


def doubts(**changes):
    with pytest.warns(ModelWarning) as caught:
        run(**changes)
    return " | ".join(str(warning.message) for warning in caught)


def test_a_coarse_grid_is_reported_with_its_worst_curve():
    assert re.fullmatch(
        r"the grid is too coarse: the response at 1.1 m may be off by \d\.\d % of its peak; use more cells \(.*\)",
        doubts(detectors=[2, 1.1], axial_cells=16),
    )
    assert "within a diameter of the injection" in doubts(detectors=[0.9], axial_cells=16)
    assert "the exit age curve may be off" in doubts(column=uniform_column(0.2), detectors=[], axial_cells=12)


def test_negative_concentrations_are_reported_for_the_central_scheme_only():
    fast = {"column": uniform_column(2.0), "duration": 1, "axial_cells": 12}
    assert "concentrations go negative" in doubts(**fast)
    assert "negative" not in doubts(**fast, scheme="upwind", time_step=0.01)


def test_an_interval_that_hides_the_peak_is_reported():
    assert doubts(interval=25).startswith("a curve changes too fast for its samples")


def test_an_integration_that_runs_out_of_room_says_so(monkeypatch):
    monkeypatch.setattr(krylov, "SIZES", (2, 8))
    assert "the integration in time did not converge" in doubts(column=short_column(), radial_cells=8)


def test_mixing_times_wait_for_the_whole_column():
    # The middle settles early, but the ends are still more than 5 % from uniform.
    early, late = (run(duration=duration, detectors=[1.0]) for duration in (30, 40))
    assert abs(early.responses[0, -1] - 1) < 0.001
    assert early.mixing_times == (None,)
    assert 0 < late.mixing_times[0] < 30
    assert run(duration=30, detectors=[1.0], mixing_band=0.1).mixing_times[0] < late.mixing_times[0]


def test_times_read_from_a_curve():
    time = np.arange(5.0) * 2
    assert peak_time(time, 30 - (time - 2.6) ** 2) == pytest.approx(2.6)
    assert peak_time(time, 9 - time) == 0
    assert peak_time(time, np.array([0, 2, 4, 3.998, 3.997])) is None
    assert peak_time(time, np.array([0, 0.1, 0.2, 0.1, 0.1995])) is None
    assert peak_time(time, np.array([0, 0.1, 0.2, 0.1, 0.1985])) == 4
    assert settling_time(time, np.array([0, 1, 1.3, 1.0, 1]), 0.1) == pytest.approx(4 + 4 / 3)
    assert settling_time(time, np.array([0, 0.8, 1, 1, 1]), 0.1) == pytest.approx(3)
    assert settling_time(time, np.full(5, 1.5), 0.5) == 0
    assert settling_time(time, np.array([1, 1, 1, 1, 2]), 0.1) is None
