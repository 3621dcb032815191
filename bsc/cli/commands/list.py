"""`bsc list`: the names of the correlations."""

from typing import Annotated

import typer

from bsc.cli.output import Format, FormatOption, print_json, print_text
from bsc.errors import InputError


def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="WORD", help="Keep those with every word in their name, topic or summary."),
    ] = None,
    output_format: FormatOption = Format.TEXT,
) -> None:
    """List the correlations by topic."""
    from bsc import correlations

    words = words or []
    found = [
        each
        for each in sorted(map(correlations.get, correlations.names()), key=lambda each: each.topic)
        if all(word.casefold() in f"{each.name} {each.topic} {each.summary}".casefold() for word in words)
    ]
    if not found:
        raise InputError(f"no correlation matches {' '.join(words)!r:.70}. `bsc list` shows them all.")
    if output_format is Format.JSON:
        print_json(
            {"correlations": [{"name": each.name, "topic": each.topic, "summary": each.summary} for each in found]}
        )
        return
    width = max(len(each.name) for each in found)
    topics: dict[str, list[str]] = {}
    for each in found:
        topics.setdefault(each.topic, [each.topic.capitalize()]).append(f"  {each.name:{width}}  {each.summary}")
    print_text("\n\n".join("\n".join(lines) for lines in topics.values()))
