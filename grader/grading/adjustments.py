"""What a teacher decides afterwards: voided questions, and the rows of an edited review.csv."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.errors import GraderError, did_you_mean, located
from grader.exams.exam import Scoring
from grader.grading.answer_files import Submission
from grader.grading.responses import Mark, Response, Status, Task
from grader.quantities.typed import read_certain
from grader.tabular.reading import read_table

_WORDS: dict[str, Status] = {
    "correct": "correct",
    "right": "correct",
    "wrong": "wrong",
    "blank": "blank",
    "void": "void",
}


@dataclass(frozen=True)
class Decision:
    """`read_as` replaces what was typed; in a row with no question, it names the student."""

    student: str
    question: str
    typed: str
    decision: str
    read_as: str
    file: str
    line: int

    def error(self, cause: str, remedy: str = "") -> GraderError:
        return GraderError(cause, remedy, file=self.file, line=self.line)


def read_decisions(path: Path) -> list[Decision]:
    """The rows in which something was decided."""
    records = read_table(
        path,
        required={"student": (), "question": ()},
        optional={"typed": (), "decision": ("points",), "read_as": ()},
    )
    rows = [Decision(**record.cells, file=str(path), line=record.line) for record in records]
    return [row for row in rows if row.decision or row.read_as]


def reassigned(
    submissions: Sequence[Submission], decisions: Sequence[Decision]
) -> list[Submission]:
    owners = {}
    for one in (one for one in decisions if not one.question):
        if one.decision or not any(each.who == one.student for each in submissions):
            raise one.error(
                "this row is about a whole submission, and cannot be applied",
                "Put the right student's id under read_as, and leave the rest as it was.",
            )
        owners[one.student] = one.read_as
    return [
        replace(s, ids=(owners[s.who],), email="", name="") if s.who in owners else s
        for s in submissions
    ]


def decided_rows(
    responses: Sequence[Response], decisions: Sequence[Decision]
) -> dict[int, Decision]:
    """Which response each decision is for. A spreadsheet may have made 7 of the id 007."""
    asked = [one for one in decisions if one.question]
    rows: dict[tuple[str, str], list[int]] = {}
    for row, response in enumerate(responses if asked else ()):
        rows.setdefault((response.student.lstrip("0"), response.task.label), []).append(row)
    found: dict[int, Decision] = {}
    for one in asked:
        near = rows.get(
            (one.student.removesuffix(".0").lstrip("0"), one.question.removesuffix(".0").lower()),
            [],
        )
        near = near or rows.get((one.student.lstrip("0"), one.question), [])
        own = [row for row in near if responses[row].student == one.student] or near
        if len(own) != 1:
            raise one.error(
                f"student '{one.student}' has no marked question '{one.question}'", "Check the row."
            )
        other = found.setdefault(own[0], one)
        if (other.decision, other.read_as) != (one.decision, one.read_as):
            raise one.error(f"line {other.line} decides this answer otherwise", "Keep one of them.")
    return found


def decided_mark(response: Response, one: Decision, scoring: Scoring) -> Mark:
    note = "Marked by the teacher."
    if status := _WORDS.get(one.decision.casefold()):
        return Mark(status, {"correct": 1.0, "wrong": scoring.wrong}.get(status, 0.0), note)
    worth = response.task.rule.points
    if not one.decision.lstrip("+-−.")[:1].isdigit():
        raise one.error(
            f"'{one.decision}' is not a decision",
            did_you_mean(one.decision, [*_WORDS, "a number of points"]),
        )
    with located(one.file, one.line):
        points = read_certain(one.decision)
    share = points.si if points.unit.pretty == "%" else points.value / worth
    if abs(share) > 1 + 1e-9 or points.unit.pretty not in ("", "%"):
        raise one.error(
            f"'{one.decision}' is not within the question's {worth:g} point(s)", "Give fewer."
        )
    return Mark(
        "correct" if share >= 1 - 1e-9 else "partial" if share > 0 else "wrong", share, note
    )


def _names(task: Task) -> set[str]:
    labels = {task.label, task.label.removesuffix(task.rule.letter)}
    problem = {task.item.question.problem} if task.item else set()
    return {name.casefold() for name in (*labels, *problem, task.name)}


def set_aside(
    responses: Sequence[Response], void: Sequence[str], give: Sequence[str]
) -> Mapping[str, Mark]:
    """The mark that everyone gets, by task name, for questions named by label or by problem."""
    tasks = {(r.task.label, r.task.name): r.task for r in responses} if void or give else {}
    marks: dict[str, Mark] = {}
    for names, mark in (
        (void, Mark("void", 0.0, "Not counted.")),
        (give, Mark("void", 1.0, "Everyone gets the points.")),
    ):
        for name in names:
            spelt = {name.casefold(), name.casefold().removeprefix("q")}
            found = [task for task in tasks.values() if spelt & _names(task)]
            if not found:
                known = {known for task in tasks.values() for known in _names(task)}
                raise GraderError(f"there is no question '{name}'", did_you_mean(name, known))
            if len({task.item.question.problem for task in found if task.item}) > 1:
                raise GraderError(
                    f"question {name} is not the same problem for everyone",
                    "Name the problem by its id.",
                )
            marks |= {task.name: mark for task in found}
    return marks
