"""Text tables, files and figures."""

import csv
import io
import os
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from bsc import InputError
from bsc.files.writing import csv_text, markdown_table, markdown_text, write_atomically
from bsc.layout import text_table
from bsc.numerals import plain_numeral
from bsc.plotting import new_figure, plain_label, plot_format, save_figure


def test_text_table_aligns_and_keeps_a_row_on_one_line():
    table = text_table(["name", "", "n"], [["{a}\nb\tc", "", "10"]], right=[2])
    assert table.splitlines() == ["name         n", "{a} b c     10"]


def test_a_file_is_replaced_whole_and_keeps_its_permissions(tmp_path):
    path = tmp_path / "out.txt"
    write_atomically(path, b"old")
    path.chmod(0o600)
    write_atomically(path, "ε \udcff", inputs=[tmp_path / "absent"])
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == ("ε ?".encode(), 0o600)
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "full")

    path = tmp_path / "out.txt"
    path.write_text("old")
    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(InputError, match=r"cannot write .*out\.txt: No space left"):
        write_atomically(path, "new")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_link_is_written_through_but_never_onto_an_input(tmp_path):
    data, link = tmp_path / "data.csv", tmp_path / "link.csv"
    data.write_text("data")
    link.symlink_to(data)
    with pytest.raises(InputError, match="is an input of this command"):
        write_atomically(link, "result", inputs=[data])
    assert data.read_text() == "data"
    write_atomically(link, "result")
    assert (link.is_symlink(), data.read_text()) == (True, "result")


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, "result")
        assert (reader.read(), pipe.is_fifo()) == (b"result", True)


@pytest.mark.parametrize(("name", "reason"), [("", "Is a directory"), ("absent/out.txt", "No such file")])
def test_an_unwritable_place_is_named(tmp_path, name, reason):
    with pytest.raises(InputError, match=f"cannot write .*: {reason}"):
        write_atomically(tmp_path / name, "text")


def test_csv_keeps_numbers_and_disarms_formulas():
    assert csv_text([["-1.5", -2, None, "=A1", " @x", "+a,b"]]) == "-1.5,-2,,'=A1,' @x,\"'+a,b\"\n"


@given(st.lists(st.text() | st.text('=+-@1a,"\r\n\t '), min_size=1, max_size=3))
@example(["a\r=1+1"])
def test_any_row_reads_back_as_one_row_with_no_formula(cells):
    (row,) = csv.reader(io.StringIO(csv_text([cells]), newline=""))
    assert len(row) == len(cells)
    assert all(plain_numeral(cell) for cell in row if cell.lstrip().startswith(("=", "+", "-", "@")))


def test_markdown_escapes_markup_but_not_subscripts():
    assert markdown_text("D_L _x_\n<b> [a](b) *`$") == r"D_L \_x\_ \<b\> \[a\](b) \*\`\$"
    assert markdown_table(["a", "b"], [["1|2", "\\"]]) == "| a | b |\n| --- | --- |\n| 1\\|2 | \\\\ |\n"


def test_users_text_reaches_the_saved_legend_as_typed(tmp_path):
    figure = new_figure(2, 1)
    axes = figure.add_subplot()
    axes.set_axis_off()
    axes.plot([0, 1], label=plain_label(r"_a $\nonsense$"))
    assert len(axes.legend().get_texts()) == 1
    path = tmp_path / "plot.SVG"
    save_figure(figure, path)
    assert 'width="144pt" height="72pt"' in path.read_text()
    with pytest.raises(InputError, match="is an input"):
        save_figure(figure, path, inputs=[path])


def test_an_unknown_picture_format_is_refused():
    with pytest.raises(InputError, match=r"plot\.jpg: the name of a plot must end in"):
        plot_format(Path("plot.jpg"))
