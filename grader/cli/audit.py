"""`grader audit`."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.arguments import AsJson, BankPaths
from grader.cli.console import print_json, print_table, say

if TYPE_CHECKING:
    from grader.audit.report import ProblemAudit


def audit(
    paths: BankPaths = None,
    key: Annotated[
        Path | None, typer.Option(help="Audit this table of problem,answer instead.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="Write HTML and Markdown reports here.")] = None,
    as_json: AsJson = False,
) -> None:
    """Check published keys, and say which slip made a wrong one. Exits 1 if any is wrong.

    \b
    Examples:
      grader audit my-bank --out report
      grader audit --key back-of-book.csv
    """
    from grader.jobs.audit import audit_bank

    audits = audit_bank(paths or (), key=key, out=out)
    if as_json:
        print_json({"problems": [one.as_json() for one in audits]})
    else:
        print_table(
            ("problem", "verdict", "printed", "computed", "off by", "band"),
            [(one.id, one.verdict, *one.headline) for one in audits],
        )
        for one in audits:
            _print_details(one)
    wrong = sum(one.verdict == "wrong" for one in audits)
    say(
        f"{wrong} of {len(audits)} problem(s) have a wrong key."
        + (f" Reports are in {out}" if out else "")
    )
    raise typer.Exit(1 if wrong else 0)


def _print_details(one: ProblemAudit) -> None:
    if remarks := [*one.remarks, *one.causes]:
        print(f"\n{one.id}")
    for remark in remarks:
        print(textwrap.fill(remark, 100, initial_indent="  - ", subsequent_indent="    "))
