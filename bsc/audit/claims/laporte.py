"""The LaPorte tracer study."""

from collections.abc import Iterator

from bsc.audit.claim import Claim
from bsc.audit.claims import laporte_commercial, laporte_gas, laporte_liquid
from bsc.audit.claims.laporte_runs import Runs
from bsc.audit.source import Source


def claims(source: Source) -> Iterator[Claim]:
    runs = Runs(source)
    yield from laporte_liquid.claims(runs)
    yield from laporte_gas.claims(runs)
    yield from laporte_commercial.claims(source)
