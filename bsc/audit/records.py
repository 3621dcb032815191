"""The recorded verdict and values of each claim. They are regression pins: a change in either direction fails."""

import json
import zlib
from collections.abc import Iterable, Mapping
from math import isclose
from typing import Any

from bsc.audit.cell import Cell
from bsc.audit.outcome import Outcome
from bsc.audit.source import Source
from bsc.audit.stored import FORMAT_VERSION, check_version, read_text
from bsc.errors import InputError
from bsc.files.writing import write_atomically

Record = Mapping[str, Any]

# Relative only, so that small values are held as tightly as large ones. It leaves room for other machines' solvers.
_TOLERANCE = 1e-6
_VALUES = ("computed", "corrected", "needed")


def _fingerprint(outcome: Outcome) -> str:
    """Changes with any input, even one that the value is blind to, such as the runner-up to a maximum."""
    parts = [outcome.claim.result.unit]
    for item in outcome.claim.given:
        parts.append(
            f"{item.text} {item.unit} {item.exact}" if isinstance(item, Cell) else f"{item.amount} {item.unit}"
        )
    return f"{zlib.crc32('|'.join(parts).encode()):08x}"


def record_of(outcome: Outcome) -> Record:
    values = (
        outcome.computed and outcome.computed.value,
        outcome.corrected and outcome.corrected.value,
        outcome.needed,
    )
    return {
        "printed": outcome.claim.result.text,
        "verdict": str(outcome.verdict),
        **{name: float(f"{value:.10g}") for name, value in zip(_VALUES, values, strict=True) if value is not None},
        "inputs": _fingerprint(outcome),
    }


def read_records(source: Source) -> dict[str, Record]:
    """By claim id. The file holds names without the source's, so that its folder can be renamed."""
    path = source.records_path
    if not path.exists():
        return {}
    try:
        document = json.loads(read_text(path))
        check_version(path, document.get("format_version"))
        return {f"{source.name}/{name}": dict(record.items()) for name, record in document["claims"].items()}
    except (json.JSONDecodeError, AttributeError, KeyError):
        raise InputError(f"{path} is not a file of recorded verdicts; restore it, or record them again") from None


def write_records(source: Source, outcomes: Iterable[Outcome]) -> None:
    """One claim to a line, so that a diff shows what moved."""
    lines = ",\n".join(
        f"  {json.dumps(outcome.claim.name)}: {json.dumps(record_of(outcome), ensure_ascii=False)}"
        for outcome in outcomes
    )
    write_atomically(source.records_path, f'{{"format_version": {FORMAT_VERSION}, "claims": {{\n{lines}\n}}}}\n')


def _same(recorded: object, now: object) -> bool:
    if isinstance(recorded, int | float) and isinstance(now, float):
        return isclose(recorded, now, rel_tol=_TOLERANCE)
    return recorded == now


def _describe(record: Record) -> str:
    values = ", ".join(f"{name} {record[name]}" for name in _VALUES if name in record)
    return f"{record.get('verdict')}, {values}".removesuffix(", ")


def difference(outcome: Outcome, recorded: Record | None) -> str | None:
    """What has changed since the claim was recorded, with printed, recorded and computed side by side."""
    now = record_of(outcome)
    if recorded is None:
        headline = "has no recorded verdict"
    elif changed := [name for name in {**now, **recorded} if not _same(recorded.get(name), now.get(name))]:
        headline = f"differs from its record in: {', '.join(changed)}"
    else:
        return None
    result = outcome.claim.result
    lines = [f"{outcome.id} ({result.locator}) {headline}", f"printed:  {result.text} {result.unit}".rstrip()]
    if recorded is not None:
        lines.append(f"recorded: {_describe(recorded)}")
    return "\n  ".join([*lines, f"computed: {_describe(now)} {outcome.refusal}".rstrip()])
