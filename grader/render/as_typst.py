"""Typst source for PDFs. Users' text goes in as string literals, so it is never markup."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from grader.formulas.letters import letters
from grader.quantities.rounding import pretty_number
from grader.quantities.units import Unit
from grader.render.as_html import unreadable_latex
from grader.render.holes import HOLE
from grader.render.notation import Picture, markdown_parser
from grader.render.pdf import is_valid_typst

if TYPE_CHECKING:
    from markdown_it.tree import SyntaxTreeNode

_ESCAPES = {**dict.fromkeys(range(32), " "), ord("\\"): "\\\\", ord('"'): '\\"', ord("\n"): "\\n"}
_WRAPPERS = {"strong": "strong", "em": "emph", "blockquote": "pad(left: 1em)", "heading": "strong"}
_LISTS = {"bullet_list": "list", "ordered_list": "enum"}
_TEXT = re.compile(
    r"\\(?:text|textrm|textnormal|mbox|textit|textbf)\s*\{([^{}]*)\}|" + HOLE.pattern
)
# tylax passes some input through as Typst code, with which a formula could call any function.
_CODE = re.compile(r"(?<!\\)[#$`]|\\\\[#$`]|//|/\*|\bstd\b")
_SPACE = re.compile(r"#h\(-?[\d.]+(?:em|pt|mm|cm)\)")
_STAND_IN = 0xE000
_CALL = re.compile(r'(amount|attach|frac|lr|class|stretch)\(|\bthin\b|[ "]')
# In characters: a long number with its unit, and what surely fits on a line.
_VALUE_WIDTH, _LINE_WIDTH = 24, 70


def quoted(text: object) -> str:
    return f'"{str(text).translate(_ESCAPES)}"'


def _may_overflow(piece: str) -> bool:
    """A generous guess, since having Typst measure every piece doubles a solution's time."""
    return len(_CALL.sub("", piece)) + _VALUE_WIDTH * len(HOLE.findall(piece)) > _LINE_WIDTH


class Typst:
    """Pictures that are files are collected in `files`, for the compiler's folder."""

    suffix = "typ"

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}

    def text(self, text: str) -> str:
        # A value is boxed, so that no line breaks between its number and its unit.
        runs = enumerate(HOLE.split(text))
        return "".join(
            f"#box({quoted(run)});" if i % 2 else f"#{quoted(run)};" for i, run in runs if run
        )

    def escaped(self, text: str) -> str:
        return text.translate(_ESCAPES)

    def markdown(self, source: str, *, inline: bool = False) -> str:
        from markdown_it.tree import SyntaxTreeNode

        parser = markdown_parser()
        tokens = parser.parseInline(source) if inline else parser.parse(source)
        return self._node(SyntaxTreeNode(tokens)).strip()

    def _node(self, node: SyntaxTreeNode) -> str:
        kind, inner = node.type, "".join(map(self._node, node.children))
        if kind.startswith("math_"):
            math = self.latex(node.content)
            return self.inline(math) if kind == "math_inline" else f"$ {math} $"
        if kind in _WRAPPERS:
            return f"#{_WRAPPERS[kind]}[{inner}];" + "\n\n" * node.block
        if kind in _LISTS:
            return f"#{_LISTS[kind]}({inner});\n\n"
        if kind == "table":
            return f"#table(columns: {len(node.children[0].children[0].children)}, {inner});\n\n"
        simple = {
            "paragraph": f"{inner}\n\n", "softbreak": " ", "hardbreak": "#linebreak();",
            **dict.fromkeys(("list_item", "th", "td"), f"[{inner.strip()}], "),
        }  # fmt: skip
        if kind in ("text", "code_inline", "fence"):
            return self.text(node.content) if kind == "text" else f"#raw({quoted(node.content)});"
        return simple.get(kind, inner)

    def latex(self, source: str) -> str:
        return _from_latex(source)

    def line(self, pieces: Sequence[str]) -> str:
        calls = (f"{'fitted' if _may_overflow(p) else 'piece'}(${p}$)" for p in pieces)
        return f"#worked({', '.join(calls)});"

    def inline(self, math: str) -> str:
        return f"${math}$"

    def picture(self, picture: Picture) -> str:
        if picture.is_ours:
            source = f"bytes({quoted(picture.data.decode('utf-8'))})"
        else:
            self.files[picture.name] = picture.data
            source = quoted(picture.name)
        return f"#picture({source}, {quoted(picture.alt)}, {str(picture.is_ours).lower()});"

    def quantity(self, number: str, unit: Unit) -> str:
        return f"amount({quoted(unit.after(pretty_number(number)))})"

    def symbol(self, name: str) -> str:
        is_change, base, subscript = letters(name)
        letter = base if len(base) == 1 else f"amount({quoted(base)})"
        under = subscript if len(subscript) == 1 else quoted(subscript)
        return "Delta " * is_change + letter + (f"_({under})" if subscript else "")

    def sign(self, text: str) -> str:
        return {"/": 'class("normal", slash)', ",": "\\,"}.get(text, text)

    def word(self, text: str) -> str:
        return f"op({quoted(text.replace('_', ' '))})"

    def row(self, items: Sequence[str]) -> str:
        return " ".join(items)

    def beside(self) -> str:
        return "thin"

    def fenced(self, inner: str, left: str = "(", right: str = ")") -> str:
        return f"abs({inner})" if left == "|" else f"lr(({inner}))"

    def tall(self, bracket: str) -> str:
        return f"stretch(\\{bracket}, size: #2.2em)"

    def fraction(self, top: str, bottom: str) -> str:
        return f"frac({top}, {bottom})"

    def power(self, base: str, exponent: str) -> str:
        return f"attach({base}, t: {exponent})"

    def root(self, inner: str) -> str:
        return f"sqrt({inner})"

    def integral(self, body: str, variable: str, low: str, high: str) -> str:
        return f"integral_({low})^({high}) {body} dif {variable}"


@lru_cache(maxsize=4096)
def _from_latex(source: str) -> str:
    import tylax

    # tylax copies \text{...} into Typst markup as it is, so text is kept away from it.
    texts: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        texts.append(re.sub(r"\\([%$&#_ ])", r"\1", found[1] or found[2] or ""))
        return f"{{{chr(_STAND_IN + len(texts) - 1)}}}"

    degrees = re.sub(r"\^\s*(\\circ\b|\{\s*\\circ\s*\})", "°", source)
    math = str(tylax.latex_to_typst(_TEXT.sub(set_aside, degrees))).strip()
    if _CODE.search(_SPACE.sub("", math)) or math.count('"') % 2 or math.endswith("\\"):
        raise unreadable_latex(source)
    # In Typst a slash makes a fraction, and tylax's word for a plain one is set too wide.
    math = re.sub(r"\s*\bslash\b\s*", ' class("normal", slash) ', math)
    for index, text in enumerate(texts):
        if _is_in_string(math, index):
            raise unreadable_latex(source)
        math = math.replace(chr(_STAND_IN + index), f" {quoted(text)}")
    if not is_valid_typst(f"${math}$"):
        raise unreadable_latex(source)
    return math


def _is_in_string(math: str, index: int) -> bool:
    """Text put back inside a string would end that string, and its content would be code."""
    before = re.sub(r"\\.", "", math.partition(chr(_STAND_IN + index))[0])
    return before.count('"') % 2 == 1
