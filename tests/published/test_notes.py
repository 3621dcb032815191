"""The figures quoted in the claims' notes, each worked out here from the reports' numbers alone."""

from math import pi

import pytest

from bsc.audit.outcome import evaluate
from bsc.audit.register import open_sources

G = 32.174
SOURCES = {source.name: source for source in open_sources()}
BENCH_FLOW = 1.5 * pi / 4 * 2.54**2 * 15 * 60 / 1000
RUN_14_6_DENSITY = 5.2e6 * (0.354 * 2.016 + 0.508 * 28.01 + 0.127 * 44.01 + 0.011 * 28.013) / (8314.46 * 523.15)
AFDU_SLURRY = 1 / (0.4 / 2020 + 0.6 / 667)
GLYCOL = (0.0043 + 0.0040 + 0.0030) / 3

QUOTED = [
    ("laporte/text/matsumoto-shortfall", "28", 100 * (3.7 / 2.89 - 1)),
    ("laporte/text/scale-up-constant", "5", 100 * (0.667 * (G * 1.875**4 * 0.5) ** (1 / 3) / 3.7 - 1)),
    ("laporte/text/towell-ackerman", "1.79", (9.64 / (6.0 * 0.5)) ** 0.5),
    ("laporte/table-IV.C.1-1/solids/1L", "0.046", 0.051 * 301 / 362 * 19.83 * 0.637 / (20.67 * 0.561)),
    ("laporte/table-IV.C.4-1/liquid-dispersion", "56.15", 0.667 * (G * 12.8**4 * 0.7) ** 0.333),
    ("laporte/table-IV.C.4-1/gas-velocity", "0.61", 9024e3 / 3600 * 14.696 / 895 * 941.67 / 491.67 / (pi * 6.4**2)),
    ("afdu/text/tube-diffusivity", "37.4", (5.7 / 14) ** 0.3 * (13.0 * (14 * 47.4) ** 0.3 - 350 / 14**0.8)),
    ("afdu/table-2.6/14.8/transition-holdup", "0.33", 0.160 + 0.84 * 0.5 * (0.28 / 0.5) ** ((24.92 / 11.59) ** 0.61)),
    ("afdu/text/reilly", "0.23", (0.58 / 4.457 / (RUN_14_6_DENSITY**0.96 / AFDU_SLURRY) ** 0.5) ** (1 / 0.12)),
    ("altamira/design/gas-flow", "4.14", BENCH_FLOW * 298.15 / 493.15),
    ("altamira/design/gas-flow", "4.88", BENCH_FLOW * 273.15 / 383.15),
    ("altamira/distributor/critical-orifice", "16", (700 / 8.1) ** (5 / 8)),
    ("altamira/distributor/chosen-plate", "1.96", (1.5 * 383.15 / 493.15 * 2.54**2 / 3) ** 2 / 0.1**3 * 0.0081 / 26),
    ("src1/scale-up/baird-rice", "0.31", (18.11 / (0.35 * 11**1.33)) ** (1 / 0.33) / G),
    ("src1/scale-up/mean-dispersion", "16.06", (14.00 + 18.11) / 2 + 1e-9),
    ("src1/scale-up/peclet/1", "3", 100 * (1 - (11 * G / 0.2**2) ** (0.33 - 1 / 3))),
    ("src1/text/12-inch-tanks", "0.37", 0.009 * 25 / 0.61),
    ("src1/text/12-inch-tanks", "2.0", 0.049 * 25 / 0.62),
    ("src1/solids/glycol-effect", "1.6", 0.041 / 7 / GLYCOL),
    ("src1/solids/glycol-effect", "4.6", 0.139 / 8 / GLYCOL),
]


@pytest.mark.parametrize(("claim_id", "quoted", "value"), QUOTED, ids=[f"{name}:{text}" for name, text, _ in QUOTED])
def test_quoted_figure(claim_id, quoted, value):
    assert f"{value:.{len(quoted.partition('.')[2])}f}" == quoted
    assert f" {quoted}" in evaluate(SOURCES[claim_id.partition("/")[0]], claim_id).note
