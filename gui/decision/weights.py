"""A slider and a number for each criterion. Moving one shares the rest among the others, in proportion."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QSlider, QWidget

from paretodesk.gui.exploration import Exploration
from paretodesk.gui.widgets import explain, label


class Weights(QWidget):
    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self._exploration = exploration
        self._names: list[str] = []
        self.sliders: list[QSlider] = []
        self.numbers: list[QDoubleSpinBox] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(1, 1)
        exploration.ranking_changed.connect(self._refresh)

    def _shares(self) -> list[float]:
        criteria = self._exploration.criteria
        weights = self._exploration.decision.weights_of(criteria) if criteria else []
        return [100 * weight / (sum(weights) or 1) for weight in weights]

    def _refresh(self) -> None:
        if (names := [criterion.name for criterion in self._exploration.criteria]) != self._names:
            self._lay_out(names)
        for slider, number, share in zip(self.sliders, self.numbers, self._shares(), strict=True):
            with QSignalBlocker(slider), QSignalBlocker(number):
                slider.setValue(round(share))
                if abs(number.value() - share) > 0.05:  # Setting it anew would disturb typing.
                    number.setValue(share)

    def _lay_out(self, names: list[str]) -> None:
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self._names, self.sliders, self.numbers = names, [], []
        for position, name in enumerate(names):
            slider = QSlider(Qt.Orientation.Horizontal)
            slider.setMaximum(100)
            number = QDoubleSpinBox(maximum=100, decimals=1, suffix=" %")
            caption = label(self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, 130))
            self._grid.addWidget(caption, position, 0)
            for column, control in enumerate((slider, number), 1):
                explain(control, f"Weight of {name}", f"How much {name} matters. At 0 it is left out.")
                control.setEnabled(len(names) > 1)
                self._grid.addWidget(control, position, column)
            for moved in (slider.valueChanged, number.valueChanged):
                moved.connect(partial(self._move, position))
            self.sliders.append(slider)
            self.numbers.append(number)

    def _move(self, moved: int, share: float) -> None:
        others = dict(zip(self._names, self._shares(), strict=True))
        del others[self._names[moved]]
        total = sum(others.values())
        rest = {name: old / total if total else 1 / len(others) for name, old in others.items()}
        weights = {name: part * (100 - share) / 100 for name, part in rest.items()}
        self._exploration.decide(weights={self._names[moved]: share / 100, **weights})
