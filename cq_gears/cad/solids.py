"""Parts to solids. Walls never cross, so the shell is put together without any boolean."""

from itertools import pairwise

import cadquery as cq
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.gp import gp_Vec
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopoDS import TopoDS, TopoDS_Iterator, TopoDS_Shape, TopoDS_Shell, TopoDS_Solid

from ..errors import CheckError
from ..geometry.curves import accuracy
from ..geometry.region import Region
from ..model.parts import Part, Wall, level
from .faces import face, wire
from .helix import twisted_faces


def part_solid(part: Part) -> cq.Solid:
    hollow = _holes(part)
    faces: list[TopoDS_Shape] = []
    rims: dict[float, list[tuple[Wall, TopoDS_Shape, bool]]] = {}
    for wall in part.walls:
        foot = wire(wall.outline.turned(wall.rotation(wall.bottom)), wall.bottom)
        if wall.twist:
            sides = list(twisted_faces(wall, 0.1 * accuracy(part.module)))
            head = wire(wall.outline.turned(wall.rotation(wall.top)), wall.top)
        else:
            prism = BRepPrimAPI_MakePrism(foot, gp_Vec(0, 0, wall.top - wall.bottom))
            # The prism of a counter-clockwise wire looks inward.
            sides = _children(prism.Shape().Reversed())
            head = TopoDS.Wire(prism.LastShape())
        faces += [side.Reversed() for side in sides] if wall in hollow else sides
        # Just inside a rim lies a face that looks up if the material there ends or a hole begins.
        rims.setdefault(level(wall.bottom), []).append((wall, foot, wall in hollow))
        rims.setdefault(level(wall.top), []).append((wall, head, wall not in hollow))
    for height, ends in rims.items():
        caps = Region([wall.outline.turned(wall.rotation(height)) for wall, *_ in ends], part.module)
        if len(ends) > 1 and not caps.shape.is_valid:
            raise CheckError(f"the walls of {part.name} cross at height {height:g}.")
        for outer, holes in caps.islands:
            cap = face(ends[outer][1], [ends[hole][1] for hole in holes], height)
            faces.append(cap if ends[outer][2] else cap.Reversed())
    sewn = any(wall.twist for wall in part.walls)
    return cq.Solid(_closed(faces, part.name, sewn))


def verify(shape: cq.Shape, name: str) -> None:
    """The kernel's own test of a shape, which takes several times as long as making it."""
    if not BRepCheck_Analyzer(shape.wrapped, True, True).IsValid():
        raise CheckError(f"the solid of {name} is not valid. Change a dimension slightly.")


def _holes(part: Part) -> set[Wall]:
    """The walls that have material outside them. Proves on the way that none cross."""
    holes: set[Wall] = set()
    for low, high in pairwise(part.levels):
        middle = (low + high) / 2
        region, walls = part.section(middle), part.walls_at(middle)
        if not region.shape.is_valid:
            raise CheckError(f"the walls of {part.name} cross at height {middle:g}.")
        holes.update(walls[hole] for _, inner in region.islands for hole in inner)
    return holes


def _children(shape: TopoDS_Shape) -> list[TopoDS_Shape]:
    iterator, children = TopoDS_Iterator(shape), []
    while iterator.More():
        children.append(iterator.Value())
        iterator.Next()
    return children


def _closed(faces: list[TopoDS_Shape], name: str, sewn: bool) -> TopoDS_Solid:
    builder, shell, solid = BRep_Builder(), TopoDS_Shell(), TopoDS_Solid()
    if sewn:
        sewing = BRepBuilderAPI_Sewing(1e-6, True, False, False)
        for side in faces:
            sewing.Add(side)
        sewing.Perform()
        shell = sewing.SewedShape()
    else:
        builder.MakeShell(shell)
        for side in faces:
            builder.Add(shell, side)
    if shell.ShapeType() != TopAbs_ShapeEnum.TopAbs_SHELL or not BRep_Tool.IsClosed_s(shell):
        raise CheckError(f"the faces of {name} do not close.")
    shell.Closed(True)
    builder.MakeSolid(solid)
    builder.Add(solid, shell)
    if sewn:
        BRepLib.OrientClosedSolid_s(solid)
    return solid
