"""Simply supported plane trusses, with y up."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from paretodesk.core.settings import setting
from paretodesk.problems.templates.base import Layout, Point, Template


@dataclass(frozen=True)
class _Girder(Template):
    span: float = setting(24.0, "Between the supports.", 1, 200, unit="m")
    depth: float = setting(3.0, "Between the chords.", 0.2, 30, unit="m")
    panels: int = setting(8, "Along the bottom chord.", 2, 60)
    load: float = setting(20.0, "Downward along the bottom chord.", 0.1, 1000, unit="kN/m")

    def _chords(self, layout: Layout, top: Sequence[Point]) -> list[Point]:
        bottom: list[Point] = [(self.span * node / self.panels, 0) for node in range(self.panels + 1)]
        layout.join("bottom chord", bottom)
        layout.join("top chord", top)
        _support(layout, bottom)
        _spread(layout, "deck", bottom, self.load)
        return bottom


@dataclass(frozen=True)
class PrattGirder(_Girder):
    title = "Pratt girder"
    summary = "Diagonals slope down toward the middle, so that they are in tension."
    falls_inward: ClassVar[bool] = True

    def lay_out(self, layout: Layout) -> None:
        top: list[Point] = [(self.span * node / self.panels, self.depth) for node in range(self.panels + 1)]
        bottom = self._chords(layout, top[1:-1])
        layout.join("end posts", [bottom[0], top[1]])
        layout.join("end posts", [top[-2], bottom[-1]])
        _web(layout, bottom, top, self.falls_inward)


@dataclass(frozen=True)
class HoweGirder(PrattGirder):
    title = "Howe girder"
    summary = "Diagonals slope up toward the middle, so that the verticals are in tension."
    falls_inward = False


@dataclass(frozen=True)
class WarrenGirder(_Girder):
    title = "Warren girder"
    summary = "Diagonals in a zigzag, and no verticals."

    def lay_out(self, layout: Layout) -> None:
        top = [(self.span * (panel + 0.5) / self.panels, self.depth) for panel in range(self.panels)]
        bottom = self._chords(layout, top)
        for panel, apex in enumerate(top):
            layout.join("diagonals", [bottom[panel], apex, bottom[panel + 1]])


@dataclass(frozen=True)
class PitchedRoof(Template):
    title = "Pitched roof"
    summary = "Two rafters on a level tie, under snow on both slopes and on one."

    span: float = setting(12.0, "Between the supports.", 1, 100, unit="m")
    rise: float = setting(2.5, "From the tie to the ridge.", 0.2, 30, unit="m")
    panels: int = setting(3, "Along each slope.", 1, 20)
    web: str = setting("pratt", "Diagonals in tension (pratt) or compression.", choices=("pratt", "howe"))
    load: float = setting(8.0, "Downward on the rafters, along the span.", 0.1, 1000, unit="kN/m")

    def lay_out(self, layout: Layout) -> None:
        steps = [node / self.panels for node in range(2 * self.panels + 1)]
        bottom: list[Point] = [(self.span * step / 2, 0) for step in steps]
        top: list[Point] = [(self.span * step / 2, self.rise * (1 - abs(1 - step))) for step in steps]
        layout.join("tie", bottom)
        layout.join("rafters", top)
        # Under a pitched chord it is the rising diagonals that are in tension, as Pratt's are meant to be.
        _web(layout, bottom, top, falls_inward=self.web == "howe")
        _support(layout, bottom)
        _spread(layout, "both slopes", top, self.load)
        _spread(layout, "left slope", top[: self.panels + 1], self.load)


def _web(layout: Layout, bottom: Sequence[Point], top: Sequence[Point], falls_inward: bool) -> None:
    panels = len(bottom) - 1
    for node in range(1, panels):
        layout.join("verticals", [bottom[node], top[node]])
    for panel in range(1, panels - 1):
        middle = 2 * panel + 1 == panels
        if middle or (2 * panel < panels) == falls_inward:
            layout.join("diagonals", [top[panel], bottom[panel + 1]])
        if middle or (2 * panel < panels) != falls_inward:
            layout.join("diagonals", [bottom[panel], top[panel + 1]])


def _support(layout: Layout, bottom: Sequence[Point]) -> None:
    layout.hold(bottom[0], "xy")
    layout.hold(bottom[-1], "y")


def _spread(layout: Layout, case: str, points: Sequence[Point], load: float) -> None:
    """A line load, as the share of each of evenly spaced nodes."""
    for point in points:
        share = 0.5 if point in (points[0], points[-1]) else 1.0
        layout.load(case, point, 0, -share * load * (points[1][0] - points[0][0]))
