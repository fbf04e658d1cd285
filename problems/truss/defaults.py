"""What a truss gets where its maker has not said."""

import re
from typing import Any

from paretodesk.problems.document import Document


def as_id(name: str) -> str | int:
    """As a person would write it in a file: 7, not "7"."""
    return int(name) if re.fullmatch("0|[1-9][0-9]{0,14}", name) else name


def typed_id(cell: str) -> str:
    """A spreadsheet may show the id 7 as 7.00."""
    return re.sub(r"^([0-9]+)[.,]0{1,2}$", r"\1", cell)


def usual_objectives(document: Document) -> dict[str, Any]:
    materials = document.get("materials", {}).values()
    weighs = materials and all({"unit_weight", "density", "library"} & set(table) for table in materials)
    return {name: {"minimize": name} for name in ("weight" if weighs else "volume", "displacement")}
