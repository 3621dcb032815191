"""Identities of the soluble gas tracer: eq. 18 to 22, 30 and 34 of the LaPorte tracer study."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from bsc.mixing import (
    closed_vessel,
    effective_dispersion,
    effective_velocity,
    gas_dispersion,
    henry_coefficient,
    two_phase_pulse,
)
from tests.properties.mixing.strategies import heights, logarithmic, quadrature

FEWER = settings(max_examples=settings().max_examples // 5)
columns = st.fixed_dictionaries(
    {
        "length": st.floats(3, 8),
        "gas_velocity": st.floats(0.05, 0.2),
        "gas_dispersion": logarithmic(0.05, 3),
        "liquid_dispersion": logarithmic(0.05, 3),
        "gas_holdup": st.floats(0.2, 0.4),
        "liquid_holdup": st.floats(0.4, 0.6),
        "henry": logarithmic(0.5, 20),
    }
)


def effective(column):
    phases = {name: column[name] for name in ("gas_holdup", "liquid_holdup", "henry")}
    return (
        effective_velocity(gas_velocity=column["gas_velocity"], **phases),
        effective_dispersion(
            gas_dispersion=column["gas_dispersion"], liquid_dispersion=column["liquid_dispersion"], **phases
        ),
    )


@given(columns)
def test_eq_30_inverts_eq_22_and_eq_34_inverts_eq_21(column):
    velocity, dispersion = effective(column)
    flow = {"gas_velocity": column["gas_velocity"], "effective_velocity": velocity, "gas_holdup": column["gas_holdup"]}
    assert henry_coefficient(**flow, liquid_holdup=column["liquid_holdup"]) == pytest.approx(column["henry"], rel=1e-13)
    recovered = gas_dispersion(**flow, effective_dispersion=dispersion, liquid_dispersion=column["liquid_dispersion"])
    assert recovered == pytest.approx(column["gas_dispersion"], rel=1e-12)


def test_gas_dispersion_is_negative_when_the_liquid_explains_too_much():
    flow = {"gas_velocity": 0.75, "effective_velocity": 1, "gas_holdup": 0.25}
    assert gas_dispersion(**flow, effective_dispersion=[1, 3], liquid_dispersion=2).tolist() == [-1, 5]


@FEWER
@given(columns, logarithmic(1e-2, 10))
def test_coupled_phases_conserve_mass(column, kla):
    """Tracer leaves only with the gas."""
    positions, position_weights = quadrature([0, 0.5, 1])
    times, time_weights = quadrature([0, 0.25, 1, 4, 16])
    gas, liquid = two_phase_pulse(16.0, positions, **column, kla=kla)
    inside = column["length"] * position_weights @ (column["gas_holdup"] * gas + column["liquid_holdup"] * liquid)
    left = column["gas_velocity"] * time_weights @ two_phase_pulse(times, **column, kla=kla).gas
    injected = column["length"] * (column["gas_holdup"] + column["liquid_holdup"] / column["henry"])
    assert inside + left == pytest.approx(injected, rel=1e-8)


@FEWER
@given(columns, heights)
def test_coupled_phases_tend_to_eq_20_as_transfer_quickens(column, position):
    velocity, dispersion = effective(column)
    time, length = np.linspace(17, 64, 8), column["length"]
    limit = closed_vessel(time * velocity / length, velocity * length / dispersion, position)

    def error(kla):
        gas, liquid = two_phase_pulse(time, position, **column, kla=kla)
        return max(abs(gas - limit).max(), abs(column["henry"] * liquid - limit).max())

    # At the inlet a thin layer out of equilibrium makes the approach as slow as 1/√(K_L a).
    assert error(1e5) < error(1e3) / 8 + 1e-8


@FEWER
@given(columns, heights)
def test_without_transfer_the_gas_is_a_closed_vessel_and_the_liquid_stays_clean(column, position):
    velocity, length = column["gas_velocity"] / column["gas_holdup"], column["length"]
    time = np.array([-1, 0, 5, 10, 16])
    gas, liquid = two_phase_pulse(time, position, **column, kla=0)
    alone = closed_vessel(time * velocity / length, velocity * length / column["gas_dispersion"], position)
    assert_allclose(gas * effective(column)[0] / velocity, alone, atol=1e-10)
    assert_allclose(liquid, 0, atol=1e-10)
