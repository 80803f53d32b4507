"""Data goes to standard output, and messages to standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Sequence


def say(message: str) -> None:
    print(message, file=sys.stderr)


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns, one line a row, so that grep and a narrow terminal both lose nothing."""
    lines = [header, *rows]
    widths = [max(len(line[column]) for line in lines) for column in range(len(header))]
    for line in lines:
        print("  ".join(cell.ljust(w) for cell, w in zip(line, widths, strict=True)).rstrip())
