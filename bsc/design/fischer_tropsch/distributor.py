"""Holes of the gas distributor (the Altamira report, Appendix A)."""

from decimal import ROUND_FLOOR, Decimal

from bsc.arrays import POSITIVE, checked_scalar


def safe_orifice(largest: float) -> float:
    """An upper limit on a hole's diameter, in m, rounded down to 0.1 mm, or to two significant digits below 1 mm.

    >>> safe_orifice(1.17e-3), safe_orifice(0.968e-3)
    (0.0011, 0.00096)
    """
    # In decimal, so that a limit of exactly 1.2 mm stays 1.2 mm.
    limit = Decimal(repr(checked_scalar("largest", largest, POSITIVE)))
    step = min(-4, limit.adjusted() - 1)
    return float(limit.scaleb(-step).to_integral_value(ROUND_FLOOR).scaleb(step))
