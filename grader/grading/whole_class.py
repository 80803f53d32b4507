"""From submissions to marked results: match, read, mark, diagnose, adjust."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.errors import GraderError
from grader.exams.exam import Plan
from grader.exams.roster import Student
from grader.grading.adjustments import Decision, decided_mark, decided_rows, reassigned, set_aside
from grader.grading.answer_files import Answer, Submission
from grader.grading.carried import carry_forward
from grader.grading.diagnosis import diagnose
from grader.grading.marking import Reading, decimal_marks, mark_all
from grader.grading.responses import Mark, Response, Result
from grader.grading.scheme import Scheme
from grader.grading.similarity import similar_answers
from grader.grading.students import AttemptRule, Matching, ReviewEntry, Script, match_students
from grader.quantities.typed import DecimalMark

_NO_ANSWER = Answer("")


@dataclass(frozen=True)
class Policy:
    """The teacher's choices. `decimal` holds for every file; left empty, each shows its own."""

    attempts: AttemptRule = "last"
    decimal: DecimalMark = ""
    omitted: tuple[str, ...] = ()
    numbered: bool = False
    void: tuple[str, ...] = ()
    give: tuple[str, ...] = ()
    decisions: tuple[Decision, ...] = ()


@dataclass(frozen=True)
class Marked:
    """`results` has every student of the roster, in its order."""

    results: tuple[Result, ...]
    review: tuple[ReviewEntry, ...]
    matching: Matching
    notices: tuple[str, ...]

    @property
    def responses(self) -> list[Response]:
        return [response for result in self.results for response in result.responses]


def mark_class(scheme: Scheme, submissions: Sequence[Submission], policy: Policy) -> Marked:
    def score(student: Student, submission: Submission) -> float:
        version, _ = scheme.version_of(student, submission.version)
        script = Script(student, submission.answers, submission.version, ())
        own = [] if version is None else _responses(scheme, script, version)
        return sum(response.points for response in _marked(scheme, own, policy, []))

    exam = scheme.exam.id if scheme.exam else ""
    owned = reassigned(submissions, policy.decisions)
    matching = match_students(owned, scheme.roster, rule=policy.attempts, score=score, exam=exam)
    review, versions, responses = list(matching.review), {}, []
    for script in matching.scripts:
        version, doubt = scheme.version_of(script.student, script.version)
        review += [ReviewEntry(script.student.id, "", "", doubt)] if doubt else []
        if version is not None:
            versions[script.student.id] = version
            responses += (own := _responses(scheme, script, version))
            review += _strays(script, own)
    notices: list[str] = []
    decided = decided_rows(responses, policy.decisions)
    responses = _marked(scheme, _as_decided(responses, decided), policy, notices, explain=True)
    aside = set_aside(responses, policy.void, policy.give)
    responses = _adjusted(responses, decided, aside, scheme)
    review += [
        ReviewEntry(r.student, r.task.label, r.answer.typed, r.mark.doubt)
        for r in responses
        if r.mark.doubt
    ]
    review += [*similar_answers(responses), *_unanswered(scheme, matching)]
    results = tuple(_results(scheme, matching, responses, versions, aside))
    return Marked(results, tuple(review), matching, tuple(notices))


def _responses(scheme: Scheme, script: Script, version: str) -> list[Response]:
    return [
        Response(script.student.id, task, script.answers.get(task.label, _NO_ANSWER))
        for task in scheme.tasks(script.student, version)
    ]


def _strays(script: Script, own: Sequence[Response]) -> Iterator[ReviewEntry]:
    labels = {response.task.label for response in own}
    for label, answer in script.answers.items():
        if answer.typed and label not in labels:
            reason = f"This student's paper has no question {label}, so it was not marked."
            yield ReviewEntry(script.student.id, label, answer.typed, reason)


def _unanswered(scheme: Scheme, matching: Matching) -> Iterator[ReviewEntry]:
    """A column that is missing from the files would otherwise be a silent zero for everyone."""
    present = {label for script in matching.scripts for label in script.answers}
    for label in scheme.labels if len(matching.scripts) > 1 else ():
        if label not in present:
            yield ReviewEntry(
                "", label, "", "No file has this question, so it is blank for everyone."
            )


def _as_decided(responses: list[Response], decided: dict[int, Decision]) -> list[Response]:
    for row, decision in decided.items():
        if decision.read_as:
            responses[row] = responses[row]._replace(
                answer=Answer(decision.read_as, decision.file, decision.line)
            )
    return responses


def _marked(
    scheme: Scheme,
    responses: list[Response],
    policy: Policy,
    notices: list[str],
    *,
    explain: bool = False,
) -> list[Response]:
    files = {response.answer.file for response in responses}
    decimals = dict.fromkeys(files, policy.decimal) if policy.decimal else decimal_marks(responses)
    marked = mark_all(responses, scheme.scoring, Reading(decimals, policy.omitted, policy.numbered))
    if not scheme.exam:
        return marked
    marked = carry_forward(marked, scheme.exam.plan)
    return _explained(marked, scheme.exam.plan, notices) if explain else marked


def _explained(responses: list[Response], plan: Plan, notices: list[str]) -> list[Response]:
    try:
        return diagnose(responses, plan)
    except GraderError as error:  # marks need no diagnosis, so they still come out
        notices.append(f"Wrong numbers could not be diagnosed: {error}")
        return responses


def _adjusted(
    responses: list[Response],
    decided: dict[int, Decision],
    aside: Mapping[str, Mark],
    scheme: Scheme,
) -> list[Response]:
    for row, decision in decided.items():
        if decision.decision:
            responses[row] = responses[row]._replace(
                mark=decided_mark(responses[row], decision, scheme.scoring)
            )
    return [r._replace(mark=aside[r.task.name]) if r.task.name in aside else r for r in responses]


def _results(
    scheme: Scheme,
    matching: Matching,
    responses: Sequence[Response],
    versions: dict[str, str],
    aside: Mapping[str, Mark],
) -> Iterator[Result]:
    own = {
        student: tuple(rows) for student, rows in itertools.groupby(responses, lambda r: r.student)
    }
    usual = next((sum(r.worth for r in rows) for rows in own.values()), 0.0)
    for student in matching.students:
        rows = own.get(student.id, ())
        version, _ = (versions[student.id], "") if rows else scheme.version_of(student, "")
        unmarked = (
            []
            if rows or version is None
            else _responses(scheme, Script(student, {}, "", ()), version)
        )
        worth = sum(r.worth for r in rows or _adjusted(unmarked, {}, aside, scheme))
        yield Result(student, version or "", rows, worth if rows or unmarked else usual)
