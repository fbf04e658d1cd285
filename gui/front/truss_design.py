"""A sized truss: members as thick as their areas, coloured by how hard they work, at rest or deformed."""

import numpy as np
from PySide6.QtWidgets import QCheckBox, QWidget

from paretodesk.core.arrays import Floats
from paretodesk.core.wording import heading, rounded, typeset, with_unit
from paretodesk.gui.drawing.scene import TENSION_AND_COMPRESSION, UTILISATION, ColourScale, Part, Scene
from paretodesk.gui.drawing.view import TrussView
from paretodesk.gui.widgets import button, column, combo, explain, offer, row
from paretodesk.problems import units
from paretodesk.problems.truss.problem import TrussProblem
from paretodesk.problems.truss.sketch import sketch_of
from paretodesk.problems.truss.solver import Analysis

_DRAWN_DEFORMATION = 0.07
"""The largest displacement is drawn as about this share of the truss's size."""


class TrussDesign(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[TrussProblem, Analysis] | None = None
        self.view = TrussView("")
        self.view.describe = self._describe
        self.colouring = combo(
            "Colour", "Utilisation is the share of a member's limit that it uses, in any load case."
        )
        self.case = combo("Load case", "The load case of the stresses, the arrows and the deformed shape.")
        self.deformed = QCheckBox("Deformed")
        explain(self.deformed, "Deformed", "Draws the displaced shape, magnified.")
        tools = row(
            self.colouring, self.case, self.deformed, None, self.view.menu_button(), button(self.view.fit)
        )
        self.setLayout(column(tools, self.view, grow=self.view))
        for signal in (
            self.colouring.currentIndexChanged,
            self.case.currentIndexChanged,
            self.deformed.toggled,
        ):
            signal.connect(self._draw)

    def show_design(self, problem: TrussProblem, analysis: Analysis) -> None:
        if not self._shown or self._shown[0] is not problem:
            self._sketch = sketch_of(problem.document)
            offer(self.case, problem.truss.case_names)
            self.case.setVisible(len(problem.truss.case_names) > 1)
            offer(self.colouring, ["Stress", "Utilisation"] if problem.limits.member_checks else ["Stress"])
        self._shown = problem, analysis
        self._draw()

    def _draw(self) -> None:
        if not self._shown:
            return
        (problem, analysis), case = self._shown, self.case.currentIndex()
        truss = problem.truss
        if self.colouring.currentText() == "Utilisation":
            values = 100 * problem.limits.member_usage(analysis.response).max(axis=(0, 1, 2))
            scale = ColourScale("utilisation [%]", 0, 100, UTILISATION)
        else:
            values, peak = analysis.stresses[case], float(np.abs(analysis.stresses[case]).max())
            title = heading("stress", typeset(truss.units.label(units.STRESS))) + ", tension +"
            scale = ColourScale(title, -peak, peak, TENSION_AND_COMPRESSION)
        shifts, caption = None, ""
        if self.deformed.isChecked() and (largest := float(np.abs(analysis.displacements[case]).max())):
            magnified = float(f"{_DRAWN_DEFORMATION * truss.size / largest:.1g}")
            shifts, caption = (
                _in_space(analysis.displacements[case]) * magnified,
                f"Displacements × {rounded(magnified)}",
            )
        loads = _in_space(truss.loads[case])
        widths = _widths(problem, analysis.areas)
        self.view.show_scene(Scene(self._sketch, loads, widths, values, scale, shifts, caption))

    def _describe(self, part: Part) -> str:
        assert self._shown
        (problem, analysis), (kind, position) = self._shown, part
        truss, label = problem.truss, problem.truss.units.label
        displacements, reactions, forces, stresses = analysis.without_noise(self.case.currentIndex())

        def vector(values: Floats, dimension: units.Dimension) -> str:
            return f"({', '.join(rounded(value, 4) for value in values)}) {label(dimension)}"

        if kind == "node":
            lines = [
                f"Node {truss.node_ids[position]}",
                f"moves {vector(displacements[position], units.LENGTH)}",
            ]
            held = truss.held[position].any()
            return "\n".join(lines + [f"reaction {vector(reactions[position], units.FORCE)}"] * int(held))
        group = truss.group_of[position]
        return typeset(
            f"Member {truss.member_ids[position]}, in group {truss.groups[group].name}\n"
            f"area {with_unit(analysis.areas[group], label(units.AREA))}\n"
            f"force {with_unit(forces[position], label(units.FORCE))}\n"
            f"stress {with_unit(stresses[position], label(units.STRESS))}"
        )


def _in_space(vectors: Floats) -> Floats:
    return np.pad(vectors, ((0, 0), (0, 3 - vectors.shape[1])))


def _widths(problem: TrussProblem, areas: Floats) -> Floats:
    """As the diameters of round bars, on one scale for all designs of the problem."""
    truss = problem.truss
    largest = max(areas.max(), *(group.bounds[1] for group in truss.groups if group.bounds), 0)
    widest = np.clip(45 / np.sqrt(len(truss.ends)), 2.5, 9)
    widths: Floats = np.maximum(widest * np.sqrt(areas[truss.group_of] / largest), 1.0)
    return widths
