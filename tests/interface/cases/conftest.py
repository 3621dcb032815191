import re

import pytest

from bsc.cases.catalogue import example_path


@pytest.fixture
def case_file(tmp_path):
    """Save an example with some lines changed: `key="text"` replaces the first such line or adds one, None drops it."""

    def save(example="lpmeoh-commercial", /, *, encoding="utf-8", append="", **changes):
        text = example_path(example).read_text(encoding="utf-8")
        for key, value in changes.items():
            line = "" if value is None else f"{key} = {value}"
            text, found = re.subn(rf"(?m)^{key} = .*", line, text, count=1)
            text = text if found else f"{line}\n{text}"
        path = tmp_path / "case.toml"
        path.write_bytes((text + append).encode(encoding))
        return path

    return save
