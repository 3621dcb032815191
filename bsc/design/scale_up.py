"""Scale-up of mixing, as the LaPorte tracer study recommends it (section IV.C.4)."""

from dataclasses import dataclass

from bsc import correlations, mixing
from bsc.arrays import FRACTION, OPEN_FRACTION, POSITIVE, checked_scalar
from bsc.correlations.declaration import Correlation
from bsc.errors import InputError


@dataclass(frozen=True)
class MixingScaleUp:
    """Mixing of a soluble gas in one column, in SI.

    The first two coefficients are the study's. `liquid_dispersions` and `gas_dispersions` hold them and the other
    correlations' by name, and `tanks_range` follows from the largest and the smallest of each.
    """

    liquid_dispersion: float
    gas_dispersion: float
    effective_dispersion: float
    effective_velocity: float
    mean_time: float
    peclet: float
    tanks: float
    liquid_dispersions: dict[str, float]
    gas_dispersions: dict[str, float]
    tanks_range: tuple[float, float]


def scale_up_mixing(
    *,
    diameter: float,
    height: float,
    gas_velocity: float,
    gas_holdup: float,
    henry: float,
    solids_holdup: float = 0.0,
    liquid_viscosity: float | None = None,
) -> MixingScaleUp:
    """D_L and D_G by eq. 40 and 41, D_EFF and U_EFF by eq. 21 and 22, Pe = U_EFF L / D_EFF, and tanks by eq. 38.

    `height` is that of the aerated slurry, `gas_velocity` is superficial, and `henry` is C_G / C_L at equilibrium.
    The holdups are fractions of the whole column. A viscosity adds Hikita and Kikukawa's correlation to the spread.
    """
    known = {
        "diameter": checked_scalar("diameter", diameter, POSITIVE),
        "gas_velocity": checked_scalar("gas_velocity", gas_velocity, POSITIVE),
        "gas_holdup": checked_scalar("gas_holdup", gas_holdup, OPEN_FRACTION),
    }
    height, henry = checked_scalar("height", height, POSITIVE), checked_scalar("henry", henry, POSITIVE)
    occupied = known["gas_holdup"] + checked_scalar("solids_holdup", solids_holdup, FRACTION)
    if occupied >= 1:
        raise InputError(f"gas_holdup and solids_holdup must add up to less than 1, not {occupied:g}")
    for_liquid = [
        correlations.laporte_liquid_dispersion,
        correlations.akita_dispersion,
        correlations.baird_rice_dispersion,
        correlations.matsumoto_dispersion,
        correlations.deckwer_dispersion,
    ]
    for_gas = [
        correlations.laporte_gas_dispersion,
        correlations.field_davidson_gas_dispersion,
        correlations.towell_ackerman_gas_dispersion,
    ]
    if liquid_viscosity is not None:
        known["liquid_viscosity"] = checked_scalar("liquid_viscosity", liquid_viscosity, POSITIVE)
        for_liquid.append(correlations.hikita_kikukawa_dispersion)
    liquids, gases = _evaluated(for_liquid, known), _evaluated(for_gas, known)
    liquid, gas = liquids["laporte_liquid_dispersion"], gases["laporte_gas_dispersion"]

    phases = {"gas_holdup": gas_holdup, "liquid_holdup": 1 - occupied, "henry": henry}
    velocity = float(mixing.effective_velocity(gas_velocity=gas_velocity, **phases))
    effective, most, least = (
        float(mixing.effective_dispersion(liquid_dispersion=of_liquid, gas_dispersion=of_gas, **phases))
        for of_liquid, of_gas in [
            (liquid, gas),
            (max(liquids.values()), max(gases.values())),
            (min(liquids.values()), min(gases.values())),
        ]
    )

    def tanks(dispersion: float) -> float:
        return float(mixing.equivalent_tanks(velocity * height / dispersion))

    return MixingScaleUp(
        liquid_dispersion=liquid,
        gas_dispersion=gas,
        effective_dispersion=effective,
        effective_velocity=velocity,
        mean_time=height / velocity,
        peclet=velocity * height / effective,
        tanks=tanks(effective),
        liquid_dispersions=liquids,
        gas_dispersions=gases,
        tanks_range=(tanks(most), tanks(least)),
    )


def _evaluated(chosen: list[Correlation], known: dict[str, float]) -> dict[str, float]:
    return {each.name: each(**{name: known[name] for name in each.arguments if name in known}) for each in chosen}
