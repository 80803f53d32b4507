import json
import math

import numpy as np
import pytest

from grader.audit.report import audit_problem
from grader.problems.bank import bundled_bank


@pytest.mark.parametrize(
    ("name", "symbol", "words", "nearest", "first_wrong"),
    [
        ("hd201-07", "D", "used as 50 mm", "D", "Re"),
        ("hd201-10", "eps", "used as 0.002 m,", "D", "f1"),
        ("hd201-11", "L_A", "swapped", "D", None),
        ("hd201-12", "f2", "0.0233", "A", "f1"),
        ("hd201-13", "eps", "smooth cement", "B", "f_D"),
        ("hd201-14", "Q1", "10 times too large", "D", "p"),
    ],
)
def test_the_causes_of_hd201s_errata(name, symbol, words, nearest, first_wrong):
    found = audit_problem(bundled_bank().problem(name)).as_json()
    best = found["explanations"][0]
    assert symbol in best["symbols"]
    assert words in best["text"]
    assert (found["key"]["nearest"], found["key"]["fits"]) == (nearest, False)
    assert found["first_wrong_step"] == first_wrong


# Heat through a tube's wall, and a load on a slope: subjects that the catalogue was not tuned on.
WALL = """
id: wall
statement: x
givens:
  k: 0.043 W/(m*K)
  L: 2.7 m
  r1: 38 mm
  r2: 91 mm
  T1: 183 degC
  T2: 24 degC
  t: 17 min
  theta: 23 deg
  F: 640 N
solution:
  - let: R = ln(r2 / r1) / (2 * pi * k * L)
  - let: q = (T1 - T2) / R
  - let: E = q * t + F * L * sin(theta) * 100
  - let: ratio = T1 / T2
ask: [{find: E, unit: kJ}, {find: ratio}]
"""


def by_hand(
    k=0.043,
    r2=0.091,
    t=1020,
    log=math.log,
    trig=math.sin,
    theta=0.401426,
    two=2,
    zero=273.15,
):
    resistance = log(r2 / 0.038) / (two * math.pi * k * 2.7)
    energy = (159 / resistance * t + 64000 * 2.7 * trig(theta)) / 1000
    ratio = (183 + zero) / (24 + zero)
    steps = f"R: {resistance:.3g} K/W, q: {159 / resistance:.3g} W"
    return f"published: {{values: {{{steps}, E: {energy:.4g} kJ, ratio: {ratio:.3g}}}}}"


@pytest.mark.parametrize(
    ("slip", "symbol", "words"),
    [
        ({"t": 17}, "t", "used as 17 s"),
        ({"k": 0.034}, "k", "two digits swapped"),
        ({"log": math.log10}, "R", "log10 was used for ln"),
        ({"trig": math.cos}, "theta", "cos was used for sin"),
        ({"theta": 23}, "theta", "radians"),
        ({"two": 1}, "R", "factor 2 was left out"),
        ({"r2": 0.07}, "r2", "used as 70 mm"),
        ({"zero": 0}, "T1", "°C"),
    ],
)
def test_a_planted_slip_in_another_subject(load, slip, symbol, words):
    audit = audit_problem(load(WALL + by_hand(**slip)))
    assert audit.verdict == "wrong"
    assert any(
        symbol in one.symbols and words in " ".join(one.slips) for one in audit.explanations[:3]
    )


@pytest.mark.parametrize(
    ("published", "verdict", "kinds"),
    [
        ("values: {ratio: 1.535}", "confirmed", []),
        ("values: {ratio: 1.53}", "rounding", []),
        ("values: {ratio: 1.58}", "wrong", ["wrong answer"]),
        ("values: {R: 1.20 K/W}", "unpublished", []),
        ("values: {R: 12.0 K/W, ratio: 1.54}", "confirmed", ["wrong step"]),
        ("values: {E: 203 kW}", "wrong", ["wrong dimension"]),
        ("options: {A: 101 kJ, B: 0.203 MJ}, key: B", "confirmed", []),
        ("options: {A: 101 kJ, B: 203 kJ}, key: A", "wrong", ["key not nearest"]),
        ("options: {A: 101 kJ, B: 303 kJ}, key: B", "wrong", ["no option fits"]),
        ("options: {A: 204 kJ, B: 203 kJ}, key: B", "confirmed", ["two options fit"]),
    ],
)
def test_verdicts_and_findings(load, published, verdict, kinds):
    audit = audit_problem(load(f"{WALL}published: {{{published}}}"))
    assert (audit.verdict, [finding.kind for finding in audit.judgement.findings]) == (
        verdict,
        kinds,
    )
    assert verdict == "wrong" or not audit.explanations


def test_the_band_is_the_problems_own():
    def band(name):
        values = audit_problem(bundled_bank().problem(name)).as_json()["values"]
        return next(value["band"] for value in values if value["final"])

    assert band("manual-8-89") > 0.023
    assert band("conduits-2-1") < 0.01


def test_random_wrong_numbers_seldom_get_a_likely_cause(load):
    numbers = 203 * 10 ** np.random.default_rng(4).uniform(-1, 1, 40)
    audits = [
        audit_problem(load(f"{WALL}published: {{values: {{E: {n:.3g} kJ}}}}")) for n in numbers
    ]
    assert (
        sum(any(one.confidence == "likely" for one in audit.explanations) for audit in audits) <= 2
    )


def test_a_plain_table_of_answers(run, tmp_path):
    rows = [
        "problem;part;answer",
        "hd201-02;;c",
        "hd201-11;;0,447",
        'hd201-12;;"0.91; 2.09 m3/s"',
        "lecture-4;d;It drains",
        "conduits-2-3;a;V0/2",
    ]
    (tmp_path / "k.csv").write_text("\n".join(rows))
    result = run("audit", "--key", tmp_path / "k.csv", "--json")
    verdicts = [problem["verdict"] for problem in json.loads(result.out)["problems"]]
    assert (result.status, verdicts) == (
        1,
        ["rounding", "wrong", "confirmed", "wrong", "confirmed"],
    )
