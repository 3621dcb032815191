"""How the steady model's iteration converges: as fast as Newton's method, and from one side."""

from math import inf

import numpy as np
import pytest

from bsc.design.fischer_tropsch import LangmuirHinshelwood, PowerLaw
from bsc.design.fischer_tropsch.balances import Balances, Groups

INHIBITED = LangmuirHinshelwood(adsorption_constant=40)


def balances(transfer, reaction, alpha, mixing, kinetics, cells=8):
    numbers = {"transfer_stanton": transfer, "reaction_stanton": reaction, "modified_contraction": alpha}
    return Balances(Groups(**numbers, backmixing=mixing, settling_peclet=0, kinetics=kinetics, saturation=1), cells)


def path(reactor, start):
    """The dissolved hydrogen at which the rate law is taken in each iteration, and the size of each step."""
    points, sizes, newton_step = [], [], reactor._newton_step

    def watched(state, expanded_at, least_order):
        step = newton_step(state, expanded_at, least_order)
        points.append(expanded_at.copy())
        sizes.append(abs(step[:, :2]).max())
        return step

    reactor._newton_step = watched
    reactor.solve(start)
    return np.array(points), np.array(sizes)


def test_the_mesh_is_finest_at_the_bottom():
    assert balances(1, 1, 0, 0, PowerLaw(), cells=4).widths * 16 == pytest.approx([1, 3, 5, 7])


@pytest.mark.parametrize("kinetics", [PowerLaw(), PowerLaw(order=0.5), LangmuirHinshelwood(adsorption_constant=0.8)])
@pytest.mark.parametrize("alpha", [-0.7, 0.8])
def test_the_last_steps_shrink_quadratically_and_end_below_the_tolerance(kinetics, alpha):
    _, sizes = path(balances(3, 2, alpha, 0.1, kinetics), 1.0)
    assert (sizes[-2:] < 10 * sizes[-3:-1] ** 2 + 1e-14).all()
    assert sizes[-1] < 1e-10 <= sizes[-2]


@pytest.mark.parametrize("alpha", [-0.6, 0.5])
@pytest.mark.parametrize(("reaction", "start"), [(20, 0.0), (100, 0.0), (100, 1.0), (400, 1.0)])
def test_the_iteration_keeps_to_one_direction_so_that_it_cannot_pass_a_steady_state(reaction, start, alpha):
    points, _ = path(balances(0.7, reaction, alpha, inf, INHIBITED), start)
    assert (np.diff(points, axis=0) * (-1 if start else 1)).min() > -1e-3


def test_far_from_the_solution_each_step_solves_the_first_order_problem_of_the_chord():
    # One cell, no contraction: c = St_m / (St_m + (1 + St_m / 2) St_r r / (k C)).
    points, _ = path(balances(1, 400, 0, 0, INHIBITED, cells=1), 1.0)
    points = np.unique(points)[::-1]
    assert points[1:4] == pytest.approx(1 / (1 + 1.5 * 400 / (1 + 40 * points[:3]) ** 2))
