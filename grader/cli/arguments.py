"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from grader.errors import GraderError

BankPaths = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[PATH]...", help="Files or folders; the bundled bank if none."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Quiz = Annotated[str, typer.Argument(metavar="QUIZ", help="A quiz file, or a bundled quiz's name.")]
Templates = Annotated[Path | None, typer.Option(help="A folder of templates to use before ours.")]


def named_values(texts: list[str] | None, example: str) -> dict[str, str]:
    """The values of a flag that takes NAME=VALUE."""
    pairs = [text.partition("=") for text in texts or ()]
    for name, equals, _ in pairs:
        if not equals:
            raise GraderError(f"'{name}' has no equals sign", f"Write it like {example}.")
    return {name.strip(): value.strip() for name, _, value in pairs}
