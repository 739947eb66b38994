"""The central gears of a housed elliptical planetary, and all that lies above them."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ...errors import Refusal
from ...geometry.outline import Outline, circle
from ...hardware.bearings import bearings
from ...hardware.joining import Mounted, placed, running
from ...hardware.keying import keyed
from ...hardware.keys import ShaftSection
from ...model.colours import GOLD, GREEN, STEEL
from ...model.design import tidy
from ...model.joints import Joint
from ...model.poses import Instance
from ...model.stack import Wall
from ..attached import Attached
from ..housing.cage import Cage
from ..housing.casing import Casing
from ..housing.input_end import shaft_end
from ..housing.kit import Kit
from ..housing.ring_flange import RingFlange
from ..mounting import radii
from .design import EllipticalDesign
from .kinematics import Kinematics


class RingOutput:
    """The fixed ring is part of the casing, and the output ring hangs from the flange."""

    def __init__(
        self,
        kit: Kit,
        design: EllipticalDesign,
        kinematics: Kinematics,
        ring: Outline,
        cage: Cage,
        cheek_radius: float,
        least_orbit: float,
    ) -> None:
        width, air = design.width, kit.air
        if design.shaft_diameter:
            kit.warnings.append(
                "A housed carrier turns in bearings, so shaft_diameter has no effect. Leave it out."
            )
        self.design = design.filled(shaft_diameter=0.0)
        cheek = cage.closed_cheek(cheek_radius, None)
        self._output = output = RingFlange(kit, cage, cheek, radii(ring, kit.module)[1])
        self.cheek = kit.made("carrier_top", output.cheek_walls, GOLD, cage.poses)
        self.casing = casing = Casing(kit, output.cavity, 0, output.lid, least_orbit)
        teeth = Wall(ring.turned(kinematics.fixed_rotation), 0, width)
        fixed = casing.ring(
            "fixed_gear", [teeth, Wall(circle(output.outside + air), width, output.lid)]
        )
        teeth = Wall(ring, width + kit.gap, cage.high - kit.gap)
        self.gears = fixed, output.ring("output_gear", teeth, casing, kinematics.output_poses)
        self.face = output.face

    def first_placed(self, carrier: Instance, dowels: Sequence[Instance]) -> list[Joint]:
        return self.casing.clamp.located(dowels, self.gears[0])

    def closed(
        self, cover: Instance, dowels: Sequence[Instance], cheek: list[Joint], screws: list[Joint]
    ) -> Attached:
        rest = self._output.closed(self.cheek, self.gears[0], cover, dowels)
        return replace(rest, joints=[*cheek, *screws, *rest.joints])


class EllipseOutput:
    """The carrier's upper cheek turns on the fixed gear's stem, the output's shaft in it."""

    def __init__(
        self,
        kit: Kit,
        design: EllipticalDesign,
        kinematics: Kinematics,
        ellipse: Outline,
        cage: Cage,
        cheek_radius: float,
        least_orbit: float,
    ) -> None:
        self._kit, width, air, fits = kit, design.width, kit.air, kit.fits
        root = radii(ellipse, kit.module)[0]
        stems = bearings((6, 2 * root - 0.6), 2 * (cage.free_radii[1] - kit.least_wall))
        self._borne = min(stems, key=lambda x: (-x.bore, x.outside), default=None)
        stem = self._borne.bore if self._borne else tidy(2 * root - 0.6)
        room = 0.8 * stem - fits.play - 2 * kit.least_wall
        given = design.shaft_diameter
        if given == 0:
            raise Refusal("a housing needs the output's shaft.", shaft_diameter=[None])
        shafts = bearings((given, given) if given else (3, room))
        if not shafts:
            raise kit.too_small(
                "no bearing suits an output shaft that passes the fixed gear, where there is "
                f"room for {max(room, 0):.1f} mm.",
                **({"shaft_diameter": [None]} if given else {}),
            )
        # Its seat in the cover should be wider than the stem's, over which it lies.
        self._bearing = bearing = min(
            shafts, key=lambda x: (-x.bore, x.outside <= stem + 0.5, x.outside)
        )
        kit.check_wall(
            0.4 * stem - (bearing.bore + fits.play) / 2,
            "of the fixed gear's stem",
            shaft_diameter=[None],
        )
        self.design = design.filled(shaft_diameter=bearing.bore)
        lip = math.ceil(kit.wall)
        head = cage.high + max(cage.thickness[1], self._borne.width + lip if self._borne else 0)
        lid, sweep = head + air, max(kit.radius, cheek_radius) + air
        self.casing = casing = Casing(kit, sweep, 0, lid, least_orbit)
        self._held = lid + math.ceil(max(0.6 * stem, 4))
        self.face = casing.face(self._held - lid + kit.gap + 2 * bearing.width)
        self._shell = casing.ring("housing", [Wall(circle(sweep), 0, lid)])
        self._cover = casing.output_cover(self.face)
        self.cheek = kit.made(
            "carrier_top", [Wall(circle(cheek_radius), cage.high, head)], GOLD, cage.poses
        )
        top = cage.high - kit.gap
        self._stem = Wall(circle(stem / 2), top, lid)
        # The flat's section lies just inside the stem's, whose shoulder bears on the cover.
        self._section = ShaftSection(stem - 0.2, flat=0.1 * stem - 0.1)
        body = Wall(ellipse.turned(kinematics.fixed_rotation), width + kit.gap, top), self._stem
        fixed = kit.made("fixed_gear", [*body, Wall(self._section.drawn, lid, self._held)], STEEL)
        self._shaft = Wall(
            circle(bearing.bore / 2), width, self.face + math.ceil(max(2.5 * bearing.bore, 15))
        )
        body = Wall(ellipse, 0, width), self._shaft
        self.gears = kit.made("output_gear", body, GREEN, kinematics.output_poses), fixed
        self._head = head

    def first_placed(self, carrier: Instance, dowels: Sequence[Instance]) -> list[Joint]:
        return [placed(self.gears[0], carrier, note="Its shaft stands on the axis.")]

    def closed(
        self, cover: Instance, dowels: Sequence[Instance], cheek: list[Joint], screws: list[Joint]
    ) -> Attached:
        fits, (output, fixed), lid, clamp = (
            self._kit.fits,
            self.gears,
            self._cover,
            self.casing.clamp,
        )
        mounted = []
        if self._borne:
            mounted = [
                Mounted(self._borne, "carrier_bearing", self._head - self._borne.width, "below")
            ]
        joints = [running(fixed, fits, on=output, at=self._shaft), *cheek]
        joints += [running(self.cheek, fits, on=fixed, at=self._stem, through=mounted), *screws]
        # If they are wide enough, the bearings stand on the rim of the stem's hole.
        width, wide = self._bearing.width, self._bearing.outside > self._section.diameter + 0.7
        held = self.face - 2 * width if wide else self._held
        pair = [
            Mounted(
                self._bearing, f"output_bearing_{i}", self.face - i * width, "below", blind=wide
            )
            for i in (1, 2)
        ]
        note = "Turn the carrier until the stem's flat meets the cover's."
        joints += clamp.located(dowels, self._shell)
        joints += [
            keyed(
                lid,
                fits,
                self._section,
                on=fixed,
                tight=True,
                between=(self.casing.lid, held),
            ).bringing(lid, note=note),
            running(lid, fits, on=output, at=self._shaft, through=pair),
            *clamp.located(dowels, lid),
            *self.casing.closed([lid, self._shell, cover]),
            shaft_end(
                self._kit,
                output,
                Wall(self._shaft.outline, self.face, self._shaft.top),
                "output_key",
                upper=True,
            ),
        ]
        return Attached([self._shell, lid], joints, {"output_shaft_mm": self._bearing.bore})
