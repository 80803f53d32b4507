import os
from pathlib import Path

import pytest

from grader.grading.answer_files import ReadOptions, parse_layout, read_answer_files

DATA = os.environ.get("GRADER_REFERENCE_DATA")
pytestmark = pytest.mark.skipif(not DATA, reason="GRADER_REFERENCE_DATA is not set")


@pytest.mark.parametrize(
    ("file", "layout", "rows", "questions", "first_answer"),
    [
        ("samples/google_forms_quiz.csv", "Google Forms", 3, 14, "20+"),
        ("samples/ms_forms_survey.xlsx", "Microsoft Forms", None, 3, "Introduction to Python"),
        ("samples/moodle_responses_simulated.csv", "Moodle", None, 3, ""),
        ("samples/zipgrade_full.csv", "ZipGrade", 73, 30, "D"),
        ("samples/blackboard_results_by_user_utf16.tsv", "Blackboard", 1, 16, "Scala is the only"),
        ("item-analysis/sat12_responses.csv", "wide", 600, 32, "1"),
    ],
)
def test_samples(file, layout, rows, questions, first_answer):
    result = read_answer_files([Path(DATA, file)])
    (report,), first = result.reports, result.submissions[0]
    assert (report.layout, report.skipped, len(first.answers)) == (layout, (), questions)
    assert rows in (None, report.rows_used)
    assert first.answers["1"].typed.startswith(first_answer)


def test_illinois_scanner():
    options = ReadOptions(scanner=parse_layout("student=52-60,name=41-50,answers=73-75"))
    result = read_answer_files([Path(DATA, "samples/scantron_illinois.dat")], options)
    assert [
        (each.who, "".join(answer.typed for answer in each.answers.values()))
        for each in result.submissions
    ] == [("100000001", "434"), ("100000002", "252")]
