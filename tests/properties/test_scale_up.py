"""Scale-up of mixing against the LaPorte tracer study's equations, written out in feet."""

from math import exp

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bsc import correlations
from bsc.constants import FOOT, GRAVITY
from bsc.design import scale_up_mixing
from bsc.errors import InputError, RangeWarning

SMALL = {"diameter": 0.25, "height": 3, "gas_velocity": 0.1, "gas_holdup": 0.25, "henry": 4}


def eq_38(peclet):
    return 1 / (2 / peclet - 2 / peclet**2 * (1 - exp(-peclet)))


def test_commercial_reactor_follows_eq_40_41_21_22_and_38():
    with pytest.warns(RangeWarning) as caught:
        column = scale_up_mixing(
            diameter=12.8 * FOOT,
            height=42.8 * FOOT,
            gas_velocity=0.7 * FOOT,
            gas_holdup=0.4,
            solids_holdup=0.05,
            henry=5,
        )
    assert any("laporte_gas_dispersion: gas_velocity" in str(warning.message) for warning in caught)
    liquid, gas = 0.667 * (GRAVITY / FOOT * 12.8**4 * 0.7) ** (1 / 3), 4.42 * 12.8**1.5 * 0.7**1.8
    eta, velocity = 0.55 / (5 * 0.4), 0.7 / (0.4 + 0.55 / 5)
    effective = (gas + eta * liquid) / (1 + eta)
    assert round(column.gas_dispersion / FOOT**2, 2) == 106.52
    assert column.liquid_dispersion / FOOT**2 == pytest.approx(liquid, rel=1e-13)
    assert column.effective_dispersion / FOOT**2 == pytest.approx(effective, rel=1e-13)
    assert column.effective_velocity / FOOT == pytest.approx(velocity, rel=1e-13)
    assert column.mean_time == pytest.approx(42.8 / velocity, rel=1e-13)
    assert column.peclet == pytest.approx(velocity * 42.8 / effective, rel=1e-13)
    assert column.tanks == pytest.approx(eq_38(velocity * 42.8 / effective), rel=1e-12)


def test_spread_holds_every_correlation_and_bounds_the_tanks():
    column = scale_up_mixing(**SMALL, liquid_viscosity=2e-3)
    liquids, gases = column.liquid_dispersions, column.gas_dispersions
    assert (len(liquids), len(gases), len(scale_up_mixing(**SMALL).liquid_dispersions)) == (6, 3, 5)
    for name, value in (liquids | gases).items():
        correlation = correlations.get(name)
        known = {**SMALL, "liquid_viscosity": 2e-3}.items()
        assert value == correlation(**{key: number for key, number in known if key in correlation.arguments})
    effective = [(pick(gases.values()) + 0.75 * pick(liquids.values())) / 1.75 for pick in (max, min)]
    assert column.tanks_range == pytest.approx(
        [eq_38(0.3 / 0.4375 / dispersion) for dispersion in effective], rel=1e-12
    )


@given(st.floats(0.08, 0.3), st.floats(0.5, 30), st.floats(0.06, 0.15), st.floats(0.05, 0.6), st.floats(0.01, 1e3))
def test_effective_dispersion_lies_between_the_phases(diameter, height, velocity, holdup, henry):
    column = scale_up_mixing(diameter=diameter, height=height, gas_velocity=velocity, gas_holdup=holdup, henry=henry)
    low, high = sorted([column.liquid_dispersion, column.gas_dispersion])
    assert low <= column.effective_dispersion <= high
    assert 1 < column.tanks_range[0] <= column.tanks <= column.tanks_range[1]


@pytest.mark.parametrize("name", [*SMALL, "solids_holdup", "liquid_viscosity"])
def test_each_argument_must_be_one_possible_number(name):
    with pytest.raises(InputError, match=f"^{name} must be"):
        scale_up_mixing(**{**SMALL, name: -0.1 if name == "solids_holdup" else 0})
    with pytest.raises(InputError, match=f"^{name} must be a single number"):
        scale_up_mixing(**{**SMALL, name: [0.1, 0.2]})


def test_gas_and_solids_must_leave_room_for_liquid():
    with pytest.raises(InputError, match=r"^gas_holdup and solids_holdup must add up to less than 1, not 1$"):
        scale_up_mixing(**SMALL, solids_holdup=0.75)
