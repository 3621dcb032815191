"""The number formats of an .xlsx workbook, which the library that reads its values leaves out."""

import re
import zipfile
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from xml.parsers import expat

from bsc.errors import InputError
from bsc.files.grid import StoredNumber, refuse_oversize

_BUILT_IN = {"1": "0", "2": "0.00", "3": "0", "4": "0.00", "9": "0%", "10": "0.00%", "11": "0.00E+00"}
_BUILT_IN |= {"37": "0", "38": "0", "39": "0.00", "40": "0.00", "41": "0", "43": "0.00"}
_DECORATION = re.compile(r'"[^"]*"|\[[^\]<>=]*\]|[\\_*].|[ ()$]')
_PATTERN = re.compile(r"(?:[#?0,]*[#?0])?(?:\.(?P<decimals>[0#?]{0,30}))?(?P<scientific>[eE][-+]0+)?(?P<percent>%)?")
_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)

Place = tuple[int, int]


def parse_xml(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream one member of the archive through the handlers."""

    def refuse_entities(*_: object) -> None:
        raise InputError("it declares XML entities, which no spreadsheet writes")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.EntityDeclHandler = refuse_entities
    with archive.open(member) as file:
        while chunk := file.read(2**20):
            parser.Parse(chunk)
    parser.Parse(b"", True)


@lru_cache(maxsize=256)
def _pattern(number_format: str) -> re.Match[str] | None:
    bare = _DECORATION.sub("", number_format[:255]).split(";")[0]
    return _PATTERN.fullmatch(bare) if bare else None


def displayed(value: float, number_format: str) -> StoredNumber:
    """`value` with the digits that the format shows. A spreadsheet rounds halves away from zero.

    >>> [displayed(0.125, number_format) for number_format in ("0.00", "0.00%", "0.0E+00", "General")]
    ['0.13', '12.50%', '1.3e-1', '0.125']
    """
    pattern = _pattern(number_format)
    if pattern is None:
        return StoredNumber.of(value)
    number = Decimal(f"{value:.15g}").scaleb(2 if pattern["percent"] else 0)
    decimals = len(pattern["decimals"] or "")
    power = number.adjusted() if pattern["scientific"] else 0
    digits = f"{number.scaleb(-power).quantize(Decimal(1).scaleb(-decimals), context=_ROUNDING):f}"
    text = digits + (f"e{power}" if pattern["scientific"] else "") + (pattern["percent"] or "")
    return StoredNumber.of(100 * value if pattern["percent"] else value, text)


@lru_cache(maxsize=4096)
def _column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters[:7].upper()[::-1])) - 1


class NumberFormats:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        targets = {
            link["Id"]: link["Target"]
            for tag, link in self._elements("xl/_rels/workbook.xml.rels")
            if tag == "Relationship"
        }
        self._members = {
            sheet["name"]: "xl/" + targets[link].removeprefix("/").removeprefix("xl/")
            for tag, sheet in self._elements("xl/workbook.xml")
            if tag == "sheet"
            for key, link in sheet.items()
            if key.endswith(":id")
        }
        codes, in_cell_styles = dict(_BUILT_IN), False
        self._formats: dict[str, str | None] = {}
        for tag, attributes in self._elements("xl/styles.xml"):
            in_cell_styles = tag == "cellXfs" or (in_cell_styles and tag != "cellStyleXfs")
            if tag == "numFmt":
                codes[attributes["numFmtId"]] = attributes["formatCode"]
            elif tag == "xf" and in_cell_styles:
                self._formats[str(len(self._formats))] = codes.get(attributes.get("numFmtId", ""))

    def _elements(self, member: str) -> list[tuple[str, dict[str, str]]]:
        elements: list[tuple[str, dict[str, str]]] = []

        def start(tag: str, attributes: dict[str, str]) -> None:
            elements.append((tag.rpartition(":")[2], attributes))
            refuse_oversize(len(elements), 1)

        if member in self._archive.namelist():
            parse_xml(self._archive, member, start)
        return elements

    def scan(self, sheet: str) -> tuple[dict[Place, str], dict[Place, str]]:
        """The format of each cell that has one, and the cells whose formula failed. An oversize sheet is refused."""
        formats: dict[Place, str] = {}
        errors: dict[Place, str] = {}
        row, column, height, width = -1, -1, 0, 0
        attributes: dict[str, str] = {}

        def start(tag: str, own: dict[str, str]) -> None:
            nonlocal row, column, height, width, attributes
            tag = tag.rpartition(":")[2]
            if tag == "row":
                row, column = int(own.get("r", row + 2)) - 1, -1
            elif tag == "c":
                attributes, column = own, column + 1
                if reference := own.get("r"):
                    letters = reference.rstrip("0123456789")
                    row, column = int(reference[len(letters) :]) - 1, _column_index(letters)
            elif tag in ("v", "is"):
                if row >= height or column >= width:
                    height, width = max(height, row + 1), max(width, column + 1)
                    refuse_oversize(height, width)
                if attributes.get("t") == "e":
                    errors[row, column] = "formula error"
                elif number_format := self._formats.get(attributes.get("s", "0")):
                    formats[row, column] = number_format

        parse_xml(self._archive, self._members[sheet], start)
        return formats, errors
