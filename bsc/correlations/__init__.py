"""The correlations of the four reports: keyword arguments, SI in and out, scalars or arrays.

>>> round(get("baird_rice_dispersion")(diameter=0.3, gas_velocity=0.12), 4)
0.0742
"""

from bsc.correlations.bubble_classes import (
    krishna_large_bubble_holdup,
    krishna_total_holdup,
    reilly_small_bubble_velocity,
    reilly_transition_holdup,
    reilly_transition_velocity,
    wilkinson_holdup,
    wilkinson_krishna_holdup,
    wilkinson_large_bubble_holdup,
    wilkinson_large_bubble_velocity,
    wilkinson_small_bubble_velocity,
    wilkinson_total_holdup,
    wilkinson_transition_holdup,
    wilkinson_transition_velocity,
)
from bsc.correlations.declaration import Correlation
from bsc.correlations.dispersion import (
    akita_dispersion,
    baird_rice_dispersion,
    baird_rice_froude_dispersion,
    baird_rice_rounded_dispersion,
    bukur_mixing_number,
    deckwer_dispersion,
    field_davidson_gas_dispersion,
    hikita_kikukawa_dispersion,
    kato_solids_dispersion,
    laporte_gas_dispersion,
    laporte_liquid_dispersion,
    matsumoto_dispersion,
    towell_ackerman_gas_dispersion,
)
from bsc.correlations.gas_flow import (
    deckwer_mean_gas_velocity,
    interstitial_velocity,
    mersmann_critical_orifice,
    mersmann_largest_orifice,
    mersmann_weber_number,
    orifice_regime,
    orifice_reynolds_number,
    orifice_velocity,
)
from bsc.correlations.heat_transfer import deckwer_heat_transfer
from bsc.correlations.holdup import (
    akita_yoshida_holdup,
    bukur_holdup,
    deckwer_holdup,
    degaleesan_equivalent_velocity,
    degaleesan_holdup,
    differential_pressure_holdup,
    hughmark_holdup,
    pilhofer_holdup,
)
from bsc.correlations.holdup_profile import (
    chord_average_holdup,
    profile_wall_factor,
    radial_holdup,
    section_average_holdup,
)
from bsc.correlations.mass_transfer import (
    akita_yoshida_kla,
    bukur_ft300_200_area,
    bukur_ft300_265_area,
    bukur_mobil_200_area,
    bukur_mobil_265_area,
    bukur_sasol_200_area,
    bukur_sasol_265_area,
    interfacial_area,
    mass_transfer_resistance_share,
    overall_rate_constant,
    satterfield_huff_kl,
    sauter_diameter,
)
from bsc.correlations.properties import (
    deckwer_slurry_viscosity,
    deckwer_wax_density,
    deckwer_wax_viscosity,
    ideal_gas_density,
    peter_weinert_henry_constant,
    satterfield_huff_diffusivity,
    slurry_density,
    slurry_heat_capacity,
    solids_mass_fraction,
    solids_volume_fraction,
)
from bsc.correlations.solids import (
    dynamic_pressure_gradient,
    koide_critical_velocity,
    solids_holdup,
    sphere_terminal_velocity,
    stokes_terminal_velocity,
)
from bsc.correlations.turbulence import (
    degaleesan_axial_diffusivity,
    degaleesan_axial_profile,
    degaleesan_radial_diffusivity,
    degaleesan_radial_profile,
    degaleesan_recirculation_velocity,
    degaleesan_tube_diffusivity,
)
from bsc.errors import InputError, did_you_mean

__all__ = [
    "akita_dispersion",
    "akita_yoshida_holdup",
    "akita_yoshida_kla",
    "baird_rice_dispersion",
    "baird_rice_froude_dispersion",
    "baird_rice_rounded_dispersion",
    "bukur_ft300_200_area",
    "bukur_ft300_265_area",
    "bukur_holdup",
    "bukur_mixing_number",
    "bukur_mobil_200_area",
    "bukur_mobil_265_area",
    "bukur_sasol_200_area",
    "bukur_sasol_265_area",
    "chord_average_holdup",
    "deckwer_dispersion",
    "deckwer_heat_transfer",
    "deckwer_holdup",
    "deckwer_mean_gas_velocity",
    "deckwer_slurry_viscosity",
    "deckwer_wax_density",
    "deckwer_wax_viscosity",
    "degaleesan_axial_diffusivity",
    "degaleesan_axial_profile",
    "degaleesan_equivalent_velocity",
    "degaleesan_holdup",
    "degaleesan_radial_diffusivity",
    "degaleesan_radial_profile",
    "degaleesan_recirculation_velocity",
    "degaleesan_tube_diffusivity",
    "differential_pressure_holdup",
    "dynamic_pressure_gradient",
    "field_davidson_gas_dispersion",
    "get",
    "hikita_kikukawa_dispersion",
    "hughmark_holdup",
    "ideal_gas_density",
    "interfacial_area",
    "interstitial_velocity",
    "kato_solids_dispersion",
    "koide_critical_velocity",
    "krishna_large_bubble_holdup",
    "krishna_total_holdup",
    "laporte_gas_dispersion",
    "laporte_liquid_dispersion",
    "mass_transfer_resistance_share",
    "matsumoto_dispersion",
    "mersmann_critical_orifice",
    "mersmann_largest_orifice",
    "mersmann_weber_number",
    "names",
    "orifice_regime",
    "orifice_reynolds_number",
    "orifice_velocity",
    "overall_rate_constant",
    "peter_weinert_henry_constant",
    "pilhofer_holdup",
    "profile_wall_factor",
    "radial_holdup",
    "reilly_small_bubble_velocity",
    "reilly_transition_holdup",
    "reilly_transition_velocity",
    "satterfield_huff_diffusivity",
    "satterfield_huff_kl",
    "sauter_diameter",
    "section_average_holdup",
    "slurry_density",
    "slurry_heat_capacity",
    "solids_holdup",
    "solids_mass_fraction",
    "solids_volume_fraction",
    "sphere_terminal_velocity",
    "stokes_terminal_velocity",
    "towell_ackerman_gas_dispersion",
    "wilkinson_holdup",
    "wilkinson_krishna_holdup",
    "wilkinson_large_bubble_holdup",
    "wilkinson_large_bubble_velocity",
    "wilkinson_small_bubble_velocity",
    "wilkinson_total_holdup",
    "wilkinson_transition_holdup",
    "wilkinson_transition_velocity",
]

_REGISTER = {name: member for name in __all__ if isinstance(member := globals().get(name), Correlation)}


def names() -> list[str]:
    """The name of every correlation, in alphabetical order."""
    return sorted(_REGISTER)


def get(name: str) -> Correlation:
    """The correlation of that name. Letter case does not matter, and a hyphen may stand for an underscore."""
    key = name.strip().lower().replace("-", "_")
    if key in _REGISTER:
        return _REGISTER[key]
    if key in __all__:
        raise InputError(f"{key} is a plain function, not a correlation; call bsc.correlations.{key} in Python")
    hint = did_you_mean(key, _REGISTER) or " `bsc list` shows them all."
    raise InputError(f"there is no correlation {name!r:.70}.{hint}")
