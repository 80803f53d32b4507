import pytest

from grader.grading.answer_files import Labels


@pytest.mark.parametrize(
    ("header", "known", "label"),
    [
        *((text, [], "1") for text in ("1", "Q1", "q 01", "Item.1", "#1", "Answer_1", "1) Why?")),
        *((text, [], "3a") for text in ("q 3a", "Question 3 (a)", "3A. Find", "Q3_a", "3. (a) x")),
        ("3. A pump lifts water", [], "3"),
        ("Q3 A pump lifts water", [], "3"),
        *((text, ["1"], "1") for text in ("Q1 (m)", "Q1 (N)", "1 (cm/s)", "Q1[kPa]")),
        ("Reason.4", ["reason.4"], "reason.4"),
        ("Q2", ["Item.1", "Item.2"], "Item.2"),
        ("3.1", ["3.1", "3.2"], "3.1"),
        *((text, [], None) for text in ("2 pipes", "2.5 m of pipe", "Quiz 1", "Q3.1", "Q3_1")),
    ],
)
def test_headers(header, known, label):
    title = Labels(known).find(header)
    assert (title and title.label) == label


def test_a_spreadsheet_may_add_a_decimal_to_a_question_cell():
    assert Labels(["2"]).of_cell("2.0").label == "2"
