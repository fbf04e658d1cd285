"""Usual trusses from a few numbers. A template's fields are settings, so its form is generated."""

from paretodesk.problems.templates.base import Template
from paretodesk.problems.templates.plane import HoweGirder, PitchedRoof, PrattGirder, WarrenGirder
from paretodesk.problems.templates.space import LatticeTower, SpaceGrid

TEMPLATES: tuple[type[Template], ...] = (
    PrattGirder,
    WarrenGirder,
    HoweGirder,
    PitchedRoof,
    LatticeTower,
    SpaceGrid,
)
