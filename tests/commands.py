"""Runs commands in this process."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

from paretodesk.cli import app


class Finished(NamedTuple):
    status: int
    out: str
    errors: str


def paretodesk(*words):
    out, errors = io.StringIO(), io.StringIO()
    with (
        patch.object(sys, "argv", ["paretodesk", *map(str, words)]),
        redirect_stdout(out),
        redirect_stderr(errors),
    ):
        try:
            app.main()
        except SystemExit as exit:
            return Finished(exit.code or 0, out.getvalue(), errors.getvalue())
    raise AssertionError("the command did not exit")
