"""Making and saving figures without a display or pyplot's global state."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from bsc.errors import InputError
from bsc.files.writing import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf")


def new_figure(width: float, height: float) -> "Figure":
    """An empty figure of the given size in inches."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=120, layout="constrained")


def plain_label(text: str) -> str:
    """Users' text, safe from being typeset as mathematics or, for a leading underscore, left out of a legend."""
    return (f" {text}" if text.startswith("_") else text).replace("$", r"\$")


def plot_format(path: Path) -> str:
    """The picture format that the name asks for. Call it before a long run, to fail early."""
    suffix = path.suffix.lower().lstrip(".")
    if suffix not in _FORMATS:
        raise InputError(f"{path}: the name of a plot must end in .png, .svg or .pdf")
    return suffix


def save_figure(figure: "Figure", path: Path, *, inputs: Iterable[Path] = ()) -> None:
    """Write the figure atomically, and never over one of `inputs`."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=plot_format(path))
    write_atomically(path, buffer.getvalue(), inputs=inputs)
