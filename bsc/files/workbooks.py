"""Workbooks: choosing the sheet, and turning its cells into text."""

import io
import zipfile
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial

from bsc.errors import InputError, did_you_mean
from bsc.files.cells import is_value
from bsc.files.decoding import plain_characters
from bsc.files.grid import MAX_UNPACKED_BYTES, Grid, StoredNumber, refuse_oversize
from bsc.files.ods import ods_sheets
from bsc.files.xlsx import NumberFormats, displayed

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"

Rows = list[list[str]]
Sheets = Mapping[str, Callable[[], Rows]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def _cell_text(value: object, number_format: str | None) -> str:
    if isinstance(value, float | int) and not isinstance(value, bool):
        return displayed(value, number_format) if number_format else StoredNumber.of(value)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return " ".join(plain_characters(str(value)).split())


def _excel_sheets(data: bytes, formats: NumberFormats | None) -> tuple[Sheets, set[str]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def rows(name: str) -> Rows:
        # This comes first: it refuses a sheet whose far corner would make the library allocate all between.
        format_at, errors = formats.scan(name) if formats else ({}, {})
        sheet = workbook.get_sheet_by_name(name)
        refuse_oversize(*(index + 1 for index in sheet.end or (0, 0)))
        return [
            [
                _cell_text(errors.get((row, column), value), format_at.get((row, column)))
                for column, value in enumerate(cells)
            ]
            for row, cells in enumerate(sheet.to_python(skip_empty_area=False))
        ]

    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
    return {sheet.name: partial(rows, sheet.name) for sheet in sheets}, hidden


def _sheets(data: bytes) -> tuple[Sheets, set[str]]:
    """A way to load each sheet, and the names of the hidden ones."""
    if data.startswith(_COMPOUND_FILE):
        return _excel_sheets(data, None)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"it unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the limit")
    if "content.xml" in archive.namelist():
        return {name: rows.copy for name, rows in ods_sheets(archive).items()}, set()
    # Reading every member proves its stated size, which the workbook library would take on trust.
    if "xl/workbook.xml" not in archive.namelist() or archive.testzip():
        raise InputError("it is a zip archive, but not a whole .xlsx or .ods workbook")
    return _excel_sheets(data, NumberFormats(archive))


def _named_sheet(wanted: str, names: list[str]) -> str:
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    if wanted in map(str, range(1, len(names) + 1)):
        return names[int(wanted) - 1]
    raise InputError(
        f"it has no sheet {wanted!r:.60}.{did_you_mean(wanted, names)} Its sheets are {str(names)[1:-1]:.300}"
    )


def _chosen_rows(data: bytes, wanted: str | None) -> tuple[Rows, list[str]]:
    sheets, hidden = _sheets(data)
    if wanted is not None:
        return sheets[_named_sheet(wanted, list(sheets))](), []
    best: Rows = []
    counts: dict[str, int] = {}
    cells = 0
    for name in [name for name in sheets if name not in hidden]:
        rows = sheets[name]()
        cells += sum(map(len, rows))
        refuse_oversize(cells // 100, 100)
        count = sum(isinstance(cell, StoredNumber) or is_value(cell) for row in rows for cell in row)
        if count > max(counts.values(), default=-1):
            best = rows
        counts[name] = count
    if sum(map(bool, counts.values())) < 2:
        return best, []
    return best, [
        f"Sheet {max(counts, key=counts.__getitem__)!r} has the most numbers and was read; --sheet picks another."
    ]


def workbook_grid(data: bytes, sheet: str | None) -> Grid:
    try:
        rows, assumptions = _chosen_rows(data, sheet)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:
        # A damaged file fails in the zip, XML or workbook library in many ways, and a Rust panic is no Exception.
        raise InputError(
            f"the workbook is damaged or has a password ({str(error) or type(error).__name__:.100})"
        ) from None
    return Grid(rows, list(range(1, len(rows) + 1)), assumptions)
