"""The two-dimensional convection-diffusion model of liquid mixing, from measured holdup to detector curves.

Equation numbers are those of the AFDU report, sections 1 and 2.
"""

from bsc.column.detectors import Attenuation
from bsc.column.estimation import ScaleUp, Tubes, estimate_column, holdup_profile, scale_up
from bsc.column.flow import Column
from bsc.column.injection import Injection
from bsc.column.profiles import Profile
from bsc.column.result import Simulation
from bsc.column.simulation import simulate

__all__ = [
    "Attenuation",
    "Column",
    "Injection",
    "Profile",
    "ScaleUp",
    "Simulation",
    "Tubes",
    "estimate_column",
    "holdup_profile",
    "scale_up",
    "simulate",
]
