"""pyNastran, from the folder that `python tasks.py test` puts it in."""

import sys
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
import pytest


def read_with_pynastran(path):
    # It was written for numpy 1. Its deck reader misses only this alias, and only when it is imported.
    with (
        mock.patch.object(sys, "path", [*sys.path, str(Path(sys.prefix) / "nastran" / "site-packages")]),
        mock.patch.object(np, "in1d", np.isin, create=True),
        warnings.catch_warnings(action="ignore"),
    ):
        bdf = pytest.importorskip("pyNastran.bdf.bdf", reason="`python tasks.py test` installs pyNastran")
        return bdf.read_bdf(str(path), debug=None, encoding="ascii")
