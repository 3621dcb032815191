"""Holes of the gas distributor (the Altamira report, Appendix A)."""

from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal

from bsc import correlations
from bsc.arrays import POSITIVE, checked_scalar
from bsc.design.fischer_tropsch.feed import syngas_molar_mass
from bsc.design.fischer_tropsch.specification import Reactor


@dataclass(frozen=True, kw_only=True)
class Distributor:
    """In SI. `orifice_diameter` is the lesser limit, rounded down. The velocity and Weber number are its own."""

    gas_density: float
    critical_orifice: float
    largest_orifice: float
    orifice_diameter: float
    orifice_velocity: float
    weber_number: float


def size_distributor(reactor: Reactor, liquid_density: float) -> Distributor | None:
    """Holes through all of which gas flows, by Mersmann's criterion. None if the reactor names no orifices."""
    if not (reactor.orifices and reactor.surface_tension):
        return None
    temperature = reactor.distributor_temperature or reactor.temperature
    gas_density = correlations.ideal_gas_density(
        pressure=reactor.pressure,
        temperature=temperature,
        molar_mass=syngas_molar_mass(hydrogen_to_co=reactor.hydrogen_to_co),
    )
    # Colder feed is denser and so slower. The report takes the density cold but the velocity hot.
    velocity = reactor.inlet_velocity * temperature / reactor.temperature
    plate = {"diameter": reactor.diameter, "gas_velocity": velocity, "orifices": reactor.orifices}
    fluids = {"gas_density": gas_density, "surface_tension": reactor.surface_tension}
    critical = correlations.mersmann_critical_orifice(liquid_density=liquid_density, **fluids)
    largest = correlations.mersmann_largest_orifice(**plate, **fluids)
    chosen = safe_orifice(min(largest, critical))
    jet = correlations.orifice_velocity(orifice_diameter=chosen, **plate)
    return Distributor(
        gas_density=gas_density,
        critical_orifice=critical,
        largest_orifice=largest,
        orifice_diameter=chosen,
        orifice_velocity=jet,
        weber_number=correlations.mersmann_weber_number(orifice_velocity=jet, orifice_diameter=chosen, **fluids),
    )


def safe_orifice(largest: float) -> float:
    """An upper limit on a hole's diameter, in m, rounded down to 0.1 mm, or to two significant digits below 1 mm.

    >>> safe_orifice(1.17e-3), safe_orifice(0.968e-3)
    (0.0011, 0.00096)
    """
    # In decimal, so that a limit of exactly 1.2 mm stays 1.2 mm.
    limit = Decimal(repr(checked_scalar("largest", largest, POSITIVE)))
    step = min(-4, limit.adjusted() - 1)
    return float(limit.scaleb(-step).to_integral_value(ROUND_FLOOR).scaleb(step))
