"""How often `bsc check` names a planted slip, raises a false alarm, or explains an error that is random.

Run it from the project's root: python -m tests.benchmarks check_slips
"""

import tempfile
from collections import Counter
from pathlib import Path

from bsc import correlations
from tests.oracles.table_check.planting import FAILING, Simulated, tally_random_errors, tally_slips

# Seeds 0 and 1 were used to choose the weights of the slips, so they are not used to measure them.
SEEDS = (2, 3)
STYLES = {"3 figures": (3, False), "2 figures": (2, False), "fixed decimals": (3, True)}


def share(part, whole):
    return f"{part} of {whole} ({100 * part / whole:.1f} %)"


def measure(figures, fixed_decimals, path):
    tables = [Simulated(name, seed, figures, path, fixed_decimals) for name in correlations.names() for seed in SEEDS]
    verdicts = [row.verdict for table in tables for row in table.check()]
    slips = tally_slips(tables)
    total = sum(slips.values(), Counter())
    return {
        **{f"named: {kind}, {extent}": share(n["named"], n["failing"]) for (kind, extent), n in sorted(slips.items())},
        "named: all": share(total["named"], total["failing"]),
        "planted but every row still holds": share(total["planted"] - total["failing"], total["planted"]),
        "false alarms, correct rows": share(sum(verdict in FAILING for verdict in verdicts), len(verdicts)),
        **{f"invented: {kind}": share(n["erratum"], n.total()) for kind, n in tally_random_errors(tables).items()},
    }


def main():
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(*style, Path(folder, "table.csv")) for style in STYLES.values()]
    print(f"| | {' | '.join(STYLES)} |\n|{' --- |' * (len(STYLES) + 1)}")
    for name in results[0]:
        print(f"| {name} | {' | '.join(result[name] for result in results)} |")


if __name__ == "__main__":
    main()
