"""A problem's statement, figure, prompts and worked solution, for any number of variants."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from markupsafe import Markup

from grader.exams.drawing import Variants
from grader.problems.model import Part, Problem
from grader.problems.solve import right_choices
from grader.render.figures import figure_pictures
from grader.render.notation import Notation, Picture
from grader.render.plots import plot_pictures
from grader.render.stencil import Stencil
from grader.render.theme import Theme
from grader.render.working import Working


@dataclass(frozen=True, slots=True)
class Fragments:
    """One variant as markup. `prompts` has an entry for each part; `working` may be left empty."""

    statement: Markup
    figure: Markup
    prompts: Sequence[Markup]
    working: Markup


class Typesetter:
    """One problem in one notation. It is set once; `fragments` only fills in numbers."""

    def __init__(self, problem: Problem, notation: Notation, theme: Theme) -> None:
        self._problem, self._notation, self._theme = problem, notation, theme
        self._stencil = stencil = Stencil(problem, notation)
        figure = ""
        if problem.figure and notation.suffix != "txt":  # text has no place for one
            figure = self._picture(figure_pictures(problem, problem.figure, theme))
        self._question = [
            stencil.prose(problem.statement),
            figure,
            *map(self._prompt, problem.parts),
        ]

    def fragments(self, variants: Variants, *, working: bool) -> list[Fragments]:
        texts = [*self._question, self._working if working else ""]
        filled = self._stencil.holes.fill([str(text) for text in texts], variants)
        return [
            Fragments(Markup(statement), Markup(figure), list(map(Markup, prompts)), Markup(worked))
            for statement, figure, *prompts, worked in zip(*filled, strict=True)
        ]

    def names(self, names: Sequence[str], joint: str = ", ") -> Markup:
        """Symbols as they would stand in a sentence."""
        n = self._notation
        return Markup(n.text(joint).join(n.inline(self._stencil.symbol(name)) for name in names))

    def _prompt(self, part: Part) -> str:
        if part.say or not part.find:
            return self._stencil.prose(part.say, inline=True)
        before, _, after = self._theme.words["find"].partition("{symbols}")
        return f"{self._notation.text(before)}{self.names(part.find)}{self._notation.text(after)}"

    def _picture(self, pictures: Callable[[Variants], list[Picture]]) -> Markup:
        return Markup(
            self._stencil.holes.mark(
                pictures, lambda v: list(map(self._notation.picture, pictures(v)))
            )
        )

    @cached_property
    def _working(self) -> str:
        problem, theme = self._problem, self._theme
        plots = [
            (
                self._stencil.prose(plot.say, inline=True),
                self._picture(partial(plot_pictures, problem, plot, theme=theme)),
            )
            for plot in problem.plots
        ]
        return theme.render(
            f"working.{self._notation.suffix}",
            steps=Working(self._stencil, theme).steps(),
            answers=[
                (part.letter, Markup(self._answer(index, part)))
                for index, part in enumerate(problem.parts)
            ],
            plots=plots,
        )

    def _answer(self, index: int, part: Part) -> str:
        n, stencil = self._notation, self._stencil
        if part.kind == "words":
            return stencil.holes.mark(("answer", index), partial(self._worded_answers, index))
        if part.formula:
            values = [stencil.letters.set(part.formula)]
        else:
            values = [stencil.answer(part, place) for place in range(len(part.find))]
        sides = zip(map(stencil.symbol, part.find), values, strict=True)
        return n.text(";  ").join(
            n.inline(n.row([name, n.sign("="), value])) for name, value in sides
        )

    def _worded_answers(self, index: int, variants: Variants) -> list[str]:
        choices = self._problem.parts[index].choices
        said = self._stencil.holes.fill(
            [str(self._stencil.prose(c.say, inline=True)) for c in choices], variants
        )
        places = right_choices(self._problem, variants.values, len(variants))[index]
        return [said[place][row] if place >= 0 else "" for row, place in enumerate(places.tolist())]
