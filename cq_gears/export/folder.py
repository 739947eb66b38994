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
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from ..errors import DesignError
from ..reading.text import expanded
from .undoing import undone_if_killed

MANIFEST = ".cq-gears.json"
_STAGING = ".cq-gears-staging-"
_ABANDONED_SECONDS = 3600


def write_file(path: Path, content: bytes) -> None:
    """One file that the user has named."""
    path = expanded(path)
    real = _behind_links(path)
    if path.exists() and not path.is_file():
        with _reported(path):
            path.write_bytes(content)  # a device or a pipe must not be replaced
        return
    with _staging(real.parent, path) as stage:
        _staged(stage / "new", content, real).replace(real)


def write_folder(folder: Path, files: Mapping[str, bytes], subject: str) -> None:
    """Write `files` by relative path. Earlier ones about another `subject` are removed."""
    folder = expanded(folder)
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
    with ExitStack() as stages:
        steps: list[tuple[Path, Path | None, Path]] = []
        for number, (path, content) in enumerate(moves):
            real, own = _behind_links(path), stage
            # A link may lead to another disk, and a file can be moved only within one.
            if real.parent.is_dir() and real.parent.stat().st_dev != stage.stat().st_dev:
                own = stages.enter_context(_staging(real.parent, path))
            new, old = own / f"{number}.new", own / f"{number}.old"
            if content is None and path.is_symlink():
                real, old = path, stage / f"{number}.old"
            if real.exists():
                try:
                    os.link(real, old, follow_symlinks=False)
                except (OSError, NotImplementedError):
                    shutil.copy2(real, old, follow_symlinks=False)
            steps.append((real, None if content is None else _staged(new, content, real), old))
        with undone_if_killed([(path, old) for path, _, old in steps], stage):
            _move_in(steps)


def _move_in(steps: list[tuple[Path, Path | None, Path]]) -> None:
    """Each step is a path, its new file if it is to stay, and where its old one is kept."""
    begun = 0
    try:
        for begun, (path, new, _) in enumerate(steps, 1):  # noqa: B007
            if new is None:
                path.unlink()
                _prune(path.parent)
            else:
                path.parent.mkdir(exist_ok=True)
                new.replace(path)
    except BaseException:
        for path, _, old in reversed(steps[:begun]):
            with suppress(OSError):
                if os.path.lexists(old):
                    path.parent.mkdir(exist_ok=True)
                    old.replace(path)
                else:
                    path.unlink(missing_ok=True)
                    _prune(path.parent)
        raise


def _behind_links(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _staged(new: Path, content: bytes, old: Path) -> Path:
    new.write_bytes(content)
    with suppress(OSError):  # there is no old file, or the disk knows no modes
        shutil.copymode(old, new)
    return new


@contextmanager
def _staging(folder: Path, target: Path) -> Iterator[Path]:
    created: list[Path] = []
    try:
        with _reported(target):
            created = [path for path in (folder, *folder.parents) if not path.exists()]
            _behind_links(folder).mkdir(parents=True, exist_ok=True)
            for left in folder.glob(f"{_STAGING}*"):
                if time.time() - left.stat().st_mtime > _ABANDONED_SECONDS:
                    shutil.rmtree(left, ignore_errors=True)
            with tempfile.TemporaryDirectory(prefix=_STAGING, dir=folder) as stage:
                yield Path(stage)
    finally:
        for path in created:
            _prune(path)


@contextmanager
def _reported(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DesignError(
            f"cannot write {target}: {error.strerror}. Nothing there was changed. "
            "Free some space, or choose another place."
        ) from None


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
