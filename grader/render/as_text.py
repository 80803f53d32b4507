"""Plain text for a terminal. Its formulas are in the syntax of a problem file."""

from __future__ import annotations

import re
from collections.abc import Sequence

from grader.formulas.letters import letters
from grader.quantities.units import Unit
from grader.render.notation import Picture

_COMMANDS = {"times": "×", "cdot": "·", "le": "≤", "ge": "≥", "sqrt": "√", "varepsilon": "ε"}
_SILENT = ("text", "mathrm", "left", "right", "frac", "dot", "bar")
_MATH = re.compile(r"(?<!\\)\$\$?(?=\S)(.+?)(?<=\S)\$\$?(?!\d)", re.DOTALL)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_ATOM = re.compile(r"[\w.]+|\([^()]*\)")


class Text:
    suffix = "txt"

    def text(self, text: str) -> str:
        return _CONTROL.sub("", text)

    def escaped(self, text: str) -> str:
        return self.text(text)

    def markdown(self, source: str, *, inline: bool = False) -> str:
        text = _MATH.sub(lambda found: self._spoken(found[1]), self.text(source))
        return re.sub(r"(?<!\n)\n(?![\n|*-]|\d+\.)", " ", text)

    def _spoken(self, source: str) -> str:
        def command(found: re.Match[str]) -> str:
            return "" if found[1] in _SILENT else _COMMANDS.get(found[1]) or letters(found[1])[1]

        source = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", source)
        source = re.sub(r"\\sqrt\{([^{}]*)\}", r"√(\1)", re.sub(r"\^\{?\\circ\}?", "°", source))
        return re.sub(r"[{}]|\\[,;! ]?", "", re.sub(r"\\([a-zA-Z]+)", command, source))

    def latex(self, source: str) -> str:
        return ""  # a symbol keeps the name that `--set` knows it by

    def line(self, pieces: Sequence[str]) -> str:
        return "".join(pieces)

    def inline(self, math: str) -> str:
        return math

    def picture(self, picture: Picture) -> str:
        return f"[{self.text(picture.alt)}]"

    def quantity(self, number: str, unit: Unit) -> str:
        return unit.after(number)

    def symbol(self, name: str) -> str:
        return name

    def sign(self, text: str) -> str:
        return {",": ", ", "/": "/"}.get(text, f" {text} ")

    def word(self, text: str) -> str:
        return text

    def row(self, items: Sequence[str]) -> str:
        return "".join(items)

    def beside(self) -> str:
        return " × "

    def fenced(self, inner: str, left: str = "(", right: str = ")") -> str:
        return f"{'abs' if left == '|' else ''}({inner.strip()})"

    def tall(self, bracket: str) -> str:
        return bracket

    def _held(self, text: str) -> str:
        return text if _ATOM.fullmatch(text) else self.fenced(text)

    def fraction(self, top: str, bottom: str) -> str:
        return f"{self._held(top)}/{self._held(bottom)}"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{self._held(exponent)}"

    def root(self, inner: str) -> str:
        return f"sqrt({inner})"

    def integral(self, body: str, variable: str, low: str, high: str) -> str:
        return f"integral({body}, {variable}, {low}, {high})"
