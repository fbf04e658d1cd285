"""The live preview of a problem with nothing to draw: its results for one trial design."""

import numpy as np
from PySide6.QtWidgets import QWidget

from paretodesk.core.result import Design
from paretodesk.core.variables import DesignSpace
from paretodesk.gui.editor import formula_pages
from paretodesk.gui.editor.editor import Editor
from paretodesk.gui.editor.sheets import Page, wording_fields
from paretodesk.gui.front.design_table import DesignTable
from paretodesk.gui.widgets import Notice, column, label, title
from paretodesk.gui.workspace import Workspace


def make_editor(workspace: Workspace) -> Editor:
    preview = TrialPreview(workspace)
    if workspace.document["kind"] == "formula":
        editor = Editor(workspace, formula_pages.PAGES, preview, first_page=1)
    else:
        editor = Editor(
            workspace, [Page("General", "", fields=lambda _: wording_fields())], preview, first_page=0
        )
    editor.refreshed.connect(preview.refresh)
    return editor


class TrialPreview(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._notice = Notice()
        self.table = DesignTable("Results appear here once the problem is complete.")
        help = label(
            "Every variable at the middle of its range, to check your formulas by.", muted=True, wrap=True
        )
        self.setLayout(column(title("Trial design"), help, self._notice, self.table, grow=self.table))

    def refresh(self) -> None:
        self._notice.say("")
        if not (problem := self._workspace.problem):
            self.table.clear()
            return
        values = DesignSpace(problem.variables).decode(np.full((1, len(problem.variables)), 0.5))
        evaluation = problem.evaluate(values)
        self._notice.say(evaluation.first_failure)
        self.table.show_design(
            problem, Design(values[0], evaluation.objectives[0]), problem.inspect(values[0])
        )
