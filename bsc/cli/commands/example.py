"""`bsc example`"""

from typing import Annotated

import typer

from bsc.cli.output import Format, FormatOption, print_json, print_text
from bsc.layout import text_table


def command(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Without it, list the examples.")] = None,
    output_format: FormatOption = Format.TEXT,
) -> None:
    """Print an example case file for `bsc run`.

    Save it to edit: bsc example NAME > case.toml
    """
    import tomllib

    from bsc.cases.catalogue import example_path, examples

    def describe(name: str, text: str) -> dict[str, str]:
        case = tomllib.loads(text)
        return {"name": name, "kind": case["kind"], "title": case.get("title", "")}

    if name is not None:
        path = example_path(name)
        text = path.read_text(encoding="utf-8")
        document: object = {**describe(path.stem, text), "text": text}
    else:
        listed = [describe(stem, path.read_text(encoding="utf-8")) for stem, path in examples().items()]
        text = text_table(["name", "kind", "title"], [list(entry.values()) for entry in listed])
        document = {"examples": listed}
    if output_format is Format.JSON:
        print_json(document)
    else:
        print_text(text)
