"""The assembly's sheet: a section with item numbers, the parts list and the mounting sizes."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from scipy.optimize import linear_sum_assignment

from ..export.parts_list import parts_list
from ..geometry.frames import UPRIGHT, Frame, transformed
from ..model.interfaces import Interface, bench_frame, interfaces
from ..model.joints import Keyed, Placed
from ..model.machine import Machine
from ..model.masses import masses
from ..model.part import Role
from ..model.poses import Instance
from .callouts import callouts
from .features import shapes_of, size_in_words, where
from .sheet import Circle, Dimension, Page, Pen, Sheet, Text, number
from .tables import VIEWS, Table, laid_out
from .views import SCALES, Viewport, draw_area, draw_from_above, through_axis

_BALLOON = 3.4  # mm of radius
_SLOT = 7.6  # mm from one balloon to the next
_BESIDE = 30.0  # mm on either side of the section, for balloons and its length
_UNCUT = Role.SCREW, Role.SET_SCREW, Role.NUT, Role.PIN, Role.KEY, Role.MOTOR
"""By convention these are not hatched."""


def assembly_sheet(machine: Machine) -> Sheet:
    """At input angle 0."""
    items = parts_list(machine)
    machine = _stood_up(machine)
    faces = interfaces(machine)
    page = Page()
    scale = _draw(page, machine, items)
    rows = [
        (
            str(index),
            str(row["count"]),
            row["part"],
            row["designation"] or f"make: {row['material']}",
        )
        for index, row in enumerate(items, 1)
    ]
    tables = [
        Table("Mounting", (1, 6), list(_mounting(machine, faces))),
        Table("Parts", (0.9, 0.8, 5, 7), rows, ("Item", "n", "Name", "Order, or material")),
        Table(
            "Notes",
            [1],
            [
                (
                    "Each half of the section is turned to where it meets the most parts. A "
                    "part that lies in neither is dashed, and turned into the plane.",
                )
            ],
        ),
    ]
    facts = {"Mass": f"{masses(machine)[0]:.4g} g, without a motor"}
    return laid_out(page, scale, f"{machine.type_name}: assembly", facts, tables)


def _mounting(machine: Machine, faces: Mapping[str, Interface]) -> Iterator[tuple[str, str]]:
    datum = min(x.span[0] for x in machine.instances if not x.part.purchase)
    for name, face in faces.items():
        host = face.host
        words = host.part.purchase.designation if host.part.purchase else host.name
        if host.axis == UPRIGHT:
            words += (
                f": its face at Z {number(face.height - datum)} looks "
                f"{'up' if face.way > 0 else 'down'}"
            )
        else:
            frame = face.frame()
            words += ": its face at (X, Y, Z) ({}, {}, {})".format(
                *map(number, np.array(frame.origin) - [0, 0, datum])
            )
        if face.bolts:
            thread = next((x.callout for x in face.bolts.seats if x.callout), "")
            size = f"Ø{number(face.bolts.hole_diameter)} {thread}".strip()
            words += (
                f"; {len(face.bolts.places)} holes {size} "
                f"{where([x - face.centre for x in face.bolts.places])}"
            )
        elif name in ("input", "output") and not host.part.purchase:
            words += "".join(f"; {x}" for x in _at_face(machine, face))
        yield name, words
    for joint in machine.joints_of(Placed):
        if {machine.graph.body_of[x] for x in joint.members} <= machine.graph.on_users_bearings:
            yield from [("placing", joint.note)] * bool(joint.note)


def _at_face(machine: Machine, face: Interface) -> Iterator[str]:
    """The shaft or the bore there."""
    part = face.host.part
    level = face.height - face.host.lift - part.levels[0]
    is_bored = any(x.hub == face.host.name and not x.shaft for x in machine.joints_of(Keyed))
    for shape in shapes_of(part, callouts(machine, part), part.rows):
        reaches = min(abs(shape.bottom - level), abs(shape.top - level)) < 1e-6
        if shape.is_central and shape.diameter and (shape.is_hole if is_bored else reaches):
            yield f"{size_in_words(shape)}, {number(shape.top - shape.bottom)} long"


def _stood_up(machine: Machine) -> Machine:
    """A casing that lies on its side is drawn as it is built, round its input's axis."""
    bench = bench_frame(machine)
    if bench == UPRIGHT:
        return machine
    into_bench = np.linalg.inv(bench.matrix)
    items = (
        replace(x, axis=UPRIGHT if x.axis == bench else Frame.of(into_bench @ x.axis.matrix))
        for x in machine.instances
    )
    return replace(machine, instances=tuple(items))


def _draw(page: Page, machine: Machine, items: Sequence[Mapping[str, Any]]) -> float:
    """Gives the scale."""
    cuts, missed = _sections(machine)
    left, bottom, right, top = shapely.total_bounds([*cuts.values(), *missed.values()])
    shown = [x for x in machine.instances if not x.part.purchase]
    meshes = [(x.part.triangles, x.frame(0).matrix) for x in shown]
    points = np.concatenate([transformed(matrix, mesh.vertices) for mesh, matrix in meshes])
    low, high = (complex(*x[:2]) for x in (points.min(axis=0), points.max(axis=0)))
    room = VIEWS[1] - VIEWS[0]
    numbered = [x for x in enumerate(items, 1) if x[1]["instances"]]
    tall = min((len(numbered) / 2 + 5) * _SLOT, room.imag)
    for scale in SCALES:
        view = (high - low) * scale + 30 + 30j
        section = complex(
            (right - left) * scale + 2 * _BESIDE, max((top - bottom) * scale + 12, tall)
        )
        is_stacked = (
            max(view.real, section.real) <= room.real and view.imag + section.imag <= room.imag
        )
        if is_stacked or (
            view.real + section.real <= room.real and max(view.imag, section.imag) <= room.imag
        ):
            break
    middle = sum(VIEWS) / 2
    way = 1j if is_stacked else -1
    sizes = [x.imag if is_stacked else x.real for x in (view, section)]
    above = Viewport(middle + way * sizes[1] / 2 - scale * (low + high) / 2, scale)
    centre = middle - way * sizes[0] / 2
    port = Viewport(centre - scale * complex(left + right, bottom + top) / 2, scale)

    draw_from_above(page, above, meshes)
    corners = (
        above.point(complex(low.real, high.imag)),
        above.point(high),
        above.point(complex(high.real, low.imag)),
    )
    mid = above.point((low + high) / 2)
    page.add(
        Dimension(corners[:2], corners[0].imag + 6, mid.real, (high - low).real, decimals=1),
        Dimension(
            corners[1:], corners[1].real + 9, mid.imag, (high - low).imag, upright=True, decimals=1
        ),
    )
    parts = list(dict.fromkeys(x.part for x in cuts))
    for item, area in cuts.items():
        index = parts.index(item.part)
        hatch = (
            None
            if item.part.role in _UNCUT
            else ((45.0, 135.0)[index % 2], (1.2, 2.0, 2.8)[index // 2 % 3])
        )
        draw_area(page, port.shape(area), Pen.OUTLINE, hatch)
    for area in missed.values():
        draw_area(page, port.shape(area), Pen.HIDDEN, None)

    body = [area for item, area in (cuts | missed).items() if not item.part.purchase]
    _, foot, _, head = shapely.total_bounds(body)
    ends = port.point(complex(left, foot)), port.point(complex(left, head))
    page.add(
        Dimension(ends, ends[0].real - _BESIDE + 6, sum(ends).imag / 2, head - foot, upright=True)
    )
    areas = {item.name: port.shape(area) for item, area in (cuts | missed).items()}
    targets = {index: [areas[x] for x in row["instances"] if x in areas] for index, row in numbered}
    steps = (
        np.arange(-(section.imag // _SLOT // 2) + 0.5, section.imag // _SLOT // 2) * _SLOT
        + centre.imag
    )
    slots = [complex(port.point(right).real + 14, y) for y in steps]
    slots += [
        complex(ends[0].real - 13, y)
        for y in steps
        if min(abs(y - x.imag) for x in ends) > _BALLOON + 0.5
    ]
    _balloons(page, targets, slots)
    return scale


def _sections(
    machine: Machine,
) -> tuple[dict[Instance, shapely.Geometry], dict[Instance, shapely.Geometry]]:
    """What the two half planes cut; and one of each part that they miss, turned into them."""
    solids = {x: x.part.triangles.solid.transform(x.frame(0).matrix[:3]) for x in machine.instances}
    boxes = {x: np.reshape(solid.bounding_box(), (2, 3)) for x, solid in solids.items()}
    centres = {x: complex(*box.mean(axis=0)[:2]) for x, box in boxes.items()}
    aside = [
        x for x in machine.instances if abs(centres[x]) > np.ptp(boxes[x], axis=0)[:2].min() / 2
    ]

    def met(angle: float) -> set[object]:
        turn = cmath.rect(1, angle)
        return {x.part for x in aside if abs(cmath.phase(centres[x] / turn)) < 1e-3}

    angles = sorted({round(cmath.phase(centres[x]), 6) for x in aside}, key=abs) or [0.0]
    first = max(angles, key=lambda x: len(met(x)))
    second = max([first + math.pi, *angles], key=lambda x: len(met(x) - met(first)))
    lying = [x for x in machine.instances if x.name in machine.gears and x.axis != UPRIGHT]
    if lying and machine.extent and machine.extent.length:  # one plane, through the mesh
        teeth = lying[0].part.walls[0]
        middle = lying[0].frame(0).apply([0, 0, (teeth.bottom + teeth.top) / 2])
        first = math.atan2(middle[1], middle[0])
        second = first + math.pi
    if math.cos(first) < 0 < math.cos(second):  # so that the section lies as the view does
        first, second = second, first
    far = 1e6
    cuts = {}
    for item, solid in solids.items():
        halves = (
            shapely.clip_by_rect(through_axis(solid, first), 0, -far, far, far),
            shapely.clip_by_rect(through_axis(solid, second + math.pi), -far, -far, 0, far),
        )
        area = shapely.union_all([shapely.make_valid(x, method="structure") for x in halves])
        if area.area > 1e-6:
            cuts[item] = area
    seen = {x.part.name for x in cuts}
    missed = {}
    for item in (x for x in machine.instances if x.part.name not in seen):
        if not (area := through_axis(solids[item], cmath.phase(centres[item]))).is_empty:
            missed[item] = area
            seen.add(item.part.name)
    return cuts, missed


def _balloons(
    page: Page, targets: Mapping[int, Sequence[shapely.Geometry]], slots: Sequence[complex]
) -> None:
    """The shortest leaders in their sum, which never cross each other."""
    marks = {
        index: np.array(
            [
                complex(*x.point_on_surface().coords[0])
                for area in areas
                for half in _halves(area)
                for x in shapely.get_parts(half)
                if x.area > 0
            ]
        )
        for index, areas in targets.items()
    }
    marks = {index: points for index, points in marks.items() if len(points)}
    lengths = [np.abs(points[:, None] - np.array(slots)).min(axis=0) for points in marks.values()]
    for row, column in zip(*linear_sum_assignment(lengths), strict=True):
        index, points = list(marks.items())[row]
        slot = slots[column]
        tip = complex(points[np.abs(points - slot).argmin()])
        page.line([tip, slot + _BALLOON * (tip - slot) / abs(tip - slot)])
        page.add(Circle(tip, 0.35, Pen.OUTLINE), Circle(slot, _BALLOON, Pen.THIN))
        page.add(Text(str(index), slot - 1.25j, align=0.5))


def _halves(area: shapely.Geometry) -> Iterator[shapely.Geometry]:
    """So that a part across the axis can be reached from either side."""
    left, bottom, right, top = area.bounds
    middle = (left + right) / 2
    yield area.intersection(shapely.box(left, bottom, middle, top))
    yield area.intersection(shapely.box(middle, bottom, right, top))
