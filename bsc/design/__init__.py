"""The reports' design calculations, in SI, for use on any column."""

from bsc.design.dissolver import DissolverDesign, design_dissolvers
from bsc.design.scale_up import MixingScaleUp, scale_up_mixing
from bsc.design.solids import (
    SettlingFit,
    SolidsProfile,
    batch_solids_profile,
    continuous_solids_profile,
    fit_settling_ratio,
)
from bsc.design.suspension import LiquidProperties, ParticleSize

__all__ = [
    "DissolverDesign",
    "LiquidProperties",
    "MixingScaleUp",
    "ParticleSize",
    "SettlingFit",
    "SolidsProfile",
    "batch_solids_profile",
    "continuous_solids_profile",
    "design_dissolvers",
    "fit_settling_ratio",
    "scale_up_mixing",
]
