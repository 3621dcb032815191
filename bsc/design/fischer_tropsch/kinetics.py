"""The Altamira report's two rate laws, as multiples of a first-order rate."""

from dataclasses import dataclass

import numpy as np

from bsc.arrays import NON_NEGATIVE, POSITIVE, Array, Domain, checked_scalar

ORDER = Domain("between 0.25 and 3", low=0.25, high=3, includes_low=True, includes_high=True)


@dataclass(frozen=True, kw_only=True)
class PowerLaw:
    """r = k C (C / C_ref)^(n − 1), so that k is in 1/s whatever the order n. C_ref is in mol/m³."""

    order: float = 1.0
    reference_concentration: float = 1.0

    def __post_init__(self) -> None:
        checked_scalar("order", self.order, ORDER)
        checked_scalar("reference_concentration", self.reference_concentration, POSITIVE)

    def activity(self, concentration: Array) -> Array:
        """r / (k C)."""
        return np.asarray((concentration / self.reference_concentration) ** (self.order - 1))

    def local_order(self, concentration: Array) -> Array:
        """d ln r / d ln C."""
        return np.full_like(concentration, self.order)


@dataclass(frozen=True, kw_only=True)
class LangmuirHinshelwood:
    """r = k C / (1 + K C)², with K in m³/mol. The rate is highest at C = 1 / K."""

    adsorption_constant: float

    def __post_init__(self) -> None:
        checked_scalar("adsorption_constant", self.adsorption_constant, NON_NEGATIVE)

    def activity(self, concentration: Array) -> Array:
        """r / (k C)."""
        return (1 + self.adsorption_constant * concentration) ** -2

    def local_order(self, concentration: Array) -> Array:
        """d ln r / d ln C."""
        return 2 / (1 + self.adsorption_constant * concentration) - 1


Kinetics = PowerLaw | LangmuirHinshelwood
FIRST_ORDER = PowerLaw()
