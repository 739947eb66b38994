"""STEP files from a second process, which loads the kernel while this one works out the design."""

import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any

from ..errors import CheckError
from ..progress import listening
from ..report.build import step_files

_offer: ContextVar[Any] = ContextVar("offer", default=None)


@contextmanager
def offered() -> Iterator[None]:
    """For the next export. Only a command does this: a host's own process cannot be spawned."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    if cores < 2 or "OCP" in sys.modules:
        yield
        return
    # A fork shares the libraries that are loaded by now, and no thread has been started yet.
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=[theirs, ours], daemon=True)
    process.start()
    theirs.close()
    token = _offer.set(ours)
    try:
        yield
    finally:
        _offer.reset(token)
        process.kill()
        process.join()
        ours.close()


def begun(mechanism: object, angle: float) -> Callable[[], dict[str, bytes]] | None:
    """What waits for the mechanism's files, if a process is on offer."""
    if (pipe := _offer.get()) is None:
        return None
    _offer.set(None)
    with suppress(OSError):  # that it has died is told when its files are asked for
        pipe.send((mechanism, angle))
    return partial(_received, pipe)


def _received(pipe: Any) -> dict[str, bytes]:
    try:
        answer = pipe.recv()
    except (EOFError, OSError):
        raise CheckError(
            "the CAD kernel has crashed or run out of memory. Change a dimension slightly, or "
            "leave step out of --formats."
        ) from None
    if isinstance(answer, Exception):
        raise answer
    return answer


def _serve(pipe: Any, other_end: Any) -> None:
    other_end.close()  # or this process would wait for ever when the command is killed
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command ends it
    gc.disable()  # it would copy the shared pages, and the kernel's shapes form no cycles
    answer: object
    try:
        import cq_gears.cad.step  # noqa: F401

        with listening(None):
            mechanism, angle = pipe.recv()
            answer = step_files(mechanism.machine, angle)
    except Exception as error:  # it is raised where the files are asked for
        answer = error
    with suppress(OSError):
        pipe.send(answer)
