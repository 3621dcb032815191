"""What one cell holds: nothing, a number, a clock reading or text."""

import re
from enum import IntEnum

from bsc.files.clocks import CLOCK
from bsc.numerals import plain_numeral

PLAIN = re.compile(r"-?(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:[eE][-+]?\d{1,2})?", re.ASCII)
_PLAIN_WITH_EITHER_MARK = re.compile(r"-?\d{1,40}(?:[.,]\d{1,40})?(?:[eE][-+]?\d{1,2})?", re.ASCII)
_EMPTY = {"", "nan", "-nan", "na", "n/a", "#n/a", "n.a.", "n.d.", "nd", "null", "none", "-", "--", "---", "–", "—", "−"}
_FOOTNOTE_MARK = re.compile(r"(?<=[\d%⁰¹²³⁴-⁹]) ?(?:[*†‡§¶ᵃᵇᶜᵈᵉᶠ]+|\^?[a-c]|\([a-z]\)|\[\w\]|[¹²³⁴-⁹]\))$")
_SWAP_MARKS = str.maketrans(".,", ",.")
_LONGEST_VALUE = 100


class Kind(IntEnum):
    EMPTY = 0
    NUMBER = 1
    CLOCK = 2
    TEXT = 3


def is_empty(cell: str) -> bool:
    return cell.lower() in _EMPTY


def without_footnote(cell: str) -> str:
    # A spreadsheet writes an apostrophe before a number that it keeps as text.
    return _FOOTNOTE_MARK.sub("", cell).removeprefix("'")


def numeral(cell: str, decimal: str) -> str | None:
    """The plain numeral in `cell`, without its footnote mark or percent sign.

    >>> numeral("1.234,50*", ","), numeral("12.5 %", "."), numeral("1,5", ".")
    ('1234.50', '12.5', None)
    """
    if len(cell) > _LONGEST_VALUE:
        return None
    bare = without_footnote(cell).removesuffix("%")
    return plain_numeral(bare.translate(_SWAP_MARKS) if decimal == "," else bare)


def kind_of(cell: str) -> Kind:
    if _PLAIN_WITH_EITHER_MARK.fullmatch(cell):
        return Kind.NUMBER
    if is_empty(cell):
        return Kind.EMPTY
    if CLOCK.fullmatch(cell):
        return Kind.CLOCK
    return Kind.NUMBER if numeral(cell, ".") or numeral(cell, ",") else Kind.TEXT


def is_value(cell: str) -> bool:
    return kind_of(cell) in (Kind.NUMBER, Kind.CLOCK)
