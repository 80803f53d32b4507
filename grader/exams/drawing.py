"""Draw each student's givens, and draw again those that do not make a sound problem."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from grader.errors import GraderError, did_you_mean
from grader.exams.dice import Dice
from grader.formulas.evaluate import evaluate
from grader.problems.batch import Batch, Fault
from grader.problems.givens import dependent_last, derived_texts, read_in_unit, with_settings
from grader.problems.model import Part, Problem
from grader.problems.solve import right_choices, solve_batch, solve_one
from grader.quantities.rounding import round_array
from grader.quantities.units import Array
from grader.quantities.written import number_value

# A rule that one draw in a hundred meets fails a student once in 20,000.
MAX_ATTEMPTS = 1000
# Drawn first, so that an impossible rule fails as fast for 100,000 students as for a few.
_PILOT = 2
_VALUE = re.compile(r"\{\{\s*([^\W\d]\w*)\s*\}\}")


@dataclass(frozen=True)
class Variants:
    """`texts` has each varying given as printed, a row for each student; `values` is in SI."""

    texts: Mapping[str, Sequence[str]]
    values: Mapping[str, Array]

    def __len__(self) -> int:
        return len(self.values[_ROW])

    def givens(self, row: int) -> dict[str, str]:
        return {name: texts[row] for name, texts in self.texts.items()}


# Keeps the count of rows for a problem in words, which has no symbols.
_ROW = "#row"


def _variants(texts: Mapping[str, Sequence[str]], batch: Batch) -> Variants:
    return Variants(texts, {**batch.values, _ROW: np.zeros(len(batch.solved))})


def _solve(problem: Problem, texts: Mapping[str, Sequence[str]], rows: int) -> Batch:
    inputs = {name: problem.givens[name].si_array(column) for name, column in texts.items()}
    return solve_batch(problem, inputs, rows)


def solve_issued(problem: Problem, givens: Sequence[Mapping[str, str]]) -> Variants:
    """Solve again the givens of some issued items. A row that fails has NaN for its steps."""
    names = {name for texts in givens for name in texts}
    texts = {
        n: [row.get(n, g.value) for row in givens] for n, g in problem.givens.items() if n in names
    }
    return _variants(texts, _solve(problem, texts, len(givens)))


def solve_set(problem: Problem, settings: Mapping[str, str]) -> Variants:
    """One row: the published problem with some givens or steps set by the user."""
    for name in sorted(settings.keys() - problem.symbols.keys()):
        raise GraderError(
            f"{problem.id} has no symbol '{name}'", did_you_mean(name, problem.symbols)
        )
    texts = with_settings(
        problem.givens, {n: t for n, t in settings.items() if n in problem.givens}
    )
    inputs = {name: problem.givens[name].si(text) for name, text in texts.items()}
    for name in settings.keys() - problem.givens.keys():
        unit = problem.symbols[name].unit
        inputs[name] = unit.to_si(number_value(read_in_unit(settings[name], unit, name)))
    values = solve_one(problem, inputs if settings else None)
    return Variants({name: [text] for name, text in texts.items()}, {**values, _ROW: np.zeros(1)})


def draw_once(problem: Problem, dice: Dice) -> tuple[Variants, list[Fault]]:
    """One draw for each die, and every reason to reject some. A row may break several rules."""
    texts: dict[str, Sequence[str]] = {}
    for given in dependent_last(problem.givens.values()):
        if given.formula:
            values = {
                name: other.si_array(texts.get(name) or [other.value] * len(dice))
                for name, other in problem.givens.items()
            }
            texts[given.name] = derived_texts(given, values, len(dice))
        elif given.choices:
            places = dice.below(given.follows or given.name, len(given.choices))
            texts[given.name] = [given.choices[place] for place in places.tolist()]
        elif given.follows:
            texts[given.name] = texts[given.follows]
    batch = _solve(problem, texts, len(dice))
    return _variants(dict(sorted(texts.items())), batch), rejections(problem, batch)


def rejections(problem: Problem, batch: Batch) -> list[Fault]:
    rows = len(batch.solved)
    faults = list(batch.faults)
    for rule in problem.rules:
        broken = batch.solved & (evaluate(rule.node, batch.values, rows) == 0)
        remedy = "Loosen the rule, or change the `vary` ranges."
        faults.append(Fault(f"the rule '{rule.text}' is broken", remedy, rule.line, broken))
    for index, places in right_choices(problem, batch.values, rows).items():
        cause, remedy = "no choice is right, or several are", "Make exactly one `when` true."
        faults.append(Fault(cause, remedy, problem.parts[index].line, batch.solved & (places < 0)))
    for part in problem.parts:
        cause, remedy = "two choices print alike", "Change the `vary` ranges, or the choices."
        faults.append(Fault(cause, remedy, part.line, _print_alike(problem, part, batch)))
    return [fault for fault in faults if fault.rows.any()]


def _print_alike(problem: Problem, part: Part, batch: Batch) -> NDArray[np.bool_]:
    """Rows in which choices such as `v = {{ a }}` and `v = {{ b }}` show the same numbers."""

    def printed(name: str) -> Array:
        return round_array(problem.symbols[name].unit.from_si(batch.values[name]))

    alike = np.zeros(len(batch.solved), dtype=bool)
    for one, other in combinations([_VALUE.split(c.say.source) for c in part.choices], 2):
        if len(one) > 1 and one[::2] == other[::2]:
            pairs = zip(one[1::2], other[1::2], strict=True)
            alike |= np.all([np.isclose(printed(a), printed(b), atol=0) for a, b in pairs], axis=0)
    return alike


def draw_variants(problem: Problem, dice: Dice) -> Variants:
    """Each student's first sound draw."""
    if len(dice) > 10 * _PILOT:
        draw_variants(problem, dice[:_PILOT])
    texts: dict[str, list[str]] = {}
    values: dict[str, Array] = {}
    waiting, attempt = np.arange(len(dice)), 0
    reasons: Counter[tuple[str, str, int]] = Counter()
    varies = any(given.varies for given in problem.givens.values())
    while len(waiting):
        if attempt >= (MAX_ATTEMPTS if varies else 1):
            (cause, remedy, line), _ = reasons.most_common(1)[0]
            tried = f"in {attempt} draws" if varies else "with these givens"
            raise GraderError(
                f"{problem.id} has no sound variant {tried}: {cause}",
                remedy,
                file=problem.file,
                line=line,
            )
        count = min(max(1, attempt), MAX_ATTEMPTS - attempt, max(1, 100_000 // len(waiting)))
        drawn, faults = draw_once(problem, dice[waiting].spread(attempt, count))
        sound = np.ones(len(drawn), dtype=bool)
        for fault in faults:
            sound &= ~fault.rows
            reasons[fault.cause, fault.remedy, fault.line] += int(fault.rows.sum())
        done = sound.reshape(-1, count).any(axis=1)
        rows = (np.arange(len(waiting)) * count + sound.reshape(-1, count).argmax(axis=1))[done]
        for name, column in drawn.values.items():
            values.setdefault(name, np.empty(len(dice)))[waiting[done]] = column[rows]
        for name, printed in drawn.texts.items():
            kept = texts.setdefault(name, [""] * len(dice))
            for student, row in zip(waiting[done].tolist(), rows.tolist(), strict=True):
                kept[student] = printed[row]
        waiting, attempt = waiting[~done], attempt + count
    return Variants(texts, values)
