"""A rigid-body simulation of the exported outlines, with none of the check's code.

From the package it takes only the DXF files, the design's keys, the start poses and the motion law.
"""

import cmath
import math
import random
import tempfile
from pathlib import Path

import ezdxf
import numpy as np
import pymunk
import shapely

from cq_gears import CycloidalDrive, EllipticalPlanetary, Planetary, SatelliteMachine

STEP = 1 / 60
STALLED = 20  # times the torque that would do without friction


def xy(point):
    return point.real, point.imag


def loops(path):
    """The largest first."""
    lines = ezdxf.readfile(path).modelspace()
    return sorted((shapely.Polygon(x.get_points("xy")) for x in lines), key=lambda x: -x.area)


def segments(body, points, skin, kept=slice(None)):
    """Those of a closed chain that start at the `kept` points."""
    rolled = (np.roll(points, k)[kept] for k in (1, 0, -1, -2))
    for before, start, end, after in zip(*rolled, strict=True):
        segment = pymunk.Segment(body, xy(start), xy(end), skin)
        segment.set_neighbors(xy(before), xy(after))
        yield segment


class Rig:
    """Outlines are chains of rounded segments. A joint's friction is a brake set by its load."""

    def __init__(self, mechanism, folder, angle, friction):
        self.design, self.folder, self.friction = mechanism.design, folder, friction
        self.module = mechanism.machine.module
        self.items = {x.name: x for x in mechanism.machine.instances}
        self.angle, self.brakes, self.space = angle, [], pymunk.Space()
        self.space.iterations, self.space.collision_slop = 60, 2e-4 * self.module
        self.frame, self.pace, self.load = self.space.static_body, 0.015, 0.5  # modules, by steps
        self.lay_out(mechanism)

    def lay_out(self, mechanism):
        getattr(self, mechanism.type_name.split("-")[0])()

    def body(self, name, radius):
        body = pymunk.Body(1, radius**2 / 2)
        position, body.angle = self.items[name].pose(self.angle)
        body.position = xy(position)
        self.space.add(body)
        return body

    def add(self, shape, layer):
        shape.friction = math.sqrt(self.friction)
        shape.filter = pymunk.ShapeFilter(categories=1 << layer, mask=1 << layer)
        self.space.add(shape)

    def outline(self, body, loop, hole=False, layer=0, turn=0.0):
        skin = 0.06 * self.module
        inner = loop.buffer(skin if hole else -skin, 4).simplify(6e-4 * self.module)
        points = (
            shapely.get_coordinates(inner.exterior)[:-1] @ np.array([1, 1j]) * cmath.rect(1, turn)
        )
        for segment in segments(body, points, skin):
            self.add(segment, layer)

    def drawing(self, name, suffix=""):
        return loops(self.folder / "dxf-polyline" / f"{self.items[name].part.name}{suffix}.dxf")

    def joint(self, holder, body, play=0.0, diameter=0.0):
        """At the origin of `body`."""
        self.pivot(
            holder, body, (holder.world_to_local(body.position), (0, 0)), play / 2, diameter / 2
        )

    def pivot(self, holder, body, points, radius, journal):
        """The two bodies' points stay within `radius`. Friction acts at the radius `journal`."""
        if radius:
            joint = pymunk.SlideJoint(holder, body, *points, 0, radius)
        else:
            joint = pymunk.PivotJoint(holder, body, *points)
        brake = pymunk.SimpleMotor(holder, body, 0)
        brake.max_force = 0
        self.space.add(joint, brake)
        self.brakes.append((joint, brake, self.friction * journal))

    def step(self):
        self.space.step(STEP)
        for joint, brake, arm in self.brakes:
            brake.max_force += 0.3 * (arm * joint.impulse / STEP - brake.max_force)

    def cycloidal(self):
        design, radius = self.design, self.design.pin_circle_radius
        self.input, self.output = self.body("shaft", radius), self.body("output_flange", radius)
        self.input.moment = 4 * design.eccentricity**2  # the solver needs like masses
        play = design.play * (design.bearings == "plain")
        self.joint(self.frame, self.input, play, design.shaft_diameter * bool(play))
        self.joint(self.frame, self.output, play, design.output_bearing_bore * bool(play))
        if play:
            self.joint(self.output, self.input, play, design.shaft_diameter)
        self.gears, self.teeth, self.reach = [], design.lobes, radius
        for layer in range(design.discs):
            self.gears.append(disc := self.body(f"disc_{layer + 1}", radius))
            self.joint(self.input, disc, play, design.crank_bearing_bore * bool(play))
            rim, *holes = self.drawing(f"disc_{layer + 1}")
            self.outline(disc, rim, layer=layer)
            for hole in (x for x in holes if not x.contains(shapely.Point(0, 0))):
                self.outline(disc, hole, hole=True, layer=layer + 4)
            for index in range(design.output_pins):
                place = cmath.rect(
                    design.output_circle_radius, 2 * math.pi * index / design.output_pins
                )
                self.add(pymunk.Circle(self.output, design.output_pin_radius, xy(place)), layer + 4)
            # A pin that is loose in its sockets gives way by half its play.
            pin = design.pin_radius - design.play / 2 * (design.ring_pins == "separate")
            for index in range(design.lobes + 1):
                place = cmath.rect(radius, 2 * math.pi * index / (design.lobes + 1))
                self.add(pymunk.Circle(self.frame, pin, xy(place)), layer)
        # A wedging disc builds up its forces slowly.
        self.run, self.pace, self.load = (3.0, 4 * design.eccentricity), 0.002, 0.03

    def sun_and_ring(self, radius):
        self.input, rings = self.body("sun", radius), self.drawing("ring")
        self.joint(self.frame, self.input)
        self.outline(self.input, self.drawing("sun")[0])
        self.outline(self.frame, rings[1], hole=True, turn=self.items["ring"].pose(0)[1])

    def planetary(self):
        design = self.design
        self.reach = radius = abs(self.items["planet_1"].pose(0)[0])
        self.sun_and_ring(radius)
        self.output, self.gears, self.teeth = self.body("carrier", radius), [], design.planet_teeth
        self.joint(self.frame, self.output)
        for index in range(design.planets):
            self.gears.append(planet := self.body(f"planet_{index + 1}", radius / 2))
            self.outline(planet, self.drawing("planet_1")[0])
            # The pin is loose in the planet and in the carrier.
            self.joint(self.output, planet, 2 * design.play, design.pin_diameter)
        self.run = 4 * math.pi / design.sun_teeth, design.sun_teeth * design.module / 2

    def satellite(self):
        """A carrier with a radial slot turns the way of one satellite into a rotation."""
        self.reach = radius = abs(self.items["satellite_1"].pose(self.angle)[0])
        self.sun_and_ring(radius)
        self.gears, self.teeth = [self.body("satellite_1", radius / 4)], self.design.satellite_teeth
        self.outline(self.gears[0], self.drawing("satellite_1")[0])
        self.output = self.body("ring", radius)
        self.joint(self.frame, self.output)
        place = self.gears[0].position
        self.space.add(pymunk.GrooveJoint(self.output, self.gears[0], place / 2, place * 2, (0, 0)))
        self.run = 1.0, radius

    def elliptical(self):
        """Housed, so that all runs on rolling bearings."""
        self.reach = radius = abs(self.items["satellite"].pose(0)[0])
        self.input, self.output = self.body("carrier", radius), self.body("output_gear", radius / 2)
        self.gears, self.teeth = [self.body("satellite", radius / 2)], self.design.teeth
        for holder, body in (
            (self.frame, self.input),
            (self.frame, self.output),
            (self.input, *self.gears),
        ):
            self.joint(holder, body)
        rows = sorted(
            (self.drawing("satellite", x)[0] for x in ("", "_row2")), key=lambda x: x.centroid.x
        )
        for layer, (row, gear) in enumerate(zip(rows, ("fixed_gear", "output_gear"), strict=True)):
            held, turn = (self.output, 0.0) if layer else (self.frame, self.items[gear].pose(0)[1])
            self.outline(held, self.drawing(gear)[0], layer=layer, turn=turn)
            self.outline(self.gears[0], row, layer=layer)
        self.run = 2 * math.pi, radius


def pushed(rig, sense):
    """How far the output goes with the input held; infinite once a gear has passed a tooth."""
    rig.space.add(pymunk.RotaryLimitJoint(rig.frame, rig.input, rig.input.angle, rig.input.angle))
    rig.space.damping = 0.7 ** (1 / STEP)
    speed, start = 0.01 * rig.module / rig.reach / STEP, rig.output.angle
    rig.space.add(motor := pymunk.SimpleMotor(rig.output, rig.frame, sense * speed))
    force = 10 * speed * rig.reach**2 / STEP
    turns = [x.angle for x in rig.gears]
    # Ever more gently, so that what the solver has let the parts sink in dies away.
    for share in 1, 0.25, 0.06, 0.015:
        motor.rate, motor.max_force, path = sense * speed * share, force * share**1.5, []
        while len(path) < 60 or abs(path[-1] - path[-30]) > 0.002 * abs(path[-1]) + 1e-6:
            rig.step()
            path.append(rig.output.angle - start)
            turned = max(abs(x.angle - y) for x, y in zip(rig.gears, turns, strict=True))
            if turned > 2 * math.pi / rig.teeth:
                return math.inf
            if len(path) > 1500:
                break
    return abs(np.mean(path[-20:]))


def stalls(rig, mechanism):
    """Whether the input comes to a stop against a brake on the output."""
    (travel, lever), start = rig.run, rig.input.angle - rig.angle
    grid = np.linspace(0, 360, 3601)
    ratios = np.abs(np.gradient(mechanism.output_angle(grid), grid))
    brake, motor = (pymunk.SimpleMotor(x, rig.frame, 0) for x in (rig.output, rig.input))
    rig.space.add(brake, motor)
    rig.space.damping = 0.9 ** (1 / STEP)
    brake.max_force, waited, furthest = rig.load * rig.module * rig.reach / STEP**2, 0, 0.0
    while furthest < travel and waited < 400:
        gone = rig.input.angle - start - rig.angle
        ratio = np.interp(math.degrees(gone + rig.angle) % 360, grid, ratios)
        motor.rate = rig.pace * rig.module / STEP / lever / max(1, math.sqrt(ratio))
        motor.max_force = STALLED * brake.max_force * max(ratio, np.median(ratios))
        rig.step()
        moved_on = gone > furthest + 20 * motor.rate * STEP
        waited, furthest = (0, gone) if moved_on else (waited + 1, furthest)
    return furthest < travel


def simulated(mechanism, poses=4):
    """The verdict, and the lost motion in arcmin."""
    with tempfile.TemporaryDirectory() as folder:
        mechanism.export(folder, formats="dxf-polyline")

        def rig(angle, friction=0.0):
            return Rig(mechanism, Path(folder), angle, friction)

        steady = isinstance(mechanism, Planetary | CycloidalDrive)
        angles = np.linspace(0, mechanism.machine.loop / 2, poses * (1 if steady else 3)) + 0.003
        lost = max(pushed(rig(x), 1) + pushed(rig(x), -1) for x in angles[: 2 if steady else None])
        if math.isinf(lost):
            return "slips", None
        locks = stalls(rig(0.003, mechanism.design.friction), mechanism)
        return "locks" if locks else "runs free", math.degrees(lost) * 60


def design(number):
    """Seeded, from families that lie about the borders between the verdicts."""
    draw, family = random.Random(number), number % 6
    fit = draw.choice(["machined", "resin", "FDM"])
    if family == 0:
        sun, planet = draw.choice([(12, 18), (15, 21), (18, 18), (21, 15)])
        return Planetary(
            sun_teeth=sun, planet_teeth=planet, fit=fit, bore=0, module=round(draw.uniform(1, 2), 1)
        )
    if family == 1:
        sizes = {"lobes": draw.randint(20, 65), "pin_circle_radius": draw.randint(21, 24)}
        return CycloidalDrive(fit="FDM", discs=1, shaft_diameter=5, **sizes)
    if family == 2:
        keys = {
            "eccentricity": round(draw.uniform(0.15, 0.6), 2),
            "friction": draw.choice([0.08, 0.2]),
        }
        return CycloidalDrive(discs=draw.choice([1, 2]), ring_pins="integral", **keys)
    if family == 3:
        keys = {"lobes": draw.randint(9, 25), "bearings": draw.choice(["rolling", "plain"])}
        throw = round(draw.choice([0.6, 0.8, 1.4]) * 50 / (keys["lobes"] + 1), 3)
        return CycloidalDrive(fit=fit, eccentricity=throw, **keys)
    if family == 4:
        keys = {
            "eccentricity": round(draw.uniform(0.1, 0.6), 2),
            "friction": draw.choice([0.1, 0.9]),
        }
        return EllipticalPlanetary(
            mesh="external", teeth=35, pressure_angle=30, housing=True, **keys
        )
    return SatelliteMachine(
        fit=fit, variant=draw.choice("ABC"), noncircularity=round(draw.uniform(0.06, 0.15), 3)
    )


def compared(number):
    """The design's keys, and the verdict and the lost motion by the check and by simulation."""
    mechanism = design(number)
    result = mechanism.check(kernel=False)
    return repr(mechanism), (result.verdict, result.lost_motion_arcmin), simulated(mechanism)
