"""The parts of the reducer. The discs start at Z = 0; the input is below, the output above."""

import cmath
import math

from ...geometry.motion import Poses
from ...geometry.outline import Outline, circle, circles, flatted_circle
from ...model.parts import (
    BLUE,
    GOLD,
    GREEN,
    PALE,
    SLATE,
    STEEL,
    TEAL,
    VIOLET,
    Instance,
    Part,
    Wall,
    orbiting,
    turning,
    walls,
)
from .design import CycloidalDesign
from .sizes import flange_radius, wall

_DISC_COLOURS = BLUE, TEAL, VIOLET


def cavity_radius(design: CycloidalDesign) -> float:
    """Clear of the pins' sockets and of the lobes, which on a prolate disc pass between them."""
    lobes = design.root_radius + 3 * design.eccentricity
    return max(lobes, design.pin_circle_radius + design.pin_radius) + design.play + wall(design)


class Reducer:
    def __init__(self, design: CycloidalDesign, disc: Outline) -> None:
        self._design, self._disc = design, disc
        self._gap = design.layer_gap(design.width)
        self._lifts = [index * (design.width + self._gap) for index in range(design.discs)]
        self._top = self._lifts[-1] + design.width

    def instances(self) -> list[Instance]:
        design = self._design
        if not design.reducer:
            return self._discs() + self._pins(0, self._top)
        gap, skin = self._gap, 4 * wall(design)
        flange_top = self._top + gap + design.shaft_bearing_width + skin
        lid = flange_top + gap
        socket = min(design.shaft_bearing_width, design.output_bearing_width)
        return [
            *self._discs(),
            *self._pins(-gap - socket, lid + socket),
            self._housing(lid, socket, skin),
            self._cover(lid, socket, skin),
            self._flange(flange_top, skin),
            *self._shaft(skin),
            *self._bearings(lid),
        ]

    def _part(self, name: str, body: list[Wall], colour: str, note: str = "") -> Part:
        return Part(name, tuple(body), self._design.tooth_size, colour, note)

    def _single(self, name: str, body: list[Wall], colour: str, ratio: float = 0.0) -> Instance:
        return Instance(name, self._part(name, body, colour), turning(ratio))

    def _seat(self, diameter: float) -> Outline:
        return circle((diameter + self._design.play) / 2)

    def _throw(self, index: int) -> complex:
        return cmath.rect(self._design.eccentricity, 2 * math.pi * index / self._design.discs)

    def _disc_poses(self, index: int, lobes_on: int = 0) -> Poses:
        design = self._design
        spin = 2 * math.pi * (lobes_on - index / design.discs) / design.lobes
        return orbiting(self._throw(index), 1, -1 / design.lobes, spin)

    def _lobes_to_match(self, index: int) -> int | None:
        """By how many lobes the first disc must be turned to serve as this one, if it can."""
        design = self._design
        holes = design.output_pins if design.reducer else 0
        for lobes in range(design.lobes):
            if (lobes * design.discs - index) * holes % (design.lobes * design.discs) == 0:
                return lobes
        return None

    def _discs(self) -> list[Instance]:
        design = self._design
        matches = [self._lobes_to_match(index) for index in range(design.discs)]
        alike = None not in matches
        instances: list[Instance] = []
        for index, lift in enumerate(self._lifts):
            name = f"disc_{index + 1}"
            if alike and index:
                poses = self._disc_poses(index, matches[index] or 0)
                instances.append(Instance(name, instances[0].part, poses, lift))
                continue
            # The holes follow the flange, so on a later disc they sit ahead of the lobes.
            ahead = 2 * math.pi * index / design.discs / design.lobes
            outlines = [self._disc]
            if design.reducer:
                outlines.append(self._seat(design.crank_bearing_outside))
                outlines += circles(
                    design.hole_radius, design.output_pins, design.output_circle_radius, ahead
                )
            part = self._part(
                "disc" if alike and design.discs > 1 else name,
                walls(outlines, 0, design.width),
                _DISC_COLOURS[index],
                "" if alike else f"holes {math.degrees(ahead):.3f}° ahead of a gap",
            )
            instances.append(Instance(name, part, self._disc_poses(index), lift))
        return instances

    def _pins(self, bottom: float, top: float) -> list[Instance]:
        design = self._design
        if design.reducer and design.ring_pins == "integral":
            return []
        pin = self._part("pin", [Wall(circle(design.pin_radius), bottom, top)], SLATE)
        places = (
            cmath.rect(design.pin_circle_radius, 2 * math.pi * index / design.pins)
            for index in range(design.pins)
        )
        return [Instance(f"pin_{i}", pin, orbiting(x, 0, 0)) for i, x in enumerate(places, 1)]

    def _pin_circle(self, play: float) -> list[Outline]:
        design = self._design
        return circles(design.pin_radius + play / 2, design.pins, design.pin_circle_radius)

    def _housing(self, lid: float, socket: float, skin: float) -> Instance:
        design, floor = self._design, -self._gap
        seat, cavity = floor - design.shaft_bearing_width, cavity_radius(design)
        body = [
            Wall(circle(cavity), floor, lid),
            *walls(design.rim(cavity), seat - skin, lid),
            Wall(self._seat(design.shaft_bearing_outside), seat, floor),
            Wall(self._lip(design.shaft_diameter, design.shaft_bearing_outside), seat - skin, seat),
        ]
        if design.ring_pins == "integral":
            body += walls(self._pin_circle(0), floor, lid + socket)
        else:
            body += walls(self._pin_circle(design.play), floor - socket, floor)
        return self._single("housing", body, STEEL)

    def _lip(self, bore: float, outside: float) -> Outline:
        """The opening behind a bearing: it holds the outer ring and clears the inner."""
        return self._seat((bore + outside) / 2)

    def _cover(self, lid: float, socket: float, skin: float) -> Instance:
        design = self._design
        seat = lid + design.output_bearing_width
        lip = self._lip(design.output_bearing_bore, design.output_bearing_outside)
        body = walls(design.rim(cavity_radius(design)), lid, seat + skin)
        body += [Wall(self._seat(design.output_bearing_outside), lid, seat)]
        body += [Wall(lip, seat, seat + skin)]
        body += walls(self._pin_circle(design.play), lid, lid + socket)
        return self._single("cover", body, PALE)

    def _flange(self, top: float, skin: float) -> Instance:
        design, under = self._design, self._top + self._gap
        hub = self._gap + design.output_bearing_width + skin + design.output_bearing_bore / 2
        pins = circles(design.output_pin_radius, design.output_pins, design.output_circle_radius)
        body = [
            Wall(circle(flange_radius(design)), under, top),
            Wall(self._seat(design.shaft_bearing_outside), under, top - skin),
            Wall(circle(design.output_bearing_bore / 2), top, top + hub),
            *walls(pins, 0, under),
        ]
        return self._single("output_flange", body, GREEN, -1 / design.lobes)

    def _shaft(self, skin: float) -> list[Instance]:
        """Two cams take their discs from the two ends. A third must be a loose sleeve."""
        design, gap = self._design, self._gap
        radius, cam = design.shaft_diameter / 2, design.crank_bearing_bore / 2
        shoulder = circle(radius + wall(design))
        bottom = -gap - design.shaft_bearing_width - skin - 2 * design.shaft_diameter
        end = self._top + gap + 0.95 * design.shaft_bearing_width
        body = [Wall(shoulder, -gap, 0)]
        for index, lift in enumerate(self._lifts[:2]):
            top = lift + design.width
            body += [
                Wall(circle(cam, self._throw(index)), lift, top),
                Wall(shoulder, top, top + gap),
            ]
        journal = flatted_circle(radius, 0.8 * radius) if design.discs == 3 else circle(radius)
        body += [Wall(journal, body[-1].top, end), Wall(circle(radius), bottom, -gap)]
        instances = [self._single("shaft", [body.pop(1), *body], GOLD, 1)]
        if design.discs == 3:
            bore = flatted_circle(radius + design.play / 2, 0.8 * radius + design.play / 2)
            sleeve = walls([circle(cam, self._throw(2)), bore], self._lifts[2], self._top)
            instances.append(self._single("cam", sleeve, GOLD, 1))
        return instances

    def _bearings(self, lid: float) -> list[Instance]:
        """Plain bushes of the bearings' sizes: print them, or buy rolling bearings instead."""
        design = self._design

        def bush(name: str, bore: float) -> Part:
            outside, width = (getattr(design, f"{name}_{size}") for size in ("outside", "width"))
            body = walls([circle(outside / 2), self._seat(bore)], 0, width)
            return self._part(name, body, SLATE, f"{bore:g} × {outside:g} × {width:g}")

        crank = bush("crank_bearing", design.crank_bearing_bore)
        shaft = bush("shaft_bearing", design.shaft_diameter)
        output = bush("output_bearing", design.output_bearing_bore)
        centred = (design.width - design.crank_bearing_width) / 2
        return [
            *(
                Instance(f"crank_bearing_{i + 1}", crank, self._disc_poses(i), lift + centred)
                for i, lift in enumerate(self._lifts)
            ),
            Instance("shaft_bearing_1", shaft, turning(), -self._gap - design.shaft_bearing_width),
            Instance("shaft_bearing_2", shaft, turning(-1 / design.lobes), self._top + self._gap),
            Instance("output_bearing", output, turning(), lid),
        ]
