"""Whole commands in a new process, beside Python importing numpy, scipy.optimize and pint. Best of five, wall time."""

import subprocess
import sys
import timeit
from functools import partial

from bsc.files.writing import markdown_table


def seconds(*arguments):
    run = partial(subprocess.run, [sys.executable, *arguments], capture_output=True, check=True)
    return min(timeit.repeat(run, number=1, repeat=5))


def main():
    peer = seconds("-c", "import numpy, scipy.optimize, pint; pint.UnitRegistry()")
    times = {f"bsc {command}": seconds("-m", "bsc", command) for command in ("--help", "list", "audit")}
    rows = [[name, f"{time:.2f}", f"{time / peer:.2f}"] for name, time in {**times, "the imports alone": peer}.items()]
    print(markdown_table(["command", "time (s)", "over the imports"], rows))


if __name__ == "__main__":
    main()
