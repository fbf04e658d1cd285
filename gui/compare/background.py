"""Sums that are too slow for the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

_Value = TypeVar("_Value")


class Background(QTimer):
    """Does one piece of work at a time. Only the newest request is answered, in the window's thread."""

    def __init__(self, owner: QObject) -> None:
        super().__init__(owner, interval=20)
        self._thread = ThreadPoolExecutor(1)
        self._request: tuple[Future[Any], Callable[[Future[Any]], object]] | None = None
        self.timeout.connect(self._answer)

    def request(self, work: Callable[[], _Value], then: Callable[[Future[_Value]], object]) -> None:
        self.forget()
        self._request = (self._thread.submit(work), then)
        self.start()

    def forget(self) -> None:
        if self._request:
            self._request[0].cancel()
        self._request = None
        self.stop()

    def _answer(self) -> None:
        if self._request and self._request[0].done():
            future, then = self._request
            self.forget()
            then(future)
