"""The pages of a truss problem."""

from collections.abc import Callable
from typing import Any

from paretodesk.core.errors import Place
from paretodesk.gui.editor.cells import FLAG, ID, ID_LIST, NAME_LIST, NUMBER, TEXT, WORD, Column, Field
from paretodesk.gui.editor.sheets import (
    NAME,
    ListSheet,
    NamedSheet,
    ObjectiveSheet,
    Page,
    Record,
    RowSheet,
    Sheet,
    as_row,
    field_at,
    next_id,
    unused_name,
    wording_fields,
)
from paretodesk.problems import units
from paretodesk.problems.document import Document
from paretodesk.problems.truss import editing
from paretodesk.problems.truss.editing import is_spatial
from paretodesk.problems.truss.measures import MEASURE_NAMES


def _measure(
    document: Document, key: str | int, title: str, dimension: units.Dimension, **more: Any
) -> Column:
    return Column(key, title, NUMBER, unit=editing.written_units(document).label(dimension), **more)


def _vector_columns(document: Document, prefix: str, dimension: units.Dimension) -> list[Column]:
    plane = not is_spatial(document)
    return [
        _measure(document, key, prefix + axis, dimension, hidden=axis == "z" and plane)
        for key, axis in enumerate("xyz", 1)
    ]


def _zero_vector(document: Document) -> Record:
    return dict.fromkeys((1, 2, 3) if is_spatial(document) else (1, 2), 0)


def _directions(document: Document) -> list[str]:
    return ["xyz", "xy", "xz", "yz", "x", "y", "z"] if is_spatial(document) else ["xy", "x", "y"]


def _displacement_columns(
    document: Document, applies: Callable[[Record], bool] = lambda _: True
) -> list[Column]:
    shared: dict[str, Any] = {"applies": applies, "when_empty": "all"}
    return [
        Column("nodes", "nodes", ID_LIST, "Ids, separated by commas.", **shared),
        Column("directions", "directions", WORD, choices=_directions(document), **shared),
        Column(
            "load_cases", "load cases", NAME_LIST, "Names, separated by commas.", also_at=("cases",), **shared
        ),
        Column(
            "resultant",
            "resultant",
            FLAG,
            "yes: the length of the displacement vector\nno: its largest component",
            choices=("yes", "no"),
            when_empty="no",
            applies=applies,
        ),
    ]


def _in_long_spelling(record: Record) -> Record:
    return {"load_cases" if key == "cases" else key: value for key, value in record.items()}


class Nodes(RowSheet):
    place, noun = ("nodes",), "node"
    when_empty = "Add the nodes, or paste them from a spreadsheet: id, x, y and, in space, z."

    def columns(self, document: Document) -> list[Column]:
        return [Column(0, "id", ID), *_vector_columns(document, "", units.LENGTH)]

    def new_record(self, document: Document, records: list[Record]) -> Record:
        return {0: next_id(records), **_zero_vector(document)}

    def renamed(self, document: Document, old: str, new: Any) -> Document:
        return editing.with_node_references(document, {old: new})


class Members(RowSheet):
    place, noun = ("members",), "member"
    when_empty = "Add the members, or paste them from a spreadsheet: id, from, to, group."

    def columns(self, document: Document) -> list[Column]:
        groups = list(document.get("groups", {}))
        return [
            Column(0, "id", ID),
            Column(1, "from", ID, "A node's id."),
            Column(2, "to", ID, "A node's id."),
            Column(
                3,
                "group",
                TEXT,
                "Members of a group share one area. A new name makes a group.",
                choices=groups,
            ),
        ]

    def write(self, document: Document, records: list[Record]) -> Document:
        return editing.with_groups_of_members(super().write(document, records))

    def new_record(self, document: Document, records: list[Record]) -> Record:
        group = records[-1].get(3) if records else None
        return {0: next_id(records), 3: group or next(iter(document.get("groups", {})), "group1")}


class Supports(RowSheet):
    place, noun = ("supports",), "support"
    when_empty = "Add the supports: a node, and the directions in which it is held."

    def columns(self, document: Document) -> list[Column]:
        return [Column(0, "node", ID), Column(1, "held in", WORD, choices=_directions(document))]

    def new_record(self, document: Document, records: list[Record]) -> Record:
        return {1: _directions(document)[0]}


class Loads(Sheet):
    place, noun = ("load_cases",), "load"
    when_empty = "Add the loads: a load case, a node, and the force along each axis."

    def columns(self, document: Document) -> list[Column]:
        cases = list(document.get("load_cases", {}))
        case = Column(
            "case", "load case", TEXT, "Loads of a case act together. A new name makes a case.", choices=cases
        )
        return [case, Column(0, "node", ID), *_vector_columns(document, "f", units.FORCE)]

    def read(self, document: Document) -> list[Record]:
        cases = document.get("load_cases", {})
        return [{"case": case, **dict(enumerate(row))} for case, rows in cases.items() for row in rows]

    def write(self, document: Document, records: list[Record]) -> Document:
        cases: dict[str, list[Any]] = {}
        for record in records:
            if "case" not in record:
                raise ValueError("Every load needs a load case.")
            row = as_row({key: value for key, value in record.items() if key != "case"})
            cases.setdefault(record["case"], []).append(row)
        unloaded: dict[str, list[Any]] = {
            case: [] for case, rows in document.get("load_cases", {}).items() if not rows
        }
        return document | {"load_cases": cases | {case: cases.get(case, []) for case in unloaded}}

    def new_record(self, document: Document, records: list[Record]) -> Record:
        return {"case": records[-1]["case"] if records else "service", **_zero_vector(document)}

    def places(self, records: list[Record]) -> list[Place]:
        first_row = {record["case"]: row for row, record in reversed(list(enumerate(records)))}
        return [("load_cases", r["case"], row - first_row[r["case"]]) for row, r in enumerate(records)]


class Groups(NamedSheet):
    place, noun = ("groups",), "group"
    when_empty = "A group appears here when a member names it."

    def columns(self, document: Document) -> list[Column]:
        bounds = "With a min and a max, the optimizer chooses the area. Leave both empty to fix it."
        return [
            Column(NAME, "name", TEXT),
            Column("material", "material", TEXT, choices=list(document.get("materials", {}))),
            _measure(
                document, "area", "area", units.AREA, help="Used where the area is not being optimized."
            ),
            _measure(document, "min", "min", units.AREA, help=bounds),
            _measure(document, "max", "max", units.AREA, help=bounds),
        ]

    def new_record(self, document: Document, records: list[Record]) -> Record:
        return {**editing.new_group(document), NAME: unused_name(self.noun, records)}

    def renamed(self, document: Document, old: str, new: Any) -> Document:
        return editing.with_group_references(document, old, new)


class Materials(NamedSheet):
    place, noun = ("materials",), "material"
    when_empty = "Add a material, with its elastic modulus."

    def columns(self, document: Document) -> list[Column]:
        return [
            Column(NAME, "name", TEXT),
            _measure(document, "modulus", "modulus", units.STRESS, help="Young's modulus, such as 210 GPa."),
            _measure(
                document, "unit_weight", "unit weight", units.UNIT_WEIGHT, help="A force for each volume."
            ),
            Column("density", "or density", TEXT, "A mass for each volume, with its unit: 7850 kg/m^3."),
        ]

    def renamed(self, document: Document, old: str, new: Any) -> Document:
        return editing.with_material_references(document, old, new)


class DisplacementLimits(ListSheet):
    place, noun = ("limits", "displacement"), "displacement limit"
    when_empty = "Optional: add limits on how far nodes may move."

    def columns(self, document: Document) -> list[Column]:
        return [_measure(document, "max", "max", units.LENGTH), *_displacement_columns(document)]

    def read(self, document: Document) -> list[Record]:
        return list(map(_in_long_spelling, super().read(document)))

    def new_record(self, document: Document, records: list[Record]) -> Record:
        return {}


class Objectives(ObjectiveSheet):
    def columns(self, document: Document) -> list[Column]:
        help = "stress and displacement are the largest anywhere, unless nodes are named."
        return [
            *self.leading_columns("quantity", help, MEASURE_NAMES),
            *_displacement_columns(document, self._is_displacement),
        ]

    def record(self, entry: Any) -> Record:
        return _in_long_spelling(super().record(entry))

    def entry(self, record: Record) -> Any:
        idle = [] if self._is_displacement(record) else [column.key for column in _displacement_columns({})]
        return super().entry({key: value for key, value in record.items() if key not in idle})

    def _is_displacement(self, record: Record) -> bool:
        return str(record.get("subject")).lower() == "displacement"


def _general_fields(document: Document) -> list[Field]:
    geometry = Column(
        "geometry", "Geometry", WORD, "A plane truss lies in x and y.", choices=("plane", "space")
    )
    bare = "Bare numbers are in this unit. Any value may be typed with its own, as in 210 GPa."
    return [
        *wording_fields(),
        Field(geometry, lambda d: "space" if is_spatial(d) else "plane", _with_geometry),
        field_at(
            ("units", "length"), Column("length", "Length unit", TEXT, bare, choices=units.LENGTH_UNITS)
        ),
        field_at(("units", "force"), Column("force", "Force unit", TEXT, bare, choices=units.FORCE_UNITS)),
    ]


def _with_geometry(document: Document, geometry: Any) -> Document:
    return editing.in_space(document) if geometry == "space" else editing.in_plane(document)


def _limit_fields(document: Document) -> list[Field]:
    help = "In tension and in compression alike."
    return [
        field_at(
            ("limits", "stress"),
            _measure(document, "stress", "Stress", units.STRESS, help=help, when_empty="no limit"),
        )
    ]


PAGES = (
    Page("General", "", fields=_general_fields),
    Page("Nodes", "The joints, and where they are.", Nodes()),
    Page("Members", "The bars between the nodes.", Members()),
    Page("Supports", "Where the truss is held.", Supports()),
    Page("Loads", "Forces on the nodes. Each load case is solved alone.", Loads()),
    Page("Groups", "The optimizer picks the area of each group that has a min and a max.", Groups()),
    Page("Materials", "A unit weight or a density is needed only for the weight.", Materials()),
    Page(
        "Limits",
        "They hold in every load case. The table limits displacements.",
        DisplacementLimits(),
        _limit_fields,
    ),
    Page("Objectives", "What to trade against each other.", Objectives()),
)
