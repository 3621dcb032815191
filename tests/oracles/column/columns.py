"""Columns that the tests and the benchmark share."""

import warnings
from contextlib import contextmanager

from bsc.column import Attenuation, Column, Injection, Profile, Tubes, estimate_column, holdup_profile
from bsc.errors import ModelWarning

# Assumed, as in the example afdu-14.6: the levels, the pulse's shape, the chord holdup and the tubes' radii.
AFDU_LEVELS = [1.5, 3.0, 4.5, 6.5, 8.5, 10.5, 12.0]
AFDU_ATTENUATION = Attenuation(slurry=6.728, gas=1e-3)


def afdu_injection(height=9.66, radius=0.228):
    return Injection(height=height, radius=radius, times=[0, 0.5, 1], rates=[0, 1, 0])


def afdu_column(**changes):
    inputs = {
        "diameter": 0.46,
        "height": 13.25,
        "gas_holdup": holdup_profile(gas_holdup=0.39, chord_holdup=0.45),
        "tubes": Tubes(inner_radius=0.125, outer_radius=0.185, spacing=0.057),
    }
    return estimate_column(**inputs | changes)


def short_column(**changes):
    """Five diameters high, so that a few hundred cells resolve it."""
    return afdu_column(**{"height": 2.3, "tubes": None} | changes)


def uniform_column(throughflow=0.0, **changes):
    """Plug flow or none, in which the section mean obeys the one-dimensional model."""
    inputs = {
        "diameter": 0.5,
        "height": 2.0,
        "gas_holdup": Profile.uniform(0.2),
        "liquid_velocity": Profile.uniform(throughflow / 0.8),
        "axial_diffusivity": Profile.uniform(0.04),
        "radial_diffusivity": Profile.uniform(0.005),
        "throughflow": throughflow,
    }
    return Column(**inputs | changes)


@contextmanager
def coarse_on_purpose():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ModelWarning)
        yield
