"""Old files are put back even if this process is killed outright while it replaces them."""

import os
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

# A shell, since in a CAD program `sys.executable` is no Python. Paths come as arguments.
_SCRIPT = """
read -r finished && exit
stage=$1; shift
while [ $# -gt 0 ]; do
    if [ -n "$2" ]; then mkdir -p "${1%/*}"; mv -f "$2" "$1"; else rm -f "$1"; rmdir "${1%/*}"; fi
    shift 2
done
rm -rf "$stage"
"""


@contextmanager
def undone_if_killed(kept: Sequence[tuple[Path, Path]], stage: Path) -> Iterator[None]:
    """`kept` has each path with where its old file lies, if it had one. Windows has no guard."""
    pairs = [
        (path.absolute(), old.absolute() if os.path.lexists(old) else "") for path, old in kept
    ]
    names = [str(name) for pair in reversed(pairs) for name in pair]
    try:
        guard = subprocess.Popen(
            ["/bin/sh", "-c", _SCRIPT, "cq-gears", stage.absolute(), *names],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # out of reach of a signal to the command's whole group
        )
    except OSError:
        guard = None
    try:
        yield
    finally:
        if guard:
            guard.communicate(b"finished\n")
