"""What every command shares: finding it, exit statuses, messages and printing."""

import io
import subprocess
import sys
import warnings

import pytest
import typer

import bsc
from bsc.cli import main
from bsc.cli.commands import show
from bsc.cli.output import json_text, print_text, reported_warnings


@pytest.fixture
def run_as_command(run_bsc, monkeypatch):
    def run(function):
        monkeypatch.setattr(show, "command", function)
        return run_bsc("show")

    return run


def test_version(run_bsc):
    result = run_bsc("--version")
    assert (result.status, result.out) == (0, f"bsc {bsc.__version__}\n")


def test_help_lists_the_commands_without_loading_numpy():
    script = "import sys; from bsc.cli import main; sys.exit(main(['-h']) or 'numpy' in sys.modules)"
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert {"list", "show", "eval"} <= set(finished.stdout.split())


@pytest.mark.parametrize("arguments", [["shwo"], ["show"], ["list", "--format", "xml"]])
def test_a_usage_error_has_status_2(run_bsc, arguments):
    result = run_bsc(*arguments)
    assert (result.status, result.out) == (2, "")
    assert "Usage: bsc" in result.err


def test_a_failed_check_has_status_1_and_its_warnings_are_plain(run_as_command):
    def command():
        warnings.warn("doubtful", bsc.ModelWarning, stacklevel=1)
        raise typer.Exit(1)

    result = run_as_command(command)
    assert (result.status, result.err) == (1, "warning: doubtful\n")


def test_control_characters_never_reach_the_terminal(run_as_command):
    def command():
        print_text("a\x1b[2J\tb\r\nc\n\n")
        raise bsc.InputError("bad\x07\x9b cell")

    result = run_as_command(command)
    assert (result.status, result.out, result.err) == (2, "a[2J\tb\nc\n", "error: bad cell\n")


@pytest.mark.parametrize(("is_terminal", "expected"), [(True, "200 ?C"), (False, "200 °C")])
def test_a_legacy_console_gets_question_marks_and_a_redirection_gets_utf_8(monkeypatch, is_terminal, expected):
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii", write_through=True)
    console.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stdout", console)
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    monkeypatch.setattr(sys, "argv", ["bsc", "list", "mobil_200"])
    assert main() == 0
    assert expected.encode() in console.buffer.getvalue()


def test_each_distinct_warning_is_reported_once_in_order(capsys):
    with reported_warnings() as messages:
        for text in "bab":
            warnings.warn(text, bsc.RangeWarning, stacklevel=1)
    assert (messages, capsys.readouterr().err) == (["b", "a"], "warning: b\nwarning: a\n")


def test_json_refuses_nan():
    with pytest.raises(ValueError, match="not JSON compliant"):
        json_text({"value": float("nan")})
