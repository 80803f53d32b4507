import csv
from types import SimpleNamespace

import pytest

import grader

# With these givens: A = 6 m², V = 1500 L, the flows are 1 and 3 L/s, and the tank is wide.
TANK = """\
id: tank
statement: A tank is {{ a }} by {{ b }} and {{ h }} deep. It drains at {{ Q }}.
givens: {a: 2 m, b: 3 m, h: 25 cm, Q: 4 L/s}
solution:
  - let: [A = a * b, V = A * h, Q1 = Q / 4, Q2 = Q - Q1, z = a + a + a - b - b]
ask:
  - {find: A, unit: m^2}
  - {find: V, unit: L}
  - {find: [Q1, Q2], unit: L/s}
  - {find: z, unit: m}
  - {find: A, in_terms_of: [a, b]}
  - choices: [{say: It is wide, when: a > h}, {say: It is *deep*, when: a <= h, why: Look again.}]
mistakes:
  - {say: The sides were added., with: {A: a + b + 0.37 m}}
"""


@pytest.fixture
def issue(tmp_path):
    """Issue a quiz on the tank problem, and give ways to answer it."""

    def make(questions="[{problem: tank, as: number}]", more="", problem=TANK, roster=None, **how):
        (tmp_path / "bank").mkdir(exist_ok=True)
        (tmp_path / "bank/tank.yaml").write_text(problem, encoding="utf-8")
        quiz = tmp_path / "quiz.yaml"
        quiz.write_text(
            f"seed: secret-seed\nbank: [bank]\nquestions: {questions}\n{more}", encoding="utf-8"
        )
        if roster:
            how["roster"] = table("roster.csv", [("student", "name"), *roster])
        elif "versions" not in how:
            how.setdefault("copies", 3)
        made = grader.make_exam(quiz, tmp_path / "exam", **{"formats": (), **how})
        return SimpleNamespace(
            **vars(made), quiz=quiz, table=table, grade=grade, text=problem, key=key
        )

    def table(name, rows):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return tmp_path / name

    def grade(rows, out=None, **how):
        answers = table("answers.csv", [("student", "question", "answer"), *rows])
        return grader.grade_exam(tmp_path / "exam", answers, out, **how)

    def key():
        with (tmp_path / "exam/key.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return make
