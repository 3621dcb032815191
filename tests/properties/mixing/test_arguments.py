"""Impossible arguments are refused by name, and importing the models stays cheap."""

import subprocess
import sys

import numpy as np
import pytest

from bsc import mixing
from bsc.errors import InputError

PHASES = {"gas_holdup": 0.25, "liquid_holdup": 0.75}
MIXING = {"gas_dispersion": 1.0, "liquid_dispersion": 2.0}
FLOW = {"gas_velocity": 0.25, "effective_velocity": 0.5}
VESSEL = {"theta": 1.0, "peclet": 2.0, "position": 0.5}
BATCH = {"fourier": 1.0, "position": 0.5, "injection": 0.5}
BROADCASTING = {
    "closed_vessel": VESSEL,
    "closed_vessel_cumulative": VESSEL,
    "closed_vessel_moments": {"peclet": 2.0, "position": 0.5},
    "batch_pulse": BATCH,
    "tanks_in_series": {"theta": 1.0, "tanks": 2.0},
    "effective_dispersion": {**MIXING, **PHASES, "henry": 3.0},
    "effective_velocity": {"gas_velocity": 0.25, **PHASES, "henry": 3.0},
    "henry_coefficient": {**FLOW, **PHASES},
    "gas_dispersion": {"effective_dispersion": 1.0, "liquid_dispersion": 2.0, **FLOW, "gas_holdup": 0.25},
    "backflow_exchange_time": {"dispersion": 1.0, "length": 2.0, "cells": 3},
    "freeboard_lag": {"height": 2.0, "slurry_height": 1.0, "gas_velocity": 0.25},
}
VALID = BROADCASTING | {
    "closed_vessel_series": {**VESSEL, "terms": 3},
    "batch_pulse_series": {**BATCH, "terms": 3},
    "closed_vessel_eigenvalues": {"peclet": 2.0, "count": 3},
    "equivalent_tanks": {"peclet": 2.0},
    "peclet_from_tanks": {"tanks": 2.0},
    "backflow_cells": {"time": 1.0, "cells": 3, "exchange_time": 1.0, "residence_time": 1.0},
    "two_phase_pulse": {"time": 1.0, "position": 0.5, "length": 2.0, "gas_velocity": 0.25, "henry": 3.0, "kla": 1.0}
    | MIXING
    | PHASES,
    "convolve_injection": {
        "response": np.sqrt,
        "time": 1.0,
        "injection_time": [0, 1],
        "injection_signal": [1, 1],
        "step": 0.5,
    },
}
MAY_BE_NEGATIVE = {"theta", "fourier", "time", "injection_time", "injection_signal"}


def call(name, **changes):
    return getattr(mixing, name)(**VALID[name] | changes)


@pytest.mark.parametrize("name", mixing.__all__)
def test_every_argument_is_checked(name):
    for argument in VALID[name].keys() - {"response"}:
        for value in [np.nan, "1"] + ([] if argument in MAY_BE_NEGATIVE else [-0.5]):
            with pytest.raises(InputError, match=f"^{argument} must be"):
                call(name, **{argument: value})


@pytest.mark.parametrize(("name", "arguments"), BROADCASTING.items())
def test_mismatched_shapes_are_named(name, arguments):
    first, *others = arguments
    for other in others:
        with pytest.raises(InputError, match=rf"{first} \(2,\), {other} \(3,\)"):
            call(name, **{first: [arguments[first]] * 2, other: [arguments[other]] * 3})


@pytest.mark.parametrize(
    ("name", "argument", "allowed", "refused"),
    [
        ("closed_vessel", "position", 1.0, 1.001),
        ("closed_vessel", "peclet", 1e100, 1.1e100),
        ("closed_vessel", "theta", 1e308, np.inf),
        ("batch_pulse", "injection", 1.0, 1.001),
        ("closed_vessel_series", "peclet", 1000, 1001),
        ("closed_vessel_series", "peclet", 1e-100, 0),
        ("closed_vessel_series", "theta", 1e-50, 0),
        ("batch_pulse_series", "fourier", 1e50, 2e50),
        ("batch_pulse_series", "terms", 1, 0),
        ("batch_pulse_series", "terms", 2.0, 2.5),
        ("closed_vessel_eigenvalues", "count", 10_000, 10_001),
        ("tanks_in_series", "tanks", 1e-3, 0),
        ("peclet_from_tanks", "tanks", 1, 0.999),
        ("backflow_exchange_time", "cells", 1, 0.999),
        ("backflow_cells", "cells", 1000, 1001),
        ("backflow_cells", "time", 1e12, 2e12),
        ("backflow_cells", "exchange_time", 1e-100, 0),
        ("effective_velocity", "liquid_holdup", 0.75, 0.7501),
        ("effective_dispersion", "gas_dispersion", 0, -1e-9),
        ("two_phase_pulse", "gas_dispersion", 0.1, 0),
        ("two_phase_pulse", "liquid_dispersion", 0.1, 0),
        ("two_phase_pulse", "gas_holdup", 0.25, 0.26),
        ("henry_coefficient", "effective_velocity", 0.999, 1),
        ("gas_dispersion", "effective_velocity", 0.999, [0.5, 1]),
    ],
)
def test_limits(name, argument, allowed, refused):
    assert np.isfinite(call(name, **{argument: allowed})).all()
    with pytest.raises(InputError, match=argument):
        call(name, **{argument: refused})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"injection_time": [0, 1, 2]}, r"same length, at least 2, not of shapes \(3,\) and \(2,\)"),
        ({"injection_time": [0], "injection_signal": [1]}, "at least 2"),
        ({"injection_time": [[0, 1]], "injection_signal": [[1, 1]]}, "must be lists"),
        ({"injection_time": [0, 3, 2], "injection_signal": [1, 1, 1]}, "entry 2 is 2 after 3"),
        ({"injection_time": [1, 1]}, "must increase"),
        ({"injection_signal": [1, -1]}, "positive area, not 0"),
        ({"response": lambda elapsed: 1.0}, "one value for each of its 2 times"),
        ({"response": lambda elapsed: elapsed * np.nan}, "the result of response must be finite"),
    ],
)
def test_unusable_injections(changes, message):
    with pytest.raises(InputError, match=message):
        call("convolve_injection", **changes)


def test_the_algebra_does_not_import_scipy():
    script = (
        "import sys, bsc.mixing as m; m.peclet_from_tanks(m.equivalent_tanks(1));"
        f"m.gas_dispersion(**{VALID['gas_dispersion']}); print('scipy' in sys.modules)"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "False\n"
    )
