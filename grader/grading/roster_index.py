"""Find the student on a roster whom a submission names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from grader.exams.roster import Student
from grader.grading.answer_files import Submission
from grader.tabular.filenames import file_stems

_WHOLE_NUMBER = re.compile(r"0*([0-9]+?)(?:[.,]0{1,2})?")

_Index = dict[str, list[Student]]


class Found(NamedTuple):
    """The student, if one is certain enough to mark, and what a person should check."""

    student: Student | None
    doubt: str = ""


def loose_id(text: str) -> str:
    """An id without what typing and spreadsheets change: case, spaces and zeros.

    >>> loose_id("007"), loose_id("7.0"), loose_id("AB 12")
    ('7', '7', 'ab12')
    """
    folded = _folded(text).lstrip("#'")
    number = _WHOLE_NUMBER.fullmatch(folded)
    return number[1] if number else folded


class RosterIndex:
    """A roster, searchable by id, e-mail and name."""

    def __init__(self, roster: Sequence[Student]) -> None:
        self._roster = roster
        self._exact = self._index(lambda student: student.id)
        self._folded = self._index(lambda student: _folded(student.id))
        self._loose = self._index(lambda student: loose_id(student.id))
        self._emails = self._index(lambda student: _folded(student.email))

    def find(self, submission: Submission) -> Found:
        """Match by id and e-mail, which must not disagree; by name only if there is no id."""
        by_id = self._by_id(submission.ids)
        email = _folded(submission.email)
        by_email = self._emails.get(email) or self._folded.get(email, [])
        agreed = [s for s in by_id if s in by_email] if by_id and by_email else by_id or by_email
        if len(agreed) == 1:
            if submission.ids and not by_id and "@" not in submission.ids[0] + agreed[0].id:
                return Found(agreed[0], "Matched by e-mail: the id is not on the roster.")
            return Found(agreed[0])
        if agreed:
            return Found(None, f"This could be {_either(agreed)}.")
        if by_id:
            return Found(
                None, f"The id is that of {_either(by_id)}, but the e-mail of {_either(by_email)}."
            )
        return self._last_resort(submission)

    def lookalikes(self, student: Student) -> list[Student]:
        """The others whose id a spreadsheet or a typist could turn into this student's."""
        return [other for other in self._loose.get(loose_id(student.id), []) if other != student]

    def _by_id(self, ids: Sequence[str]) -> list[Student]:
        for rank, id_ in enumerate(ids):
            found = self._exact.get(id_) or self._folded.get(_folded(id_))
            # A lesser id, such as a platform's own number, must not match by dropping zeros.
            if not found and rank == 0:
                found = self._loose.get(loose_id(id_))
            if found := found or self._emails.get(_folded(id_)) or self._stems.get(id_):
                return found
        return []

    def _last_resort(self, submission: Submission) -> Found:
        if not submission.who:
            return Found(None, "There is no student id.")
        named = self._names.get(_name_key(submission.name or submission.who), [])
        if not submission.ids:
            login = self._folded.get(_folded(submission.email.partition("@")[0]), [])
            if len(login) == 1:
                return Found(login[0], "Matched by the part of the e-mail before the @.")
            if len(named) == 1:
                return Found(named[0], "Matched by name alone.")
        hint = f" The name is that of {_either(named)}." if named else ""
        return Found(None, f"Not on the roster.{hint}")

    @cached_property
    def _stems(self) -> _Index:
        stems = file_stems([student.id for student in self._roster])
        return self._index(lambda student: stems[student.id])

    @cached_property
    def _names(self) -> _Index:
        return self._index(lambda student: _name_key(student.name))

    def _index(self, key: Callable[[Student], str]) -> _Index:
        index: _Index = {}
        for student in self._roster:
            index.setdefault(key(student), []).append(student)
        index.pop("", None)
        return index


def _folded(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def _name_key(name: str) -> str:
    """The same for `Doe, Jane` and `jane doe`."""
    return " ".join(sorted(re.findall(r"\w+", unicodedata.normalize("NFKC", name).casefold())))


def _either(students: Sequence[Student]) -> str:
    return " or ".join(f"'{student.id}'" for student in students)
