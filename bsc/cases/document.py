"""From a case file on disk to its keys and values, before any kind has looked at them."""

import re
import tomllib
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bsc.cases.fields import as_written
from bsc.cases.kind import KINDS
from bsc.errors import InputError, ModelWarning, did_you_mean
from bsc.files.content import read_bytes
from bsc.files.decoding import decode

FORMAT_VERSION = 1
MOST_BYTES = 1_000_000
_DEEPEST = 10


@dataclass(frozen=True)
class Assumption:
    """An input that the file marks as assumed. `value` is as written."""

    key: str
    value: str
    reason: str


@dataclass(frozen=True)
class Document:
    """A case file. `inputs` are the kind's own keys, with the marks of assumed values taken off."""

    kind: str
    title: str
    inputs: dict[str, Any]
    assumed: list[Assumption]


def read_document(path: Path) -> Document:
    """Read a case file. The messages of its errors leave the name of the file to the caller."""
    table = _parse(_read_text(path))
    _check_version(table.pop("format_version", None))
    kind, title = table.pop("kind", None), table.pop("title", "")
    if not isinstance(kind, str) or kind not in KINDS:
        problem = "is missing" if kind is None else f"{as_written(kind)} is not known"
        raise InputError(f"kind {problem}.{did_you_mean(str(kind), KINDS)} The kinds are {', '.join(KINDS)}.")
    if not isinstance(title, str):
        raise InputError(f"title must be a text in quotes, not {as_written(title)}")
    assumed: list[Assumption] = []
    inputs = {key: _unmarked(value, (key,), assumed) for key, value in table.items()}
    return Document(kind, title, inputs, assumed)


def _read_text(path: Path) -> str:
    data = read_bytes(path, MOST_BYTES)
    try:
        text, guessed = decode(data, None)
    except InputError:
        raise InputError("it is not a text file; a case file is TOML, best saved as UTF-8") from None
    if guessed and not re.sub(r"(?m)#[^\"'\n]*$|^\s*#.*", "", text).isascii():
        message = f"{path} is not UTF-8, so its code page was guessed; check signs such as ° and µ, or save it as UTF-8"
        warnings.warn(message, ModelWarning, stacklevel=2)
    # Web pages and word processors put in no-break spaces, which TOML does not take for spaces.
    return text.replace("\u00a0", " ")


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
        raise InputError(f"it is not valid TOML: {error}{f': {line:.100}' if line else ''}{_advice(line)}") from None


def _advice(line: str) -> str:
    """The cure for the usual slips in typing TOML."""
    value = line.partition("#")[0].partition("=")[2].strip()
    if re.match("[“”„‘’]", value):
        return '. Use straight quotes (").'
    if re.fullmatch(r"[-+]?\d+,\d+|[-+]?\.\d+|[-+]?\d+\.", value):
        return ". Write a number with a decimal point and a digit on each side of it."
    if re.fullmatch(r"[^\"'\[{]*[A-Za-z%][^\"']*", value):
        return f'. A word, or a value with a unit, goes in quotes: "{value:.60}".'
    return ""


def _check_version(version: object) -> None:
    if version is None:
        raise InputError(f"format_version is missing. A case file starts with format_version = {FORMAT_VERSION}")
    if type(version) is int and version > FORMAT_VERSION:
        raise InputError(f"format_version is {version}, and this bsc reads {FORMAT_VERSION}. It needs a newer bsc")
    if type(version) is not int or version != FORMAT_VERSION:
        raise InputError(f"format_version must be {FORMAT_VERSION}, not {as_written(version)}")


def _unmarked(node: Any, path: tuple[str, ...], assumed: list[Assumption]) -> Any:
    """`node` with each `{ value, assumed }` replaced by its value, and noted in `assumed`."""
    key = ".".join(path)
    if len(path) > _DEEPEST:
        raise InputError(f"{key:.100} is nested more than {_DEEPEST} deep")
    if isinstance(node, list):
        return [_unmarked(entry, (*path, str(number)), assumed) for number, entry in enumerate(node, 1)]
    if not isinstance(node, dict):
        return node
    if not node.keys() & {"value", "assumed"}:
        return {name: _unmarked(entry, (*path, name), assumed) for name, entry in node.items()}
    if node.keys() != {"value", "assumed"} or not isinstance(node["assumed"], str):
        raise InputError(f'{key}: an assumed input is written {{ value = ..., assumed = "why" }}')
    entries = node["value"] if isinstance(node["value"], list) else [node["value"]]
    assumed.append(Assumption(key, ", ".join(map(str, entries)), " ".join(node["assumed"].split())))
    return node["value"]
