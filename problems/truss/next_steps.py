"""What a truss still needs before it can be optimized, in the order that one would add it."""

from paretodesk.core.errors import Fault, InputError
from paretodesk.core.wording import counted
from paretodesk.problems.document import Document, value_at
from paretodesk.problems.kinds import build

_MOST_STEPS_SHOWN = 12
_FEWEST_HELD = 3
"""Directions, in all. With fewer, no truss stands."""


def contents_of(document: Document) -> str:
    nouns = ("node", "member", "group", "support", "load case")
    return ", ".join(counted(len(document.get(f"{noun.replace(' ', '_')}s", ())), noun) for noun in nouns)


def missing_parts(document: Document) -> list[Fault]:
    varies = any({"min", "catalogue"} & set(group) for group in document.get("groups", {}).values())
    loaded = document.get("self_weight") or any(document.get("load_cases", {}).values())
    held = sum(len(str(value_at(row, (1,), ""))) for row in document.get("supports", []))
    parts = [
        ("members", document.get("members"), "Add the members."),
        ("supports", held >= _FEWEST_HELD, "Add the supports."),
        ("load_cases", loaded, "Add the loads."),
        ("materials", document.get("materials"), "Add a material."),
        ("groups", varies, "Give the groups a min and a max area, or a catalogue."),
    ]
    return [Fault((key,), step) for key, present, step in parts if not present]


def next_steps(document: Document) -> list[Fault]:
    """The parts that are missing, or with none missing, whatever is wrong. Empty if it is ready to run."""
    if missing := missing_parts(document):
        return missing
    try:
        build(document)
    except InputError as error:
        return [Fault(fault.place, f"Correct {fault}") for fault in error.faults]
    return []


def advice(document: Document) -> list[str]:
    steps = [step.cause for step in next_steps(document)[:_MOST_STEPS_SHOWN]] or ["It is ready to run."]
    if not document.get("limits"):
        steps.append("Add a stress limit or a design code, or no member will be checked.")
    return steps
