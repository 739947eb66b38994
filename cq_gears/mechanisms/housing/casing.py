"""The casing: an input cover, rings, and an output cover, bolted and dowelled together."""

import math
from collections.abc import Sequence
from typing import TypeVar

from ...errors import Refusal
from ...geometry.outline import circle, spaced
from ...hardware.bolting import (
    Thread,
    bolted,
    counterbore,
    hole_depth,
    least_clamped,
    sunk_length,
    threaded,
)
from ...hardware.dowels import dowel_up_to
from ...hardware.joining import pressed
from ...hardware.screws import SCREWS, Screw, screw_up_to
from ...model.colours import PALE, STEEL
from ...model.design import tidy
from ...model.joints import Joint
from ...model.poses import Instance
from ...model.remedies import larger, smaller
from ...model.stack import Wall
from .design import Housed
from .kit import Kit

DesignType = TypeVar("DesignType", bound=Housed)
_FEWEST_BOLTS = 3


class Clamp:
    """Bolts from above round a stack of rings, and two dowels that admit it one way only."""

    def __init__(self, kit: Kit, screw: Screw, count: int, grip: float) -> None:
        """`grip` is the height of what lies between the first ring and the last."""
        self._kit, self.screw, self.count = kit, screw, count
        self.thread = Thread.of(screw, kit.fits)
        self._dowel_diameter = dowel_up_to(min(screw.size, 12))
        self._dowel, self.dowel_depth = kit.pin(self._dowel_diameter, grip)

    @staticmethod
    def screw_for(kit: Kit, wanted: float, grip: float) -> Screw:
        """Of the wanted size, or as much thicker as its length needs."""
        thick = (x for x in SCREWS if x.size >= screw_up_to(max(wanted, 3)).size)
        return next((x for x in thick if grip + 2 * x.size <= x.longest), SCREWS[-1])

    @property
    def half_width(self) -> float:
        """Of the ring of material that holds it."""
        return max(self.thread.boss, counterbore(self.screw) + self._kit.least_wall)

    def room(self, radius: float) -> float:
        """The wall between a bolt and the hole next to it, beyond what they need."""
        beside = max(self._dowel_diameter / 2, self.thread.hole / 2) + self._kit.least_wall
        return 2 * radius * math.sin(0.44 * math.pi / self.count) - counterbore(self.screw) - beside

    def dowels(self, name: str, radius: float, base: Instance, face: float) -> list[Instance]:
        """Standing in `base`, whose upper face is at that height."""
        pitch = 2 * math.pi / self.count
        angles = 0.5 * pitch, ((self.count - 1) // 2 + 0.56) * pitch
        return [
            base.carrying(
                f"{name}_dowel_{i}", self._dowel, spaced(1, radius, x)[0], face - self.dowel_depth
            )
            for i, x in enumerate(angles, 1)
        ]

    def located(self, dowels: Sequence[Instance], part: Instance) -> list[Joint]:
        return [pressed(x, self._kit.fits, into=part).bringing(part) for x in dowels]

    def bolts(
        self, name: str, radius: float, stack: Sequence[Instance], hole: float | None = None
    ) -> Joint:
        places = spaced(self.count, radius)
        return bolted(stack, places, self.screw, self._kit.fits, name=name, hole=hole)


class Casing:
    """Its rings lie between the heights `floor` and `lid`, outside the radius `cavity`."""

    def __init__(
        self, kit: Kit, cavity: float, floor: float, lid: float, least_orbit: float
    ) -> None:
        design, self._kit, self.floor, self.lid = kit.design, kit, floor, lid
        if design.bolt_holes < _FEWEST_BOLTS:
            raise Refusal(f"a housing needs at least {_FEWEST_BOLTS} bolts.", bolt_holes=[6])
        screw = Clamp.screw_for(kit, kit.radius / 12, lid - floor)
        if design.bolt_diameter is not None:
            screw = screw_up_to(design.bolt_diameter - 0.1)
            if design.bolt_diameter < screw.size + 0.1:
                raise Refusal(
                    f"no screw passes a hole of {design.bolt_diameter:g} mm.", bolt_diameter=[None]
                )
        if not sunk_length(screw, lid - floor):
            cause = f"no standard screw is long enough for a housing of {lid - floor:.0f} mm."
            raise kit.too_large(cause, width=smaller(getattr(design, "width", 1.0))[1:])
        self.hole = design.bolt_diameter or screw.clearance_hole
        self.clamp = clamp = Clamp(kit, screw, design.bolt_holes, lid - floor)
        if self.hole > screw.head - 0.5:
            raise Refusal(
                f"no screw's head covers a hole of {self.hole:g} mm.", bolt_diameter=[None]
            )
        self.rim_width = design.rim_width or tidy(2 * clamp.half_width, up=True)
        half = self.rim_width / 2
        kit.check_wall(
            half - counterbore(screw),
            "beside the bolts' heads",
            rim_width=[None, *larger(self.rim_width)],
        )
        self.orbit = tidy(max(cavity + half, least_orbit), 3, up=True)
        self.radius = self.orbit + half
        if clamp.room(self.orbit) < 0:
            raise kit.too_small(
                f"{design.bolt_holes} bolts {screw.thread} leave no room for the mounting holes "
                "between them.",
                bolt_holes=[x for x in (12, 8, 6, 4, 3) if x < design.bolt_holes],
                bolt_diameter=[None] if design.bolt_diameter else [],
            )
        if lid - floor + 2 * screw.size > screw.longest:
            kit.warnings.append(
                f"The housing's bolts are longer than ISO 4762 lists for {screw.thread}, and may "
                "be "
                "hard to buy. Change bolt_diameter or width."
            )

    def resolved(self, design: DesignType) -> DesignType:
        return design.filled(rim_width=self.rim_width, bolt_diameter=self.hole)

    def outside(self, bottom: float, top: float) -> Wall:
        return Wall(circle(self.radius), bottom, top)

    def ring(self, name: str, inside: Sequence[Wall], *, flipped: bool = False) -> Instance:
        """As high as the walls `inside` it, which may reach below the floor."""
        bottom = max(min(wall.bottom for wall in inside), self.floor)
        outside = self.outside(bottom, max(wall.top for wall in inside))
        return self._kit.made(name, [*inside, outside], STEEL, flipped=flipped)

    def face(self, seat_depth: float) -> float:
        """The height of the output cover's outer face, over a seat of this depth."""
        clamp, wall = self.clamp, self._kit.least_wall
        needs = (
            clamp.thread.depth + wall + clamp.dowel_depth,
            least_clamped(clamp.screw),
            seat_depth,
        )
        return self.lid + math.ceil(max(needs))

    def output_cover(self, face: float) -> Instance:
        return self._kit.made("output_cover", [self.outside(self.lid, face)], PALE)

    @property
    def least_base(self) -> float:
        """How deep the bolts and dowels go into the input cover."""
        clamp, cover = self.clamp, self.face(0.0) - self.lid
        depth = hole_depth(clamp.screw, clamp.thread, cover, self.lid - self.floor)
        return max(clamp.thread.depth + 0.5 * clamp.screw.size, depth, clamp.dowel_depth)

    def dowels(self, input_cover: Instance) -> tuple[list[Instance], list[Joint]]:
        dowels = self.clamp.dowels("housing", self.orbit, input_cover, self.floor)
        return dowels, [pressed(dowel, self._kit.fits, into=input_cover) for dowel in dowels]

    def closed(self, stack: Sequence[Instance]) -> list[Joint]:
        """The bolts through `stack`, from the output cover down, and the mounting holes."""
        clamp = self.clamp
        places = spaced(clamp.count, self.orbit, math.pi / clamp.count)
        mounts = threaded(stack[0], places, clamp.screw, self._kit.fits, name="mounting_insert")
        return [clamp.bolts("housing", self.orbit, stack, self.hole), mounts]

    def figures(self) -> dict[str, object]:
        return {
            "outside_diameter_mm": 2 * self.radius,
            "mounting_holes": f"{self.clamp.count} × {self.clamp.screw.thread}",
            "mounting_circle_mm": 2 * self.orbit,
        }
