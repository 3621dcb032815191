"""High-precision references that share no formula with the library: the transforms, inverted by mpmath."""

import mpmath as mp


def closed_vessel_transform(s, peclet, position):
    """Solves c''/Pe − c' = s c with c − c'/Pe = 1 at the inlet and c' = 0 at the outlet."""
    peclet, position = mp.mpf(peclet), mp.mpf(position)
    q = mp.sqrt(1 + 4 * s / peclet)
    falling, rising = peclet * (1 - q) / 2, peclet * (1 + q) / 2
    top = (1 + q) * mp.exp(falling * position) - (1 - q) * mp.exp(falling + rising * (position - 1))
    return 2 * top / ((1 + q) ** 2 - (1 - q) ** 2 * mp.exp(falling - rising))


def closed_vessel(theta, peclet, position, *, cumulative=False, digits=18):
    def transform(s):
        return closed_vessel_transform(s, peclet, position) / (s if cumulative else 1)

    if peclet > 1000:
        return on_vertical_line(transform, theta, peclet)
    # Talbot's contour meets values as large as exp(Pe/2), which must cancel.
    with mp.workdps(digits + int(peclet / 8)):
        return float(mp.invertlaplace(transform, theta, method="talbot"))


def on_vertical_line(transform, theta, peclet):
    """The Bromwich integral by the trapezoid rule, for a narrow pulse far from the inlet.

    The transform falls off like a Gaussian, and the period is so many widths that the next one adds nothing.
    """
    with mp.workdps(25):
        width = mp.sqrt(2 / mp.mpf(peclet))
        period = 40 * width
        nodes = [(40 + 2j * mp.pi * k) / period for k in range(120)]
        terms = [(transform(s) * mp.exp(s * theta)).real for s in nodes]
        return float(2 * (mp.fsum(terms) - terms[0] / 2) / period)


def batch_pulse(fourier, position, injection, digits=18):
    low, high = sorted([mp.mpf(position), mp.mpf(injection)])

    def transform(s):
        root = mp.sqrt(s)
        return mp.cosh(root * low) * mp.cosh(root * (1 - high)) / (root * mp.sinh(root))

    with mp.workdps(digits):
        return float(mp.invertlaplace(transform, fourier, method="talbot"))


def equivalent_tanks(peclet):
    """Eq. 38 as printed, with digits to spare for its cancellation."""
    with mp.workdps(700):
        peclet = mp.mpf(peclet)
        return float(1 / (2 / peclet - 2 / peclet**2 * (1 - mp.exp(-peclet))))
