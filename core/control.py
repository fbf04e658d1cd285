"""Pausing and stopping a run from another thread."""

import threading
import time


class Control:
    def __init__(self) -> None:
        self._going = threading.Event()
        self._going.set()
        self.stopped = False
        self.seconds_paused = 0.0

    @property
    def paused(self) -> bool:
        return not self._going.is_set()

    def pause(self) -> None:
        if not self.stopped:
            self._going.clear()

    def resume(self) -> None:
        self._going.set()

    def stop(self) -> None:
        self.stopped = True
        self.resume()

    def wait_while_paused(self) -> None:
        if self.paused:
            began = time.perf_counter()
            self._going.wait()
            self.seconds_paused += time.perf_counter() - began
