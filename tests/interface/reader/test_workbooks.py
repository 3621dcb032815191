"""Workbooks written by three independent libraries, read with the digits they display."""

import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest
import xlwt
from odf import office, opendocument, table, text

from bsc.errors import InputError
from bsc.files import workbooks
from bsc.files.reader import read_table


def write_xlsx(path, rows, number_format="General"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["B2"].number_format = number_format
    book.save(path)
    return path


def write_xls(path):
    book = xlwt.Workbook()
    sheets = {"Settings": [["Gain", 10]], "Curve": [[], ["", "t", "c"], ["", 0, 2.8], ["", 1, 1e-7]]}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    book.save(path)
    return path


def write_ods(path, rows, repeats=1):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for cells in rows:
        row = table.TableRow(numberrowsrepeated=repeats)
        for shown, attributes in cells:
            cell, comment = table.TableCell(**attributes), office.Annotation()
            comment.addElement(text.P(text="a comment"))
            cell.addElement(comment)
            cell.addElement(text.P(text=shown))
            row.addElement(cell)
        row.addElement(table.TableCell(numbercolumnsrepeated=16000))
        sheet.addElement(row)
    padding = table.TableRow(numberrowsrepeated=1_000_000)
    padding.addElement(table.TableCell())
    sheet.addElement(padding)
    book.spreadsheet.addElement(sheet)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("value", "number_format", "numeral"),
    [
        (2.8, "0.00", "2.80"),
        (2.8049, "0.000", "2.805"),
        (1234.5, "#,##0", "1235"),
        (-2.8, '0.00" m";[Red]-0.00" m"', "-2.80"),
        (0.000581, "0.000E+00", "5.810e-4"),
        (2.8, "General", "2.8"),
        (0.1 + 0.2, "# ?/?", "0.3"),
    ],
)
def test_xlsx_digits_are_those_displayed_and_values_those_stored(tmp_path, value, number_format, numeral):
    column = read_table(write_xlsx(tmp_path / "a.csv", [["n", "x"], [1, value]], number_format), decimal=",").column(
        "x"
    )
    assert column.numerals() == [numeral]
    assert column.values() == pytest.approx([value], rel=1e-15)


def test_xlsx_percent_format_is_a_unit(tmp_path):
    column = read_table(write_xlsx(tmp_path / "a.xlsx", [["n", "x"], [1, 0.125]], "0.00%")).column("x")
    assert (column.unit, column.numerals(), column.values()[0]) == ("%", ["12.50"], 12.5)


def test_xlsx_times_text_numbers_and_failed_formulas(tmp_path):
    rows = [
        ["a", "b", "c", "d", "e"],
        [time(1, 0, 5), "0,50", datetime(2024, 1, 2, 1, 0, 5), timedelta(hours=25), "#DIV/0!"],
    ]
    found = read_table(write_xlsx(tmp_path / "a.xlsx", rows))
    assert [found.column(name).seconds()[0] for name in "acd"] == [3605, 3605, 90000]
    assert found.column("b").numerals() == ["0.50"]
    with pytest.raises(InputError, match=r"row 2, column 5 .*formula error"):
        found.column("e").values()


def test_xls_curve_on_the_second_sheet(tmp_path):
    path = write_xls(tmp_path / "a.xls")
    found = read_table(path)
    assert (found.row_numbers, found.column("c").number, found.column("c").numerals()) == ((3, 4), 3, ["2.8", "1e-07"])
    assert "Sheet 'Curve'" in found.assumptions[0]
    assert read_table(path, sheet="curve").row_numbers == read_table(path, sheet="2").row_numbers == (3, 4)
    with pytest.raises(InputError, match=r"no sheet 'Curves'\. Did you mean Curve"):
        read_table(path, sheet="Curves")


def test_ods_displayed_text_in_any_locale(tmp_path):
    cells = [
        ("2,80", {"valuetype": "float", "value": 2.8012}),
        ("1,234", {"valuetype": "float", "value": 1234.2}),
        ("1,234", {"valuetype": "float", "value": 1.2342}),
        ("12,5%", {"valuetype": "percentage", "value": 0.125}),
        ("3 m", {"valuetype": "float", "value": 3.25}),
        ("01:00", {"valuetype": "time", "timevalue": "PT01H00M05S"}),
    ]
    found = read_table(write_ods(tmp_path / "a.ods", [[(name, {}) for name in "abcdef"], cells]))
    assert [found.column(name).numerals()[0] for name in "abcde"] == ["2.80", "1234", "1.234", "12.5", "3.25"]
    assert (found.column("a").values()[0], found.column("d").unit, found.column("f").seconds()[0]) == (
        2.8012,
        "%",
        3605,
    )


def test_small_files_that_would_unfold_hugely_are_refused(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["BXX1000000"] = 1
    book.save(tmp_path / "corner.xlsx")
    with pytest.raises(InputError, match="limit"):
        read_table(tmp_path / "corner.xlsx")
    with pytest.raises(InputError, match="limit"):
        read_table(write_ods(tmp_path / "a.ods", [[("1", {})]], repeats=10**9))
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(tmp_path / "corner.xlsx")


@pytest.mark.parametrize(
    ("member", "content", "message"),
    [
        ("a.txt", "", "zip archive"),
        ("content.xml", "<a", "damaged"),
        ("content.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>', "entities"),
    ],
)
def test_other_archives_are_refused(tmp_path, member, content, message):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr(member, content)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "a.xlsx")
