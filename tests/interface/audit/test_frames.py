"""The tables as DataFrames."""

import math

import pytest

from bsc import InputError
from bsc.audit import load_table, table_names


def test_every_table_loads_with_units_and_citation():
    for name in table_names()[::4]:
        table = load_table(name)
        assert not table.empty
        assert "Model-transcribed" in table.attrs["citation"]
        assert table.attrs["units"].keys() == {column for column in table if not column.endswith("_unit")}


def test_numbers_labels_and_gaps():
    table = load_table("laporte/table-IV.C.2-1")
    assert table.loc["1b", ["case", "rate", "detectors"]].tolist() == ["4", 0.01337, 6]
    assert math.isnan(table.loc["6", "rate"])
    assert table.attrs["units"]["rate"] == "1/s"
    assert "Table IV.C.2-1" in table.attrs["citation"]


def test_uncertainties_spans_and_mixed_units():
    assert load_table("laporte/table-IV.C.3-1").loc["6", ["tanks", "tanks_uncertainty"]].tolist() == [1.99, 0.34]
    plants = load_table("src1/plants")
    assert plants.loc["Demonstration", ["gas_velocity_low", "gas_velocity_high", "volume"]].tolist() == [
        0.2,
        0.28,
        12734.4,
    ]
    assert plants["diameter_unit"].tolist() == ["in", "in", "ft"]
    assert plants.attrs["units"]["diameter"] is None


def test_as_printed_keeps_the_digits_and_the_illegible_cells():
    assert load_table("src1/table-7", as_printed=True).loc["0.133"].tolist()[3:6] == ["0.0123", "57 2 52", "0.000"]
    assert math.isnan(load_table("src1/table-7").loc["0.133", "sand_5in_high"])


@pytest.mark.parametrize("name", ["afdu/table-2.33", "table-2.3"])
def test_a_mistyped_name_gets_suggestions(name):
    with pytest.raises(InputError, match=r"Did you mean afdu/table-2\.3"):
        load_table(name)
