"""Many audits on all cores, with a log from which a broken-off run goes on."""

import gc
import json
import re
import signal
import time
import traceback
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from cq_gears.studies.workers import run_all

Record = dict[str, Any]
"""A job's `group` and `seed`, and once it is done its `outcome`, `message` and `seconds`."""
Audit = Callable[[Record], tuple[str, str]]
"""Gives the outcome and the message. It may add to the job what else it has found."""

_HANG_SECONDS = 180


def audited(audit: Audit, jobs: list[Record], log: Path | None = None) -> list[Record]:
    """Jobs that the log holds are not run again, unless they were faults."""
    lines = log.read_text("utf-8").splitlines() if log and log.exists() else []
    done = {_name(x): x for x in map(json.loads, lines) if x["outcome"] != "FAULT"}
    left = [job for job in jobs if _name(job) not in done]
    with ProcessPoolExecutor() as pool:
        results = run_all(partial(_timed, audit, log), left, "Audit", pool)
    for job, found in zip(left, results, strict=True):
        crashed = job | {"outcome": "FAULT", "message": f"crashed or hung: {found}", "seconds": 0}
        done[_name(job)] = crashed if isinstance(found, Exception) else found
    return [done[_name(job)] for job in jobs]


def _name(record: Record) -> tuple[str, int]:
    return record["group"], record["seed"]


def _timed(audit: Audit, log: Path | None, job: Record) -> Record:
    gc.set_threshold(100_000)
    signal.setitimer(signal.ITIMER_PROF, _HANG_SECONDS)  # which ends the process
    start = time.process_time()
    try:
        outcome, message = audit(job)
    except Exception:
        outcome, message = "FAULT", traceback.format_exc(-2)
    record = job | {"outcome": outcome, "message": message, "seconds": time.process_time() - start}
    if log:
        with log.open("a", encoding="utf-8") as file:
            file.write(json.dumps(record) + "\n")
    return record


def print_causes(records: Iterable[Record]) -> int:
    """Every fault, and how often each other message came. Returns the number of faults."""
    causes: dict[str, list[str]] = {}
    faults = 0
    for record in records:
        place = f"{record['group']} {record['seed']}"
        if record["outcome"] == "FAULT":
            faults += 1
            print(f"FAULT in {place}: {record.get('keys', '')}\n{record['message']}")
        elif record["message"]:
            cause = re.sub(r"-?\d[\d.]*", "#", record["message"].split(". ")[0])[:90]
            causes.setdefault(f"{record['outcome']}: {cause}", []).append(place)
    for cause, places in sorted(causes.items()):
        print(f"{len(places):5} {cause} ({places[0]})")
    return faults
