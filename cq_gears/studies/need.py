"""What a user asks of a gearbox."""

import math
from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field

from ..model.design import (
    LARGEST_MM,
    LEAST_LOAD,
    Fit,
    Force,
    Hours,
    MaterialName,
    Millimetres,
    Size,
    Speed,
    Torque,
)
from ..model.materials import MATERIALS, Material, usual_material
from ..model.parameters import LOAD_KEYS, ParameterError, Parameters, open_field
from .numbers import ratio_and_tolerance

_INSIDE_SCREWS = (
    0.86  # of the circle of a stepper's screws: gears whose casing is as wide as its plate
)


class Need(Parameters):
    ratio: float = Field(default=50.0, ge=2, le=2000, description="input turns to an output turn")
    tolerance: float = Field(
        default=0.0, ge=0, description="tolerance of the ratio: absolute, or such as 2%"
    )
    torque: Torque = open_field(ge=LEAST_LOAD, le=5000, description="load at the output, N·m")
    peak_torque: Torque = open_field(
        ge=LEAST_LOAD, le=20_000, description="a short load at the output, at most 1000 times, N·m"
    )
    radial_load: Force = open_field(ge=0, le=1e6, description="force across the output, N")
    radial_load_distance: Size = open_field(
        description="how far beyond the output's face that force acts, mm"
    )
    life: Hours = Field(default=1000.0, ge=1, le=1e6, description="life under the load, hours")
    speed: Speed = open_field(ge=LEAST_LOAD, le=20_000, description="speed of the input, rpm")
    max_diameter: Millimetres = open_field(
        ge=20, le=LARGEST_MM, description="largest outside diameter of the housing, mm"
    )
    max_length: Millimetres = open_field(
        ge=5, le=LARGEST_MM, description="greatest length, with the motor if that is inside, mm"
    )
    through_bore: Size = open_field(description="diameter of a free passage along the axis, mm")
    layout: Literal["straddled", "compact", "pancake"] = open_field(
        description="how the housing is laid out; compact or pancake if left out"
    )
    motor: Literal["none", "NEMA14", "NEMA17", "NEMA23", "NEMA34", "outrunner"] = Field(
        default="none", description="the motor that the housing is made for"
    )
    fit: Fit = Field(default="machined", description="how the parts are made")
    material: MaterialName = open_field(
        description="material of the made parts; follows fit if left out"
    )
    rank: Literal["size", "efficiency", "torque", "lost-motion", "parts", "mass"] = Field(
        default="size", description="what comes first"
    )

    @staticmethod
    def stated(keys: Mapping[str, Any]) -> "Need":
        """With a ratio such as "50:1", and a tolerance such as "2%"."""
        ratio, slack = ratio_and_tolerance(keys.get("ratio", 50), keys.get("tolerance", "2%"))
        return Need.parse({**keys, "ratio": ratio, "tolerance": slack})._checked()

    @property
    def design_keys(self) -> dict[str, Any]:
        """Those that every design for it has."""
        keys = "material", *(key for key in LOAD_KEYS if key in type(self).model_fields)
        given = (x for x in keys if getattr(self, x) != type(self).model_fields[x].default)
        return {"fit": self.fit} | {key: getattr(self, key) for key in given}

    @property
    def housing_keys(self) -> dict[str, Any]:
        """And those that a housed one has too, but for its layout."""
        found = {"motor": self.motor != "none" and self.motor, "through_bore": self.through_bore}
        return {"housing": True} | {key: value for key, value in found.items() if value}

    @property
    def layouts(self) -> list[str]:
        """In the order in which they are tried."""
        if self.layout:
            return [self.layout]
        return ["pancake", "compact"] if self.motor == "outrunner" else ["compact", "pancake"]

    @property
    def made_of(self) -> Material:
        return MATERIALS[self.material] if self.material else usual_material(self.fit)

    @property
    def least_gear_diameter(self) -> float:
        """Below which smaller gears leave the casing as wide as its motor makes it, mm."""
        from ..hardware.motors import MOTORS, USUAL_OUTRUNNER

        if self.motor == "outrunner":
            return USUAL_OUTRUNNER.diameter
        motor = MOTORS.get(self.motor)
        return _INSIDE_SCREWS * math.sqrt(2) * motor.hole_spacing if motor else 0.0

    def _checked(self) -> "Need":
        from ..hardware.motors import MOTORS, USUAL_OUTRUNNER

        if self.tolerance > self.ratio / 4:
            raise ParameterError(
                "tolerance", "the tolerance is over a quarter of the ratio. Use one such as 2%."
            )
        if self.torque and self.peak_torque and self.peak_torque < self.torque:
            raise ParameterError(
                "peak_torque",
                f"the peak torque of {self.peak_torque:g} N·m is less than the running one. "
                f"Give at least {self.torque:g}.",
            )
        if self.radial_load_distance and not self.radial_load:
            raise ParameterError(
                "radial_load",
                "a distance is given for a radial load of nothing. Give that load too.",
            )
        if self.layout == "straddled" and (self.through_bore or self.motor == "outrunner"):
            raise ParameterError(
                "layout",
                "the straddled layout has neither a through bore nor room for an outrunner. "
                "Use compact or pancake.",
            )
        motor = MOTORS.get(self.motor)
        if motor and self.through_bore:
            raise ParameterError(
                "through_bore",
                "a stepper motor's shaft fills the axis, where the through bore would be. "
                "Use an outrunner, or no motor.",
            )
        least = math.sqrt(2) * motor.hole_spacing + 2 * motor.screw if motor else 0.0
        if self.max_diameter and self.max_diameter < least:
            raise ParameterError(
                "max_diameter",
                f"the screws of a {self.motor} motor alone take a diameter of {least:.0f} mm. "
                "Allow a larger one, or use a smaller motor.",
            )
        sizes = (
            (self.max_diameter, USUAL_OUTRUNNER.diameter),
            (self.max_length, USUAL_OUTRUNNER.length),
        )
        if self.motor == "outrunner" and any(most and most <= size for most, size in sizes):
            raise ParameterError(
                "motor",
                f"the outrunner alone is {USUAL_OUTRUNNER.diameter:g} mm across and "
                f"{USUAL_OUTRUNNER.length:g} mm long. Allow more room, or use another motor.",
            )
        return self
