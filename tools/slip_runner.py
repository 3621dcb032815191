"""A pytest plugin that tries slips in a throwaway copy of the repository, for tools.transcription_check.

pytest and the slow imports start once. Each slip is then written to disk and judged in a forked process, which
imports and collects afresh and stops at the first failure.
"""

import gc
import json
import os
import signal
import sys
import traceback
from pathlib import Path

import pytest

_SECONDS_FOR_ONE_RUN = 600
_FIRST_TIER_STATUS = 10


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--slips", type=Path, help="JSON with the slips to try. Its content is replaced by the outcomes.")


def pytest_collection() -> bool:
    """Nothing is collected before the fork, or the tests would hold the unchanged code and tables."""
    return True


def _passes(session: pytest.Session, target: str, hints: list[str]) -> bool:
    items = session.perform_collect([target])
    ordered = sorted(items, key=lambda item: next((n for n, hint in enumerate(hints) if hint in item.name), len(hints)))
    for item, following in zip(ordered, [*ordered[1:], None], strict=False):
        if session.testsfailed:
            break
        item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
    return not session.testsfailed


def _first_failing_tier(session: pytest.Session, tiers: list[list[str]], hints: list[str]) -> int:
    """The index of the first list of tests with a failure, or the number of lists if all pass."""
    if child := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status < _FIRST_TIER_STATUS:
            pytest.exit(f"a run of the tests broke off with status {status}")
        return status - _FIRST_TIER_STATUS
    status = 1
    try:
        signal.alarm(_SECONDS_FOR_ONE_RUN)
        failing = (n for n, tier in enumerate(tiers) if not all(_passes(session, target, hints) for target in tier))
        status = _FIRST_TIER_STATUS + next(failing, len(tiers))
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(status)


def _forget_the_project() -> None:
    """conftest.py has imported the unchanged code, and a module that is already loaded would never see a slip."""
    here = f"{Path.cwd()}{os.sep}"
    for name, module in list(sys.modules.items()):
        if (getattr(module, "__file__", None) or "").startswith(here):
            del sys.modules[name]


def pytest_runtestloop(session: pytest.Session) -> bool:
    job_path: Path = session.config.getoption("--slips")
    job = json.loads(job_path.read_text())
    _forget_the_project()
    exec(job["warm_up"], {})
    gc.freeze()
    sys.dont_write_bytecode = False
    if (tier := _first_failing_tier(session, job["tiers"], [])) < len(job["tiers"]):
        pytest.exit(f"tests fail before anything is changed: run `pytest {' '.join(job['tiers'][tier])}`")
    sys.dont_write_bytecode = True
    outcomes = []
    for slip in job["slips"]:
        path = Path(slip["path"])
        original, stamp = path.read_bytes(), path.stat().st_mtime_ns
        path.write_text(slip["text"], encoding="utf-8")
        # A slip keeps the file's size, so only its time can tell Python that the cached bytecode is stale.
        os.utime(path, ns=(0, stamp + 10**10))
        outcomes.append(_first_failing_tier(session, job["tiers"], slip["hints"]))
        path.write_bytes(original)
        os.utime(path, ns=(0, stamp))
    job_path.write_text(json.dumps(outcomes))
    return True
