"""What holds in any column, on any grid."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bsc.column import Column, Injection, Profile, simulate
from bsc.column.grid import Grid
from tests.oracles.column.columns import coarse_on_purpose

shares = st.floats(0, 1)
schemes = st.sampled_from(["central", "upwind"])
rings, layers = st.integers(2, 8), st.integers(6, 20)


def profiles(low, high):
    return st.lists(st.floats(low, high), min_size=1, max_size=4).map(
        lambda values: Profile(np.linspace(0, 1, len(values)), values)
    )


@st.composite
def columns(draw):
    diameter, end_zone = draw(st.floats(0.15, 3)), draw(st.floats(0.3, 2))
    with coarse_on_purpose():
        return Column(
            diameter=diameter,
            height=diameter * draw(st.floats(4, 30)),
            gas_holdup=draw(profiles(0, 0.7)),
            liquid_velocity=draw(profiles(-1.5, 1.5)),
            axial_diffusivity=draw(profiles(0.01, 0.3)),
            radial_diffusivity=draw(profiles(0.001, 0.03)),
            throughflow=draw(st.just(0.0) | st.floats(0.001, 0.1)),
            end_zone=end_zone,
        )


@given(columns(), rings, layers, st.booleans())
def test_a_uniform_field_stays_uniform_and_tracer_leaves_only_by_the_outlet(column, rings, layers, upwind):
    grid = Grid(column, rings, layers)
    transport = grid.transport(upwind=upwind).toarray()
    round_off = 1e-14 * np.abs(transport).max()
    feed = grid.source(Injection()) / (column.residence_time or np.inf)
    assert np.abs(transport.sum(axis=1) + feed).max() < round_off
    assert np.abs(transport.sum(axis=0) + grid.outflow).max() < round_off
    assert np.linalg.eigvalsh(transport + transport.T).max() < 10 * round_off


@given(columns(), rings, layers, schemes, shares, shares, st.sampled_from([(), (0.0, 0.7), (1.1, 2.0, 40.0)]))
def test_tracer_is_conserved(column, rings, layers, scheme, height, radius, times):
    injection = Injection(
        height=height * column.height, radius=radius * column.diameter / 2, times=times, rates=np.ones(len(times))
    )
    with coarse_on_purpose():
        found = simulate(
            column,
            injection,
            duration=20,
            interval=0.8,
            field_times=20,
            scheme=scheme,
            radial_cells=rings,
            axial_cells=layers,
        )
    assert found.mass_error < 1e-10
    entered = 18.9 / 38.9 if len(times) == 3 else 1
    held = Grid(column, rings, layers).volumes @ found.fields.ravel()
    assert held + found.recovered[-1] == pytest.approx(entered, abs=1e-10)
    if scheme == "upwind":
        assert found.fields.min() > -1e-12


@given(columns(), shares, shares)
def test_a_ring_keeps_its_place_and_a_detector_reads_a_parabola_exactly(column, height, radius):
    grid = Grid(column, 8, 10)
    inside = 0.1 + 0.8 * height, 0.125 + 0.75 * radius
    source = grid.source(Injection(height=inside[0] * column.height, radius=inside[1] * column.diameter / 2))
    centres = (np.arange(10) + 0.5) / 10
    assert source.min() >= 0
    assert source.reshape(10, 8).sum(axis=1) @ centres == pytest.approx(inside[0])
    assert source.reshape(10, 8).sum(axis=0) @ grid.ring_centres == pytest.approx(inside[1])
    weights = grid.at_height(height * column.height)
    assert weights @ (1 + centres + centres**2) == pytest.approx(1 + height + height**2)
    assert np.abs(centres[weights != 0] - np.clip(height, 0.1, 0.9)).max() < 0.151
