"""Slips of transcription: a file with one number changed in its last written digit."""

import ast
import csv
import io
import re
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from pathlib import Path

from bsc.audit.cell import Cell
from bsc.audit.source import Source

# A power of ten belongs to the number before it. Digits inside a name, as in P4, are no number.
_NUMERAL = re.compile(r"(?<![\w.])(\d+(?:[,_]\d{3}(?!\d))*(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+|\s?×\s?10\S+)?")


@dataclass(frozen=True)
class Slip:
    """`text` is the whole changed file. `hints` are parts of the ids of the tests likeliest to notice, best first."""

    path: str
    place: str
    change: str
    text: str
    hints: list[str]
    needs_independent_test: bool = False


def slipped(text: str, start: int = 0, end: int | None = None) -> Iterator[tuple[str, str]]:
    """For each number in the span: the change in words, and the text with that number's last digit off by one."""
    for match in _NUMERAL.finditer(text, start, len(text) if end is None else end):
        last = match.end(1) - 1
        changed = text[:last] + ("8" if text[last] == "9" else str(int(text[last]) + 1)) + text[last + 1 :]
        yield f"{match[0]} to {changed[match.start() : match.end()]}", changed


def _sampling_nodes(tree: ast.Module) -> set[ast.AST]:
    """All that is passed as `typical=`, directly or by name. Those spans are ours; no report can check them."""
    passed = [node.value for node in ast.walk(tree) if isinstance(node, ast.keyword) and node.arg == "typical"]
    names = {node.id for node in passed if isinstance(node, ast.Name)}
    passed += [
        node.value for node in tree.body if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) in names
    ]
    return {node for value in passed for node in ast.walk(value)}


def _nearest_functions(tree: ast.Module, line: int) -> list[str]:
    """A declaration stands above its function, so the functions that end after the line come first."""
    ends = {node.name: node.end_lineno or 0 for node in tree.body if isinstance(node, ast.FunctionDef)}
    return sorted(ends, key=lambda name: (ends[name] < line, abs(ends[name] - line)))


def literal_slips(root: Path, path: str, equations: Container[str], *, holds_equations: bool) -> Iterator[Slip]:
    """One for each numeric literal of a module, and for each number in one of the displayed `equations`."""
    source = (root / path).read_text(encoding="utf-8")
    data, tree = source.encode(), ast.parse(source)
    lines = data.splitlines(keepends=True)
    sampling = _sampling_nodes(tree)

    def offset(line: int | None, column: int | None) -> int:
        # The parser counts columns in bytes.
        return len(data[: sum(map(len, lines[: (line or 1) - 1])) + (column or 0)].decode())

    constants = [node for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    for node in sorted(constants, key=lambda node: (node.lineno, node.col_offset)):
        if type(node.value) in (int, float) or node.value in equations:
            span = offset(node.lineno, node.col_offset), offset(node.end_lineno, node.end_col_offset)
            hints = _nearest_functions(tree, node.lineno)
            for change, text in slipped(source, *span):
                yield Slip(path, f"line {node.lineno}", change, text, hints, holds_equations and node not in sampling)


def _with_cell(lines: list[list[str]], row: int, column: int, text: str) -> str:
    changed = [list(line) for line in lines]
    changed[row][column] = text
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(changed)
    return buffer.getvalue()


def cell_slips(root: Path, source: Source) -> Iterator[Slip]:
    """One for each number in a cell that a claim reads or checks."""
    users: dict[Cell, list[str]] = defaultdict(list)
    for claim_id, claim in source.claims.items():
        for cell in (claim.result, *claim.given):
            if isinstance(cell, Cell):
                users[cell].append(claim_id)
    for cell, claim_ids in users.items():
        table = source.table(cell.table)
        lines = list(csv.reader(table.path.read_text(encoding="utf-8").splitlines()))
        row, column = list(table.rows).index(cell.row) + 1, lines[0].index(cell.column)
        if lines[row][column] != cell.text:
            raise ValueError(f"{table.path} is not a plain CSV with its header on the first line")
        path, hints = table.path.relative_to(root).as_posix(), [*claim_ids, f"{source.name}/{cell.table}]"]
        for change, text in slipped(cell.text):
            yield Slip(path, f"row {cell.row}, {cell.column}", change, _with_cell(lines, row, column, text), hints)
