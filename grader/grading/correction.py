"""An exam whose keys are worked out again, on the issued givens, from corrected problems."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.errors import GraderError
from grader.exams.drawing import Variants, solve_issued
from grader.exams.exam import Exam, Item, PartKey, PartRule
from grader.exams.keys import key_text
from grader.formulas.spell import spell
from grader.grading.choices import option_numbers
from grader.problems.formula_keys import check_formula_key
from grader.problems.model import Problem
from grader.problems.shown import plain_prose
from grader.problems.solve import right_choices


def corrected_exam(exam: Exam, problem: Problem) -> Exam:
    """The sheets' givens, options and tolerances stand. A key's `right` is -1 if no option is."""
    if problem.id not in exam.plan.sources:
        raise GraderError(
            f"the exam has no problem '{problem.id}'", "Keep the id as it was.", file=problem.file
        )
    problem = _as_issued(problem, exam.plan.problem(problem.id))
    papers = [*exam.versions.values(), *(paper.items for paper in exam.papers)]
    old = list(
        {id(i): i for items in papers for i in items if i.question.problem == problem.id}.values()
    )
    variants = solve_issued(problem, [item.givens for item in old])
    new = {
        id(item): replace(item, keys=tuple(_keys(problem, item, variants, row)))
        for row, item in enumerate(old)
    }

    def renewed(items: Sequence[Item]) -> tuple[Item, ...]:
        return tuple(new.get(id(item), item) for item in items)

    return replace(
        exam,
        plan=replace(exam.plan, loaded=exam.plan.loaded | {problem.id: problem}),
        papers=tuple(replace(paper, items=renewed(paper.items)) for paper in exam.papers),
        versions={letter: renewed(items) for letter, items in exam.versions.items()},
    )


def _as_issued(problem: Problem, issued: Problem) -> Problem:
    def shape(one: Problem) -> list[object]:
        return [
            (part.kind, [u.dimension for u in part.units], len(part.choices)) for part in one.parts
        ]

    same = all(
        n in problem.givens and problem.givens[n].unit.dimension == g.unit.dimension
        for n, g in issued.givens.items()
    )
    if not same or shape(problem) != shape(issued):
        raise GraderError(
            "the corrected problem does not have the givens and parts that were issued",
            "Change only its solution, or void the question.",
            file=problem.file,
        )
    parts = tuple(
        replace(
            new,
            units=old.units,
            choices=tuple(
                replace(c, say=o.say) for c, o in zip(new.choices, old.choices, strict=True)
            ),
        )
        for new, old in zip(problem.parts, issued.parts, strict=True)
    )
    symbols = {**problem.symbols, **{name: issued.symbols[name] for name in issued.givens}}
    return replace(
        problem, givens={**problem.givens, **issued.givens}, symbols=symbols, parts=parts
    )


def _keys(problem: Problem, item: Item, variants: Variants, row: int) -> Iterator[PartKey]:
    values = {name: column[row : row + 1] for name, column in variants.values.items()}
    for index, (part, rule, key) in enumerate(
        zip(problem.parts, item.question.parts, item.keys, strict=True)
    ):
        if part.formula:
            check_formula_key(problem, part)
            yield replace(key, text=spell(part.formula))
        elif part.choices:
            place = right_choices(problem, values, 1)[index][0]
            text = plain_prose(problem, part.choices[place].say, item.givens, values) * bool(
                place >= 0
            )
            yield replace(
                key,
                text=text,
                right=next((i for i, o in enumerate(key.options) if o.text == text), -1),
            )
        else:
            numbers = [
                unit.from_si(float(values[n][0]))
                for n, unit in zip(part.find, rule.units, strict=True)
            ]
            yield _numeric_key(problem, rule, key, numbers, item)


def _numeric_key(
    problem: Problem, rule: PartRule, key: PartKey, numbers: list[float], item: Item
) -> PartKey:
    if not all(map(math.isfinite, numbers)):
        givens = ", ".join(f"{name} = {text}" for name, text in item.givens.items())
        raise GraderError(
            f"the corrected problem has no solution for {givens}",
            "Widen its bounds, or void the question.",
            file=problem.file,
        )
    fitting = [
        place
        for place, option in enumerate(key.options)
        if all(
            t.accepts(own, new)
            for t, own, new in zip(
                rule.tolerances, option_numbers(option.text, rule), numbers, strict=True
            )
        )
    ]
    right = fitting[0] if fitting else -1 if key.options else 0
    return PartKey(key_text(numbers, rule.digits, rule.units), tuple(numbers), key.options, right)
