"""Two cheeks that hold pins at both ends, with bolted posts between them where there is room."""

import cmath
import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ...geometry.motion import Poses
from ...geometry.outline import circle
from ...hardware.bearings import Bearing
from ...hardware.bolting import Thread, bolted, counterbore, hole_depth, least_clamped
from ...hardware.joining import Mounted, placed, pressed, running
from ...hardware.screws import SCREWS, Screw
from ...model.colours import GREEN
from ...model.design import tidy
from ...model.joints import Joint
from ...model.part import Part
from ...model.poses import Instance
from ...model.stack import Wall, walls
from .kit import Kit

_RELIEF = 0.5  # mm behind a bearing's inner ring
_THICK_ENOUGH = 12  # mm; a thicker screw is taken only for its length


def room_for_posts(
    kit: Kit, angles: Sequence[float], obstacles: Sequence[tuple[complex, float]], limit: float
) -> tuple[list[complex], float]:
    """The widest places in these directions, clear of the obstacles' circles, and their radius."""
    orbits = np.linspace(0, limit, 400)
    places = orbits * np.exp(1j * np.array(angles))[:, None]
    free = np.min([np.abs(places - x).min(axis=0) - radius for x, radius in obstacles], axis=0)
    room = np.minimum(free, limit - orbits) - kit.air
    for one, other in combinations(places, 2):
        room = np.minimum(room, np.abs(one - other) / 2 - kit.least_wall)
    best = int(np.argmax(room))
    orbit = round(float(orbits[best]), 2)
    return [cmath.rect(orbit, angle) for angle in angles], tidy(room[best] - 0.01)


class Cage:
    """The cheeks' inner faces are at `low` and `high`. It turns with `poses`."""

    def __init__(
        self,
        kit: Kit,
        poses: Poses,
        span: tuple[float, float],
        pins: tuple[Sequence[complex], float],
        posts: tuple[Sequence[complex], float] = ((), 0.0),
        pin_name: str = "pin",
        least_thickness: float = 0.0,
    ) -> None:
        """`pins` are places and a diameter, and `posts` places and the most radius."""
        self._kit, self.poses, (self.low, self.high) = kit, poses, span
        self._least_thickness = least_thickness
        self.pin_places, self.pin_diameter = pins
        self._pin, self._pin_depth = kit.pin(self.pin_diameter, self.high - self.low, pin_name)
        self.screw = self._screw_for(posts[1])
        self.post_places = list(posts[0]) if self.screw else []
        self._post_radius = min(posts[1], 2.2 * self.screw.size) if self.screw else 0.0

    def _screw_for(self, room: float) -> Screw | None:
        kit, span = self._kit, self.high - self.low
        fitting = [
            x
            for x in SCREWS
            if x.clearance_hole / 2 + kit.least_wall <= room and span + 2.2 * x.size <= x.longest
        ]
        wanted = min(max(2.5, kit.radius / 14), _THICK_ENOUGH)
        return next((x for x in fitting if x.size >= wanted), fitting[-1] if fitting else None)

    @property
    def radius(self) -> float:
        """Of cheeks that hold the pins and posts."""
        kit, reaches = self._kit, [abs(self.pin_places[0]) + self.pin_diameter / 2 + self._kit.wall]
        if self.screw:
            held = Thread.of(self.screw, kit.fits).boss, counterbore(self.screw) + kit.least_wall
            reaches.append(abs(self.post_places[0]) + max(*held, self._post_radius + 0.1))
        return tidy(max(reaches), 3, up=True)

    @property
    def free_radii(self) -> tuple[float, float]:
        """Up to which the lower cheek and the upper have neither a pin nor a screw."""
        pins = abs(self.pin_places[0]) - (self.pin_diameter + self._kit.fits.press) / 2
        if not self.screw:
            return pins, pins
        orbit, thread = abs(self.post_places[0]), Thread.of(self.screw, self._kit.fits)
        return min(pins, orbit - thread.hole / 2), min(pins, orbit - counterbore(self.screw))

    @property
    def heads(self) -> list[tuple[complex, float]]:
        """The counterbores in the upper cheek."""
        return [(x, counterbore(self.screw)) for x in self.post_places if self.screw]

    @property
    def thickness(self) -> tuple[float, float]:
        """The least of the lower cheek and of the upper."""
        kit = self._kit
        lower = upper = max(self._pin_depth + kit.wall, 0.1 * kit.radius, self._least_thickness)
        if self.screw:
            thread = Thread.of(self.screw, kit.fits)
            upper = max(upper, least_clamped(self.screw) + 1)
            depth = hole_depth(self.screw, thread, upper, self.high - self.low)
            lower = max(lower, depth + kit.least_wall)
        return math.ceil(2 * lower) / 2, math.ceil(2 * upper) / 2

    def closed_cheek(self, radius: float, pilot: Bearing | None) -> list[Wall]:
        """An upper cheek that has something on its axis, so that its pilot's seat is blind."""
        top = self.high + self.thickness[1]
        if not pilot:
            return [Wall(circle(radius), self.high, top)]
        floor = self.high + pilot.width
        top = max(top, self.high + math.ceil(pilot.width + _RELIEF + self._kit.wall))
        return [
            Wall(circle(radius), self.high, top),
            Wall(circle(pilot.middle), floor, floor + _RELIEF),
        ]

    def piloting(
        self, cheek: Instance, shaft: Instance, journal: Wall, pilot: Bearing, name: str
    ) -> Joint:
        """The end of `shaft` in such a cheek."""
        mounted = Mounted(pilot, name, cheek.lift + self.high, "above", blind=True)
        return running(cheek, self._kit.fits, on=shaft, at=journal, through=mounted)

    def members(self, lower: Instance) -> tuple[list[Instance], list[Instance]]:
        """The pins and the posts."""
        lift, name = self.low - self._pin_depth, self._pin.name
        pins = [
            lower.carrying(f"{name}_{i}", self._pin, x, lift)
            for i, x in enumerate(self.pin_places, 1)
        ]
        # Only its screw locates a post, so its bore is no clearance hole.
        bore = (self.screw.size + max(self._kit.fits.play, 0.1)) / 2 if self.screw else 0.0
        body = tuple(walls([circle(self._post_radius), circle(bore)], self.low, self.high))
        post = Part("post", body, self._kit.module, GREEN, flipped=False)
        return pins, [
            lower.carrying(f"post_{i}", post, x, 0) for i, x in enumerate(self.post_places, 1)
        ]

    def opened(self, lower: Instance, pins: Sequence[Instance]) -> list[Joint]:
        return [pressed(pin, self._kit.fits, into=lower) for pin in pins]

    def closed(
        self,
        lower: Instance,
        upper: Instance,
        pins: Sequence[Instance],
        posts: Sequence[Instance],
        name: str = "carrier",
    ) -> tuple[list[Joint], list[Joint], list[Joint]]:
        """The posts' places, the upper cheek on its pins, and the screws."""
        fits = self._kit.fits
        stood = [placed(post, lower, note="Stand each on its screw's hole.") for post in posts]
        held = [pressed(pin, fits, into=upper).bringing(upper) for pin in pins]
        if not self.screw:
            return stood, held, []
        return (
            stood,
            held,
            [bolted([upper, *posts, lower], self.post_places, self.screw, fits, name=name)],
        )
