"""Read answer files into submissions. Nothing here knows a roster or whether an answer is right."""

from grader.grading.answer_files.files import read_answer_files
from grader.grading.answer_files.fixed_width import parse_layout
from grader.grading.answer_files.labels import Labels
from grader.grading.answer_files.model import (
    Answer,
    AnswerFiles,
    FileReport,
    ReadOptions,
    ScannerLayout,
    Submission,
)

__all__ = [
    "Answer",
    "AnswerFiles",
    "FileReport",
    "Labels",
    "ReadOptions",
    "ScannerLayout",
    "Submission",
    "parse_layout",
    "read_answer_files",
]
