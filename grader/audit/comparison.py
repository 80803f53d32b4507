"""One printed number set against the computed one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from grader.formulas.evaluate import Values
from grader.problems.model import Problem
from grader.quantities.rounding import format_short, format_significant
from grader.quantities.units import Unit
from grader.quantities.written import Written

Status = Literal["confirmed", "rounding", "wrong"]
WORST_LAST: tuple[Status, ...] = ("confirmed", "rounding", "wrong")

# Float noise must not decide a value that lies exactly half a digit off, such as 2.675 as 2.68.
_EDGE = 1e-9


@dataclass(frozen=True)
class Comparison:
    """`computed` and `band` are in SI; the band leaves out the printed value's own precision.

    `unit` is the printed one, unless that has the wrong dimension.
    """

    name: str
    written: Written
    computed: float
    band: float
    unit: Unit
    is_final: bool

    @property
    def has_wrong_dimension(self) -> bool:
        return self.written.unit.dimension != self.unit.dimension

    @property
    def allowed(self) -> float:
        return self.band + self.written.precision

    @property
    def miss(self) -> float:
        return abs(self.written.si - self.computed)

    @property
    def status(self) -> Status:
        noise = _EDGE * abs(self.computed)
        if self.has_wrong_dimension or self.miss > self.allowed + noise:
            return "wrong"
        return "confirmed" if self.miss <= self.written.precision + noise else "rounding"

    def share(self, amount: float) -> float | None:
        """An SI amount as a share of the computed value, in the printed scale."""
        size = abs(self.computed - self.unit.offset)
        return amount / size if size and not self.has_wrong_dimension else None

    def shown(self, si: float, digits: int = 3) -> str:
        return self.unit.after(format_significant(self.unit.from_si(si), digits))

    @property
    def off_by(self) -> str:
        """`+3.4%`, or `× 10` for a larger miss."""
        share = self.share(self.written.si - self.computed)
        if share is None:
            return ""
        if abs(share) < 0.5:
            return f"{'+' if share > 0 else ''}{format_short(round(100 * share, 1))}%"
        ratio = (self.written.si - self.unit.offset) / (self.computed - self.unit.offset)
        return f"× {format_short(ratio, 3)}"

    @property
    def band_text(self) -> str:
        share = self.share(self.allowed)
        return "" if share is None else f"±{format_short(100 * share, 2)}%"


def compare(
    problem: Problem, name: str, written: Written, right: Values, bands: Mapping[str, float]
) -> Comparison:
    own = problem.symbols[name].unit
    unit = written.unit if written.unit.dimension == own.dimension else own
    return Comparison(
        name, written, float(right[name][0]), bands[name], unit, name in problem.asked
    )


def worst(statuses: list[Status]) -> Status:
    return max(statuses, key=WORST_LAST.index)
