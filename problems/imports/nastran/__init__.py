"""A truss from Nastran bulk data: its rods, constraints and point loads, with subcases as load cases."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from paretodesk.core.errors import listing
from paretodesk.core.wording import counted
from paretodesk.problems.files.disk import about
from paretodesk.problems.imports.draft import Draft, Imported, ImportOptions
from paretodesk.problems.imports.nastran.cards import Deck, read_deck
from paretodesk.problems.imports.nastran.control import subcases_of
from paretodesk.problems.imports.nastran.loads import Loads
from paretodesk.problems.imports.nastran.structure import Structure

_READ = {
    *("GRID", "GRDSET", "CORD2R", "CORD2C", "CORD2S", "CROD", "CONROD", "PROD", "MAT1"),
    *("SPC", "SPC1", "SPCADD", "FORCE", "GRAV", "LOAD", "PARAM"),
}


def read(paths: Sequence[Path], options: ImportOptions) -> Imported:
    with about(paths[0]), np.errstate(all="ignore"):
        deck = read_deck(paths[0])
        draft = Draft(deck.note("problem", "name") or paths[0].stem)
        noted = ImportOptions(deck.note("unit", "length"), deck.note("unit", "force"))
        draft.set_units(options.length or noted.length, options.force or noted.force)
        _list_unread(deck, draft)
        subcases = subcases_of(deck.control, draft.skipped)
        structure = Structure(deck, draft)
        structure.add(subcases)
        Loads(deck, draft, structure).add(subcases)
        return draft.imported()


def _list_unread(deck: Deck, draft: Draft) -> None:
    for kind, cards in deck.cards.items():
        if kind not in _READ:
            draft.skipped.append(f"{counted(len(cards), f'{kind} card')}, from {cards[0].line}.")
    if parameters := [card.text(0) for card in deck.cards["PARAM"] if card.text(0) != "WTMASS"]:
        draft.skipped.append(f"The parameters {listing(parameters, 8)}.")
    if deck.control and not deck.ended:
        draft.assumed.append("The deck is complete, though it has no ENDDATA.")
