"""Feeds our readers spoilt copies of our own examples. Each must be used, or refused with an `InputError`."""

import _thread
import argparse
import random
import sys
import threading
import time
import traceback
import warnings
from collections import Counter
from pathlib import Path

from threadpoolctl import threadpool_limits

from paretodesk.core.errors import InputError
from tests.fuzz.targets import TARGETS

FOLDER = Path("build") / "fuzz"
LONGEST_SECONDS = 5


class Watchdog(threading.Thread):
    """Interrupts an input that has used too much processor time."""

    def __init__(self):
        super().__init__(daemon=True)
        self.deadline = float("inf")

    def run(self):
        while True:
            time.sleep(0.5)
            if self.is_late():
                _thread.interrupt_main()

    def is_late(self):
        return time.process_time() > self.deadline


def outcome(target, path, watchdog):
    watchdog.deadline = time.process_time() + LONGEST_SECONDS
    try:
        target.use(path)
    except InputError:
        return "refused", None
    except (Exception, KeyboardInterrupt) as error:
        if isinstance(error, KeyboardInterrupt) and not watchdog.is_late():
            raise
        return "hung" if watchdog.is_late() else "crashed", error
    finally:
        watchdog.deadline = float("inf")
    return "used", None


def main():
    parser = argparse.ArgumentParser("python tasks.py fuzz", description=__doc__)
    parser.add_argument("--inputs", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0, help="Each input's number is its random seed.")
    parser.add_argument("--only", choices=TARGETS, nargs="+", default=list(TARGETS))
    options = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("error", RuntimeWarning)
    (watchdog := Watchdog()).start()
    counts, faults = Counter(), set()
    for number in range(options.first, options.first + options.inputs):
        rng = random.Random(number)
        (name,) = rng.choices(options.only, [TARGETS[name].share for name in options.only])
        target = TARGETS[name]
        (path := FOLDER / f"input{target.suffix}").write_bytes(target.spoilt(rng))
        result, error = outcome(target, path, watchdog)
        counts[name, result] += 1
        if (
            error
            and (fault := (type(error), str(traceback.extract_tb(error.__traceback__)[-1]))) not in faults
        ):
            faults.add(fault)
            print(f"\n{result}: {path.replace(FOLDER / f'{name}-{number}{target.suffix}')}")
            print(
                *(part[:600] for part in traceback.format_exception(error, limit=-3, chain=False)),
                sep="",
                flush=True,
            )
    results = ("used", "refused", "crashed", "hung")
    print(f"{'':16}", *(f"{result:>8}" for result in results))
    for name in options.only:
        print(f"{name:16}", *(f"{counts[name, result]:8}" for result in results))
    print(f"{options.inputs:,} inputs in {time.process_time():.0f} s of processor time")
    sys.exit(bool(faults))


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
