"""The layout of a truss problem's file. Values come out in the file's units."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator, ValidationInfo, model_validator

from paretodesk.core.errors import Fault, InputError
from paretodesk.problems import units
from paretodesk.problems.document import Document
from paretodesk.problems.schema import (
    Flag,
    Name,
    ObjectiveTable,
    ProblemTable,
    Table,
    Text,
    number,
    positive,
    row_of,
    single,
    validated,
)

AXES = "xyz"
MOST_ROWS = 100_000
"""Of nodes, and of members."""


def measured(dimension: units.Dimension) -> PlainValidator:
    def in_file_units(given: Any, info: ValidationInfo) -> float:
        typed = units.split_unit(given)
        return number(_units(info).convert(*typed, dimension) if typed else given)

    return PlainValidator(in_file_units)


def _units(info: ValidationInfo) -> units.Units:
    assert isinstance(info.context, units.Units)
    return info.context


def _weight_of_density(given: Any, info: ValidationInfo) -> float:
    if not (typed := units.split_unit(single(given))):
        raise ValueError('needs its unit, as in "7850 kg/m^3". For a weight per volume, use unit_weight')
    return positive(number(_units(info).weight_of_density(*typed)))


def _directions(given: Any) -> str:
    letters = set(str(single(given)).lower()) - set(" ,")
    if not letters or not letters <= set(AXES):
        raise ValueError(f"must be letters from x, y and z, such as 'xy', not '{str(given)[:40]}'")
    return "".join(sorted(letters))


Positive = AfterValidator(positive)
Length = Annotated[float, measured(units.LENGTH)]
Force = Annotated[float, measured(units.FORCE)]
Area = Annotated[float, measured(units.AREA), Positive]
Stress = Annotated[float, measured(units.STRESS), Positive]
Directions = Annotated[str, PlainValidator(_directions)]

NodeRow = Annotated[tuple[Name, Length, Length, Length | None], row_of("id", "x", "y", "z", optional=1)]
SupportRow = Annotated[tuple[Name, Directions], row_of("node", "directions")]
MemberRow = Annotated[tuple[Name, Name, Name, Name], row_of("id", "from", "to", "group")]
LoadRow = Annotated[tuple[Name, Force, Force, Force | None], row_of("node", "fx", "fy", "fz", optional=1)]


class UnitsTable(Table):
    length: Annotated[Text, AfterValidator(lambda unit: units.check_unit(unit, units.LENGTH))] = ""
    force: Annotated[Text, AfterValidator(lambda unit: units.check_unit(unit, units.FORCE))] = ""


class MaterialTable(Table):
    modulus: Stress
    unit_weight: Annotated[float, measured(units.UNIT_WEIGHT), Positive] | None = None
    density: Annotated[float, PlainValidator(_weight_of_density)] | None = None
    """Held as the unit weight that it gives."""

    @model_validator(mode="after")
    def _one_weight(self) -> "MaterialTable":
        if self.unit_weight and self.density:
            raise ValueError("give unit_weight or density, not both")
        return self


class GroupTable(Table):
    material: Name | None = None
    area: Area | None = None
    min: Area | None = None
    max: Area | None = None


class DisplacementTable(Table):
    """Which displacements are meant. What is left out means all."""

    nodes: list[Name] | None = None
    directions: Directions | None = None
    load_cases: list[Name] | None = None
    cases: list[Name] | None = None
    """A short spelling of load_cases."""
    resultant: Flag = False


class DisplacementLimitTable(DisplacementTable):
    max: Annotated[Length, Positive]


class LimitsTable(Table):
    stress: Stress | None = None
    displacement: list[DisplacementLimitTable] = Field(default_factory=list)


class TrussObjectiveTable(ObjectiveTable, DisplacementTable):
    pass


class TrussFile(ProblemTable):
    units: UnitsTable = Field(default_factory=UnitsTable)
    nodes: list[NodeRow] = Field(default_factory=list)
    supports: list[SupportRow] = Field(default_factory=list)
    members: list[MemberRow] = Field(default_factory=list)
    materials: dict[Name, MaterialTable] = Field(default_factory=dict)
    groups: dict[Name, GroupTable] = Field(default_factory=dict)
    load_cases: dict[Name, list[LoadRow]] = Field(default_factory=dict)
    limits: LimitsTable = Field(default_factory=LimitsTable)
    objectives: dict[Name, TrussObjectiveTable] = Field(default_factory=dict)


def units_of(document: Document) -> units.Units:
    table = validated(UnitsTable, document.get("units", {}), ("units",))
    return units.Units(table.length, table.force)


def read_truss_file(document: Document) -> TrussFile:
    for key in ("nodes", "members"):
        if isinstance(rows := document.get(key), list) and len(rows) > MOST_ROWS:
            cause = f"there are {len(rows):,} {key}, and the limit is {MOST_ROWS:,}"
            raise InputError(Fault((key,), cause, structural=True))
    try:
        context = units_of(document)
    except InputError:
        context = units.Units()  # The whole file's check reports it again, beside any other faults.
    return validated(TrussFile, document, context=context)
