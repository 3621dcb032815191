"""The TOML files of a report's folder: what the report is, and what each table's cells mean."""

import tomllib
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from bsc.audit.cell import Role
from bsc.audit.stored import check_version, read_text
from bsc.errors import InputError


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)


class SourceFile(_Strict):
    title: str
    citation: str
    limits: str = ""
    transcription: str = ""


class CellFacts(_Strict):
    """Said of a column, a row or one cell. The narrower statement wins."""

    role: Role | None = None
    unit: str = ""
    exact: bool = False
    meaning: str = ""
    locator: str = ""
    same_as: str = ""


class TableFile(_Strict):
    title: str
    locator: str
    key: str | None = None
    decimal: Literal[".", ","] | None = None
    companion: str | None = None
    notes: list[str] = []
    repairs: list[str] = []
    columns: dict[str, CellFacts]
    rows: dict[str, CellFacts] = {}
    cells: dict[str, dict[str, CellFacts]] = {}

    def facts(self, row: str, column: str) -> CellFacts:
        merged = self.columns[column]
        for narrower in (self.rows.get(row), self.cells.get(row, {}).get(column)):
            if narrower is not None and merged.role != "label":
                merged = merged.model_copy(update=narrower.model_dump(exclude_unset=True))
        return merged


Model = TypeVar("Model", SourceFile, TableFile)


def read_metadata(path: Path, model: type[Model]) -> Model:
    try:
        document = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    check_version(path, document.pop("format_version", None))
    try:
        return model.model_validate(document)
    except ValidationError as error:
        problem = error.errors()[0]
        wording = {"extra_forbidden": "there is no such key", "missing": "it is missing"}.get(problem["type"])
        raise InputError(f"{path}: {'.'.join(map(str, problem['loc']))}: {wording or problem['msg']}") from None
