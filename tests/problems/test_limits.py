import json
import os
import random
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from paretodesk.core.errors import InputError
from tests.fuzz.targets import TARGETS
from tests.oversized import CASES


def test_input_past_a_limit_is_refused_in_little_memory_and_time(tmp_path):
    root = Path(__file__).parents[2]
    environment = os.environ | {"PYTHONPATH": str(root), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "tests.oversized"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    refusals = {name: message for name, message, _ in map(json.loads, done.stdout.splitlines())}
    assert {name: refusals[name] for name in CASES if name.split(" (")[0] not in refusals[name]} == {}


@pytest.mark.parametrize("name", TARGETS)
def test_spoilt_files_are_used_or_refused(name, tmp_path):
    """A taste of `python tasks.py fuzz`, which also shows that its examples are still sound."""
    target, used = TARGETS[name], 0
    for seed in range(40):
        (path := tmp_path / f"a{target.suffix}").write_bytes(target.spoilt(random.Random(seed)))
        with suppress(InputError):
            target.use(path)
            used += 1
    assert 0 < used < 40
