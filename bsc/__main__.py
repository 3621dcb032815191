"""The `bsc` program, which is also `python -m bsc`."""

import gc
import sys

from bsc.cli import main


def run() -> None:
    # Imports make many long-lived objects. Searching them for cycles, then and at exit, is a tenth of an audit's time.
    gc.set_threshold(50_000)
    status = main()
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    run()
