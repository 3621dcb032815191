"""The Altamira report's correlations, model-transcribed from the report without sight of the library's."""

from math import exp, pi

from fluids.drag import drag_sphere
from scipy.optimize import brentq

from tests.oracles.correlations.native import EQUATIONS, G_CGS, Equation, equation

_CGS = {
    **dict.fromkeys(["diameter", "height", "bubble_diameter", "orifice_diameter", "particle_diameter"], "cm"),
    **dict.fromkeys(["gas_velocity", "inlet_velocity", "orifice_velocity", "terminal_velocity"], "cm/s"),
    **dict.fromkeys(["gas_density", "liquid_density", "solids_density", "slurry_density"], "g/cm3"),
    **dict.fromkeys(["liquid_viscosity", "slurry_viscosity"], "g/(cm s)"),
    "liquid_dispersion": "cm2/s",
    "surface_tension": "dyn/cm",
    "solids_mass": "g",
}


def in_cgs(result=None):
    return equation(**_CGS, **({"result": result} if result else {}))


@in_cgs()
def deckwer_holdup(gas_velocity):
    """Table 1."""
    return 0.053 * gas_velocity**1.1


@equation(result="%")
def bukur_holdup(gas_velocity):
    """Table 1."""
    return 94 * gas_velocity**0.41


@in_cgs("1/cm")
def interfacial_area(gas_holdup, bubble_diameter):
    return 6 * gas_holdup / bubble_diameter


@in_cgs("cm/s")
def interstitial_velocity(gas_velocity, gas_holdup):
    return gas_velocity / gas_holdup


@in_cgs("dyn/cm3")
def dynamic_pressure_gradient(gas_holdup, solids_holdup, liquid_density, gas_density, solids_density):
    solids = solids_holdup * (solids_density - liquid_density) * G_CGS
    return solids - gas_holdup * (liquid_density - gas_density) * G_CGS


@in_cgs()
def solids_holdup(solids_mass, solids_density, diameter, height):
    return solids_mass / (solids_density * pi * (diameter / 2) ** 2 * height)


@equation()
def mass_transfer_resistance_share(kla, rate_constant, liquid_holdup):
    transfer, kinetic = 1 / kla, 1 / (rate_constant * liquid_holdup)
    return transfer / (transfer + kinetic)


@equation()
def overall_rate_constant(kla, rate_constant, liquid_holdup):
    return 1 / (1 / kla + 1 / (rate_constant * liquid_holdup))


@in_cgs("cm2/s")
def kato_solids_dispersion(diameter, gas_velocity):
    """The section on solids dispersion; Table 1 has a stray minus."""
    froude = gas_velocity / (G_CGS * diameter) ** 0.5
    return gas_velocity * diameter * (1 + 8 * froude**0.85) / (13 * froude)


@in_cgs("cm2/s")
def deckwer_dispersion(diameter, gas_velocity):
    return 3.676 * gas_velocity**0.32 * diameter**1.34


@in_cgs()
def bukur_mixing_number(liquid_dispersion, liquid_holdup, inlet_velocity, height):
    return liquid_dispersion * liquid_holdup / (inlet_velocity * height)


@equation()
def deckwer_heat_transfer(gas_velocity, slurry_density, slurry_viscosity, slurry_heat_capacity, slurry_conductivity):
    prandtl = slurry_heat_capacity * slurry_viscosity / slurry_conductivity
    stanton = 0.1 * prandtl**-0.5 * (gas_velocity**3 * slurry_density / (slurry_viscosity * G_CGS / 100)) ** -0.25
    return stanton * slurry_density * slurry_heat_capacity * gas_velocity


@in_cgs("g/(cm s)")
def deckwer_wax_viscosity(temperature):
    """Table 1."""
    return 0.052 * exp(-6.905 + 3266 / temperature)


@in_cgs("g/(cm s)")
def deckwer_slurry_viscosity(liquid_viscosity, solids_volume_fraction):
    """Table 1."""
    return liquid_viscosity * (1 + 4.5 * solids_volume_fraction)


@in_cgs()
def solids_volume_fraction(solids_mass_fraction, liquid_density, solids_density):
    """Table 1."""
    w = solids_mass_fraction
    return liquid_density * w / (solids_density - w * (solids_density - liquid_density))


@equation()
def solids_mass_fraction(solids_loading):
    """What turns the design's loading of 20 wt% into its mass fraction of 0.167."""
    return 1 - 1 / (1 + solids_loading)


@in_cgs("g/cm3")
def deckwer_wax_density(temperature):
    """Table 1."""
    return 0.758 - 0.555e-3 * (temperature - 373)


@in_cgs("g/cm3")
def slurry_density(solids_volume_fraction, liquid_density, solids_density):
    """Table 1."""
    return solids_volume_fraction * solids_density + (1 - solids_volume_fraction) * liquid_density


@in_cgs("cm2/s")
def satterfield_huff_diffusivity(temperature):
    """Table 1."""
    return 7.35e-3 * exp(-2285 / temperature)


@in_cgs("kPa cm3/mol")
def peter_weinert_henry_constant(temperature):
    """Table 1."""
    return 2.291e7 * exp(-1.2326 + 583 / temperature)


@equation()
def slurry_heat_capacity(solids_mass_fraction, liquid_heat_capacity, solids_heat_capacity):
    """Table 1."""
    return solids_mass_fraction * solids_heat_capacity + (1 - solids_mass_fraction) * liquid_heat_capacity


@in_cgs("cm/s")
def deckwer_mean_gas_velocity(inlet_velocity, contraction, conversion):
    """Table 1."""
    return inlet_velocity * (1 + 0.5 * contraction * conversion)


@in_cgs("cm/s")
def satterfield_huff_kl(temperature, slurry_density, slurry_viscosity):
    """Table 1, with 1/3 for the misprinted 1/2."""
    return 0.1165 * (slurry_density / slurry_viscosity * exp(-4570 / temperature)) ** (1 / 3)


_TABLE_2 = {
    "mobil_200": lambda gas_velocity: 165 * gas_velocity**0.010,
    "mobil_265": lambda gas_velocity: 300 * gas_velocity**0.010,
    "sasol_200": lambda gas_velocity: 492 * gas_velocity**0.256,
    "sasol_265": lambda gas_velocity: 1000 * gas_velocity**0.25,
    "ft300_200": lambda gas_velocity: 997 * gas_velocity**0.021,
    "ft300_265": lambda gas_velocity: 2411 * gas_velocity**0.071,
}
for _case, _area in _TABLE_2.items():
    EQUATIONS[f"bukur_{_case}_area"] = Equation(_area, {"gas_velocity": "m/s", "result": "1/m"})


@in_cgs("cm/s")
def stokes_terminal_velocity(particle_diameter, solids_density, liquid_density, liquid_viscosity):
    """Weight less buoyancy against Stokes' drag. The report prints only the result."""
    net_weight = pi / 6 * particle_diameter**3 * (solids_density - liquid_density) * G_CGS
    return net_weight / (3 * pi * liquid_viscosity * particle_diameter)


@in_cgs("cm/s")
def sphere_terminal_velocity(particle_diameter, solids_density, liquid_density, liquid_viscosity):
    """Not from the reports: the same balance, bracketed, with the drag curve that the library also uses."""
    net_weight = pi / 6 * particle_diameter**3 * (solids_density - liquid_density) * G_CGS

    def drag(velocity):
        coefficient = drag_sphere(velocity * particle_diameter * liquid_density / liquid_viscosity)
        return coefficient * pi / 4 * particle_diameter**2 * liquid_density * velocity**2 / 2

    return brentq(lambda velocity: drag(velocity) - net_weight, 1e-9, 1e3, xtol=1e-18, rtol=1e-15)


@in_cgs("cm/s")
def koide_critical_velocity(terminal_velocity, constant=4):
    """The upper end of "2 to 4 times the terminal velocity"."""
    return constant * terminal_velocity


@in_cgs()
def mersmann_weber_number(orifice_velocity, orifice_diameter, gas_density, surface_tension):
    """Appendix A, eq. 1."""
    return orifice_velocity**2 * orifice_diameter * gas_density / surface_tension


@in_cgs("cm/s")
def orifice_velocity(diameter, gas_velocity, orifices, orifice_diameter):
    """Appendix A, eq. 2."""
    return gas_velocity * diameter**2 / (orifices * orifice_diameter**2)


@in_cgs("cm")
def mersmann_critical_orifice(liquid_density, gas_density, surface_tension):
    """Appendix A, eq. 3, with the gas's density for the liquid's misprinted over the difference."""
    length = (surface_tension / (gas_density * G_CGS)) ** (1 / 2)
    return 2.32 * length * (gas_density / (liquid_density - gas_density)) ** (5 / 8)


@in_cgs("cm")
def mersmann_largest_orifice(diameter, gas_velocity, orifices, gas_density, surface_tension, weber_number=2):
    """Appendix A, eq. 1 and 2, solved numerically."""

    def excess(hole):
        jet = orifice_velocity(diameter, gas_velocity, orifices, hole)
        return mersmann_weber_number(jet, hole, gas_density, surface_tension) - weber_number

    return brentq(excess, 1e-4, 1e4, xtol=1e-18, rtol=1e-15)


@equation()
def ideal_gas_density(pressure, temperature, molar_mass):
    """Appendix A names the law. Boltzmann's and Avogadro's constants are exact."""
    return pressure / (1.380649e-23 * temperature) * molar_mass / 6.02214076e23
