"""How a symbol's name is printed: `rho_w` is ρ with the subscript w, and `dp1` is Δp₁."""

from __future__ import annotations

import re

_GREEK = dict(
    zip(
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "eps",
            "zeta",
            "eta",
            "theta",
            "iota",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "pi",
            "rho",
            "sigma",
            "tau",
            "upsilon",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Xi",
            "Pi",
            "Sigma",
            "Phi",
            "Psi",
            "Omega",
        ],
        "αβγδεεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
_CHANGE = re.compile(r"(?:d|[dD]elta_?)([pPzTthHxUV])(?![a-zA-Z])")


def letters(name: str) -> tuple[bool, str, str]:
    """Whether it is a change (Δ), its letter or word, and its subscript."""
    if change := _CHANGE.match(name):
        name = name[change.start(1) :]
    base, _, subscript = name.partition("_")
    if numbered := re.fullmatch(r"(\D+)(\d+)", base):
        base, subscript = numbered[1], ",".join(filter(None, (numbered[2], subscript)))
    return bool(change), _GREEK.get(base, base), _GREEK.get(subscript, subscript.replace("_", ","))
