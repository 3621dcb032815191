"""The parts of the column model one at a time, on inputs small enough to work out in closed form."""

import warnings
from math import nextafter, pi
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.sparse import csr_array, diags_array, eye_array

from bsc.column import Attenuation, Column, Injection, Profile, Tubes, krylov, scale_up, simulate
from bsc.column.detectors import beam_weights, peak_time
from bsc.column.grid import Grid
from bsc.column.recirculation import recirculation_profile, rising_mean
from bsc.column.resolution import checked_step, default_cells, sample_times
from bsc.column.simulation import _warn_of_doubts
from bsc.column.system import System
from bsc.errors import InputError, ModelWarning, RangeWarning
from tests.oracles.column.columns import afdu_column, coarse_on_purpose, uniform_column


def flowing(speed):
    with coarse_on_purpose():
        return uniform_column(liquid_velocity=Profile.uniform(speed))


@pytest.mark.parametrize(
    ("make", "allowed", "outwards"),
    [
        (lambda value: Attenuation(slurry=value), 0, -1),
        (lambda value: Attenuation(slurry=value), 1000, 2000),
        (lambda value: uniform_column(diameter=value), 0.001, 0),
        (lambda value: uniform_column(height=value), 1000, 2000),
        (flowing, -100, -200),
        (flowing, 100, 200),
        (lambda value: uniform_column(axial_diffusivity=Profile.uniform(value)), 100, 200),
        (lambda value: uniform_column(end_zone=value), 2, 3),
        (lambda value: sample_times(value, None), 1e-6, 0),
        (lambda value: sample_times(value, None), 1e7, 2e7),
        (lambda value: simulate(uniform_column(), Injection(), duration=1, detectors=[value]), None, -1e-9),
    ],
)
def test_a_limit_is_allowed_and_the_next_number_is_not(make, allowed, outwards):
    if allowed is not None:
        make(allowed)
    with pytest.raises(InputError, match=r"must be|cannot hold"):
        make(outwards if allowed is None else nextafter(allowed, outwards))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Injection(radius=0.1), "both a height and a radius"),
        (lambda: Injection(times=1, rates=1), "one rate for each time"),
        (lambda: Injection(times=[[0, 1]], rates=[[1, 1]]), "one rate for each time"),
        (lambda: Injection(times=[0, 1], rates=[1, 1, 1]), "not 3 for 2"),
        (lambda: Injection(times=[0, 2, 1], rates=[1, 1, 1]), "times must increase"),
        (lambda: Profile([[0, 1]], [[1, 1]]), "needs a list of positions"),
        (lambda: Profile([0, 1], [1, 1, 1]), "2 positions and 3 values"),
        (lambda: Profile([1, 0], [1, 1]), "must increase"),
        (lambda: afdu_column(tubes=Tubes(inner_radius=0.2, outer_radius=0.1, spacing=0.05)), "above inner_radius"),
        (lambda: recirculation_profile(Profile([0, 1], [0.75, 0.375]), 1.0, 0.5), "throughflow alone"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_defaults_are_a_batch_a_clear_gas_and_the_reports_step():
    holdup, still, mixing = (Profile.uniform(value) for value in (0.25, 0, 0.01))
    column = Column(
        diameter=2,
        height=5,
        gas_holdup=holdup,
        liquid_velocity=still,
        axial_diffusivity=mixing,
        radial_diffusivity=mixing,
    )
    assert (column.residence_time, column.liquid_volume) == (None, pytest.approx(pi * 5 * 0.75))
    assert Attenuation(slurry=1).gas == 0
    assert checked_step(None, 10, 100) == 0.5
    assert repr(Profile([0, 1], [3, 2])) == "<Profile from 3 on the axis to 2 at the wall>"


def test_a_tall_still_column_gets_twelve_layers_to_a_diameter():
    assert default_cells(uniform_column(diameter=8, height=80), upwind=False) == (32, 120)


def test_warnings_point_at_the_caller():
    scale_up(diameter=0.136, gas_holdup=0.3)
    scale_up(diameter=0.464, gas_holdup=0.3)
    holdup, mixing = Profile.uniform(0.2), Profile.uniform(0.01)
    with pytest.warns((ModelWarning, RangeWarning)) as caught:  # noqa: PT031
        scale_up(diameter=0.134, gas_holdup=0.3)
        scale_up(diameter=0.466, gas_holdup=0.3)
        column = Column(
            diameter=1,
            height=5,
            gas_holdup=holdup,
            liquid_velocity=holdup,
            axial_diffusivity=mixing,
            radial_diffusivity=mixing,
        )
        simulate(column, Injection(height=1, radius=0), duration=9, detectors=[1], radial_cells=2, axial_cells=6)
    assert sum(warning.category is RangeWarning for warning in caught) == 2 < len(caught) - 1
    assert {warning.filename for warning in caught} == {__file__}


def test_fields_are_given_at_the_centres_of_the_cells():
    column, ring = uniform_column(diameter=0.8, height=6), Injection(height=3, radius=0)
    with coarse_on_purpose():
        found = simulate(column, ring, duration=9, interval=3, radial_cells=2, axial_cells=6)
    assert found.radii == pytest.approx([0.1, 0.3])
    assert found.heights == pytest.approx([0.5, 1.5, 2.5, 3.5, 4.5, 5.5])


def test_a_dense_slurry_hides_all_but_the_wall_without_overflow():
    weights = beam_weights(uniform_column(diameter=2, height=4), Attenuation(slurry=1000), np.array([0, 0.999, 1]))
    assert weights == pytest.approx([np.exp(-0.8), 1 - np.exp(-0.8)], rel=1e-9)


def test_the_peak_of_a_curve_that_starts_late():
    time = 10 + np.arange(5.0)
    assert peak_time(time, 30 - (time - 11.3) ** 2) == pytest.approx(11.3)


def test_only_rising_liquid_counts_towards_the_rising_mean():
    holdup = Profile.uniform(0.2)
    assert rising_mean(Profile.uniform(-1), holdup) == 0
    # A cone of height 1 averages a third, however much still liquid surrounds it.
    assert rising_mean(Profile([0, 0.5], [1, 0]), holdup) == pytest.approx(1 / 3)
    assert rising_mean(Profile([0, 0.0015], [1, -1e-3]), holdup) > 0


@pytest.mark.parametrize("height", [0, 0.1, 0.9, 2])
def test_a_level_is_read_from_its_three_nearest_layers(height):
    weights, centres = Grid(uniform_column(), 2, 8).at_height(height), np.arange(8) / 4 + 0.125
    assert [weights @ centres**power for power in range(3)] == pytest.approx([1, height, height**2])
    assert set(np.flatnonzero(weights)) == set(np.argsort(abs(centres - height))[:3])


def test_an_injection_in_a_corner_stays_in_the_corner_cell():
    assert Grid(uniform_column(), 4, 8).source(Injection(height=0, radius=0)).tolist() == [1] + [0] * 31


def test_upwinding_carries_tracer_only_downstream():
    grid = Grid(uniform_column(0.4), 1, 4)
    # Per unit of volume: D / Δz² both ways, and u / Δz upwards.
    rates = grid.transport(upwind=True).toarray() / grid.volumes
    assert np.diag(rates, 1) == pytest.approx(0.04 / 0.5**2)
    assert np.diag(rates, -1) == pytest.approx(0.04 / 0.5**2 + 0.5 / 0.5)


class CountingSystem(System):
    def implicit_solver(self, step):
        solve, self.__dict__["solves"] = super().implicit_solver(step), []
        return lambda tracer: self.solves.append(step) or solve(tracer)


def tanks_in_a_row(count):
    """A pulse into the first of equal tanks, with a mean residence time of 1 in all."""
    first, last = np.eye(count)[[0, -1]]
    transport = csr_array(diags_array(np.ones(count - 1), offsets=-1) - eye_array(count))
    return CountingSystem(np.full(count, 1 / count), transport, last, first, Injection(), csr_array(last[None]))


@pytest.mark.parametrize(("count", "least", "most"), [(12, 12, 12), (45, 40, 45), (300, 60, 160)])
def test_the_krylov_space_grows_until_the_answer_is_right_and_no_further(count, least, most):
    from scipy.stats import gamma

    system, time = tanks_in_a_row(count), np.linspace(0, 2, 21)
    solution = krylov.integrate(system, time, time[-1:])
    exact = gamma.pdf(time, count, scale=1 / count)
    assert solution.readings[0] == pytest.approx(exact, abs=1e-4 * exact.max())
    assert solution.held + solution.left == pytest.approx(1, abs=1e-12)
    assert least <= len(system.solves) + (count > 12) <= most


def test_a_full_krylov_space_still_conserves_tracer_and_owns_up_to_its_error(monkeypatch):
    monkeypatch.setattr(krylov, "SIZES", (2, 3, 5))
    system, time = tanks_in_a_row(50), np.linspace(0, 2, 9)
    solution = krylov.integrate(system, time, time[-1:])
    assert solution.held + solution.left == pytest.approx(1, abs=1e-12)
    assert solution.time_error[0] > 0.1
    # The shift is a quarter of the geometric mean of the first sample's time and the last's.
    assert system.solves == pytest.approx([np.sqrt(0.25 * 2) / 4] * 4)


def test_an_injection_between_two_samples_is_not_missed():
    system = tanks_in_a_row(2)
    pulse = Injection(times=[0.1, 0.3], rates=[1, 1])
    system = System(system.volumes, system.transport, system.outflow, system.source, pulse, system.probes)
    solution = krylov.integrate(system, np.array([0.0, 1.0]), np.empty(0))
    remaining = [(1 + 2 * age) * np.exp(-2 * age) for age in (0.7, 0.9)]
    assert solution.readings[0, 1] == pytest.approx((remaining[0] - remaining[1]) / 0.2)


def test_the_mass_error_counts_what_has_left_and_the_exit_age_has_its_own_error():
    def run(detectors):
        with coarse_on_purpose():
            inputs = {"duration": 30, "interval": 1, "radial_cells": 2, "axial_cells": 12}
            return simulate(uniform_column(0.2), Injection(), detectors=detectors, **inputs)

    found = run([0.1])
    assert found.recovered[-1] > 0.99
    assert found.mass_error < 1e-10
    assert found.exit_age_error == pytest.approx(run([]).exit_age_error, rel=1e-6)


def doubts(error=0.0, time_error=0.0, level=1.5, injected_at=None, readings=(1, 1), field=(1, 1), left=0.5):
    """Of one detector, and of an exit age curve that is level for half a residence time."""
    solution = SimpleNamespace(
        readings=np.array([readings, (1, 1)]), fields=np.array([field]), time_error=[time_error, 0], left=[0, left]
    )
    column, injection = SimpleNamespace(diameter=0.5, residence_time=4), SimpleNamespace(height=injected_at)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        _warn_of_doubts(solution, np.array([0, 2]), np.array([error, 0]), np.array([level]), column, injection)
    return " | ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("quiet", "doubtful", "words"),
    [
        ({"error": 0.01}, {"error": 0.0101}, "the grid is too coarse"),
        ({"error": 0.5}, {"error": 0.9}, "off by 90 % of its peak"),
        ({"error": 0.5, "time_error": 0.25}, {"error": 0.5, "time_error": 0.251}, "did not converge"),
        ({"error": 0.5, "level": 0.5}, {"error": 0.5, "level": 0.49}, "move that detector"),
        ({"error": 0.5, "injected_at": 2}, {"error": 0.5, "injected_at": 1.99}, "move that detector"),
        ({"field": (-0.005, 0.5)}, {"field": (-0.0051, 0.5)}, "go negative, by 0.51 % of their peak"),
        ({"field": (-0.04, 8)}, {"field": (-7.2, 8)}, "go negative, by 90 % of their peak"),
        ({"readings": (1, 3)}, {"readings": (0.99, 3)}, "changes too fast"),
        ({"left": 0.549}, {"left": 0.551}, "changes too fast"),
    ],
)
def test_each_doubt_begins_at_its_threshold(quiet, doubtful, words):
    assert words not in doubts(**quiet)
    assert words in doubts(**doubtful)
