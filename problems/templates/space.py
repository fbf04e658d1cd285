"""Space trusses, with z up."""

from dataclasses import dataclass
from itertools import pairwise, product

from paretodesk.core.settings import setting
from paretodesk.problems.templates.base import Layout, Point, Template

_CORNERS = ((-1, -1), (1, -1), (1, 1), (-1, 1))


@dataclass(frozen=True)
class LatticeTower(Template):
    title = "Lattice tower"
    summary = "Four tapering legs with cross-braced faces, under wind on a face and on a corner."

    height: float = setting(24.0, "From the ground to the top.", 2, 200, unit="m")
    base_width: float = setting(5.0, "Between the feet.", 0.5, 50, unit="m")
    top_width: float = setting(1.5, "Between the tops of the legs.", 0.3, 50, unit="m")
    levels: int = setting(6, "Each has its own group of legs and of bracing.", 1, 30)
    wind: float = setting(3.0, "Sideways, along the height.", 0.1, 200, unit="kN/m")
    top_load: float = setting(40.0, "Downward at the top.", 0, 10_000, unit="kN")

    def lay_out(self, layout: Layout) -> None:
        rings = [self._ring(level / self.levels) for level in range(self.levels + 1)]
        for level, (below, above) in enumerate(pairwise(rings), 1):
            for corner in range(4):
                layout.join(f"legs {level}", [below[corner], above[corner]])
            for corner in range(4):
                layout.join(f"bracing {level}", [below[corner - 1], above[corner]])
                layout.join(f"bracing {level}", [below[corner], above[corner - 1]])
            layout.join("horizontals", [*above, above[0]])
        for point in rings[0]:
            layout.hold(point, "xyz")
        for case, (x, y) in {"wind on a face": (1, 0), "wind on a corner": (0.5**0.5, 0.5**0.5)}.items():
            for ring in rings[1:]:
                at_top = ring is rings[-1]
                wind = self.wind * self.height / self.levels / (8 if at_top else 4)
                for point in ring:
                    layout.load(case, point, x * wind, y * wind, -self.top_load / 4 * at_top)

    def _ring(self, share: float) -> list[Point]:
        half = (self.base_width + share * (self.top_width - self.base_width)) / 2
        return [(x * half, y * half, share * self.height) for x, y in _CORNERS]


@dataclass(frozen=True)
class SpaceGrid(Template):
    title = "Space grid"
    summary = "A flat roof of two square grids, the lower one offset by half a bay."

    bays_x: int = setting(6, "Along x, in the top layer.", 2, 24)
    bays_y: int = setting(4, "Along y, in the top layer.", 2, 24)
    bay: float = setting(3.0, "The side of one square.", 0.5, 10, unit="m")
    depth: float = setting(1.8, "Between the layers.", 0.2, 10, unit="m")
    supports: str = setting("edges", "Where the top layer is held up.", choices=("edges", "corners"))
    load: float = setting(2.0, "Downward on the top layer.", 0.1, 100, unit="kN/m²")

    def lay_out(self, layout: Layout) -> None:
        nx, ny = self.bays_x, self.bays_y
        for group, inset, z in (("top layer", 0, self.depth), ("bottom layer", 1, 0)):
            xs, ys = ([(i + inset / 2) * self.bay for i in range(n + 1 - inset)] for n in (nx, ny))
            for y in ys:
                layout.join(group, [(x, y, z) for x in xs])
            for x in xs:
                layout.join(group, [(x, y, z) for y in ys])
        for i, j, (x, y) in product(range(nx), range(ny), _CORNERS):
            apex = ((i + 0.5) * self.bay, (j + 0.5) * self.bay, 0)
            layout.join("web", [apex, self._top(i + (x + 1) // 2, j + (y + 1) // 2)])
        for i, j in product(range(nx + 1), range(ny + 1)):
            edges = (i in (0, nx)) + (j in (0, ny))
            if edges >= (1 if self.supports == "edges" else 2):
                layout.hold(self._top(i, j), "z")
            layout.load("roof", self._top(i, j), 0, 0, -self.load * self.bay**2 / 2**edges)
        layout.hold(self._top(0, 0), "xy")
        layout.hold(self._top(nx, 0), "y")

    def _top(self, i: int, j: int) -> Point:
        return (i * self.bay, j * self.bay, self.depth)
