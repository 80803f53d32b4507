"""Every check of one problem."""

from __future__ import annotations

from grader.checks.conversions import conversion_faults
from grader.checks.lint import lint
from grader.checks.results import FileCheck, Finding
from grader.checks.stress import (
    answer_spreads,
    first_draws,
    harmless_mistakes,
    leaking_options,
    tight_tolerances,
)
from grader.errors import GraderError
from grader.exams.dice import Dice
from grader.exams.drawing import draw_variants
from grader.exams.issue import check_own_givens
from grader.exams.keys import part_keys
from grader.exams.quiz import set_question
from grader.problems.model import Problem
from grader.problems.solve import published_batch, solve_one

VARIANTS = 1000
# A search for a root that is not there is slow, so an unsolved problem gets few draws.
_FEW = 10


def check_dice(problem: Problem, count: int) -> Dice:
    """The variants are the same on every run."""
    return Dice.of("check", map(str, range(count))).about(problem.id)


def check_problem(problem: Problem, count: int = VARIANTS) -> FileCheck:
    result = FileCheck(problem.id, problem.file)
    dice = check_dice(problem, count)
    is_solved = published_batch(problem).solved[0]
    failures, rates = first_draws(problem, dice if is_solved else dice[:_FEW])
    result.findings.extend(failures)
    result.rules.extend(rates)
    try:
        check_own_givens(problem)
        result.findings.extend(lint(problem, solve_one(problem)))
        result.findings.extend(conversion_faults(problem))
        variants = draw_variants(problem, dice)
        result.answers.extend(answer_spreads(problem, variants))
        result.findings.extend(tight_tolerances(problem, variants))
        result.findings.extend(harmless_mistakes(problem, variants))
        for index, rule in enumerate(set_question(problem).parts):
            keys = part_keys(problem, index, rule, variants, dice.about("part", index))
            result.findings.extend(leaking_options(problem.parts[index], keys))
    except GraderError as error:
        result.findings.append(Finding.of(error))
    return result
