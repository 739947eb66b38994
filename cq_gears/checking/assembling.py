"""Whether each part can travel to its place in the stated order, and each tool to its screw."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from ..geometry.frames import UPRIGHT
from ..geometry.outline import circle
from ..model.joints import Joint
from ..model.machine import Machine
from ..model.moves import moves
from ..model.part import Part
from ..model.poses import Instance
from ..model.stack import Wall
from .solids import noise
from .spatial import approach
from .travel import Travel

_TOOL_LENGTH = 2000.0


def obstructions(machine: Machine) -> list[str]:
    """The first step that cannot be done, in words. What is printed in place needs no steps."""
    advice = machine.advice.get("cannot be assembled", "Change the order, or the size of either.")
    return [f"{text} {advice}" for text in [next(_obstructions(machine), "")] if text]


def _obstructions(machine: Machine) -> Iterator[str]:
    items = {item.name: item for item in machine.instances}
    groups, travel = DisjointSet(items), Travel(machine)

    def group(*names: str) -> list[Instance]:
        members = set().union(*map(groups.subset, names))
        return [x for name, x in items.items() if name in members]

    def brought(name: str, targets: Sequence[str]) -> Iterator[str]:
        targets = [other for other in targets if not groups.connected(name, other)]
        if targets and (hit := travel.blocked(group(name), group(*targets))):
            yield f"{name} cannot be brought to its place: {hit[1]} is in the way of {hit[0]}."
        for other in targets:
            groups.merge(name, other)

    for name in machine.printed_in_place:
        groups.merge(name, machine.printed_in_place[0])
    for joint in machine.joints:
        for item in joint.bought[: joint.fitted_first]:
            if joint.kind != "keyed":  # keys and set screws go in from the side
                yield from brought(item.name, [joint.host])
            groups.merge(item.name, joint.host)
    for move in moves(machine.joints):
        first = move[0]
        if not first.sideways:
            yield from brought(first.members[0], [x for joint in move for x in joint.members[1:]])
        for joint in move:
            for name in joint.members:
                groups.merge(name, first.members[0])
            for item in joint.bought[joint.fitted_first :]:
                if joint.kind != "keyed":
                    yield from brought(item.name, joint.members)
                groups.merge(item.name, joint.members[0])
            yield from _tools(machine, joint, group(joint.members[0]))


def _tools(machine: Machine, joint: Joint, present: list[Instance]) -> Iterator[str]:
    """A cap screw's key follows its head. Nuts and set screws need more than their own way in."""
    bought = {item.name for item in joint.bought}
    for item in (x for x in machine.instances if x.name in bought):
        if not (diameter := item.part.purchase.tool if item.part.purchase else 0):
            continue
        across = item.mount != UPRIGHT
        start = item.part.levels[-1 if across else 0] + 0.01
        rod = Part("tool", (Wall(circle(diameter / 2), start, _TOOL_LENGTH),), item.part.module, "")
        tool = replace(item, part=rod)
        # A set screw is tightened last.
        for other in (x for x in (machine.instances if across else present) if x is not item):
            if other.name in bought and not across:
                continue
            seen = np.linalg.inv(other.frame(0).matrix) @ tool.frame(0).matrix
            if approach(other.part.triangles, rod.triangles, seen, 0, noise(machine)).volume:
                yield f"No tool reaches {item.name}: {other.name} is in the way."
