"""What all designs share: validation, forgiving spelling, fits and limits."""

import difflib
import inspect
import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic.fields import FieldInfo

from ..errors import DesignError

MOST_TEETH = 1000
MOST_RING_TEETH = 4000
LARGEST_MM = 20_000

Module = Annotated[float, Field(ge=0.05, le=50)]
Length = Annotated[float, Field(ge=0.01, le=LARGEST_MM)]
Size = Annotated[float, Field(ge=0, le=LARGEST_MM)]
Play = Annotated[float, Field(ge=0, le=20)]
Shift = Annotated[float, Field(ge=-3, le=5)]
PressureAngle = Annotated[float, Field(ge=14, le=30)]
Fit = Literal["exact", "machined", "resin", "FDM"]

FITS: dict[str, dict[str, float]] = {
    "exact": {"backlash": 0.0, "play": 0.0, "face_play": 0.0},
    "machined": {"backlash": 0.05, "play": 0.05, "face_play": 0.05},
    "resin": {"backlash": 0.12, "play": 0.15, "face_play": 0.2},
    "FDM": {"backlash": 0.25, "play": 0.3, "face_play": 0.4},
}
_LOOKALIKES = str.maketrans("авсо_ ", "abc0--")  # Cyrillic letters that look Latin


class ParameterError(DesignError):
    """One parameter is wrong whatever the others are."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def choose(value: object, choices: tuple[str, ...]) -> str | None:
    """The choice that `value` spells, in any letter case."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    spellings = {choice.lower().translate(_LOOKALIKES): choice for choice in choices}
    return spellings.get(str(value).strip().lower().translate(_LOOKALIKES))


def chosen(what: str, value: object, choices: tuple[str, ...]) -> str:
    """As `choose`, but it is an error if none fits."""
    if (choice := choose(value, choices)) is None:
        raise ParameterError(what, f"unknown {what} {value!r}. Use one of: {', '.join(choices)}.")
    return choice


def suggestion(word: str, known: list[str]) -> str:
    close = difflib.get_close_matches(word, known, n=1)
    return f"Did you mean {close[0]}?" if close else f"Use one of: {', '.join(known)}."


def tidy(value: float, digits: int = 2, *, up: bool = False) -> float:
    """Rounded down, or up, to a few significant digits, as a person would choose it."""
    if value <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    count = math.ceil(value / step - 1e-9) if up else math.floor(value / step + 1e-9)
    return round(count * step, 10)


class Design(BaseModel):
    """Validated, frozen parameters. None stands for "a value that fits" until it is resolved."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    fit: Fit = Field(default="machined", description="sets the three plays below together")
    backlash: Play = Field(
        default=None, description="total play of one mesh along the flank normal, mm"
    )
    play: Play = Field(default=None, description="play of bores and pins, on the diameter, mm")
    face_play: Play = Field(default=None, description="axial play between moving faces, mm")

    @classmethod
    def keys(cls) -> list[str]:
        """The mechanism's own parameters first, then those it shares."""
        owners = [inspect.get_annotations(base) for base in cls.__mro__]
        keys = dict.fromkeys(key for owner in owners for key in owner)
        return [key for key in keys if key in cls.model_fields]

    @classmethod
    def parse(cls, parameters: Mapping[str, Any]) -> Self:
        values = {}
        for key, value in parameters.items():
            if key not in cls.model_fields:
                raise ParameterError(key, f"unknown key {key!r}. {suggestion(key, cls.keys())}")
            if value is not None:
                values[key] = _respelled(key, value, cls.model_fields[key])
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            problem = error.errors()[0]
            key = str(problem["loc"][0])
            cause = problem["msg"].replace("Input should", "it should")
            raise _invalid(key, parameters[key], cause, cls.model_fields[key]) from None

    def filled(self, **defaults: Any) -> Self:
        """A copy in which the open parameters among `defaults` have taken those values."""
        update = {key: value for key, value in defaults.items() if getattr(self, key) is None}
        return self.model_copy(update=update)

    def fitted(self, module: float) -> Self:
        """With the plays of the fit. A machined fit shrinks with teeth finer than module 1."""
        scale = min(module, 1.0) if self.fit == "machined" else 1.0
        return self.filled(**{key: round(mm * scale, 6) for key, mm in FITS[self.fit].items()})


def choices_of(field: FieldInfo) -> tuple[str, ...]:
    return get_args(field.annotation) if get_origin(field.annotation) is Literal else ()


def _respelled(key: str, value: Any, field: FieldInfo) -> Any:
    if hasattr(value, "tolist"):  # numpy scalars and arrays
        value = value.tolist()
    if isinstance(value, bool) and field.annotation is not bool:
        raise _invalid(key, value, "it is not a switch", field)
    if choices := choices_of(field):
        return choose(value, choices) or value
    if get_origin(field.annotation) is tuple and isinstance(value, int | float):
        return (value,)
    return value


def _invalid(key: str, value: Any, cause: str, field: FieldInfo) -> ParameterError:
    default = list(field.default) if isinstance(field.default, tuple) else field.default
    remedy = "Leave it out to get a value that fits."
    if default is not None:
        shown = str(default).lower() if isinstance(default, bool) else repr(default)
        remedy = f"Use a value such as {key} = {shown}."
    return ParameterError(key, f"{key} = {value!r:.60} is not valid: {cause}. {remedy}")
