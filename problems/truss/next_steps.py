"""What a truss still needs before it can be optimized, in the order that one would add it."""

from paretodesk.core.errors import Fault, InputError
from paretodesk.problems.document import Document
from paretodesk.problems.kinds import build


def next_steps(document: Document) -> list[Fault]:
    """The parts that are missing, or with none missing, whatever is wrong. Empty if it is ready to run."""
    varies = any({"min", "catalogue"} & set(group) for group in document.get("groups", {}).values())
    loaded = document.get("self_weight") or any(document.get("load_cases", {}).values())
    parts = [
        ("members", document.get("members"), "Add the members."),
        ("supports", document.get("supports"), "Add the supports."),
        ("load_cases", loaded, "Add the loads."),
        ("materials", document.get("materials"), "Add a material."),
        ("groups", varies, "Give the groups a min and a max area, or a catalogue."),
    ]
    if missing := [Fault((key,), step) for key, present, step in parts if not present]:
        return missing
    try:
        build(document)
    except InputError as error:
        return [Fault(fault.place, f"Correct {fault}") for fault in error.faults]
    return []
