"""Read LaTeX into a tree, or say what in it cannot be read."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from grader.errors import GraderError
from grader.render.holes import HOLE
from grader.render.latex import vocabulary as words
from grader.render.latex.faults import refusal, unexpected
from grader.render.latex.normalise import normalised
from grader.render.latex.tables import read_lines, read_table
from grader.render.latex.tokens import Tokens, missing_argument, split
from grader.render.latex.tree import NOTHING, Node

_ENDS = ("", "}", "&", "\\\\", r"\end", r"\right", r"\middle")
_NUMBER = re.compile(r"\d*(?:(?:\.|,|\{,\})\d+)*")
_BEFORE_A_SIGN = ("binary", "relation", "opening", "punctuation", "large", "function")
_FRACTION_SIZES = {"d": "display", "t": "inline"}
_RING, _PRIME = Node("plain", "∘"), Node("plain", "′")


@lru_cache(maxsize=4096)
def parse_latex(source: str) -> Node:
    try:
        return _Parser(Tokens(split(normalised(source)))).formula()
    except GraderError as error:
        raise refusal(source, error) from None


def _row(items: list[Node]) -> Node:
    """A sign with nothing on one side, as in -1 or in H^+, is not spaced as an operation."""
    seen = [at for at, item in enumerate(items) if item.kind != "space"]
    for before, at in zip([None, *seen], seen, strict=False):
        is_first = before is None or items[before].core.kind in _BEFORE_A_SIGN
        if items[at].kind == "binary" and (is_first or at == seen[-1]):
            items[at] = replace(items[at], kind="plain")
    return items[0] if len(items) == 1 else Node("row", parts=tuple(items))


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._font = tokens, ""
        readers: list[tuple[Iterable[str], Callable[[str], Node]]] = [
            (words.FONTS, self._in_font),
            (words.TEXT_FONTS, self._text),
            (words.ACCENTS, lambda c: Node("accent", words.ACCENTS[c], (self._argument(c),))),
            (words.MARKS, lambda c: Node(c[1:], parts=(self._argument(c),))),
            (words.ARROWS, self._arrow),
            (words.BRACKET_SIZES, self._sized_bracket),
            (words.commands("frac dfrac tfrac binom dbinom tbinom"), self._fraction),
            (words.commands("overset underset"), self._stacked),
            ([r"\sqrt"], self._root),
            ([r"\left"], self._fenced),
            ([r"\begin"], lambda _: read_table(self._tokens, self._sequence)),
            ([r"\operatorname"], self._operator),
            ([r"\hspace"], self._space),
            ([r"\not"], self._negated),
            (["{"], self._group),
        ]
        self._readers = {name: read for names, read in readers for name in names}

    def formula(self) -> Node:
        node = read_lines(self._tokens, self._sequence)
        if self._tokens.peek():
            raise unexpected(self._tokens.peek())
        return node

    def _sequence(self, continues: bool = False) -> Node:
        """Up to the end of a group or cell. One that `continues` may start with an operation."""
        font, items = self._font, [NOTHING] * continues
        with self._tokens.nested():
            while (token := self._tokens.peek()) not in _ENDS:
                if token in words.FONT_SWITCHES:
                    self._font = words.FONT_SWITCHES[self._tokens.take()]
                elif token in (r"\over", r"\choose"):
                    kind = "frac" if self._tokens.take() == r"\over" else "binom"
                    items = [Node(kind, parts=(_row(items), self._sequence()))]
                elif token in words.SIZES or token == r"\color":
                    items.append(self._switched(self._tokens.take()))
                else:
                    items.append(self._scripted())
        self._font = font
        return _row(items)

    def _switched(self, command: str) -> Node:
        if command in words.SIZES:
            return Node("size", words.SIZES[command], (self._sequence(),))
        if (name := self._tokens.name(command)).lower() not in words.COLOURS:
            raise GraderError(f"'{name}' is not a colour", f"Use {', '.join(words.COLOURS)}.")
        return Node("colour", words.COLOURS[name.lower()], (self._sequence(),))

    def _scripted(self) -> Node:
        tokens = self._tokens
        base = NOTHING if tokens.peek() in ("^", "_") else self._number() or self._atom()
        is_stack = tokens.skip(r"\limits") or base.kind in ("overbrace", "underbrace")
        tokens.skip(r"\nolimits")
        scripts: dict[str, Node] = {}
        primes = []
        while (mark := tokens.peek()) in ("^", "_", "'"):
            tokens.take()
            if mark == "'":
                primes.append(_PRIME)
            elif mark in scripts:
                raise GraderError(f"one symbol has {mark} twice", f"Group them: x{mark}{{ab}}.")
            else:
                scripts[mark] = self._argument(mark)
        below, above = scripts.get("_", NOTHING), scripts.get("^", NOTHING)
        if above == _RING and below == NOTHING and not primes:
            return Node("row", parts=(base, Node("plain", "°")))
        if primes:
            above = _row([*primes, above] if above != NOTHING else primes)
        if below == above == NOTHING:
            return base
        return Node("stack" if is_stack else "scripts", parts=(base, below, above))

    def _number(self) -> Node | None:
        """A comma between digits belongs to the number, so that 1,5 and 1,000 have no gap."""
        found = _NUMBER.match("".join(islice(self._tokens.rest, 60)))
        if not found or not found[0][:1].isdigit():
            return None
        for _ in found[0]:
            self._tokens.take()
        return Node("number", found[0].replace("{,}", ","), style=self._font)

    def _argument(self, command: str) -> Node:
        if self._tokens.peek() in (*_ENDS, "^", "_"):
            raise missing_argument(command)
        if self._tokens.skip("{"):
            return self._closed()
        with self._tokens.nested():
            return _row([self._atom()])

    def _closed(self) -> Node:
        node = self._sequence()
        if not self._tokens.skip("}"):
            raise unexpected(self._tokens.peek(), "{")
        return node

    def _group(self, _: str) -> Node:
        node = self._closed()
        return replace(node, kind="plain") if node.kind in ("relation", "punctuation") else node

    def _atom(self) -> Node:
        token = self._tokens.take()
        if token in self._readers:
            return self._readers[token](token)
        if token in words.SIGNS and token not in "#$&":
            return Node(*words.SIGNS[token])
        if token in words.SPACES:
            return Node("space", str(words.SPACES[token]))
        if token in words.FUNCTIONS:
            return Node("function", token[1:], style="limits" * (token in words.WITH_LIMITS))
        return self._character(words.LETTERS.get(token, token))

    def _character(self, char: str) -> Node:
        if char.startswith("\\") or char in "#$&":
            raise unexpected(char)
        if HOLE.fullmatch(char):
            return Node("text", char)
        if char.isalpha() or char == "∂":
            is_upright = not self._font and "Α" <= char <= "Ω"
            return Node("letter", char, style="upright" if is_upright else self._font)
        if char.isdecimal():
            return Node("number", char, style=self._font)
        return _PRIME if char == "'" else Node("plain", char)

    def _in_font(self, command: str) -> Node:
        outer, inner = self._font, words.FONTS[command]
        self._font = "bold" if {outer, inner} == {"upright", "bold_italic"} else inner
        node, self._font = self._argument(command), outer
        return node

    def _text(self, command: str) -> Node:
        return Node("text", "".join(self._tokens.argument(command)), (), words.TEXT_FONTS[command])

    def _fraction(self, command: str) -> Node:
        kind = "frac" if command.endswith("frac") else "binom"
        node = Node(kind, parts=(self._argument(command), self._argument(command)))
        size = _FRACTION_SIZES.get(command[1])
        return Node("size", size, (node,)) if size else node

    def _option(self) -> Node:
        if not self._tokens.skip("["):
            return NOTHING
        return _Parser(Tokens(self._tokens.until("]", "["), self._tokens.depth)).formula()

    def _root(self, command: str) -> Node:
        index = self._option()
        return Node("root", parts=(self._argument(command), index))

    def _arrow(self, command: str) -> Node:
        arrow = Node("relation", words.ARROWS[command], style="stretched")
        return Node("stack", parts=(arrow, self._option(), self._argument(command)))

    def _stacked(self, command: str) -> Node:
        label = self._argument(command)
        labels = (NOTHING, label) if command == r"\overset" else (label, NOTHING)
        return Node("stack", parts=(self._argument(command), *labels))

    def _delimiter(self, command: str) -> str:
        token = self._tokens.take()
        char = {"<": "⟨", ">": "⟩"}.get(token) or words.SIGNS.get(token, ("", token))[1]
        if char != "." and char not in words.DELIMITERS:
            raise GraderError(
                f"{command} is not followed by a bracket", r"Use ( ), [ ], \{ \}, | or a dot."
            )
        return char

    def _sized_bracket(self, command: str) -> Node:
        return Node("bracket", self._delimiter(command), style=words.BRACKET_SIZES[command])

    def _fenced(self, command: str) -> Node:
        left, inner = self._delimiter(command), [self._sequence()]
        while self._tokens.skip(r"\middle"):
            inner += [Node("bracket", self._delimiter(r"\middle")), self._sequence()]
        if not self._tokens.skip(r"\right"):
            raise GraderError(r"a \left has no \right", r"Add one; \right. prints nothing.")
        return Node("fenced", left + self._delimiter(r"\right"), (_row(inner),))

    def _operator(self, command: str) -> Node:
        style = "limits" * self._tokens.skip("*")
        tokens = [" " if t in words.SPACES else t for t in self._tokens.argument(command)]
        if odd := [token for token in tokens if token[0] in "\\{}^_$&#"]:
            raise GraderError(f"{command} holds {odd[0]}", "Give it a plain name.")
        return Node("function", "".join(tokens), style=style)

    def _space(self, command: str) -> Node:
        length = self._tokens.name(command)
        found = re.fullmatch(r"(-?(?:[0-9]{0,2}\.)?[0-9]{1,3}) ?([a-z]+)", length)
        if not found or found[2] not in words.LENGTHS:
            raise GraderError(f"'{length}' is not a length", r"Write \hspace{1em} or \quad.")
        return Node("space", f"{float(found[1]) * words.LENGTHS[found[2]]:.2f}")

    def _negated(self, command: str) -> Node:
        sign = self._argument(command)
        struck = unicodedata.normalize("NFC", sign.text + "\u0338")
        if sign.kind != "relation" or len(struck) > 1:
            raise GraderError(r"\not cannot strike what follows it", r"Use \ne or \cancel.")
        return Node("relation", struck)
