from abc import abstractmethod

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from paretodesk.problems.imports.draft import Imported, ImportOptions


class SourcePanel(QWidget):
    """The choices that belong to one kind of file. With no layout, there are none."""

    changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name

    @abstractmethod
    def imported(self, options: ImportOptions) -> Imported: ...
