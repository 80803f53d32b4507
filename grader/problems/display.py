"""Choose the unit in which each symbol is shown: the problem's own system, SI or US."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence

from grader.formulas.tree import Apply, Node, Symbol
from grader.quantities.dimensions import NUMBER, TEMPERATURE, Dimension, mechanical
from grader.quantities.units import NO_UNIT, Unit, parse_unit

_US_NAMES = {
    "ft", "foot", "feet", "in", "inch", "yd", "mi", "lb", "lbf", "lbm", "slug", "psi", "ksi",
    "psf", "kip", "gal", "gpm", "cfs", "hp", "degF", "°F", "degR", "°R", "Btu",
}  # fmt: skip
_MECHANICAL = {
    mechanical(1, 1, -2): ("N", "lbf"),
    mechanical(1, -1, -2): ("Pa", "lbf/ft^2"),
    mechanical(1, -2, -2): ("N/m^3", "lbf/ft^3"),
    mechanical(1, 0, -2): ("N/m", "lbf/ft"),
    mechanical(1, -1, -1): ("Pa*s", "lbf*s/ft^2"),
    mechanical(1, 2, -2): ("J", "ft*lbf"),
    mechanical(1, 2, -3): ("W", "ft*lbf/s"),
    mechanical(1, 0, -3): ("W/m^2", "lbf/(ft*s)"),
}
_DERIVED = (
    "V", "ohm", "F", "C", "H", "S", "T", "V/m", "ohm*m", "J/K", "W/K", "K/W", "J/(kg*K)", "W/(m*K)",
    "W/(m^2*K)", "m*K/W", "m^2*K/W", "J/mol", "J/(mol*K)",
)  # fmt: skip
# Heat is reckoned in these in US units, although they make no consistent system.
_US_THERMAL = (
    "Btu/degR", "Btu/(lb*degR)", "Btu/(h*degF)", "Btu/(h*ft*degF)", "Btu/(h*ft^2*degF)",
    "h*degF/Btu", "h*ft*degF/Btu", "h*ft^2*degF/Btu",
)  # fmt: skip
_ENERGY, _FREQUENCY, _STRESS = mechanical(1, 2, -2), mechanical(0, 0, -1), mechanical(1, -1, -2)
_MOMENT_NAME = re.compile(r"[MT](?![a-z]{2})|(?i:torque|moment)|[MT]max")
_ANGULAR_NAME = re.compile(r"(?i)omega|ω|w(?![a-z]{2})")
_STRESS_NAME = re.compile(r"sigma|tau|[στ]|stress")
_BASES = {
    "mass": ("kg", "slug"), "length": ("m", "ft"), "time": ("s", "s"),
    "temperature": ("K", "degR"), "current": ("A", "A"), "substance": ("mol", "mol"),
    "luminosity": ("cd", "cd"), "dollars": ("USD", "USD"), "euros": ("EUR", "EUR"),
    "sterling": ("GBP", "GBP"),
}  # fmt: skip


def uses_us_units(units: Iterable[Unit]) -> bool:
    named = [{name for name, _ in unit.factors} for unit in units if unit.dimension != NUMBER]
    return 2 * sum(bool(names & _US_NAMES) for names in named) > len(named)


def system_unit(dimension: Dimension, us: bool) -> Unit:
    """The unit of a consistent system, in which formulas need no conversion factors."""
    if dimension == NUMBER:
        return NO_UNIT
    if dimension in _MECHANICAL:
        return parse_unit(_MECHANICAL[dimension][us])
    if not us and any(
        base in ("current", "temperature", "substance") for base, _ in dimension.powers
    ):
        for text in _DERIVED:
            if parse_unit(text).dimension == dimension:
                return parse_unit(text)
    ordered = sorted(dimension.powers, key=lambda item: item[0] != "mass")
    bases = [(_BASES.get(base, (base, base))[us], power) for base, power in ordered]
    size = math.prod(parse_unit(name).factor ** float(power) for name, power in bases)
    return Unit(tuple(bases), size, 0.0, dimension)


def working_unit(dimension: Dimension, given_units: Sequence[Unit]) -> Unit:
    """The unit for a step's result. Outside mechanics a given's unit reads best: mol/L, years."""
    is_mechanical = all(base in ("mass", "length", "time") for base, _ in dimension.powers)
    if not is_mechanical and dimension != TEMPERATURE:
        for unit in given_units:
            if unit.dimension == dimension:
                return unit
    us = uses_us_units(given_units)
    thermal = map(parse_unit, _US_THERMAL) if us and not is_mechanical else ()
    return next((u for u in thermal if u.dimension == dimension), system_unit(dimension, us))


def named_unit(name: str, dimension: Dimension, given_units: Sequence[Unit]) -> Unit:
    """`working_unit`, except where a name shows the kind of quantity: a torque is not in joules."""
    us = uses_us_units(given_units)
    if dimension == _ENERGY and _MOMENT_NAME.match(name):
        return parse_unit("lbf*ft" if us else "N*m")
    if dimension == _FREQUENCY and is_named_as_angular(name):
        return parse_unit("rad/s")
    if dimension == _STRESS and _STRESS_NAME.match(name) and any(map(_is_stress, given_units)):
        return parse_unit("psi" if us else "MPa")
    return working_unit(dimension, given_units)


def _is_stress(unit: Unit) -> bool:
    """Whether it is of the size that solids bear, unlike the shear of a fluid."""
    return unit.text in ("MPa", "GPa", "ksi", "psi", "N/mm^2")


def is_named_as_angular(name: str) -> bool:
    return bool(_ANGULAR_NAME.match(name))


def is_angle(node: Node, units: Mapping[str, Unit]) -> bool:
    match node:
        case Symbol(name):
            return name in units and units[name].has_angle and units[name].dimension == NUMBER
        case Apply("+" | "-" | "neg", args):
            return any(is_angle(arg, units) for arg in args)
    return isinstance(node, Apply) and node.op in ("asin", "acos", "atan", "atan2")
