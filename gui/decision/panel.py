"""The weights above the ranking."""

from PySide6.QtWidgets import QWidget

from paretodesk.gui.decision.ranking_table import RankingTable
from paretodesk.gui.decision.weights import Weights
from paretodesk.gui.exploration import Exploration
from paretodesk.gui.widgets import Notice, action, button, column, label, row, title

_ON_RANKS = "Tournaments count wins, not margins: the choice depends on the spacing of the front."


class DecisionPanel(QWidget):
    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self._exploration = exploration
        self.weights = Weights(exploration)
        self.table = RankingTable(exploration)
        self.notice = Notice()
        self.select_best = action(
            self, "★ Select best", exploration.select_best, "Ctrl+B", help="Select the best-ranked design"
        )
        top = row(title("Decision"), None, button(self.select_best))
        footnote = label(_ON_RANKS, muted=True, wrap=True)
        self.setLayout(column(top, self.weights, self.notice, self.table, footnote, grow=self.table))
        exploration.ranking_changed.connect(self._advise)

    def _advise(self) -> None:
        ranking = self._exploration.ranking
        self.select_best.setEnabled(ranking is not None)
        notes = ranking.notes if ranking and not self._exploration.live else ()
        self.notice.say(self._exploration.why_unranked or "\n".join(notes), error=ranking is None)
