"""The options of every command that reads a user's table."""

from enum import StrEnum
from typing import Annotated

import typer


class DecimalMark(StrEnum):
    POINT = "."
    COMMA = ","


SheetOption = Annotated[
    str | None,
    typer.Option("--sheet", metavar="SHEET", help="A workbook's sheet, by name or number. Default: the fullest."),
]
DecimalOption = Annotated[
    DecimalMark | None, typer.Option("--decimal", help="The decimal mark, where the file leaves it open (1,234).")
]
EncodingOption = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="A text file's encoding, such as cp1250. Default: detected."),
]
