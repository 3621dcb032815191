"""The mutants that cosmic-ray's operators make of a module."""

import copy
import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from types import CodeType
from typing import Any

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.operators.provider import OperatorProvider

Node = Any

_PROVIDER = OperatorProvider()
# The two operators that take arguments do nothing until they are told which variables to change.
_OPERATORS = {name: _PROVIDER[name]() for name in _PROVIDER if not _PROVIDER[name].arguments()}


@dataclass(frozen=True)
class Mutant:
    """`source[start:end]` becomes `new`. `function` is the one whose body changes, or empty if there is none."""

    path: Path
    source: str = field(repr=False)
    start: int
    end: int
    new: str
    line: int
    statement: range
    function: str
    operator: str

    @cached_property
    def module(self) -> str:
        return ".".join(self.path.relative_to(Path.cwd()).with_suffix("").parts)

    def compiled(self) -> CodeType:
        return compile(self.source[: self.start] + self.new + self.source[self.end :], self.path, "exec")

    @property
    def change(self) -> str:
        before, after = self.source[: self.start].rpartition("\n")[2], self.source[self.end :].partition("\n")[0]
        old, new = (_first_line_of_code(text) for text in (self.source[self.start : self.end], self.new))
        if "\n" in self.source[self.start : self.end]:
            before = after = ""
        return f"{before.lstrip()[-40:]} «{old} → {new}»{after[:40]}".strip()


def _first_line_of_code(text: str) -> str:
    return next((line for line in map(str.strip, text.splitlines()) if line and not line.startswith("#")), "")


def _lineage(node: Node) -> list[Node]:
    """From the module down to the node."""
    return [*_lineage(node.parent), node] if node.parent else [node]


def _in_annotation(lineage: list[Node]) -> bool:
    return any(
        (node.parent.type == "tfpdef" and node is node.parent.children[-1])
        or (node.parent.type == "annassign" and node is node.parent.children[1])
        or (node.parent.type == "funcdef" and node is node.parent.annotation)
        for node in lineage[1:]
    )


def _outermost_function(lineage: list[Node]) -> str:
    names = []
    for node in lineage[1:]:
        if node.type == "suite" and node.parent.type in ("classdef", "funcdef"):
            names.append(node.parent.name.value)
            if node.parent.type == "funcdef":
                return ".".join(names)
    return ""


def mutants_of(path: Path) -> Iterator[Mutant]:
    """All but those in type annotations. Some do not compile, such as `def f(+, x)`."""
    source = path.read_text(encoding="utf-8")
    line_starts = [0, 0, *accumulate(map(len, io.StringIO(source)))]
    for node in ast_nodes(get_ast(source)):
        if node.type in ("name", "string", "newline") or _in_annotation(lineage := _lineage(node)):
            continue
        start, end = (line_starts[line] + column for line, column in (node.get_start_pos_of_prefix(), node.end_pos))
        simple = node.search_ancestor("simple_stmt")
        for name, operator in _OPERATORS.items():
            for index, ((line, _), _) in enumerate(operator.mutation_positions(node)):
                # An operator changes the node in place. Parsing the module again for each mutant would be far slower.
                changed = operator.mutate(copy.deepcopy(node, {id(node.parent): node.parent}), index)
                statement = range(simple.start_pos[0], simple.end_pos[0]) if simple else range(line, line + 1)
                new = changed.get_code() if changed else ""
                yield Mutant(path, source, start, end, new, line, statement, _outermost_function(lineage), name)
