"""Any bytes give a table or an InputError, and a table that is written is read back."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bsc.errors import InputError
from bsc.files.reader import read_table
from tests.interface.reader.test_workbooks import write_ods, write_xls, write_xlsx

PIECES = [
    *',,;\t |"#%-−.()[]e*\r\0µ²',
    "\n",
    "\n",
    "1",
    "0.5",
    "1,234",
    "12:30:05",
    "2024-01-02 ",
    "t",
    "m/s",
    "NaN",
    " × 10",
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("reader") / "table"


@pytest.fixture(scope="module")
def workbooks(path):
    cells = [[("2.80", {"valuetype": "float", "value": 2.8})]]
    return [
        write_xls(path).read_bytes(),
        write_xlsx(path, [[1, 2]]).read_bytes(),
        write_ods(path.with_suffix(".ods"), cells).read_bytes(),
    ]


def read_or_refuse(path, content):
    path.write_bytes(content)
    try:
        table = read_table(path)
    except InputError as error:
        message = str(error)
    else:
        message = str(path)
        assert table.row_numbers
        for column in table.columns:
            with suppress(InputError):
                assert len(column.seconds() if column.is_clock else column.values()) == len(table.row_numbers)
    assert str(path) in message


@given(st.binary(max_size=200) | st.lists(st.sampled_from(PIECES), max_size=60).map("".join).map(str.encode))
def test_any_bytes(path, content):
    read_or_refuse(path, content)


@given(data=st.data())
def test_any_damage_to_a_workbook(path, workbooks, data):
    content = bytearray(data.draw(st.sampled_from(workbooks)))
    for place, byte in data.draw(
        st.lists(st.tuples(st.integers(0, len(content) - 1), st.integers(0, 255)), max_size=5)
    ):
        content[place] = byte
    read_or_refuse(path, bytes(content))


@given(
    rows=st.lists(st.lists(st.decimals(-999, 999, places=2).map(str), min_size=3, max_size=3), min_size=1, max_size=8),
    style=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    header=st.booleans(),
)
def test_round_trip(path, rows, style, header):
    separator, mark = style
    lines = [["a", "b", "c"]] * header + rows
    path.write_text("\n".join(separator.join(line).replace(".", mark) for line in lines))
    assert [column.numerals() for column in read_table(path).columns] == [
        list(cells) for cells in zip(*rows, strict=True)
    ]
