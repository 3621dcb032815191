"""One run of a case file, alone or swept, in every form that `bsc run` can give."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bsc.cases import presentation
from bsc.cases.document import Assumption, Document, read_document
from bsc.cases.kind import Series
from bsc.cases.sweep import Sweep, run_sweep
from bsc.cases.validation import build_case
from bsc.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Report:
    text: str
    json: dict[str, Any]
    table: Sequence[Series]
    figure: Callable[[], "Figure"]


def run_file(path: Path, name: str, sweep: Sweep | None, wanted: Sequence[str]) -> Report:
    """Run the case at `path`, which messages call `name`. `wanted` are the results that a sweep keeps."""
    try:
        document = read_document(path)
        return _swept(document, sweep, wanted) if sweep else _single(document)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _single(document: Document) -> Report:
    outcome = build_case(document.kind, document.inputs).run()
    return Report(
        _text(document, document.assumed, presentation.steps_text(outcome.steps)),
        _json(document, document.assumed, results=presentation.results(outcome)),
        presentation.outcome_table(outcome),
        outcome.figure,
    )


def _swept(document: Document, sweep: Sweep, wanted: Sequence[str]) -> Report:
    outcome = run_sweep(document, sweep, wanted)
    assumed = [entry for entry in document.assumed if not sweep.sets(entry.key)]
    return Report(
        _text(document, assumed, presentation.table_text(outcome.table(outcome.shown))),
        _json(document, assumed, sweep={"key": sweep.key, "values": sweep.si_values}, results=outcome.results()),
        outcome.table(outcome.keys),
        outcome.figure,
    )


def _text(document: Document, assumed: list[Assumption], body: str) -> str:
    return "\n\n".join(part for part in (document.title, body, presentation.assumed_text(assumed)) if part)


def _json(document: Document, assumed: list[Assumption], **body: object) -> dict[str, Any]:
    return {"kind": document.kind, "title": document.title, **body, "assumed": [asdict(entry) for entry in assumed]}
