"""The Fischer-Tropsch slurry reactor of the Altamira report."""

from bsc.design.fischer_tropsch.conversion import conversion_for_stanton, stanton_for_conversion
from bsc.design.fischer_tropsch.design import Design, design_reactor
from bsc.design.fischer_tropsch.kinetics import LangmuirHinshelwood, PowerLaw
from bsc.design.fischer_tropsch.specification import Reactor
from bsc.design.fischer_tropsch.steady import SteadyState, steady_state

__all__ = [
    "Design",
    "LangmuirHinshelwood",
    "PowerLaw",
    "Reactor",
    "SteadyState",
    "conversion_for_stanton",
    "design_reactor",
    "stanton_for_conversion",
    "steady_state",
]
