"""`python -m bsc`."""

import sys

from bsc.cli import main

if __name__ == "__main__":
    sys.exit(main())
