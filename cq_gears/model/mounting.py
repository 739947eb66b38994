"""Bores with keyways and rims with bolt holes, as sun and ring gears share them."""

import math
from typing import Self

from pydantic import Field

from ..errors import Refusal
from ..geometry.curves import accuracy
from ..geometry.outline import Outline, circle, circles, keyed_circle
from .design import Design, Length, Size, tidy
from .parameters import open_field
from .remedies import larger, smaller

_BOLT_HOLES = (1.2, 1.8, 2.4, 3.4, 4.5, 5.5, 6.6, 9, 11, 13.5, 17.5, 22, 26, 33, 39)  # ISO 273


def least_wall(module: float) -> float:
    """The thinnest wall left between a hole and anything else, mm."""
    return 0.2 * module


def radii(outline: Outline, module: float) -> tuple[float, float]:
    return outline.radii(accuracy(module))


class Bored(Design):
    """A design whose sun sits on a keyed shaft."""

    bore: Size = open_field(description="diameter of the sun's shaft, mm; 0 for none")
    keyway_width: Size = open_field(description="width of its key, mm; 0 for none")
    keyway_depth: Size = open_field(description="height of the key above the shaft, mm")

    def with_bore(self, teeth: Outline, module: float) -> Self:
        root = radii(teeth, module)[0]
        room = 0.8 * root - self.play
        design = self.filled(bore=tidy(room, 1 if room < 10 else 2) if room > module else 0.0)
        design = design.filled(keyway_width=tidy(0.3 * design.bore, 1))
        design = design.filled(keyway_depth=tidy(0.45 * design.keyway_width))
        if not design.bore:
            return design
        if design.bore < 0.2 * module:
            raise Refusal(f"a bore of {design.bore:g} mm is too fine to make.", bore=[0, None])
        wall = root - (design.bore + design.play) / 2
        if wall < least_wall(module):
            raise Refusal(
                f"a bore of {design.bore:g} mm breaks through the sun's roots, whose least "
                f"diameter is {2 * root:.2f} mm.",
                bore=[*smaller(min(design.bore, 2 * root)), 0],
            )
        if design.keyway_width:
            if not 0.05 * design.bore <= design.keyway_width <= 0.8 * design.bore:
                raise Refusal(
                    f"a key {design.keyway_width:g} mm wide does not suit a bore of "
                    f"{design.bore:g} mm.",
                    keyway_width=[tidy(0.3 * design.bore, 1), 0],
                )
            keyway = design.shaft_section(design.play).polygon(accuracy(module))
            if teeth.polygon(accuracy(module)).exterior.distance(keyway) < least_wall(module):
                raise Refusal(
                    f"a keyway {design.keyway_depth:g} mm deep in a bore of {design.bore:g} mm "
                    "breaks through the sun's roots.",
                    keyway_depth=smaller(design.keyway_depth),
                    keyway_width=[0],
                )
        return design

    def shaft_section(self, play: float = 0.0) -> Outline:
        """The keyed shaft, or with `play` the hole for it."""
        radius = (self.bore + play) / 2
        if not self.keyway_width:
            return circle(radius)
        return keyed_circle(radius, self.keyway_width + play, radius + self.keyway_depth)

    def sun_holes(self) -> list[Outline]:
        return [self.shaft_section(self.play)] if self.bore else []


class Rimmed(Design):
    """A design with a round rim that is bolted down."""

    rim_width: Length = open_field(description="rim outside the deepest root, mm")
    bolt_holes: int = Field(default=6, ge=0, le=64, description="number of bolt holes in the rim")
    bolt_diameter: Length = open_field(description="diameter of the bolt holes, mm")

    def with_rim(self, cavity: float, module: float) -> Self:
        """`cavity` is the greatest radius of the ring's inside."""
        room = min(cavity / 7, 1.5 * cavity / max(self.bolt_holes, 1))
        if self.rim_width is not None:
            room = min(room, 0.55 * self.rim_width)
        standard = [size for size in _BOLT_HOLES if size <= room]
        design = self.filled(bolt_diameter=standard[-1] if standard else max(tidy(room), 0.01))
        wanted = design.bolt_diameter + 2 * least_wall(module) if design.bolt_holes else 0
        design = design.filled(rim_width=tidy(max(2 * wanted, 3 * module), up=True))
        if design.rim_width < max(wanted, least_wall(module)):
            raise Refusal(
                f"a rim of {design.rim_width:g} mm has no room for "
                + (f"bolt holes of {design.bolt_diameter:g} mm." if wanted else "a wall."),
                rim_width=larger(max(wanted, least_wall(module))),
            )
        if design.bolt_holes > 1:
            spacing = (2 * cavity + design.rim_width) * math.sin(math.pi / design.bolt_holes)
            if spacing < wanted:
                raise Refusal(
                    f"{design.bolt_holes} bolt holes of {design.bolt_diameter:g} mm run into "
                    "each other.",
                    bolt_holes=[int(design.bolt_holes * spacing / wanted), 0],
                )
        return design

    def rim(self, cavity: float) -> list[Outline]:
        """The outside of the rim, then its bolt holes."""
        holes = circles(self.bolt_diameter / 2, self.bolt_holes, cavity + self.rim_width / 2)
        return [circle(cavity + self.rim_width), *holes]
