"""STL and 3MF."""

import math
import struct
from collections.abc import Mapping

import numpy as np

from ..model.parts import Layout, Part, rgb
from .triangles import Triangles

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def stl(mesh: Triangles, name: str) -> bytes:
    """Binary STL in mm, with the part standing on Z = 0."""
    corners = (mesh.vertices - [0, 0, mesh.vertices[:, 2].min()])[mesh.corners]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), _FACET)
    facets["corners"] = corners
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)[:, None]
    return struct.pack("<80sI", f"cq-gears {name}, mm".encode(), len(facets)) + facets.tobytes()


def three_mf(layout: Layout, meshes: Mapping[Part, Triangles], angle: float) -> bytes:
    """Each part once, named and coloured, and placed as in the assembly, which stands on Z = 0."""
    import lib3mf

    library = lib3mf.get_wrapper()
    model = library.CreateModel()
    model.SetUnit(lib3mf.ModelUnit.MilliMeter)
    materials, objects = model.AddBaseMaterialGroup(), {}
    for part, mesh in meshes.items():
        objects[part] = body = model.AddMeshObject()
        body.SetName(part.name)
        positions = lib3mf.Position * len(mesh.vertices)
        triangles = lib3mf.Triangle * len(mesh.corners)
        body.SetGeometry(
            positions.from_buffer_copy(mesh.vertices.astype(np.float32).tobytes()),
            triangles.from_buffer_copy(mesh.corners.astype(np.uint32).tobytes()),
        )
        material = materials.AddMaterial(part.name, library.RGBAToColor(*rgb(part.colour), 255))
        body.SetObjectLevelProperty(materials.GetResourceID(), material)
    floor = min(item.lift + item.part.levels[0] for item in layout.instances)
    for item in layout.instances:
        shift, rotation = item.pose(angle)
        cos, sin = math.cos(rotation), math.sin(rotation)
        rows = (cos, sin, 0), (-sin, cos, 0), (0, 0, 1), (shift.real, shift.imag, item.lift - floor)
        model.AddBuildItem(objects[item.part], lib3mf.Transform(rows)).SetPartNumber(item.name)
    return bytes(model.QueryWriter("3mf").WriteToBuffer())
