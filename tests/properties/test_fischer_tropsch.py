import warnings
from math import inf

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from bsc.design.fischer_tropsch import (
    LangmuirHinshelwood,
    PowerLaw,
    conversion_for_stanton,
    stanton_for_conversion,
    steady_state,
)
from bsc.design.fischer_tropsch.distributor import safe_orifice
from bsc.errors import ModelWarning


def magnitudes(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


contractions = st.floats(-0.9, 2)
groups = st.fixed_dictionaries(
    {"transfer_stanton": magnitudes(-1, 1), "reaction_stanton": magnitudes(-1, 1), "modified_contraction": contractions}
)
rate_laws = st.builds(PowerLaw, order=st.floats(0.25, 3)) | st.builds(
    LangmuirHinshelwood, adsorption_constant=st.floats(0, 5)
)


@given(st.just(0) | magnitudes(-12, -1e-9), st.floats(-0.999, 10))
def test_conversion_and_stanton_number_are_inverses(conversion, alpha):
    stanton = stanton_for_conversion(conversion=conversion, modified_contraction=alpha)
    assert conversion_for_stanton(stanton=stanton, modified_contraction=alpha) == pytest.approx(conversion, 1e-12, 0)


@given(magnitudes(-2, 4), magnitudes(-2, 4), contractions)
def test_the_steady_model_reduces_to_the_closed_form(transfer, reaction, alpha):
    state = steady_state(transfer_stanton=transfer, reaction_stanton=reaction, modified_contraction=alpha)
    closed = conversion_for_stanton(stanton=1 / (1 / transfer + 1 / reaction), modified_contraction=alpha)
    assert state.conversion == pytest.approx(closed, abs=1e-7)


@given(groups, st.sampled_from([0, inf]) | magnitudes(-3, 2), st.floats(0, 10), rate_laws)
@example({"transfer_stanton": 1, "reaction_stanton": 10, "modified_contraction": 0}, 0, 0, PowerLaw(order=0.25))
def test_the_hydrogen_that_leaves_the_gas_reacts(given_groups, mixing, peclet, law):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the reactor has several", ModelWarning)
        state = steady_state(**given_groups, backmixing=mixing, settling_peclet=peclet, kinetics=law)
    rate = state.catalyst * state.liquid * law.activity(np.maximum(state.liquid, 1e-30))
    heights = np.concatenate([[0], state.position, [1]])
    reacted = given_groups["reaction_stanton"] * np.trapezoid(np.pad(rate, 1, "edge"), heights)
    assert reacted == pytest.approx(state.conversion, abs=5e-4)
    assert 0 < state.conversion <= state.highest_conversion <= 1


@given(groups, magnitudes(-2, 1))
def test_backmixing_lowers_a_first_order_conversion(given_groups, mixing):
    unmixed, dispersed, mixed = (steady_state(**given_groups, backmixing=n).conversion for n in (0, mixing, inf))
    assert unmixed + 1e-8 > dispersed > mixed - 1e-8


@given(magnitudes(-6, -1))
def test_a_safe_orifice_is_just_below_its_limit(largest):
    safe = safe_orifice(largest)
    assert 0.9 * largest < safe <= largest
    assert safe_orifice(safe) == safe
