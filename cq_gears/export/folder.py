"""Output that is written to the side and moved into place, and that spares foreign files.

A folder's manifest lists what was written there, with digests. Only a file that is listed and
unchanged is ever replaced without a copy, or removed.
"""

import hashlib
import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from ..errors import DesignError

MANIFEST = ".cq-gears.json"
_STAGING = ".cq-gears-staging-"
_ABANDONED_SECONDS = 3600


def write_file(path: Path, content: bytes) -> None:
    """One file that the user has named."""
    with _staging(path.parent, path) as stage:
        (stage / "new").write_bytes(content)
        (stage / "new").replace(path)


def write_folder(folder: Path, files: Mapping[str, bytes], subject: str) -> None:
    """Write `files` by relative path. Earlier ones about another `subject` are removed."""
    digests = {name: _digest(content) for name, content in files.items()}
    subject = _digest(subject.encode())
    with _staging(folder, folder) as stage:
        earlier, known = _read_manifest(folder)
        present = {name: _digest_of(folder / name) for name in {*files, *known}}
        for name in files:
            if name not in known and present[name] not in (None, digests[name]):
                raise DesignError(
                    f"{folder / name} is in the way, and cq-gears did not write it. "
                    "Move it, or choose another output folder."
                )
        intact = {name for name in known if present[name] in known[name]}
        leftover = intact - set(files)
        moves: dict[Path, bytes | None] = {}
        # Until the last move the manifest vouches for both versions, in case we are killed.
        both = {name: [*known.get(name, []), digests.get(name, "")] for name in present}
        for name, content in files.items():
            if name not in intact and present[name] not in (None, digests[name]):
                moves[_spare_name(folder / name)] = (folder / name).read_bytes()
            moves[folder / name] = content
        final = {name: [digest] for name, digest in digests.items()}
        if earlier == subject:
            final |= {name: known[name] for name in leftover}
        else:
            moves |= {folder / name: None for name in leftover}
        first, last = _manifest("", both), _manifest(subject, final)
        _apply([(folder / MANIFEST, first), *moves.items(), (folder / MANIFEST, last)], stage)


def _apply(moves: list[tuple[Path, bytes | None]], stage: Path) -> None:
    """Give every path its content, or remove it if that is None: all of them, or none."""
    for number, (path, content) in enumerate(moves):
        if content is not None:
            (stage / f"{number}.new").write_bytes(content)
        if path.exists():
            try:
                os.link(path, stage / f"{number}.old")
            except OSError:
                shutil.copy2(path, stage / f"{number}.old")
    begun = 0
    try:
        for number, (path, content) in enumerate(moves):
            begun = number + 1
            if content is None:
                path.unlink()
                _prune(path.parent)
            else:
                path.parent.mkdir(exist_ok=True)
                (stage / f"{number}.new").replace(path)
    except BaseException:
        for number, (path, _) in reversed(list(enumerate(moves[:begun]))):
            with suppress(OSError):
                if (stage / f"{number}.old").exists():
                    path.parent.mkdir(exist_ok=True)
                    (stage / f"{number}.old").replace(path)
                else:
                    path.unlink(missing_ok=True)
                    _prune(path.parent)
        raise


@contextmanager
def _staging(folder: Path, target: Path) -> Iterator[Path]:
    created: list[Path] = []
    try:
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        for left in folder.glob(f"{_STAGING}*"):
            if time.time() - left.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(left, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix=_STAGING, dir=folder) as stage:
            yield Path(stage)
    except OSError as error:
        raise DesignError(
            f"cannot write {target}: {error.strerror}. Nothing there was changed. "
            "Free some space, or choose another place."
        ) from None
    finally:
        for path in created:
            _prune(path)


def _prune(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_of(path: Path) -> str | None:
    return _digest(path.read_bytes()) if path.exists() else None


def _spare_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.edited-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _manifest(subject: str, files: Mapping[str, list[str]]) -> bytes:
    return json.dumps({"subject": subject, "files": files}, indent=1, sort_keys=True).encode()


def _read_manifest(folder: Path) -> tuple[str, dict[str, list[str]]]:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        return manifest["subject"], {
            name: list(digests)
            for name, digests in manifest["files"].items()
            if not Path(name).anchor and ".." not in Path(name).parts
        }
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return "", {}
