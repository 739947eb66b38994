"""The parts of the elliptical planetary: carrier below, fixed row, output row above."""

import math

import numpy as np

from ...errors import Refusal
from ...geometry.curves import Points, Reals
from ...geometry.outline import Outline, circle, link
from ...model.design import tidy
from ...model.mounting import least_wall, radii
from ...model.parts import BLUE, GOLD, GREEN, SLATE, STEEL, Instance, Part, Wall, turning, walls
from ...model.remedies import more, smaller
from .design import EllipticalDesign
from .kinematics import Kinematics


def with_shafts(
    design: EllipticalDesign, kinematics: Kinematics, ellipse: Outline, central: Outline
) -> EllipticalDesign:
    module, least = design.module, least_wall(design.module)
    root, tip = radii(ellipse, module)
    pin_room = 2 * (root - 2 * least) - design.play
    design = design.filled(pin_diameter=tidy(0.7 * pin_room))
    if not 0.2 * module <= design.pin_diameter <= pin_room:
        raise Refusal(
            f"a pin of {design.pin_diameter:g} mm does not fit the ellipse's focus, which is "
            f"{root:.2f} mm from the nearest root.",
            pin_diameter=[None],
            teeth=more(design.teeth),
            eccentricity=smaller(design.eccentricity),
            play=[0],
        )
    if design.internal:
        room = 2 * (kinematics.carrier_length - tip - least) - design.play
        cause = "the ellipses would hit the central shaft"
        design = design.with_rim(radii(central, module)[1], module)
    else:
        room = 2 * (radii(central, module)[0] - 3 * least) - design.play
        cause = "the central shaft would break through the central gears' roots"
    wanted = min(0.6 * room, 0.6 * kinematics.semi_axis)
    design = design.filled(shaft_diameter=tidy(wanted) if wanted > module else 0.0)
    if design.shaft_diameter > max(room, 0):
        raise Refusal(
            f"{cause}: there is room for {max(room, 0):.2f} mm, not {design.shaft_diameter:g} mm.",
            "With shaft_diameter = 0 the carrier and the output are borne from outside.",
            shaft_diameter=[tidy(room)] if room > module else [0],
        )
    return design


def instances(
    design: EllipticalDesign, kinematics: Kinematics, ellipse: Outline, central: Outline
) -> list[Instance]:
    module, width, least = design.module, design.width, least_wall(design.module)
    gap, length = design.layer_gap(width), kinematics.carrier_length
    upper, top = width + gap, 2 * width + gap
    plate, stub = tidy(0.3 * kinematics.semi_axis), tidy(kinematics.semi_axis)
    under, bottom = -gap - plate, -gap - plate - stub
    bore = (design.shaft_diameter + design.play) / 2
    bores = [circle(bore)] if design.shaft_diameter else []
    seat = (design.pin_diameter + design.play) / 2
    satellite = [
        Wall(ellipse, upper, top),
        Wall(ellipse.turned(math.pi), 0, width),
        Wall(circle((seat + radii(ellipse, module)[0]) / 2), width, upper),
        Wall(circle(seat), 0, top),
    ]
    if design.internal:
        cavity, hub = radii(central, module)[1], bore + plate
        fixed = walls([central, *design.rim(cavity)], 0, width)
        back = top + gap + plate
        output = [
            Wall(central, upper, top + gap),
            Wall(circle(cavity + design.rim_width / 2), upper, back),
            Wall(circle(hub), back, end := back + stub),
            *walls(bores, top + gap, end),
        ]
        carrier_bores, start = bores, bottom
    else:
        # The fixed gear is clamped by a stem that runs down through the carrier's hub.
        stem, start = radii(central, module)[0] - least, bottom - stub
        fixed = [Wall(central, 0, width), Wall(circle(stem), start, 0), *walls(bores, start, width)]
        output = [Wall(central, upper, top), Wall(circle(stem), top, end := top + stub)]
        output += walls(bores, upper, end)
        hub = stem + design.play / 2 + plate / 2
        carrier_bores = [circle(stem + design.play / 2)]
    carrier = [
        Wall(link(length, max(hub, design.pin_diameter / 2) + plate / 4), under, -gap),
        Wall(circle(design.pin_diameter / 2, length), -gap, top),
        Wall(circle(hub), bottom, under),
        *walls(carrier_bores, bottom, -gap),
    ]

    def satellite_poses(angles: Reals) -> tuple[Points, Reals]:
        facing = 0.0 if design.internal else math.pi
        return length * np.exp(1j * angles), angles + kinematics.satellite_turn(angles) + facing

    def output_poses(angles: Reals) -> tuple[Points, Reals]:
        return 0j * angles, kinematics.output(angles)

    members = [
        ("satellite", satellite, BLUE, satellite_poses),
        ("fixed_gear", fixed, STEEL, turning(0, kinematics.fixed_rotation)),
        ("output_gear", output, GREEN, output_poses),
        ("carrier", carrier, GOLD, turning(1)),
    ]
    if design.shaft_diameter:
        axle = [Wall(circle(design.shaft_diameter / 2), start, end)]
        members.append(("shaft", axle, SLATE, turning()))
    return [
        Instance(name, Part(name, tuple(body), module, colour), poses)
        for name, body, colour, poses in members
    ]
