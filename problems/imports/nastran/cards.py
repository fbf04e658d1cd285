"""Splits a Nastran deck into its case control and its bulk data cards, in small, large or free field."""

import json
import math
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from paretodesk.core.errors import InputError
from paretodesk.core.wording import one_line
from paretodesk.problems.files.disk import MEGABYTE, read_text

LARGEST_DECK = 50 * MEGABYTE
MOST_DECK_LINES = 1_000_000
MOST_INCLUDES = 200

_REAL = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[ED]([-+]?[0-9]+)|([-+][0-9]+))?")
_NAME = re.compile(r"[A-Z][A-Z0-9]{0,7}")
_NOTE = re.compile(r'\s*ParetoDesk (\w+) (\w+) (".*")\s*')
"""A comment in which our own export keeps a name or a unit, since Nastran has neither."""
_Line = tuple[str, str]
"""Where it is, and its text."""


@dataclass
class Card:
    name: str
    line: str
    fields: list[str]
    """Without the name and the continuation marks, so 0 is the field that Nastran numbers 2."""

    @property
    def where(self) -> str:
        return f"{self.line}, {self.name}"

    def text(self, position: int) -> str:
        return self.fields[position] if position < len(self.fields) else ""

    def integer(self, position: int, name: str, default: int | None = None) -> int:
        if not (text := self.text(position)) and default is not None:
            return default
        if not re.fullmatch(r"[-+]?[0-9]{1,16}", text):
            raise self._error(name, text, "a whole number")
        return int(text)

    def real(self, position: int, name: str, default: float | None = None) -> float:
        if not (text := self.text(position)) and default is not None:
            return default
        match = _REAL.fullmatch(text) if len(text) < 100 else None
        if not match or not math.isfinite(value := float(f"{match[1]}e{match[2] or match[3] or 0}")):
            raise self._error(name, text, "a number")
        return value

    def vector(self, position: int, name: str) -> list[float]:
        return [self.real(position + axis, f"{name}{axis + 1}", 0.0) for axis in range(3)]

    def filled(self, start: int) -> list[int]:
        return [position for position in range(start, len(self.fields)) if self.fields[position]]

    def _error(self, name: str, text: str, wanted: str) -> InputError:
        cause = f"must be {wanted}, not '{text[:20]}'" if text else "is missing"
        hint = ". Check that the fields are in their columns" if " " in text else ""
        return InputError(f"{self.where}: {name} {cause}{hint}")


@dataclass
class Deck:
    control: list[_Line] = field(default_factory=list)
    cards: dict[str, list[Card]] = field(default_factory=lambda: defaultdict(list))
    notes: dict[tuple[str, str], str] = field(default_factory=dict)
    ended: bool = False

    def note(self, subject: str, key: str | int) -> str:
        return self.notes.get((subject, str(key)), "")

    def by_id(self, kind: str) -> dict[int, Card]:
        cards: dict[int, Card] = {}
        for card in self.cards[kind]:
            if cards.setdefault(number := card.integer(0, "the id"), card).fields != card.fields:
                raise InputError(f"{card.where}: id {number} is repeated")
        return cards

    def sets(self, *kinds: str) -> dict[int, list[Card]]:
        sets: dict[int, list[Card]] = {}
        for card in (card for kind in kinds for card in self.cards[kind]):
            sets.setdefault(card.integer(0, "SID"), []).append(card)
        return sets


def read_deck(path: Path) -> Deck:
    deck, lines = Deck(), []
    for where, line in _Lines(path).of(path):
        code, _, comment = line.partition("$")
        if code.strip():
            lines.append((where, code.rstrip()))
        elif note := _NOTE.fullmatch(comment):
            with suppress(ValueError):
                deck.notes[note[1], note[2]] = one_line(json.loads(note[3]))
    bulk = next((i for i, (_, line) in enumerate(lines) if re.match(r"\s*BEGIN\s+BULK", line, re.I)), -1)
    deck.control = lines[: max(bulk, 0)]
    card = None
    for where, line in lines[bulk + 1 :]:
        if line.strip().upper().startswith("ENDDATA"):
            deck.ended = True
            break
        head, fields = _fields(line.upper())
        if head[:1] in ("", "+", "*"):
            if card is None:
                raise InputError(f"{where}: continues a card, but none has begun")
            card.fields += fields
        elif _NAME.fullmatch(name := head.rstrip("* ")):
            deck.cards[name].append(card := Card(name, where, fields))
        else:
            hint = "Check that the fields are in their columns" if bulk >= 0 else "Is BEGIN BULK missing?"
            raise InputError(f"{where}: '{head[:20]}' is not the name of a card. {hint}")
    return deck


def _fields(line: str) -> tuple[str, list[str]]:
    if "," in line[:72]:
        head, *fields = (part.strip() for part in line.split(","))
        count = 4 if "*" in head else 8
        if len(fields) == count + 1 and (fields[-1][:1] in ("", "+", "*") or fields[-1][0].isalpha()):
            fields.pop()
        return head, fields + [""] * (-len(fields) % count if fields else count)
    line = line.expandtabs(8)
    head = line[:8].strip()
    width = 16 if "*" in head else 8
    return head, [line[start : start + width].strip() for start in range(8, 72, width)]


class _Lines:
    """Follows INCLUDE, but only within the deck's folder: a deck must not make us open any file it likes."""

    def __init__(self, path: Path) -> None:
        self._main, self._folder = path, Path(os.path.abspath(path)).parent  # noqa: PTH100 (it follows no link)
        self._size = self._lines = self._includes = 0

    def of(self, path: Path) -> Iterator[_Line]:
        text = read_text(path, LARGEST_DECK)
        self._size, self._lines = self._size + len(text), self._lines + text.count("\n")
        if self._size > LARGEST_DECK or self._lines > MOST_DECK_LINES:
            raise InputError(
                f"is past the limit of {LARGEST_DECK // MEGABYTE} MB or {MOST_DECK_LINES:,} lines"
            )
        prefix = "" if path == self._main else f"{path.name}, "
        for number, line in enumerate(text.split("\n"), 1):
            where = f"{prefix}line {number}"
            if line.lstrip()[:7].upper() == "INCLUDE":
                yield from self.of(self._included(where, line.lstrip()[7:].partition("$")[0]))
            else:
                yield where, line

    def _included(self, where: str, name: str) -> Path:
        self._includes += 1
        if self._includes > MOST_INCLUDES:
            raise InputError(f"{where}: more than {MOST_INCLUDES} files are included, or one includes itself")
        path = Path(os.path.normpath(self._folder / name.strip().strip("'\"").replace("\\", "/")))
        if not (path.is_relative_to(self._folder) and os.path.isfile(path)):  # noqa: PTH113 (it never raises)
            raise InputError(
                f"{where}: the included file {name.strip()[:80]} is not in or below the deck's folder"
            )
        return path
