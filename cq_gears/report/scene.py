"""A mechanism seen from above: its rows of teeth, and what a cut through one of them shows."""

from dataclasses import dataclass

from ..geometry.region import Region
from ..model.parts import Instance, Layout, level


@dataclass(frozen=True)
class Shape:
    """A part that the cut misses is a ghost, drawn as a faint outline."""

    instance: Instance
    region: Region
    ghost: bool


def row_heights(layout: Layout) -> list[float]:
    """The middle of every row of meshing teeth."""
    meshing = {mesh.first for mesh in layout.meshes}
    members = (item for item in layout.instances if item.name in meshing)
    rows = ((item.lift, row) for item in members for row in item.part.rows)
    return sorted({level(lift + (row.bottom + row.top) / 2) for lift, row in rows})


def shapes(layout: Layout, height: float) -> list[Shape]:
    """In drawing order."""
    found = []
    for item in layout.instances:
        own = height - item.lift
        ghost = not item.part.walls_at(own)
        found.append(Shape(item, item.part.section(None if ghost else own), ghost))
    return sorted(found, key=lambda shape: not shape.ghost)


def reach(layout: Layout) -> float:
    """The radius that holds everything drawn, mm."""
    drawn = (shape for height in row_heights(layout) for shape in shapes(layout, height))
    return max(abs(shape.instance.pose(0)[0]) + shape.region.reach for shape in drawn)
