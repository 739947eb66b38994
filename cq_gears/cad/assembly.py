"""A layout at one angle as a CadQuery assembly."""

import cadquery as cq

from ..model.parts import Layout, Part, rgb
from .faces import location


def assemble(layout: Layout, angle: float, name: str) -> cq.Assembly:
    # One object for each part, so that STEP stores it once.
    solids = {part: part.build() for part in layout.parts}
    assembly = cq.Assembly(name=name)
    for instance in layout.instances:
        assembly.add(
            solids[instance.part],
            name=instance.name,
            color=colour(instance.part),
            loc=cq.Location(location(*instance.pose(angle), instance.lift)),
        )
    return assembly


def colour(part: Part) -> cq.Color:
    return cq.Color(*(channel / 255 for channel in rgb(part.colour)))
