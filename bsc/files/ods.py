"""OpenDocument sheets. They store each cell's displayed text beside its value, and both are needed here."""

import re
import zipfile
from decimal import Decimal

from bsc.files.cells import numeral
from bsc.files.decoding import plain_characters
from bsc.files.grid import StoredNumber, refuse_oversize
from bsc.files.xlsx import parse_xml

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+)([.,]\d+)?S")


def _number(value: float, shown: str) -> StoredNumber:
    """The text is in the author's locale; the reading that agrees with the value is the right one."""
    percent = "%" if shown.endswith("%") else ""
    scaled = 100 * value if percent else value
    for mark in ".,":
        if plain := numeral(shown, mark):
            last_place = float(Decimal(1).scaleb(int(Decimal(plain).as_tuple().exponent)))
            if abs(float(plain) - scaled) <= last_place:
                return StoredNumber.of(scaled, plain + percent)
    return StoredNumber.of(value)


def _cell(attributes: dict[str, str], shown: str) -> str:
    if "office:value" in attributes and attributes.get("calcext:value-type") != "error":
        return _number(float(attributes["office:value"]), shown)
    if duration := _DURATION.fullmatch(attributes.get("office:time-value", "")):
        return f"{duration[1]}:{duration[2]:0>2}:{duration[3]:0>2}{duration[4] or ''}"
    return attributes.get("office:date-value", shown)


class _Content:
    """Runs of empty rows and cells are stored as counts, and are written out only if something follows them."""

    def __init__(self) -> None:
        self.sheets: dict[str, list[list[str]]] = {}
        self.rows: list[list[str]] = []
        self.row: list[str] = []
        self.row_index = self.column_index = self.cell_count = 0
        self.row_repeats = 1
        self.attributes: dict[str, str] = {}
        self.text: list[str] = []
        self.in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.attributes, self.text = attributes, []
        elif tag == "table:table-row":
            self.row, self.column_index = [], 0
            self.row_repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
        elif tag == "table:table":
            self.rows = self.sheets[attributes.get("table:name", "")] = []
            self.row_index = 0
        elif tag == "office:annotation":
            self.in_comment = True
        elif tag in ("text:p", "text:s", "text:line-break"):
            self.characters(" ")

    def characters(self, text: str) -> None:
        if not self.in_comment:
            self.text.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            repeats = max(1, int(self.attributes.get("table:number-columns-repeated", 1)))
            if cell := _cell(self.attributes, " ".join(plain_characters("".join(self.text)).split())):
                refuse_oversize(1, self.column_index + repeats)
                self.row += [""] * (self.column_index - len(self.row)) + [cell] * repeats
            self.column_index += repeats
        elif tag == "table:table-row":
            if self.row:
                self.cell_count += self.row_index - len(self.rows) + self.row_repeats * len(self.row)
                refuse_oversize(self.row_index + self.row_repeats, 1)
                refuse_oversize(self.cell_count // 100, 100)
                self.rows += [[]] * (self.row_index - len(self.rows)) + [self.row] * self.row_repeats
            self.row_index += self.row_repeats
        elif tag == "office:annotation":
            self.in_comment = False


def ods_sheets(archive: zipfile.ZipFile) -> dict[str, list[list[str]]]:
    content = _Content()
    parse_xml(archive, "content.xml", content.start, content.end, content.characters)
    return content.sheets
