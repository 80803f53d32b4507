"""Units that a file gives beside its numbers: in a column of their own, or in a row."""

from __future__ import annotations

import re
from collections.abc import Sequence

from grader.errors import GraderError
from grader.quantities.typed import UnreadableError, plain_text, read_typed
from grader.quantities.unit_names import common_meanings
from grader.quantities.units import Unit, parse_unit

_SEPARATOR = re.compile(r"(\s*[;\n&]\s*|,?\s+and\s+|,\s+|\s+/\s+)")
_DIGITS_ONLY = re.compile(r"[-+., ]*[0-9][-+., 0-9]*")
_BRACKETED = re.compile(r"\((.*)\)|\[(.*)\]")
_MARKS = re.compile("[A-Ja-j]+")
_LONGEST_NUMBERS, _LONGEST_UNIT = 1000, 40


def with_unit(text: str, unit: str) -> str:
    """`text` with `unit` after each bare number. Other units, letters and blanks stay as they are.

    >>> with_unit("3.57", "m/s"), with_unit("357 cm/s", "m/s"), with_unit("C", "m/s")
    ('3.57 m/s', '357 cm/s', 'C')
    >>> with_unit("1.2; 2800 mL/s", "L/s")
    '1.2 L/s; 2800 mL/s'
    """
    if not text or unit in ("", "-", "1") or len(text) > _LONGEST_NUMBERS:
        return text
    inner = _BRACKETED.fullmatch(text)
    pieces = _SEPARATOR.split(text[1:-1] if inner else text)
    bare = [index for index in range(0, len(pieces), 2) if _is_bare(pieces[index])]
    for index in bare:
        pieces[index] += f" {unit}"
    return "".join(pieces) if bare else text


def are_units(cells: Sequence[str]) -> bool:
    """Whether these are a row of units, as stands under some headers, and not of answers."""
    texts = [text for cell in cells if (text := cell.strip("()[]-"))]
    return all(map(_is_unit, texts)) and not all(map(_MARKS.fullmatch, texts))


def is_everyday(unit: Unit) -> bool:
    """Nearly any word is some unit to pint."""
    return bool(unit.factors) and all(name in common_meanings() for name, _ in unit.factors)


def _is_unit(text: str) -> bool:
    try:
        return len(text) < _LONGEST_UNIT and is_everyday(parse_unit(plain_text(text)))
    except GraderError:
        return False


def _is_bare(text: str) -> bool:
    if _DIGITS_ONLY.fullmatch(plain_text(text)):
        return True
    try:
        return read_typed(text).unit is None
    except UnreadableError:
        return False
