"""An output ring that is bolted under a flange on two bearings, which pilots the carrier."""

import math
from collections.abc import Sequence

from ...geometry.motion import Poses
from ...geometry.outline import circle, spaced
from ...hardware.bearings import bearings
from ...hardware.bolting import counterbore, least_clamped
from ...hardware.joining import pressed
from ...model.colours import GREEN
from ...model.design import tidy
from ...model.joints import Joint
from ...model.poses import Instance
from ...model.stack import Wall
from ..attached import Attached
from .cage import Cage
from .casing import Casing, Clamp
from .flange import Flange
from .kit import Kit


class RingFlange:
    """Its casing must be hollow to the radius `cavity`, up to the height `lid`."""

    def __init__(self, kit: Kit, cage: Cage, cheek: Sequence[Wall], roots: float) -> None:
        """`cheek` is the carrier's upper one, outside first. `roots` is the ring's reach, mm."""
        self._kit, head = kit, cheek[0].top
        free = min(
            (abs(place) - radius for place, radius in cage.heads), default=cage.free_radii[1]
        )
        stock = [x for x in bearings((3, max(0.25 * kit.radius, 5))) if x.land < free - 0.2]
        if not stock:
            raise kit.too_small("no bearing fits between the carrier's screws and its axis.")
        pilot = min(stock, key=lambda x: (-x.bore, x.outside))
        self._under = under = head + kit.air
        radius = cheek[0].outline.radii(1)[1]
        self._bore = max(roots + 2.5 * min(kit.module, 2), radius + kit.air)
        self._journal = Wall(circle(pilot.bore / 2), under, under + pilot.width)
        self.cheek_walls = *cheek, Wall(circle(pilot.land), head, under), self._journal
        self._clamp = clamp = Clamp(kit, Clamp.screw_for(kit, kit.radius / 14, 0), 6, 0)
        self._orbit = tidy(self._bore + clamp.half_width, 3, up=True)
        thickness = max(
            least_clamped(clamp.screw), clamp.dowel_depth + kit.least_wall, 0.12 * kit.radius
        )
        heads = [(x, counterbore(clamp.screw)) for x in spaced(clamp.count, self._orbit)]
        self._flange = Flange(kit, under, math.ceil(thickness), pilot, heads, count=2)
        self.outside = max(self._orbit + clamp.half_width, self._flange.least_radius)
        self.cavity = max(self.outside + kit.air, self._flange.bearing.outside / 2 + 1)
        self.lid = self._flange.lid

    def ring(self, name: str, teeth: Wall, casing: Casing, poses: Poses) -> Instance:
        self._casing = casing
        self._plate, self._cover = self._flange.made("output_flange", self.outside, casing, poses)
        self.face = self._flange.face
        body = [teeth, Wall(circle(self.outside), teeth.bottom, self._under)]
        body.append(Wall(circle(self._bore), teeth.top, self._under))
        self._ring = self._kit.made(name, body, GREEN, poses)
        return self._ring

    def closed(
        self, cheek: Instance, fixed: Instance, cover: Instance, dowels: Sequence[Instance]
    ) -> Attached:
        """All that follows the carrier. `cover` is the input's, and `dowels` are the casing's."""
        clamp, flange, plate, ring = self._clamp, self._flange, self._plate, self._ring
        own = clamp.dowels("flange", self._orbit, ring, self._under)
        joints: list[Joint] = [pressed(x, self._kit.fits, into=ring) for x in own]
        joints += [flange.piloted(plate, cheek, self._journal), *clamp.located(own, plate)]
        joints += [
            clamp.bolts("flange", self._orbit, [plate, ring]),
            flange.borne(plate, self._cover),
        ]
        joints += self._casing.clamp.located(dowels, self._cover)
        joints += [*self._casing.closed([self._cover, fixed, cover]), flange.bolt_circle(plate)]
        return Attached([plate, *own, self._cover], joints, flange.figures())
