"""Read the bare numbers under a header such as `Q1a (cm/s)` in that unit."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache

from grader.errors import GraderError
from grader.grading.answer_files import is_everyday
from grader.grading.responses import Response
from grader.quantities.bare_numbers import with_unit
from grader.quantities.typed import plain_text
from grader.quantities.units import Unit, parse_unit

# The whole of the title, or its end: in brackets, or after "in" or a comma.
_PLACES = (
    re.compile(r"\((?:in )?((?:[^()]|\([^()]*\))+)\)\W*$"),
    re.compile(r"\[(?:in )?([^\[\]]+)\]\W*$"),
    re.compile(r"(?:\bin |, |^/ ?|^)([^\s,]+?)[.?:]?$"),
)
_POINTS = re.compile(r"\s*[(\[][\d.,]+ ?(?:points?|pts?|marks?)[)\]]$", re.IGNORECASE)
_END_READ = 80


def with_header_units(
    responses: Sequence[Response], omitted: Sequence[str], numbered: bool
) -> tuple[list[Response], list[str]]:
    """The responses, and a notice for each header whose unit is not the one that was asked for."""
    notices: dict[str, None] = {}
    stated = cache(_stated_unit)

    def converted(response: Response) -> Response:
        _, task, answer, _ = response
        if not task.rule.units or (numbered and task.rule.kind == "choice"):
            return response
        asked = task.rule.units[0]
        unit = stated(answer.prompt, asked)
        if unit is None or all(_is_same(unit, each) for each in task.rule.units):
            return response
        typed = answer.typed if answer.typed in omitted else with_unit(answer.typed, unit.written)
        if typed == answer.typed:
            return response
        said = f"The title of question {task.label} gives the unit {unit.written}"
        # A key file's number without a unit is in whatever unit its test asked for.
        has_unit = task.item or asked.factors
        if not has_unit or any(unit.dimension != each.dimension for each in task.rule.units):
            notices[f"{said}, which does not fit the key and was ignored."] = None
            return response
        notices[f"{said}, so bare numbers were read in it."] = None
        return response._replace(answer=answer._replace(typed=typed))

    return [converted(r) if r.answer.prompt else r for r in responses], list(notices)


def _is_same(unit: Unit, asked: Unit) -> bool:
    same_zero = asked.difference or unit.offset == asked.offset
    return same_zero and (unit.factor, unit.dimension) == (asked.factor, asked.dimension)


def _stated_unit(title: str, asked: Unit) -> Unit | None:
    end = _POINTS.sub("", plain_text(title[-_END_READ:]))
    found = next((found for place in _PLACES if (found := place.search(end))), None)
    try:
        unit = parse_unit(found[1].strip(), asked.dimension) if found else None
    except GraderError:
        return None
    if unit is None or not unit.factors or not found:
        return None
    # A lone letter is more often a symbol, as in `Find the velocity (V)`.
    everyday = is_everyday(unit) and len(found[1]) > 1
    return unit if unit.dimension == asked.dimension or everyday else None
