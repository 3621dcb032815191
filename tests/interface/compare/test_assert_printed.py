"""`assert_printed`: the audit's rules, and the diagnosis of `bsc check`."""

import ast
import math
import re
from pathlib import Path

import pytest

import bsc.testing
from bsc import InputError
from bsc.testing import assert_printed


@pytest.mark.parametrize(
    ("value", "printed", "options"),
    [
        (2.795, "2.80", {"allow_close": False}),
        (2.809, "2.80", {"allow_close": False}),
        (2.84, "2.8", {"allow_close": False}),
        (2.88, "2.80", {}),
        (3.0, "2.80", {"bounds": (2.8, 3.1), "allow_close": False}),
        (3.89, "3.7 ± 0.2", {}),
        (3, "2 to 4.5", {}),
        (5.812e-4, "5.81 × 10−4", {}),
    ],
)
def test_what_holds_passes(value, printed, options):
    assert assert_printed(value, printed, **options) is None


@pytest.mark.parametrize(
    ("value", "printed", "options", "message"),
    [
        (2.8871, "2.80", {}, "2.8871 does not give the printed 2.80: no simple slip"),
        (2.84, "2.80", {"allow_close": False}, "only close"),
        (28.0, "2.80", {}, "power of ten"),
        (-2.8, "2.80", {}, "sign"),
        (1 / 3.96, "3.96", {}, "reciprocal"),
        (2.08, "2.80", {}, "swapped digits"),
        (2.8 * 0.3048**2, "2.80", {"unit": "m^2/s"}, "ft²/s for m²/s"),
        (1.5, "≥ 2", {}, "1.5 does not give the printed ≥ 2"),
        (math.nan, "2.80", {}, "nan does not give"),
    ],
)
def test_a_failure_names_the_slip(value, printed, options, message):
    with pytest.raises(AssertionError, match=re.escape(message)):
        assert_printed(value, printed, **options)


@pytest.mark.parametrize(
    ("value", "printed", "options", "message"),
    [
        (2.8, 2.80, {}, "must be text"),
        (2.8, "n/a", {}, "not a number"),
        (None, "2.80", {}, "value must be a real number"),
        ([2.8, 2.8], "2.80", {}, "single number"),
        (2.8, "2.80", {"bounds": (3, 4)}, "with 2.8 between them"),
        (2.8, "2.80", {"unit": "furlongs per nothing"}, "not a known unit"),
    ],
)
def test_unusable_arguments_are_an_input_error(value, printed, options, message):
    with pytest.raises(InputError, match=message):
        assert_printed(value, printed, **options)


def test_the_helpers_do_not_import_pytest():
    for path in Path(bsc.testing.__file__).parent.glob("*.py"):
        imports = [
            node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Import | ast.ImportFrom)
        ]
        assert not any("pytest" in ast.unparse(node) for node in imports), path
