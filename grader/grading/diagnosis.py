"""Solve each student's own variant again: to name a slip, or to carry an error forward."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from grader.exams.distractors import in_asked_units
from grader.exams.drawing import solve_issued
from grader.exams.exam import Item, Plan
from grader.exams.guessing import Marks
from grader.grading.choices import option_numbers
from grader.grading.marking import by_rule
from grader.grading.responses import Mark, Response
from grader.problems.model import Part, Problem
from grader.problems.slips.catalogue import common_slips
from grader.problems.slips.chance import LIKELY_ODDS, likelihood_ratio, odds
from grader.problems.slips.of_values import shifts
from grader.problems.solve import solve_batch, solve_changes

_SLIPS_TRIED = 20
# The weight of the rarer slips that are not tried, and the drift of a student's rounded working.
_UNTRIED_WEIGHT, _DRIFT = 25.0, 0.008
# A student is misled by a wrong cause, so even a hedged one needs good odds.
_POSSIBLE_ODDS = 3.0
# An earlier answer farther from its key than this factor is no honest attempt to build on.
_FARTHEST_CARRIED = 1e4


def _item(response: Response) -> Item:
    assert response.task.item
    return response.task.item


def _part(plan: Plan, response: Response) -> tuple[Problem, Part]:
    question = _item(response).question
    problem = plan.problem(question.problem)
    return problem, problem.parts[question.parts.index(response.task.rule)]


def _missed_numbers(responses: Sequence[Response]) -> Iterator[list[int]]:
    """The rows of each part whose numbers are wrong, or partly so, for no reason known yet."""
    missed = (
        (row, r)
        for row, r in enumerate(responses)
        if r.mark.status in ("wrong", "partial") and r.mark.values and not r.mark.cause
    )
    yield from by_rule(missed).values()


def diagnose(responses: Sequence[Response], plan: Plan) -> list[Response]:
    """Add a note where a wrong number is what a known slip gives on that student's givens."""
    result = list(responses)
    for rows in _missed_numbers(responses):
        own = [responses[row] for row in rows]
        for row, (cause, chance) in zip(rows, _causes(*_part(plan, own[0]), own), strict=True):
            if chance >= _POSSIBLE_ODDS:
                mark = responses[row].mark
                lead = "Likely cause" if chance >= LIKELY_ODDS else "Possible cause"
                note = f"{mark.note} {lead}: {cause}".strip()
                result[row] = responses[row]._replace(mark=mark._replace(note=note, cause=cause))
    return result


def _causes(problem: Problem, part: Part, responses: Sequence[Response]) -> list[tuple[str, float]]:
    slips = common_slips(problem, part.find, _SLIPS_TRIED)
    right = solve_issued(problem, [_item(response).givens for response in responses]).values
    key = in_asked_units(part, right)
    results = in_asked_units(
        part, solve_changes(problem, right, [s.changes for s in slips], part.find)
    )
    plain = {factor: f"The number is {size}." for factor, size, _ in shifts()} | {
        -1: "The sign is wrong."
    }
    results = np.concatenate([results, [key * factor for factor in plain]])
    causes = [slip.sentence for slip in slips] + list(plain.values())
    weights = np.array([slip.weight for slip in slips] + [3.0] * len(plain))[:, None]
    typed, precision = (
        np.array([getattr(r.mark, f) for r in responses]) for f in ("values", "precisions")
    )
    # The numbers of a pair move together, so the worse match speaks for both.
    ratio = likelihood_ratio(typed, precision, np.array(_DRIFT), results, key).min(axis=2)
    chances = odds(weights, float(weights.sum()) + _UNTRIED_WEIGHT, ratio)
    return [
        (causes[best], chance)
        for best, chance in zip(chances.argmax(axis=0), chances.max(axis=0), strict=True)
    ]


def carry_forward(responses: Sequence[Response], plan: Plan) -> list[Response]:
    """Credit a number that follows from the student's own wrong answers to earlier parts.

    A student's parts of one question stand together in `responses`, in order.
    """
    result, share = list(responses), plan.scoring.carried_forward
    for rows in _missed_numbers(responses) if share else ():
        problem, part = _part(plan, responses[rows[0]])
        place = problem.parts.index(part)
        earlier = [[responses[row - place + index] for row in rows] for index in range(place)]
        for row in np.array(rows)[
            _follows(problem, part, [responses[r] for r in rows], earlier)
        ].tolist():
            mark = responses[row].mark
            note = "It follows from your own earlier answer."
            credit = Mark(
                "correct" if share == 1 else "partial", max(share, mark.share), note, cause=note
            )
            result[row] = responses[row]._replace(mark=credit._replace(values=mark.values))
    return result


def _own_numbers(response: Response, count: int) -> Sequence[float]:
    """What a student went on with, if it was not the key."""
    mark, key = response.mark, response.task.key
    if mark.status in ("wrong", "partial") and mark.values:
        return mark.values
    if mark.status == "wrong" and mark.option is not None:
        return option_numbers(key.options[mark.option].text, response.task.rule)
    return [np.nan] * count


def _follows(
    problem: Problem,
    part: Part,
    responses: Sequence[Response],
    earlier: Sequence[Sequence[Response]],
) -> Marks:
    right = solve_issued(problem, [_item(response).givens for response in responses]).values
    inputs = {name: right[name] for name in problem.givens}
    for before, answers in zip(problem.parts, earlier, strict=False):
        if not before.units:
            continue
        numbers = np.array([_own_numbers(one, len(before.units)) for one in answers])
        for index, (name, unit) in enumerate(zip(before.find, before.units, strict=False)):
            own = unit.to_si(numbers[:, index])
            with np.errstate(all="ignore"):
                is_honest = (
                    np.abs(np.log(np.abs(own / right[name]))) <= np.log(_FARTHEST_CARRIED)
                ) & (numbers[:, index] != 0)
            if name not in problem.givens and name not in part.find:
                inputs[name] = np.where(is_honest, own, np.nan)
    follows = in_asked_units(part, solve_batch(problem, inputs, len(responses)).values)
    typed = np.array([response.mark.values for response in responses])
    tolerances = responses[0].task.rule.tolerances
    fits = [
        t.accepts(typed[:, i], follows[:, i]) & (follows[:, i] != 0)
        for i, t in enumerate(tolerances)
    ]
    return np.asarray(np.all(fits, axis=0))
