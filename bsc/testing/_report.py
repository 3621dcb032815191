"""A report of your own, audited from your own tests."""

import os
from pathlib import Path


def assert_report(folder: str | os.PathLike[str]) -> None:
    """Assert that every claim in a report's folder has its recorded verdict and value. Its `claims.py` is run."""
    __tracebackhide__ = True
    from bsc.audit.register import open_sources, run_audit

    if differences := run_audit(open_sources(Path(folder))).differences:
        raise AssertionError("\n".join(differences))
