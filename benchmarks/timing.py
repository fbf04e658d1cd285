"""What the side-by-side measurements share."""

import gc
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from threadpoolctl import threadpool_limits

ROOT = Path(__file__).resolve().parent.parent

clock = time.process_time if os.environ.get("BENCHMARK_CLOCK") == "cpu" else time.perf_counter


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    peer: str
    result: str
    target: str
    met: bool

    def cells(self):
        return self.work, self.ours, self.peer, self.result, self.target, "yes" if self.met else "**no**"


def seconds(work):
    gc.collect()
    with threadpool_limits(1):
        began = clock()
        work()
        return clock() - began


def output_of(*arguments):
    """Runs Python with empty preferences. Without a display, windows are drawn off screen."""
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"PARETODESK_HOME": home}
        if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(environment):
            environment["QT_QPA_PLATFORM"] = "offscreen"
        done = subprocess.run(
            [sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True
        )
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout


def side_by_side(ours, peer, turns, measure=seconds):
    """They take turns, after one untimed turn to warm up."""
    return median_turn([(measure(ours), measure(peer)) for _ in range(turns + 1)][1:])


def median_turn(pairs):
    """The two times whose ratio is the median. A machine's speed drifts less within a turn than between."""
    return sorted(pairs, key=lambda pair: pair[0] / pair[1])[len(pairs) // 2]


def duration(time_taken):
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if time_taken >= size:
            return f"{time_taken / size:.3g} {unit}"
    return f"{time_taken / 1e-6:.0f} us"


def faster(work, peer_name, ours, peer, target, sound=True):
    result, met = f"{peer / ours:.1f} times faster", sound and peer / ours >= target
    return Row(work, duration(ours), f"{peer_name}: {duration(peer)}", result, f"{target} times", met)


def within(work, peer_name, ours, peer, target):
    result, met = f"{ours / peer:.2f} times as long", ours / peer <= target
    return Row(work, duration(ours), f"{peer_name}: {duration(peer)}", result, f"within {target} times", met)


def print_table(headings, rows):
    """As Markdown, a row as soon as it is known."""
    print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}", flush=True)
    for cells in rows:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
    print()
