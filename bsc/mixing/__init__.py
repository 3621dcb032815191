"""One-dimensional mixing models: axial dispersion, tanks in series, backflow cells and a soluble gas tracer.

Equation numbers are those of the LaPorte tracer study, chapter IV.
"""

from bsc.mixing.backflow import backflow_cells, backflow_exchange_time
from bsc.mixing.batch import batch_pulse
from bsc.mixing.closed import closed_vessel, closed_vessel_cumulative
from bsc.mixing.coupled import two_phase_pulse
from bsc.mixing.injection import convolve_injection, freeboard_lag
from bsc.mixing.moments import closed_vessel_moments
from bsc.mixing.series import batch_pulse_series, closed_vessel_eigenvalues, closed_vessel_series
from bsc.mixing.soluble import effective_dispersion, effective_velocity, gas_dispersion, henry_coefficient
from bsc.mixing.tanks import equivalent_tanks, peclet_from_tanks, tanks_in_series

__all__ = [
    "backflow_cells",
    "backflow_exchange_time",
    "batch_pulse",
    "batch_pulse_series",
    "closed_vessel",
    "closed_vessel_cumulative",
    "closed_vessel_eigenvalues",
    "closed_vessel_moments",
    "closed_vessel_series",
    "convolve_injection",
    "effective_dispersion",
    "effective_velocity",
    "equivalent_tanks",
    "freeboard_lag",
    "gas_dispersion",
    "henry_coefficient",
    "peclet_from_tanks",
    "tanks_in_series",
    "two_phase_pulse",
]
