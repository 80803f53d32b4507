"""Set the texts that only some papers show, to find what an exam would refuse in them."""

from __future__ import annotations

from collections.abc import Iterator

from grader.errors import located
from grader.exams.dice import Dice
from grader.exams.drawing import draw_variants
from grader.problems.model import Problem
from grader.problems.prose import Prose
from grader.render.as_html import Html
from grader.render.stencil import Stencil


def proofread(problem: Problem, count: int) -> None:
    """Every notation refuses the same texts, so one of them serves."""
    notation = Html()
    for text, line in _causes(problem):
        if "$" in text:  # any other is printed as plain text
            with located(problem.file, line):
                notation.markdown(text, inline=True)
    stencil = Stencil(problem, notation)
    for name in problem.symbols:
        stencil.symbol(name)
    if branching := [str(stencil.prose(p)) for p in _proses(problem) if not p.is_plain]:
        dice = Dice.of("check", map(str, range(count))).about(problem.id)
        stencil.holes.fill(branching, draw_variants(problem, dice))


def _causes(problem: Problem) -> Iterator[tuple[str, int]]:
    yield from ((mistake.say, mistake.line) for mistake in problem.mistakes)
    yield from ((info.say, info.line) for info in problem.symbols.values())
    for part in problem.parts:
        yield from ((choice.why, choice.say.line) for choice in part.choices)
        yield from ((option.say, part.line) for option in part.options)


def _proses(problem: Problem) -> Iterator[Prose]:
    yield problem.statement
    yield from (each.say for each in problem.steps)
    yield from (each.say for each in problem.plots)
    for part in problem.parts:
        yield from (part.say, *(choice.say for choice in part.choices))
