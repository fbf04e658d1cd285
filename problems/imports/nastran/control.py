"""The subcases of a Nastran deck's case control."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from paretodesk.core.errors import InputError, listing
from paretodesk.core.wording import one_line

MOST_SUBCASES = 1_000

_START = re.compile(
    r"\s*(SUBC(?:A|AS|ASE)?|SUBCOM|SYM|SYMCOM|REPCASE)\b\s*=?\s*([0-9]{1,9})\s*", re.IGNORECASE
)
_COMMAND = re.compile(
    r"\s*(LOAD|SPC(?=\W)|LABE|SUBT|TEMP|DEFO|MPC(?=\W))[A-Z]*\s*(?:\([^()]*\)\s*)?=(.*)", re.I
)


@dataclass(frozen=True)
class Subcase:
    name: str
    loads: int | None
    constraints: int | None


def subcases_of(control: Sequence[tuple[str, str]], skipped: list[str]) -> list[Subcase]:
    """Those with the constraints of the first, since a truss has one set of supports."""
    shared: dict[str, str] = {}
    commands, by_number = shared, {}
    for where, line in control:
        if start := _START.fullmatch(line):
            commands = {}
            if start[1].upper().startswith("SUBC") and start[1].upper() != "SUBCOM":
                by_number[start[2]] = commands
            else:
                skipped.append(f"{start[1].upper()} {start[2]}.")
        elif command := _COMMAND.match(line):
            key, value = command[1].upper(), one_line(command[2])
            if key in ("LOAD", "SPC") and not re.fullmatch("[0-9]{1,9}", value):
                raise InputError(f"{where}: {key} must be the number of a set, not '{value[:20]}'")
            if key in ("TEMP", "DEFO", "MPC"):
                skipped.append(f"'{line.strip()[:40]}', {where}.")
            commands[key] = value[:100]
    if len(by_number) > MOST_SUBCASES:
        raise InputError(f"has more than {MOST_SUBCASES:,} subcases, which is the limit")
    subcases = []
    for number, own in (by_number or ({"1": shared} if shared else {})).items():
        loads, constraints = (own.get(key) or shared.get(key) for key in ("LOAD", "SPC"))
        name = own.get("LABE") or own.get("SUBT") or f"subcase {number}"
        subcases.append(
            Subcase(name, int(loads) if loads else None, int(constraints) if constraints else None)
        )
    if others := [subcase.name for subcase in subcases if subcase.constraints != subcases[0].constraints]:
        skipped.append(f"Subcases with other constraints than the first: {listing(others, 8)}.")
    return [subcase for subcase in subcases if subcase.constraints == subcases[0].constraints]
