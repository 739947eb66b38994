"""Clocks for calls and for whole processes."""

import os
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

COMMAND = (sys.executable, "-m", "cq_gears")


def seconds(call: Callable[[], object], repeats: int = 7) -> float:
    """The median of several calls, after one that warms up."""
    call()
    return median(once(call) for _ in range(repeats))


def once(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def process(*arguments: object) -> tuple[float, float]:
    """Wall seconds and peak megabytes of a command that must succeed."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    child = subprocess.Popen([str(argument) for argument in arguments], **quiet)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} ended with status {status}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def joint_megabytes(*arguments: object) -> float:
    """The most that a command and its children hold together, with shared pages counted once."""
    child, most = psutil.Popen([str(x) for x in arguments], stdout=subprocess.DEVNULL), 0
    while child.poll() is None:
        with suppress(psutil.Error, OSError, IndexError):
            most = max(most, _held([child, *child.children()]))
        time.sleep(0.02)
    return most / 2**20


def _held(processes: list[psutil.Process]) -> int:
    """Bytes. Libraries count in full, even if other programs have loaded them too."""
    own, libraries = 0, Counter[str]()
    for running in processes:
        totals = Path(f"/proc/{running.pid}/smaps_rollup").read_text()
        own += 1024 * int(totals.split("Pss_Anon:")[1].split()[0])
        libraries |= Counter({x.path: x.rss - x.anonymous for x in running.memory_maps()})
    return own + libraries.total()
