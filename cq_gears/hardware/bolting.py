"""Bolted joints. A screw makes its own holes, and takes a length that one can buy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from ..errors import DesignError
from ..geometry.curves import accuracy
from ..geometry.frames import TURNED_OVER, UPRIGHT
from ..geometry.outline import Outline, circle
from ..model.joints import FAR, Joint, Seat
from ..model.poses import Instance
from .fits import Fits
from .screws import Screw

_SUNK = 0.3  # mm by which a head lies under the face, and a counterbore clears it all round
_BEYOND_TIP = 0.5


@dataclass(frozen=True)
class Thread:
    """What a screw goes into: an insert in a printed part, or else a tapped hole. In mm."""

    hole: float
    engaged: float
    """How far the screw should reach into it."""
    wall: float
    is_insert: bool = False

    @staticmethod
    def of(screw: Screw, fits: Fits) -> "Thread":
        if fits.process.printed and (insert := screw.insert):
            return Thread(insert.hole, insert.length, insert.wall, is_insert=True)
        wall = max(fits.process.wall, screw.size / 3) + (screw.size - screw.tapping_drill) / 2
        return Thread(screw.tapping_drill, 1.5 * screw.size, wall)

    @property
    def boss(self) -> float:
        """The radius of the material that it needs."""
        return self.hole / 2 + self.wall

    @property
    def depth(self) -> float:
        return self.engaged + 2 * _BEYOND_TIP


def counterbore(screw: Screw) -> float:
    """Its radius, mm."""
    return screw.head / 2 + _SUNK


def least_clamped(screw: Screw) -> float:
    """The thickness of a part in which the head is sunk, mm."""
    return 1.7 * screw.size + _SUNK


def sunk_length(screw: Screw, between: float) -> float | None:
    """The shortest standard screw that reaches a thread `between` mm beyond its head's part."""
    return screw.length(between + 1.7 * screw.size)


def hole_depth(screw: Screw, thread: Thread, first: float, between: float) -> float:
    """How deep `bolted` may drill into the last part, as long screws come in coarse steps.

    `first` is the least thickness of the part with the sunk head, and `between` what follows it.
    """
    length = sunk_length(screw, between) or 0.0
    return max(thread.depth, length - between - (first - screw.size - _SUNK) + _BEYOND_TIP)


def drilled(stack: Sequence[Instance], places: Sequence[complex], diameter: float) -> Joint:
    """Holes through all of `stack`, for bolts of the user's own."""
    holes = [circle(diameter / 2, place) for place in places]
    seats = (Seat.of(item, hole, -FAR, FAR, stack[0].axis) for item in stack for hole in holes)
    note = f"Use {len(places)} bolts of your own, for holes of {diameter:g} mm." if places else ""
    members = tuple(item.name for item in stack)
    return Joint("bolted", members, 0.0, tuple(places), tuple(seats), note=note)


def threaded(
    host: Instance, places: Sequence[complex], screw: Screw, fits: Fits, *, name: str
) -> Joint:
    """Threads in the upper face of `host`, for screws of the user's own."""
    thread, face = Thread.of(screw, fits), _span(host, places[0])[1]
    seats, inserts = _threads(host, places, screw, thread, face, -1, thread.depth, name)
    how = (
        ""
        if thread.is_insert
        else f"Tap {len(places)} holes {screw.thread} in the face of {host.name}."
    )
    return Joint(
        "bolted", (host.name,), 0.0, tuple(places), seats, inserts, host=host.name,
        fitted_first=len(inserts), preparation=how,
    )  # fmt: skip


def bolted(
    stack: Sequence[Instance],
    places: Sequence[complex],
    screw: Screw,
    fits: Fits,
    *,
    name: str,
    sunk: bool = True,
    hole: float | None = None,
    into: Thread | None = None,
) -> Joint:
    """Screws with their heads in the first of `stack`, and their threads in the last.

    A sunk head goes as deep as it must for a standard length to fill the thread. `into` is a
    thread that the last part has already.
    """
    first, last = stack[0], stack[-1]
    thread, (low, high), held = (
        into or Thread.of(screw, fits),
        _span(first, places[0]),
        _span(last, places[0]),
    )
    way = 1 if sum(held) > low + high else -1
    face, entry = (low, held[0]) if way > 0 else (high, held[1])
    wanted = abs(entry - face) + thread.engaged
    least, most = (screw.size + _SUNK, high - low - 0.7 * screw.size) if sunk else (0.0, 0.0)
    # The longest that sinks its head, unless that leaves less than a diameter in the thread.
    length = screw.length(wanted - max(most, least) - max(thread.engaged - screw.size, 0.0))
    if length is None:
        raise DesignError(f"no standard screw is {wanted:.0f} mm long. Use a smaller width.")
    while (longer := screw.length(length + 1)) and longer <= min(wanted - least, screw.longest):
        length = longer
    depth = min(max(wanted - length, least), max(most, least))
    under = face + way * depth
    reached = length - abs(entry - under)
    seats = []
    for place in places:
        through = circle((hole or screw.clearance_hole) / 2, place)
        seats += [_seat(x, through, under, way * FAR) for x in stack[:-1] if _solid_over(x, place)]
        seats += [_seat(first, circle(counterbore(screw), place), -way * FAR, under)] * sunk
    deep = max(thread.depth, reached + _BEYOND_TIP)
    threads, inserts = _threads(last, places, screw, thread, entry, way, deep, f"{name}_insert")
    part, mount = screw.cap_screw(length, first.part.module), TURNED_OVER if way > 0 else UPRIGHT
    screws = [
        last.carrying(f"{name}_screw_{number}", part, place, under, mount=mount)
        for number, place in enumerate(places, 1)
    ]
    tapped = not (thread.is_insert or into)
    return Joint(
        "bolted",
        tuple(item.name for item in stack),
        0.0,
        tuple(places),
        (*seats, *threads),
        (*inserts, *screws),
        from_below=way > 0,
        host=last.name,
        fitted_first=len(inserts),
        preparation=f"Tap {len(places)} holes {screw.thread} in {last.name} for the {name} screws."
        if tapped
        else "",
    )


def bolted_through(
    stack: Sequence[Instance], places: Sequence[complex], screw: Screw, hole: float, *, name: str
) -> Joint:
    """Screws from below through all of `stack`, with nuts on the last."""
    bottom, top = _span(stack[0], places[0])[0], _span(stack[-1], places[0])[1]
    length, first = screw.length(top - bottom + screw.nut_height + 0.3 * screw.size), stack[0]
    if length is None:
        return drilled(stack, places, hole)
    part, nut = screw.cap_screw(length, first.part.module), screw.nut(first.part.module)
    numbered = list(enumerate(places, 1))
    screws = [
        first.carrying(f"{name}_screw_{i}", part, x, bottom, mount=TURNED_OVER) for i, x in numbered
    ]
    nuts = [first.carrying(f"{name}_nut_{i}", nut, x, top) for i, x in numbered]
    return replace(drilled(stack, places, hole), bought=(*screws, *nuts), from_below=True, note="")


def _threads(
    host: Instance,
    places: Sequence[complex],
    screw: Screw,
    thread: Thread,
    face: float,
    way: int,
    depth: float,
    name: str,
) -> tuple[tuple[Seat, ...], tuple[Instance, ...]]:
    seats = (_seat(host, circle(thread.hole / 2, x), face, face + way * depth) for x in places)
    if not thread.is_insert:
        return tuple(seats), ()
    part, lift = screw.heat_set_insert(host.part.module), min(face, face + way * thread.engaged)
    inserts = (host.carrying(f"{name}_{i}", part, x, lift) for i, x in enumerate(places, 1))
    return tuple(seats), tuple(inserts)


def _seat(target: Instance, outline: Outline, one: float, other: float) -> Seat:
    return Seat.of(target, outline, min(one, other), max(one, other), target.axis)


def _span(item: Instance, place: complex) -> tuple[float, float]:
    """The lowest and highest of the part's material over a place, at input angle 0."""
    if not (solid := _solid_over(item, place)):
        raise ValueError(f"{item.name} has no material at {place:.4g}, where a screw is to go.")
    return solid[0], solid[-1]


def _solid_over(item: Instance, place: complex) -> list[float]:
    own, part = (place - item.start[0]) * np.exp(-1j * item.start[1]), item.part
    around = [
        wall
        for wall in part.walls
        if shapely.contains_xy(wall.outline.polygon(accuracy(part.module)), own.real, own.imag)
    ]
    return [
        height + item.lift
        for layer in pairwise(part.levels)
        if sum(wall.bottom < sum(layer) / 2 < wall.top for wall in around) % 2
        for height in layer
    ]
