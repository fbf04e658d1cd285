import csv
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from pyqtgraph import FillBetweenItem
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QLineEdit

from paretodesk.core.measures.indicators import relative_hypervolume
from paretodesk.gui.compare import study_page
from paretodesk.problems.studies import Plan
from tests.gui.person import cells

EXAMPLES = Path(__file__).parents[2] / "resources" / "examples"


class Rationed(ThreadPoolExecutor):
    """In place of processes. It leaves the tasks after the first `most` unfinished."""

    most, submitted = 1000, 0

    def submit(self, *task):
        Rationed.submitted += 1
        return super().submit(*task) if Rationed.submitted <= self.most else Future()


@pytest.fixture
def page(person, window, monkeypatch):
    monkeypatch.setattr(study_page, "LocalProcesses", lambda: Rationed(1))
    monkeypatch.setattr(Rationed, "submitted", 0)
    window.files.open("disc-brake")
    person.click_tab("Compare")
    person.click_tab("Study", person.bench.compare)
    page = person.bench.compare.study
    person.fill(page.setup.limits.fields["runs"], "2")
    person.fill(page.setup.limits.fields["evaluations"], "300")
    for algorithm in ("auto", "gde3"):
        tick(person, page.setup.algorithms, algorithm)
    yield page
    page.stop()


def tick(person, view, text):
    (item,) = [view.item(row) for row in range(view.count()) if view.item(row).text().startswith(text)]
    view.scrollToItem(item)
    QApplication.processEvents()
    box = view.visualItemRect(item)
    person.click(view.viewport(), QPoint(box.left() + 8, box.center().y()))


def settle(person, page):
    person.wait_until(lambda: not page.running and not page.results.background.isActive())


def test_a_study_is_stopped_resumed_and_exported(person, page, monkeypatch, tmp_path):
    monkeypatch.setattr(Rationed, "most", 3)
    person.fill(page.setup.limits.fields["runs"], "4")
    person.click_button("Run study")
    person.wait_until(lambda: page.status.text() == "3 of 8 runs finished.")
    person.click_button("Stop study")
    settle(person, page)
    assert [row[:2] for row in cells(page.results.table)] == [["nsga2", "2"], ["gde3", "1"]]

    monkeypatch.setattr(Rationed, "most", 1000)
    person.click_button("Resume study")
    settle(person, page)
    assert (page.status.text(), Rationed.submitted) == ("8 of 8 runs finished.", 8 + 5)
    assert [label.text for _, label in page.results.curves.legend.items] == ["nsga2", "gde3"]
    bands = [item for item in page.results.curves.item.items if isinstance(item, FillBetweenItem)]
    assert [band.path().isEmpty() for band in bands] == [False, False]

    person.click_cell(page.results.table, 0, 0)
    person.press("Ctrl+C")
    copied = list(csv.DictReader(QApplication.clipboard().text().splitlines(), delimiter="\t"))
    (out := tmp_path / "results").mkdir()
    with person.answering(out):
        person.click_button("Export", within=page)
    person.wait_until(lambda: page.notice.text().startswith("Wrote"))
    written = list(csv.DictReader((out / "summary.csv").read_text().splitlines()))
    assert [row["Median"] for row in written[:2]] == [row["Median"] for row in copied]
    assert QImage(str(out / "plots" / "disc-brake-relative-hypervolume-convergence.png")).width() == 1800


def test_a_study_is_there_at_the_next_start_as_it_was_set_up(person, window, page):
    page.setup.other.setFocus()
    person.type("zdt1:4\n")
    person.click_item(page.setup.algorithms, "nsga2")

    def set_population(dialog):
        dialog.activateWindow()
        person.wait_until(dialog.isActiveWindow)
        person.fill(dialog.form.fields["population"], "20")
        person.click_button("OK", within=dialog)

    with person.answering(set_population):
        person.click_button("Settings…", within=page)
    person.click_button("Run study")
    settle(person, page)

    later = study_page.StudyPage(window.workspace, window.runner)
    later.setParent(window)
    plan = later.setup.plan()
    assert plan == Plan.load(page.folder)
    assert (set(plan.problems), plan.algorithms["nsga2"].settings) == (
        {"Disc brake", "zdt1:4"},
        {"population": 20},
    )
    assert later.status.text() == "8 of 8 runs finished."


def test_every_measure_and_table_can_be_shown(person, page):
    person.click_button("Run study")
    settle(person, page)
    page.results.measure.setFocus()
    for _ in range(page.results.measure.count() - 1):
        person.press("Down")
        settle(person, page)
    assert "Processor time" in page.results.boxes.item.getAxis("bottom").labelText
    bar, rows = page.results.table_choice, []
    for position in range(bar.count()):
        person.click(bar, bar.tabRect(position).center())
        rows.append(len(cells(page.results.table)))
    assert rows == [2, 1, 1, 2, 4]


def test_a_faulty_study_says_why_and_does_not_start(person, page):
    tick(person, page.setup.problems, "The open problem")
    with person.answering("OK") as said:
        person.click_button("Run study")
    assert "at least one problem" in said[0] and not page.running


def test_a_study_runs_the_users_code_only_with_consent(person, window, page):
    window.files.open(str(EXAMPLES / "cantilever-model.toml"))
    person.click_tab("Compare")
    with person.answering("Cancel") as said:
        person.click_button("Run study")
    assert "cantilever_model.py" in said[0]
    assert not page.running and Rationed.submitted == 0


def test_ticked_runs_are_followed_and_replayed(person, window):
    window.files.open("disc-brake")
    runs = [person.run("nsga2", 400), person.run("gde3", 600)]
    person.click_tab("Compare")
    tick(person, person.bench.runs.list, "Run 1")
    history = person.bench.compare.history
    person.wait_until(lambda: len(history.curves.legend.items) == 2)
    both = window.exploration.front.objectives
    ends = [curve.getData()[1][-1] for curve in history.curves.item.listDataItems()]
    assert ends == pytest.approx([relative_hypervolume(run.result.front.objectives, both) for run in runs])

    def drawn():
        return [np.column_stack(cloud.getData()).tolist() for cloud in history.replay.clouds]

    history.slider.setFocus()
    person.press("Home", "Right")
    assert history.moment.text() == "After 200 evaluations"
    assert drawn() == [run.result.history[1].objectives.tolist() for run in runs]
    person.click_button("Play")
    person.wait_until(lambda: history.moment.text() == "After 600 evaluations")
    assert drawn() == [run.result.front.objectives.tolist() for run in runs]


def test_the_town_of_facility_location_is_edited_in_the_model_tab(person, window):
    window.files.open("facility-location")
    (sites,) = [line for line in person.editor.findChildren(QLineEdit) if line.accessibleName() == "Sites"]
    person.fill(sites, "6")
    assert len(window.workspace.problem.variables) == 6
