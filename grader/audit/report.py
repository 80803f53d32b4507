"""The whole audit of one problem, and its form as JSON."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from grader.audit.causes import Explanation, explain
from grader.audit.comparison import Comparison
from grader.audit.departure import first_departure
from grader.audit.verdict import Judgement, Verdict, judge
from grader.problems.model import Problem, Published


@dataclass(frozen=True)
class ProblemAudit:
    """`id`, `verdict`, `explanations` and `as_json` are public; the other fields are internal."""

    id: str
    verdict: Verdict
    explanations: tuple[Explanation, ...]
    problem: Problem = field(repr=False)
    judgement: Judgement = field(repr=False)
    departure: Comparison | None = field(repr=False)

    @property
    def finals(self) -> list[Comparison]:
        """The printed final answers; failing those, the keyed option's numbers."""
        key = self.judgement.key
        finals = [value for value in self.judgement.values if value.is_final]
        keyed = list(key.keyed.numbers) if key and key.keyed else []
        is_only_the_option = self.verdict == "wrong" and all(v.status != "wrong" for v in finals)
        return keyed if keyed and (is_only_the_option or not finals) else finals

    def as_json(self) -> dict[str, Any]:
        """This problem's entry in `grader audit --json`."""
        key = self.judgement.key
        return {
            "id": self.id,
            "verdict": self.verdict,
            "key": key
            and {
                "published": key.published,
                "nearest": key.nearest.letter,
                "fits": key.keyed in key.fitting,
                "fitting": [option.letter for option in key.fitting],
            },
            "values": [_value_json(value) for value in self.judgement.values],
            "first_wrong_step": self.departure and self.departure.name,
            "findings": [asdict(finding) for finding in self.judgement.findings],
            "explanations": [
                {**asdict(one), "symbols": list(one.symbols), "slips": list(one.slips)}
                for one in self.explanations
            ],
        }


def _value_json(value: Comparison) -> dict[str, Any]:
    return {
        "symbol": value.name,
        "printed": str(value.written),
        "computed": value.unit.from_si(value.computed),
        "unit": value.unit.text,
        "band": value.share(value.allowed),
        "status": value.status,
        "final": value.is_final,
    }


def audit_problem(problem: Problem, published: Published | None = None) -> ProblemAudit:
    """Audit the problem's own `published`, or these answers in its place."""
    judgement = judge(problem, published)
    departure = first_departure(problem, judgement.values)
    return ProblemAudit(
        problem.id, judgement.verdict, explain(problem, judgement), problem, judgement, departure
    )
