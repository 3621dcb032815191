"""Writes the two simulated tracer files beside this script. They hold no measurement.

simulated-tracer-gas.csv takes D/L² and the mean time of injection 4 in Table IV.C.2-1 of the LaPorte tracer study, and
that injection's slurry level and outlet gas velocity. The detectors, the pulse and the noise are invented; the last
detector is dead and the third is disturbed, to show what the analysis does with such detectors.
simulated-tracer-pulse.csv is the outlet of a closed vessel with Pe = 8 and a mean time of 120 s.
"""

from pathlib import Path

import numpy as np

from bsc.constants import FOOT
from bsc.mixing import closed_vessel, convolve_injection, freeboard_lag

RATE, MEAN_TIME, SLURRY_HEIGHT, GAS_VELOCITY = 0.00733, 25.3, 19.83 * FOOT, 0.415 * FOOT
HEIGHTS = (1.5, 2.5, 3.5, 4.5, 5.5, 7.0, 7.5)


def gas_tracer() -> str:
    random = np.random.RandomState(4)  # Its stream is the same in every version of numpy.
    time = np.arange(0, 120.1, 0.5)
    pulse = np.exp(-np.square((time - 10) / 1.5))
    columns = [time, 50 + 9000 * pulse + random.normal(0, 5, time.size)]
    for height in HEIGHTS:
        lag = freeboard_lag(height=height, slurry_height=SLURRY_HEIGHT, gas_velocity=GAS_VELOCITY)
        position = min(height / SLURRY_HEIGHT, 1)

        def ideal(elapsed, position=position):
            return closed_vessel(elapsed / MEAN_TIME, 1 / (RATE * MEAN_TIME), position)

        response = convolve_injection(ideal, time - lag, time, pulse) * random.uniform(800, 1600)
        if height == HEIGHTS[2]:
            response += 300 * np.exp(-np.square((time - 60) / 8))
        columns.append(200 + response * (height != HEIGHTS[-1]) + random.normal(0, 15, time.size))
    header = ["time (s)", "inlet", *(f"detector at {height} m" for height in HEIGHTS)]
    rows = [f"{row[0]:.1f}," + ",".join(f"{count:.0f}" for count in row[1:]) for row in zip(*columns, strict=True)]
    return _file("counts per second of a gas tracer", ",".join(header), rows)


def outlet_pulse() -> str:
    time = np.arange(0, 480.1, 4)
    signal = 0.35 + 2 * closed_vessel((time - 40) / 120, 8.0) + np.random.RandomState(8).normal(0, 0.02, time.size)
    rows = [f"{seconds:.0f},{value:.3f}" for seconds, value in zip(time, signal, strict=True)]
    rows.insert(10, "salt injected")
    return _file("a salt pulse at the outlet of a vessel", "time (s),conductivity (mS/cm)", rows)


def _file(what: str, header: str, rows: list[str]) -> str:
    return "\n".join([f"# SIMULATED by simulate_tracer.py and not measured: {what}", header, *rows, ""])


FILES = {"simulated-tracer-gas.csv": gas_tracer, "simulated-tracer-pulse.csv": outlet_pulse}

if __name__ == "__main__":
    for name, simulate in FILES.items():
        Path(__file__).with_name(name).write_text(simulate(), encoding="utf-8")
