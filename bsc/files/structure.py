"""Telling a grid's header and data from its titles, settings, notes and footnotes."""

from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from bsc.errors import InputError
from bsc.files.cells import PLAIN, Kind, kind_of
from bsc.files.delimited import SPACES, is_comment, without_comment_mark
from bsc.files.grid import Grid, refuse_oversize
from bsc.files.headers import Heading, has_unit, headings, is_units_row

_MOST_HEADER_ROWS = 5
# With fewer rows of numbers than this above it, a full row of text is the header and they are settings.
_FEWEST_ROWS_BEFORE_A_NOTE = 5


@dataclass(frozen=True)
class Structure:
    headings: list[Heading]
    cells: list[tuple[str, ...]]
    kinds: NDArray[np.int8]
    row_numbers: tuple[int, ...]
    notes: tuple[tuple[int, str], ...]
    assumptions: list[str]


def _is_filled(row: list[str]) -> bool:
    """Neither blank nor a rule drawn with dashes."""
    return any(row) and (row[0][:1].isalnum() or any(cell.strip("-=_:+") for cell in row))


def _column_kinds(cells: tuple[str, ...]) -> list[int]:
    plain, number = PLAIN.fullmatch, int(Kind.NUMBER)
    return [number if plain(cell) else kind_of(cell) for cell in cells]


class _Rows:
    """The filled rows of a grid, each measured against the columns that hold the numbers."""

    def __init__(self, grid: Grid) -> None:
        kept = [index for index, row in enumerate(grid.rows) if _is_filled(row)]
        self.rows = [grid.rows[index] for index in kept]
        self.numbers = [grid.row_numbers[index] for index in kept]
        self.separator = grid.separator
        self.lengths = np.array(list(map(len, self.rows)), dtype=int)
        refuse_oversize(len(kept), int(self.lengths.max(initial=0)))
        self.columns = list(zip_longest(*self.rows, fillvalue=""))
        self.kinds = np.array(list(map(_column_kinds, self.columns)), dtype=np.int8, ndmin=2).T
        self.is_value = (self.kinds == Kind.NUMBER) | (self.kinds == Kind.CLOCK)
        if kept:
            starts_with_text = np.flatnonzero(self.kinds[:, 0] == Kind.TEXT)
            self.is_value[[index for index in starts_with_text if is_comment(self.rows[index])]] = False
        if not self.is_value.any():
            comments = "; a row that starts with # is a comment" * any(map(is_comment, self.rows))
            raise InputError(f"it has no rows of numbers{comments}" if kept else "it is empty")
        self.numeric = self._numeric_columns()
        self.values = self.is_value[:, self.numeric].sum(axis=1)
        is_text = self.kinds[:, self.numeric] == Kind.TEXT
        self.texts = is_text.sum(axis=1)
        self.is_clean = (self.values > 0) & (self.texts == 0)
        # A row with a faulty cell is still data, so that the cell is reported and the row not lost.
        self.is_data = (self.values > self.texts) | ((self.values > 0) & ~is_text[:, 0])

    def _numeric_columns(self) -> NDArray[np.intp]:
        """The commonest pattern of numbers in a row. Wide patterns count more, since a setting has one number."""
        sample = self.is_value[self.is_value.any(axis=1)]
        patterns = Counter(tuple(np.flatnonzero(row)) for row in sample[:: -(len(sample) // 1000 + 1)])
        commonest = max(patterns, key=lambda pattern: patterns[pattern] * len(pattern) ** 3)
        # A short table under many settings: the last rows have more numbers, and a row of text above them.
        rows = np.flatnonzero(self.is_value.any(axis=1))
        last = self.is_value[rows[-1]]
        above = int(np.argmax((self.is_value == last).all(axis=1))) - 1
        is_table = last[list(commonest)].all() and above > rows[0] and (self.kinds[above, last] == Kind.TEXT).all()
        return np.flatnonzero(last) if is_table else np.array(commonest)

    def text(self, index: int) -> str:
        return " ".join(cell for cell in self.rows[index] if cell)

    def named(self, index: int) -> int:
        """How many of the numeric columns have something in this row."""
        return sum(bool(self.columns[column][index]) for column in self.numeric)

    def is_mistyped(self, index: int) -> bool:
        """Whether it starts with something like O.5 and not with a label like Mean."""
        cell = self.columns[self.numeric[0]][index]
        return 2 * sum(map(str.isalpha, cell)) <= len(cell) and not is_comment(self.rows[index])

    def could_be_header(self, index: int) -> bool:
        row, width = self.rows[index], len(self.numeric)
        if self.values[index] and not (is_units_row(row) and self.texts[index]):
            return False
        if self.separator == SPACES and is_comment(row) and len(row) != self.lengths[self.is_clean.argmax()]:
            return False
        return self.named(index) > width / 2 or (self.named(index) == width - 1 > 0 and not row[0])

    def longest_run_start(self) -> int:
        edges = np.flatnonzero(np.diff(self.is_clean | self.is_data, prepend=False, append=False))
        starts, ends = edges[::2], edges[1::2]
        totals = np.concatenate([[0], np.cumsum(self.values)])
        return int(starts[np.argmax(totals[ends] - totals[starts])])


def _last_header_row(rows: _Rows) -> int | None:
    """The full row of text nearest above the bulk of the numbers, unless it is a note with more data above it."""
    start = rows.longest_run_start()
    found, clean_rows = None, 0
    for index in range(start, -1, -1):
        if rows.could_be_header(index):
            if (
                found is None
                or clean_rows >= _FEWEST_ROWS_BEFORE_A_NOTE
                or rows.rows[index] == rows.rows[found]
                or (clean_rows and rows.named(index) > rows.named(found))
            ):
                found = index
            clean_rows = 0
        elif rows.is_clean[index]:
            clean_rows += int(rows.values[index] == len(rows.numeric))
        elif rows.values[index] and not rows.is_data[index]:
            # Either a setting, or a header in which columns are named by numbers: time, 254, 280.
            if found is not None:
                break
            is_alone = not index or not (
                rows.could_be_header(index - 1)
                or (rows.values[index - 1] and rows.texts[index - 1] and len(rows.numeric) < 3)
            )
            if index == start - 1 and rows.named(index) == len(rows.numeric) and is_alone:
                found = index
    if found is None and rows.texts[start] and not rows.is_value[start, rows.numeric[0]]:
        return start
    return found


def _header_rows(rows: _Rows) -> list[int]:
    last = _last_header_row(rows)
    if last is None:
        return []
    header = [last]
    while rows.texts[header[-1] + 1 :][:1].any() and is_units_row(rows.rows[header[-1] + 1]):
        if rows.is_data[header[-1] + 1] or len(header) == _MOST_HEADER_ROWS:
            break
        header.append(header[-1] + 1)
    while header[0] and len(header) < _MOST_HEADER_ROWS and _continues_header(rows, header[0] - 1):
        header.insert(0, header[0] - 1)
    return header


def _continues_header(rows: _Rows, index: int) -> bool:
    row, below = rows.rows[index], [cell for cell in rows.rows[index + 1] if cell]
    filled = sum(map(bool, row))
    if (
        is_units_row(below) or (is_units_row(row) and index and rows.could_be_header(index - 1))
    ) and rows.could_be_header(index):
        return True
    if rows.numbers[index + 1] - rows.numbers[index] > 1 or is_comment(row) or rows.is_clean[index]:
        return False
    if len(set(below)) < len(below):
        return filled > 1
    # In a narrow table a row of two cells above the names is a setting, and in aligned text a title.
    return filled > 2 and rows.could_be_header(index) and rows.separator != SPACES


def _refuse_misaligned(rows: _Rows, header: list[int], data: NDArray[np.intp]) -> None:
    """A number under the wrong name is worse than none."""
    usual = int(np.bincount(rows.lengths[data]).argmax())
    width = int(rows.lengths[header].max()) if header else usual
    if rows.separator == SPACES:
        wrong = data[rows.lengths[data] != width]
        cause = "between spaces, write - for an empty cell, and put two spaces between names of several words"
    else:
        wrong = data[rows.is_value[data, width:].any(axis=1)]
        cause = "name every column" + ", and put quotes round a number that has a comma in it" * (rows.separator == ",")
    if wrong.size:
        model = f"the header in row {rows.numbers[header[-1]]}" if header else "the usual row"
        raise InputError(
            f"row {rows.numbers[wrong[0]]} has {rows.lengths[wrong[0]]} cells but {model} has {width}; {cause}"
        )


def _notes(rows: _Rows, header: list[int], among_data: NDArray[np.intp]) -> tuple[tuple[int, str], ...]:
    header_rows = [rows.rows[index] for index in header]
    names = {cell for row in header_rows for cell in row if cell}
    notes = []
    for index in among_data:
        row = rows.rows[index]
        if row in header_rows:
            continue
        is_full = rows.texts[index] == len(rows.numeric) > 1 and not is_comment(row)
        if is_full and (names.intersection(row) or any(map(has_unit, row[1:]))):
            raise InputError(f"row {rows.numbers[index]} starts a second table; keep one table to a file or sheet")
        notes.append((rows.numbers[index], rows.text(index)))
    return tuple(notes)


def _left_out(rows: _Rows, indices: range, where: str) -> list[str]:
    """Titles and footnotes go unmentioned, but a row with numbers in it might have been meant as data."""
    numbers = [rows.numbers[index] for index in indices if rows.values[index]]
    if not numbers:
        return []
    which = f"Row {numbers[0]}" if len(numbers) == 1 else f"Rows {numbers[0]} to {numbers[-1]}"
    return [f"{which}, {where} the table, {'was' if len(numbers) == 1 else 'were'} left out."]


def find_structure(grid: Grid) -> Structure:
    rows = _Rows(grid)
    header = _header_rows(rows)
    first = header[-1] + 1 if header else int(rows.is_data.argmax())
    # Under a header, a full row with any number in it is data however many of its cells are faulty.
    is_full = ((rows.kinds[:, rows.numeric] != Kind.EMPTY).all(axis=1) & (rows.values > 0)) & (grid.separator != SPACES)
    has_only_other_values = rows.is_value.any(axis=1) & (rows.texts == 0)
    is_data = rows.is_data | has_only_other_values | (is_full & bool(header))
    if grid.separator == SPACES:
        is_data &= (rows.values >= rows.texts) & (rows.is_clean | (rows.lengths <= np.median(rows.lengths[is_data])))
    is_data[:first] = False
    sure = np.flatnonzero(is_data & (rows.is_data | has_only_other_values))
    if not sure.size:
        raise InputError("it has no rows of numbers under its header")
    end = int(sure[-1]) + 1
    while end < len(is_data) and is_data[end] and rows.is_mistyped(end):
        end += 1
    data = np.flatnonzero(is_data[:end])
    notes = _notes(rows, header, first + np.flatnonzero(~is_data[first:end]))
    _refuse_misaligned(rows, header, data)

    header_cells = [[without_comment_mark(rows.rows[index][0]), *rows.rows[index][1:]] for index in header]
    width = 1 + max(
        index
        for index, cells in enumerate(rows.columns)
        if rows.kinds[data, index].any() or any(cells[i] for i in header)
    )
    picked = data.tolist()
    return Structure(
        headings(header_cells, width),
        [tuple(map(cells.__getitem__, picked)) for cells in rows.columns[:width]],
        rows.kinds[data, :width],
        tuple(map(rows.numbers.__getitem__, picked)),
        notes,
        _left_out(rows, range(header[0] if header else first), "above")
        + _left_out(rows, range(end, len(rows.rows)), "below"),
    )
