"""The AFDU report's correlations, model-transcribed from the report without sight of the library's."""

from math import exp, sqrt

from scipy.integrate import quad
from scipy.optimize import brentq

from tests.oracles.correlations.native import G_SI, equation

in_si = equation()


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-18, rtol=1e-15)


@in_si
def orifice_reynolds_number(orifice_velocity, orifice_diameter, gas_density, gas_viscosity):
    """The text that discusses Figure 1."""
    return gas_density * orifice_diameter * orifice_velocity / gas_viscosity


@equation(diameter="cm", gas_velocity="cm/s", result="cm2/s")
def degaleesan_axial_diffusivity(diameter, gas_velocity):
    """Eq. 1.3."""
    return -2325 / diameter**0.8 + 106.6 * diameter**0.3 * gas_velocity**0.3


@equation(diameter="cm", gas_velocity="cm/s", result="cm2/s")
def degaleesan_radial_diffusivity(diameter, gas_velocity):
    """Eq. 1.4."""
    return -350 / diameter**0.8 + 13.0 * diameter**0.3 * gas_velocity**0.3


@in_si
def degaleesan_axial_profile(radial_position):
    """Eq. 1.5."""
    xi = radial_position
    return -3.4979 * xi**4 + 3.2704 * xi**3 + 0.4693 * xi**2 + 0.005035 * xi + 0.5847


@in_si
def degaleesan_radial_profile(radial_position):
    """Eq. 1.6."""
    return -5.0929 * radial_position**2 + 5.0717 * radial_position + 0.1653


def profile(xi, scale, c, m):
    """Eq. 1.7."""
    return scale * (m + 2) / m * (1 - c * xi**m)


@in_si
def section_average_holdup(holdup_scale, wall_factor, profile_exponent=2):
    """Eq. 2.19, by quadrature of eq. 1.7."""
    integral, _ = quad(
        lambda xi: xi * profile(xi, holdup_scale, wall_factor, profile_exponent), 0, 1, epsabs=0, epsrel=1e-13
    )
    return 2 * integral


@in_si
def radial_holdup(radial_position, gas_holdup, wall_factor, profile_exponent=2):
    """Eq. 1.7, scaled so that eq. 2.19 gives the holdup."""
    scale = gas_holdup / section_average_holdup(1, wall_factor, profile_exponent)
    return profile(radial_position, scale, wall_factor, profile_exponent)


@in_si
def chord_average_holdup(gas_holdup, wall_factor, profile_exponent=2):
    """Eq. 2.21."""
    m, c = profile_exponent, wall_factor
    return gas_holdup * (m + 2) * (m + 1 - c) / ((m + 1) * (m - 2 * c + 2))


@in_si
def profile_wall_factor(gas_holdup, chord_holdup, profile_exponent=2):
    """Eq. 2.21, solved numerically."""
    return root(lambda c: chord_average_holdup(gas_holdup, c, profile_exponent) - chord_holdup, 0, 1)


@equation(diameter="cm", gas_velocity="cm/s")
def degaleesan_holdup(diameter, gas_velocity):
    """Eq. 1.8."""
    return 0.07 * gas_velocity ** (0.474 - 0.000626 * diameter)


@equation(diameter="cm", result="cm/s")
def degaleesan_equivalent_velocity(diameter, gas_holdup):
    """Eq. 1.8, solved numerically."""
    return root(lambda velocity: degaleesan_holdup(diameter, velocity) - gas_holdup, 1e-6, 1e6)


@equation(diameter="cm", gas_velocity="cm/s", result="cm/s")
def degaleesan_recirculation_velocity(diameter, gas_velocity):
    """Eq. 1.9."""
    return 2.2 * diameter**0.4 * gas_velocity**0.4


@in_si
def differential_pressure_holdup(pressure_gradient, slurry_density, gas_density=0):
    """Eq. 2.17 and 2.18, solved numerically."""
    return root(lambda gas: (slurry_density * (1 - gas) + gas_density * gas) * G_SI - pressure_gradient, 0, 1)


@equation(tube_spacing="cm", reference_diffusivity="cm2/s", reference_diameter="cm", result="cm2/s")
def degaleesan_tube_diffusivity(tube_spacing, reference_diffusivity, reference_diameter=14.0):
    """Eq. 2.30."""
    return (tube_spacing / reference_diameter) ** 0.3 * reference_diffusivity


def morton(liquid_density, liquid_viscosity, surface_tension):
    return liquid_viscosity**4 * G_SI / (liquid_density * surface_tension**3)


@in_si
def wilkinson_transition_holdup(gas_density, liquid_viscosity, surface_tension):
    """Table 2.4, 1T."""
    return 0.5 * exp(-193 * gas_density**-0.61 * liquid_viscosity**0.5 * surface_tension**0.11)


@in_si
def wilkinson_small_bubble_velocity(liquid_density, gas_density, liquid_viscosity, surface_tension):
    """Table 2.4, 1T."""
    group = morton(liquid_density, liquid_viscosity, surface_tension)
    return 2.25 * group**0.273 * (liquid_density / gas_density) ** 0.03 * surface_tension / liquid_viscosity


@in_si
def wilkinson_transition_velocity(liquid_density, **fluids):
    """Table 2.4, 1T."""
    return wilkinson_transition_holdup(**fluids) * wilkinson_small_bubble_velocity(liquid_density, **fluids)


@in_si
def reilly_transition_holdup(liquid_density, gas_density, surface_tension):
    """Table 2.4, 2T, with the surface tension under the root."""
    return 4.457 * sqrt(gas_density**0.96 / liquid_density * surface_tension**0.12)


@in_si
def reilly_small_bubble_velocity(gas_density, surface_tension):
    """Table 2.4, 2T."""
    return 1 / 2.84 / gas_density**0.04 * surface_tension**0.12


@in_si
def reilly_transition_velocity(liquid_density, **fluids):
    """Table 2.4, 2T."""
    holdup = reilly_transition_holdup(liquid_density, **fluids)
    return holdup * reilly_small_bubble_velocity(**fluids) * (1 - holdup)


@in_si
def wilkinson_large_bubble_velocity(
    gas_velocity, transition_velocity, liquid_density, gas_density, liquid_viscosity, surface_tension
):
    """Table 2.5, 1L."""
    small = wilkinson_small_bubble_velocity(liquid_density, gas_density, liquid_viscosity, surface_tension)
    per_velocity = liquid_viscosity / surface_tension
    right = (
        small * per_velocity
        + 2.4
        * (max(gas_velocity - transition_velocity, 0) * per_velocity) ** 0.757
        * morton(liquid_density, liquid_viscosity, surface_tension) ** 0.077
        * (liquid_density / gas_density) ** 0.077
    )
    return right / per_velocity


@in_si
def wilkinson_large_bubble_holdup(gas_velocity, transition_velocity, **fluids):
    """Table 2.5, 1L."""
    if gas_velocity < transition_velocity:
        return 0
    rise = wilkinson_large_bubble_velocity(gas_velocity, transition_velocity, **fluids)
    return (gas_velocity - transition_velocity) / rise


@in_si
def wilkinson_total_holdup(transition_holdup, large_bubble_holdup):
    """Table 2.5, 1L."""
    return transition_holdup + large_bubble_holdup


@in_si
def krishna_large_bubble_holdup(diameter, gas_velocity, transition_velocity):
    """Table 2.5, 2L."""
    return 0.268 / diameter**0.18 * max(gas_velocity - transition_velocity, 0) ** 0.58


@in_si
def krishna_total_holdup(transition_holdup, large_bubble_holdup):
    """Table 2.5, 2L."""
    return large_bubble_holdup + transition_holdup * (1 - large_bubble_holdup)


@in_si
def wilkinson_holdup(gas_velocity, liquid_density, **fluids):
    """1T with 1L. Below the transition all the gas is in small bubbles."""
    transition = wilkinson_transition_velocity(liquid_density, **fluids)
    if gas_velocity < transition:
        return gas_velocity / wilkinson_small_bubble_velocity(liquid_density, **fluids)
    large = wilkinson_large_bubble_holdup(gas_velocity, transition, liquid_density=liquid_density, **fluids)
    return wilkinson_total_holdup(wilkinson_transition_holdup(**fluids), large)


@in_si
def wilkinson_krishna_holdup(diameter, gas_velocity, liquid_density, **fluids):
    """1T with 2L. Below the transition all the gas is in small bubbles."""
    transition = wilkinson_transition_velocity(liquid_density, **fluids)
    if gas_velocity < transition:
        return gas_velocity / wilkinson_small_bubble_velocity(liquid_density, **fluids)
    large = krishna_large_bubble_holdup(diameter, gas_velocity, transition)
    return krishna_total_holdup(wilkinson_transition_holdup(**fluids), large)
