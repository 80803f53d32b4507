import json

import pytest

from grader.checks.problem_check import check_problem

GOOD = """\
id: fall
statement: Dropped from {{ h }} with {{ V0 }}, where g is 9.81.
givens:
  h: {value: 5 m, vary: {from: 1, to: 100, step: 1}}
  V0: 2 m/s
  g: 9.81 m/s^2
solution:
  - let: V = sqrt(V0^2 + 2 * g * h)
require: [h <= 75 m]
ask: {find: V, unit: m/s}
"""


def test_a_sound_problem_has_figures_and_no_findings(load):
    result = check_problem(load(GOOD))
    assert result.findings == []
    assert result.rules[0].rejected == pytest.approx(0.25, abs=0.04)
    [answer] = result.answers
    assert (answer.distinct, answer.low, answer.high) == (75, 4.86, 38.4)


@pytest.mark.parametrize(
    ("old", "new", "severity", "kind", "line", "words"),
    [
        ("{{ h }}", "5 m", "error", "hidden given", 4, "needs h"),
        (", where g is 9.81", "", "error", "hidden given", 6, "needs g"),
        ("  V0:", "  rho: 1 kg/m^3\n  V0:", "warning", "unused symbol", 5, "rho"),
        ("* h)", "* (40 m - h))", "error", "failure", 8, "such as h = "),
        ("* h)", "* (70 m - h))", "warning", "failure", 8, "V is not a finite number"),
        ("h <= 75 m", "h > 200 m", "error", "invalid", 9, "h > 200 m"),
        ("m/s}", "m/s, tolerance: 0.01%}", "error", "tight tolerance", 10, "three figures"),
        (
            "ask:",
            "mistakes: [{say: x, with: {V0: 0}}]\nask:",
            "warning",
            "harmless mistake",
            10,
            "inside",
        ),
        ("m/s}", "m/s, options: [V * 1.3, V * 1.7, V * 3]}", "warning", "options leak", 10, "100%"),
    ],
)
def test_faults_are_found_with_their_line(load, old, new, severity, kind, line, words):
    findings = check_problem(load(GOOD.replace(old, new)), 300).findings
    [found] = [finding for finding in findings if finding.kind == kind]
    assert (found.severity, found.line) == (severity, line)
    assert words in found.message


def test_the_command_reports_every_file_and_exits_1_on_errors(run, tmp_path):
    (tmp_path / "a.yaml").write_text(GOOD.replace("id: fall", "id: bad").replace("V0^2", "V0"))
    (tmp_path / "b.yaml").write_text(GOOD)
    result = run("check", tmp_path, "--json")
    bad, good = json.loads(result.out)["files"]
    assert (result.status, bad["findings"][0]["line"], good["findings"]) == (1, 8, [])
    assert run("check", tmp_path / "b.yaml").status == 0
    assert run("check", tmp_path / "none").status == 2
