"""The example cases that ship with the package."""

from pathlib import Path

from bsc.errors import InputError, did_you_mean


def examples() -> dict[str, Path]:
    """Each example's file, by name."""
    return {path.stem: path for path in sorted(Path(__file__).with_name("examples").glob("*.toml"))}


def example_path(name: str) -> Path:
    known = examples()
    try:
        return known[name.lower().removesuffix(".toml")]
    except KeyError:
        hint = did_you_mean(name, known) or f" The examples are {', '.join(known)}."
        raise InputError(f"there is no example {name!r:.60}.{hint}") from None
