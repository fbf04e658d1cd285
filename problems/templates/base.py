"""A template lays out nodes, members, supports and loads. The rest of a runnable problem is added here."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np

from paretodesk.core.settings import Settings
from paretodesk.problems.document import Document
from paretodesk.problems.imports.draft import Draft
from paretodesk.problems.truss.problem import TrussProblem

Point = tuple[float, ...]
"""In metres, with two or three coordinates."""

_STRESS_LIMIT = 160
"""In MPa: mild steel under working loads."""
_LEAST_AREA = 100
"""In mm^2."""


class Layout:
    """Nodes are known by their place, and numbered as they are met. Forces are in kN."""

    def __init__(self, name: str) -> None:
        self.draft = Draft(name)
        self.draft.set_units("mm", "kN")
        self._nodes: dict[Point, str] = {}
        self._joined: set[frozenset[str]] = set()

    def join(self, group: str, points: Iterable[Point]) -> None:
        """Members from each point to the next, unless they are joined already."""
        for start, end in pairwise(map(self._node, points)):
            if start != end and frozenset((start, end)) not in self._joined:
                self._joined.add(frozenset((start, end)))
                self.draft.add_member(str(len(self._joined)), start, end, group, "")

    def hold(self, point: Point, directions: str) -> None:
        self.draft.hold(self._node(point), directions, "")

    def load(self, case: str, point: Point, *force: float) -> None:
        self.draft.add_load(case, self._node(point), [float(f"{part:.6g}") for part in (*force, 0)[:3]], "")

    def _node(self, point: Point) -> str:
        place = tuple(round(1000 * value, 2) for value in (*point, 0)[:3])
        if place not in self._nodes:
            self._nodes[place] = str(len(self._nodes) + 1)
            self.draft.add_node(self._nodes[place], place, "")
        return self._nodes[place]


@dataclass(frozen=True)
class Template(Settings, ABC):
    title: ClassVar[str]
    summary: ClassVar[str]

    @abstractmethod
    def lay_out(self, layout: Layout) -> None: ...

    def document(self) -> Document:
        """In steel, with bounds that reach from well below to well above what the stress limit needs."""
        layout = Layout(self.title)
        self.lay_out(layout)
        document = layout.draft.imported().document
        groups, objectives = document["groups"], document.pop("objectives")
        trial = TrussProblem({**document, "groups": {name: {"area": 1000} for name in groups}})
        needed = max(float(np.abs(trial.analyze().forces).max()) * 1000 / _STRESS_LIMIT, 2 * _LEAST_AREA)
        sizes = {"area": float(f"{1.5 * needed:.2g}"), "min": _LEAST_AREA, "max": float(f"{4 * needed:.1g}")}
        return document | {
            "groups": {
                name: table | {key: round(area) for key, area in sizes.items()}
                for name, table in groups.items()
            },
            "limits": {"stress": f"{_STRESS_LIMIT} MPa"},
            "objectives": objectives,
        }
