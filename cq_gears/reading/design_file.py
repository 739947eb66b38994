"""Design files to mechanisms."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import DesignError
from ..mechanisms.registry import MECHANISMS, mechanism_class
from ..model.design import FORMAT
from ..model.mechanism import Mechanism
from ..model.parameters import ParameterError
from .text import decode, read_bytes

_MOST_MEGABYTES = 1
_SWITCH = re.compile(r"(?im)^([^#=\n]*=[ \t]*)(true|false)\b")
_HINTS = (
    (r"=\s*-?\d+,\d", "Use a decimal point, not a comma."),
    (r"[“”„‘’«»]", 'Use straight quotes, as in variant = "B".'),
    (r"=\s*-?\.\d|=\s*-?\d+\.(?!\d)", "Put a digit on both sides of the decimal point."),
    (r"=\s*[\d.]+\s*[^\W\d]", "Leave out the unit: lengths are mm and angles degrees."),
    (r"=\s*[^\W\d]", 'Put text in quotes, as in variant = "B".'),
    (r"", "Write one key = value to a line, each key once."),
)


def load(path: str | os.PathLike[str], **changes: Any) -> Mechanism[Any]:
    """The mechanism of a design file, with any `changes` to its keys."""
    kind, parameters = read_design(Path(path), changes)
    return kind(**parameters)


def read_design(
    path: Path, changes: Mapping[str, Any]
) -> tuple[type[Mechanism[Any]], dict[str, Any]]:
    """The class and its keyword arguments, each valid in itself. Nothing is built yet."""
    text = decode(read_bytes(path, _MOST_MEGABYTES), path)
    try:
        values = _flat(_parsed(text, path))
        _check_format(values.pop("format", FORMAT))
        if "type" not in values:
            example = f'type = "{next(iter(MECHANISMS))}"'
            raise DesignError(f"{path} names no type. Add a line such as {example}.")
        kind = mechanism_class(values.pop("type"))
        kept = {key: value for key, value in values.items() if key not in changes}
        kind._design_class.parse(kept)
    except ParameterError as error:
        raise DesignError(f"{path}{_line_of(error.key, text)}: {error}") from None
    parameters = kind._design_class.merged(kept, changes)
    kind._design_class.parse(parameters)
    return kind, parameters


def normal_key(key: str) -> str:
    return key.strip().lower().replace("-", "_")


def parsed_value(text: str) -> Any:
    """A value as typed on the command line: TOML, `auto` for an open one, or else plain text."""
    text = text.strip()
    if text.lower() == "auto":
        return None
    try:
        return tomllib.loads(f"value = {text.lower()}")["value"]
    except (ValueError, RecursionError):
        return text


def _parsed(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(_SWITCH.sub(lambda found: found[1] + found[2].lower(), text))
    except (ValueError, RecursionError) as error:
        # A newer format may use another syntax, and should be refused for what it is.
        if stated := re.search(r"(?im)^[ \t]*format[ \t]*=[ \t]*(\d{1,9})\b", text):
            _check_format(int(stated[1]))
        lines = text.rstrip().split("\n")
        place = re.search(r"at line (\d+)", str(error))
        number = min(int(place[1]), len(lines)) if place else len(lines)
        line, cause = lines[number - 1].strip(), str(error).split(" (at ")[0].lower()
        hint = next(hint for pattern, hint in _HINTS if re.search(pattern, line.split("#")[0]))
        raise DesignError(
            f"{path}, line {number}: cannot read {line[:60]!r}: {cause:.80}. {hint}"
        ) from None


def _flat(table: dict[str, Any]) -> dict[str, Any]:
    _check_format(table.get("format", FORMAT))
    values: dict[str, Any] = {}
    for spelled, value in table.items():
        key = normal_key(spelled)
        if isinstance(value, dict):
            raise ParameterError(key, f"a design file has no sections. Remove [{spelled}].")
        if key in values:
            raise ParameterError(key, f"{key} is given twice. Remove one.")
        values[key] = value
    return values


def _check_format(version: Any) -> None:
    if version in (FORMAT, str(FORMAT)) and version is not True:
        return
    if re.fullmatch(r"\d+(\.\d+)?", str(version)) and float(str(version)) > FORMAT:
        raise ParameterError(
            "format",
            f"the file has format {version}, and this release reads format {FORMAT}. "
            "Upgrade cq-gears.",
        )
    raise ParameterError("format", f"{version!r:.40} is no format. Use format = {FORMAT}.")


def _line_of(key: str, text: str) -> str:
    for number, line in reversed(list(enumerate(text.split("\n"), 1))):
        if normal_key(re.split(r"[=.#]", line)[0].strip(" \t[]\"'")) == key:
            return f", line {number}"
    return ""
