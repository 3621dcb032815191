"""The bracketed root finder, against closed forms."""

from math import exp, isnan, log, nan

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bsc.roots import solve


@given(st.floats(0.011, 99), st.floats(0.05, 4), st.sampled_from([1, -1]))
def test_it_inverts_a_power_law(root, power, sign):
    found = solve(lambda x: x ** (sign * power), root ** (sign * power), 0.01, 100)
    assert found == pytest.approx(root, rel=1e-11)


def test_it_converges_far_faster_than_bisection():
    calls = []
    assert solve(lambda x: calls.append(x) or exp(-x), 0.3, 0.1, 10) == pytest.approx(-log(0.3), rel=1e-12)
    assert len(calls) < 20


@pytest.mark.parametrize("end", [2, 8])
def test_a_root_may_be_at_an_end(end):
    assert solve(lambda x: x, end, 2, 8) == pytest.approx(end, rel=1e-12)


@pytest.mark.parametrize("target", [1.9, 8.1, nan])
def test_no_root_is_nan(target):
    assert isnan(solve(lambda x: x, target, 2, 8))
