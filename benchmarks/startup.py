"""From starting Python to a painted window, beside an empty PySide6 and pyqtgraph window."""

import time

from benchmarks.timing import output_of, side_by_side, within

REPORT_ONCE_PAINTED = """
import os, runpy, sys, time
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

def report():
    for window in QApplication.topLevelWidgets():
        window.repaint()
    print(time.time(), flush=True)
    os._exit(0)

loop = QApplication.exec
QApplication.exec = lambda *_: QTimer.singleShot(0, lambda: QTimer.singleShot(0, report)) or loop()
"""
OURS = "runpy.run_path('main.py', run_name='__main__')"
EMPTY = """
import pyqtgraph
application = QApplication([])
window = pyqtgraph.PlotWidget()
window.resize(1366, 740)
window.show()
application.exec()
"""


def seconds_to_paint(command):
    script, *arguments = command
    began = time.time()
    return float(output_of("-c", REPORT_ONCE_PAINTED + script, *arguments)) - began


def rows():
    times = side_by_side([OURS], [EMPTY], turns=5, measure=seconds_to_paint)
    yield within("Start to a usable window", "an empty PySide6 and pyqtgraph window", *times, target=2)
