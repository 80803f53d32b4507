"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

BankPaths = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[PATH]...", help="Files or folders; the bundled bank if none."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Quiz = Annotated[str, typer.Argument(metavar="QUIZ", help="A quiz file, or a bundled quiz's name.")]
Templates = Annotated[Path | None, typer.Option(help="A folder of templates to use before ours.")]
