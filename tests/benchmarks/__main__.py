"""Runs the benchmarks named, or those of speed: `python -m tests.benchmarks [NAME…]`."""

import os
import subprocess
import sys

SPEED = ["closed_vessel", "fit", "column", "check", "start_up"]

if __name__ == "__main__":
    # One thread, and a process each, so that neither cores nor caches favour one side.
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    for name in sys.argv[1:] or SPEED:
        print(f"\n## {name}\n", flush=True)
        subprocess.run([sys.executable, "-m", f"tests.benchmarks.bench_{name}"], env=environment, check=True)
