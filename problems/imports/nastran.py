"""A truss from Nastran bulk data: its rods, constraints and point loads, with subcases as load cases."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from paretodesk.core.errors import InputError, listing
from paretodesk.core.wording import counted, rounded
from paretodesk.problems import units
from paretodesk.problems.files.disk import about
from paretodesk.problems.imports.draft import Draft, Imported, ImportOptions, printable, unused_name
from paretodesk.problems.imports.nastran_cards import Card, Deck, read_deck
from paretodesk.problems.imports.nastran_control import Subcase, subcases_of
from paretodesk.problems.imports.nastran_frames import Frames
from paretodesk.problems.truss.schema import AXES

_NOTE = re.compile(r'ParetoDesk (\w+) (\w+) (".*")')
"""A comment in which our own export keeps a name or a unit, since Nastran has neither."""
_READ = {
    *("GRID", "GRDSET", "CORD2R", "CORD2C", "CORD2S", "CROD", "CONROD", "PROD", "MAT1"),
    *("SPC", "SPC1", "SPCADD", "FORCE", "GRAV", "LOAD", "PARAM"),
}


def read(paths: Sequence[Path], options: ImportOptions) -> Imported:
    with about(paths[0]), np.errstate(all="ignore"):
        return _Reader(read_deck(paths[0]), paths[0].stem, options).imported()


class _Reader:
    def __init__(self, deck: Deck, name: str, options: ImportOptions) -> None:
        self._deck = deck
        self._notes: dict[tuple[str, str], str] = {}
        for note in filter(None, map(_NOTE.fullmatch, deck.comments)):
            with suppress(ValueError):
                self._notes[note[1], note[2]] = printable(json.loads(note[3]))
        self._draft = draft = Draft(self._notes.get(("problem", "name")) or name)
        self._cards: dict[str, list[Card]] = defaultdict(list)
        for card in deck.cards:
            self._cards[card.name].append(card)
        for kind, cards in self._cards.items():
            if kind not in _READ:
                draft.skipped.append(f"{counted(len(cards), f'{kind} card')}, from {cards[0].line}.")
        if not deck.ended and deck.control:
            draft.assumed.append("The deck is complete, though it has no ENDDATA.")
        noted = ImportOptions(self._notes.get(("unit", "length"), ""), self._notes.get(("unit", "force"), ""))
        length, force = options.length or noted.length, options.force or noted.force
        draft.set_units(length, force)
        self._frames = Frames([card for kind in "RCS" for card in self._cards[f"CORD2{kind}"]])
        self._turned: set[int] = set()
        """Grids whose constraints are in a coordinate system of their own."""
        self._grids: dict[int, str] = {}
        self._sections: dict[Any, str] = {}
        self._materials: dict[int, str] = {}
        self._material_cards, self._properties = self._by_id("MAT1"), self._by_id("PROD")

    def imported(self) -> Imported:
        draft = self._draft
        self._read_grids()
        self._read_rods()
        subcases = subcases_of(self._deck.control, draft.skipped)
        self._read_constraints(subcases)
        self._read_loads(subcases)
        if parameters := [card.text(0) for card in self._cards["PARAM"] if card.text(0) != "WTMASS"]:
            draft.skipped.append(f"The parameters {listing(parameters, 8)}.")
        return draft.imported()

    def _name(self, kind: str, number: int, usual: str = "") -> str:
        return self._notes.get((kind, str(number))) or usual or str(number)

    def _by_id(self, kind: str) -> dict[int, Card]:
        cards: dict[int, Card] = {}
        for card in self._cards[kind]:
            if cards.setdefault(number := card.integer(0, "the id"), card).fields != card.fields:
                raise InputError(f"{card.where}: id {number} is repeated")
        return cards

    def _sets(self, *kinds: str) -> dict[int, list[Card]]:
        sets: dict[int, list[Card]] = {}
        for card in (card for kind in kinds for card in self._cards[kind]):
            sets.setdefault(card.integer(0, "SID"), []).append(card)
        return sets

    def _grid(self, card: Card, position: int) -> str:
        if (number := card.integer(position, "the grid")) not in self._grids:
            raise InputError(f"{card.where} {card.text(0)}: there is no GRID {number}")
        return self._grids[number]

    def _read_grids(self) -> None:
        defaults = next(iter(self._cards["GRDSET"]), Card("GRDSET", "", []))
        for number, card in self._by_id("GRID").items():
            frame = card.integer(1, "CP", defaults.integer(1, "CP", 0))
            self._grids[number] = name = self._name("GRID", number)
            self._draft.add_node(name, self._frames.point(frame, card.vector(2, "X"), card), card.where)
            if card.integer(5, "CD", defaults.integer(5, "CD", 0)):
                self._turned.add(number)
            self._hold(number, card.text(6) or defaults.text(6), card)
        if not self._grids:
            raise InputError("has no GRID cards")

    def _read_rods(self) -> None:
        for card in self._cards["CROD"]:
            number = card.integer(0, "EID")
            if (section := card.integer(1, "PID", number)) not in self._properties:
                raise InputError(f"{card.where} {number}: there is no PROD {section}")
            prod = self._properties[section]
            self._add_rod(card, 2, self._group(section, self._name("PROD", section, f"P{section}"), prod, 1))
        for card in self._cards["CONROD"]:
            alike = (card.integer(3, "MID"), card.real(4, "A"))
            self._add_rod(card, 1, self._group(alike, f"C{card.integer(0, 'EID')}", card, 3))
            self._draft.assumed.append("CONROD elements of one material and area are one group.")
        if not self._sections:
            others = [kind for kind, cards in self._cards.items() if kind[0] == "C" and cards]
            only = f", only {listing(others)}" if others else ""
            raise InputError(f"has no CROD or CONROD elements{only}")

    def _add_rod(self, card: Card, position: int, group: str) -> None:
        ends = self._grid(card, position), self._grid(card, position + 1)
        self._draft.add_member(self._name("CROD", card.integer(0, "EID")), *ends, group, card.where)

    def _group(self, key: Any, name: str, card: Card, position: int) -> str:
        """`position` is that of the material, which the area follows."""
        if key not in self._sections:
            self._sections[key] = name = unused_name(name, self._draft.groups)
            material = self._material(card.integer(position, "MID"), card)
            self._draft.groups[name] = {"material": material, "area": card.real(position + 1, "A")}
            if card.real(position + 4, "NSM", 0.0):
                self._draft.skipped.append("The non-structural mass of the rods.")
        return self._sections[key]

    def _material(self, number: int, user: Card) -> str:
        draft = self._draft
        if number not in self._material_cards:
            raise InputError(f"{user.where} {user.text(0)}: there is no MAT1 {number}")
        if number not in self._materials:
            card = self._material_cards[number]
            self._materials[number] = name = unused_name(
                self._name("MAT1", number, f"M{number}"), draft.materials
            )
            from_shear = 2 * card.real(2, "G", 0.0) * (1 + card.real(3, "NU", math.nan))
            modulus = card.real(1, "E", from_shear if math.isfinite(from_shear) else None)
            draft.materials[name] = {"modulus": modulus, **self._weight(name, card)}
            if card.text(8) or card.text(9):
                draft.skipped.append(f"The stress limits of MAT1 {number}.")
        return self._materials[number]

    def _weight(self, name: str, card: Card) -> dict[str, float]:
        """RHO is a mass per volume, so a weight needs gravity in the deck's units."""
        draft = self._draft
        if not (density := card.real(4, "RHO", 0.0)):
            return {}
        if not draft.units.length:
            draft.skipped.append("The density, since it gives no weight until the units are stated.")
            return {}
        scales = [card.real(1, "WTMASS") for card in self._cards["PARAM"] if card.text(0) == "WTMASS"]
        weight = density * (scales[-1] if scales else 1.0) * draft.units.convert(9.80665, "m", units.LENGTH)
        if not math.isfinite(weight):
            raise InputError(f"{card.where}: RHO is too large")
        in_si = rounded(weight / draft.units.weight_of_density(1, "kg/m^3"), 4)
        draft.assumed.append(f"RHO of {name} is a mass per volume in the deck's units: {in_si} kg/m^3.")
        return {"unit_weight": weight}

    def _hold(self, grid: int, components: str, card: Card) -> None:
        if not re.fullmatch("[0-6]*", components):
            raise InputError(f"{card.where}: the components must be digits to 6, not '{components[:20]}'")
        held = "".join(axis for axis, digit in zip(AXES, "123", strict=True) if digit in components)
        if grid in self._turned and 0 < len(held) < 3:
            raise InputError(
                f"{card.where}: grid {grid} is held in its own axes (CD), which is not supported"
            )
        self._draft.hold(self._grids.get(grid, str(grid)), held, card.where)

    def _read_constraints(self, subcases: list[Subcase]) -> None:
        sets, unions = self._sets("SPC", "SPC1"), self._sets("SPCADD")
        chosen = list(sets)
        if subcases and (wanted := subcases[0].constraints) is not None:
            chosen = [wanted]
            if wanted in unions:
                chosen = [c.integer(i, "a set") for c in unions[wanted] for i in _filled(c, 1)]
        elif sets:
            self._draft.assumed.append("No subcase chooses constraints, so all of them hold.")
        if missing := [number for number in chosen if number not in sets]:
            raise InputError(f"the constraint set {missing[0]} is asked for, but has no SPC or SPC1 card")
        if unused := sorted(set(sets) - set(chosen)):
            self._draft.skipped.append(f"The constraint sets {listing(map(str, unused), 8)}.")
        ranges = 0
        for card in (card for number in dict.fromkeys(chosen) for card in sets[number]):
            if card.name == "SPC":
                for position in (1, 4) if card.text(4) else (1,):
                    self._hold(card.integer(position, "the grid"), card.text(position + 1), card)
                    if card.real(position + 2, "D", 0.0):
                        self._draft.skipped.append("The enforced displacements: those grids are held at 0.")
            elif card.text(3) == "THRU":
                span = range(card.integer(2, "G1"), card.integer(4, "G2") + 1)
                if (ranges := ranges + min(len(span), len(self._grids))) > 20 * len(self._grids) + 1000:
                    raise InputError(f"{card.where}: too many THRU ranges overlap")
                for grid in span if len(span) < len(self._grids) else self._grids:
                    if grid in span and grid in self._grids:
                        self._hold(grid, card.text(1), card)
            else:
                for position in _filled(card, 2):
                    self._hold(card.integer(position, "the grid"), card.text(1), card)

    def _read_loads(self, subcases: list[Subcase]) -> None:
        draft, sets, sums = self._draft, self._sets("FORCE", "GRAV"), self._by_id("LOAD")
        terms = {number: [(1.0, number)] for number in sets}
        for number, card in sums.items():
            positions = [position for position in _filled(card, 2) if position % 2 == 0]
            terms[number] = [
                (card.real(1, "S") * card.real(i, "Si"), card.integer(i + 1, "Li")) for i in positions
            ]
        cases = [(subcase.name, subcase.loads) for subcase in subcases if subcase.loads is not None]
        if not cases and terms:
            draft.assumed.append("No subcase chooses loads, so each load set is a load case.")
            cases = [(f"load set {number}", number) for number in terms]
        names: dict[str, None] = {}
        used = set()
        for label, number in cases:
            names[name := unused_name(self._name("LOAD", number, label), names)] = None
            for factor, part in terms.get(number, [(1.0, number)]):
                used.add(part)
                if part not in sets:
                    draft.skipped.append(f"The load set {part} of '{name}', which has no FORCE card.")
                for card in sets.get(part, ()):
                    self._add_load(name, factor, card)
        if unused := sorted(set(sets) - used):
            draft.skipped.append(f"The load sets {listing(map(str, unused), 8)}, which no subcase uses.")

    def _add_load(self, case: str, factor: float, card: Card) -> None:
        if card.name == "GRAV":
            self._draft.skipped.append(f"The self-weight (GRAV) in '{case}'.")
            return
        scale = factor * card.real(3, "F", 0.0)
        direction = self._frames.direction(card.integer(2, "CID", 0), card.vector(4, "N"), card)
        self._draft.add_load(case, self._grid(card, 1), [scale * part for part in direction], card.where)


def _filled(card: Card, start: int) -> list[int]:
    return [position for position in range(start, len(card.fields)) if card.fields[position]]
