"""Parts as stacks of plane sections, their poses, and which of them must mesh."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import DesignError
from ..geometry.curves import Points, Reals
from ..geometry.motion import Poses
from ..geometry.outline import Outline
from ..geometry.region import Region

if TYPE_CHECKING:
    import cadquery as cq

GOLD, STEEL, BLUE, GREEN = "#e0a526", "#8593a3", "#3b82c4", "#4f9d69"
TEAL, VIOLET, SLATE, PALE = "#35a7a0", "#8a6bb8", "#4b5563", "#c3cad3"


def rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour.lstrip("#"))
    return red, green, blue


@dataclass(frozen=True)
class Wall:
    """An outline drawn up from `bottom` to `top`.

    `twist` lists its rotation in radians at evenly spaced heights: two values make a helix,
    three a herringbone.
    """

    outline: Outline
    bottom: float
    top: float
    twist: tuple[float, ...] = ()

    @property
    def heights(self) -> Reals:
        return np.linspace(self.bottom, self.top, max(len(self.twist), 2))

    def rotation(self, height: float) -> float:
        return float(np.interp(height, self.heights, self.twist)) if self.twist else 0.0

    def points(self, height: float, tolerance: float, longest: float = math.inf) -> Points:
        return self.outline.points(tolerance, longest) * np.exp(1j * self.rotation(height))


def twist(angle: float, herringbone: bool) -> tuple[float, ...]:
    """A wall's twist, given how far a plain helix would turn it over the whole width."""
    if not angle:
        return ()
    return (0.0, angle / 2, 0.0) if herringbone else (0.0, angle)


def walls(outlines: list[Outline], bottom: float, top: float) -> list[Wall]:
    return [Wall(outline, bottom, top) for outline in outlines]


@dataclass(frozen=True, eq=False)
class Part:
    """A rigid body: at each height, the material inside an odd number of its walls.

    Walls never cross or touch. The first is the working profile. `module` is the size of the
    teeth in mm and sets the tolerances.
    """

    name: str
    walls: tuple[Wall, ...] = field(repr=False)
    module: float
    colour: str
    note: str = ""
    _sections: dict[Any, Region] = field(default_factory=dict, repr=False)

    @property
    def outline(self) -> Outline:
        """The working profile: a gear's teeth."""
        return self.walls[0].outline

    @property
    def rows(self) -> list[Wall]:
        """The walls that are teeth."""
        return [wall for wall in self.walls if wall.outline.period[0].role]

    @property
    def twisted(self) -> bool:
        return any(wall.twist for wall in self.walls)

    @cached_property
    def levels(self) -> list[float]:
        """The heights at which the section changes."""
        return sorted({level(height) for wall in self.walls for height in wall.heights})

    def walls_at(self, height: float) -> list[Wall]:
        return [wall for wall in self.walls if wall.bottom <= height < wall.top]

    def section(self, height: float | None = None) -> Region:
        height = self.walls[0].bottom if height is None else height
        cut = [(wall.outline, wall.rotation(height)) for wall in self.walls_at(height)]
        if not cut:
            raise DesignError(
                f"{self.name} has no material at height {height:g}. "
                f"Use a height from {self.levels[0]:g} to just under {self.levels[-1]:g}."
            )
        key = tuple(cut)
        if key not in self._sections:
            outlines = [outline.turned(angle) for outline, angle in cut]
            self._sections[key] = Region(outlines, self.module)
        return self._sections[key]

    @property
    def volume(self) -> float:
        """Section area times height, mm³."""
        return sum(
            self.section((low + high) / 2).area * (high - low)
            for low, high in pairwise(self.levels)
        )

    def build(self) -> "cq.Solid":
        """The solid, in the part's own frame."""
        import cadquery as cq

        # A handle of the caller's own, since `move` and `locate` change a shape in place.
        return self._solid.moved(cq.Location())

    def face(self, height: float | None = None) -> "cq.Face":
        """The section at `height` (default: the foot of the teeth), laid on Z = 0."""
        from ..cad.faces import section_shape

        return section_shape(self.section(height))

    def sketch(self, height: float | None = None) -> "cq.Sketch":
        """The same section as a sketch, for `Workplane.placeSketch`."""
        import cadquery as cq

        return cq.Sketch().face(self.face(height))

    @cached_property
    def _solid(self) -> "cq.Solid":
        from ..cad.solids import part_solid

        return part_solid(self)


def level(height: float) -> float:
    """Heights reached by different sums must still compare equal."""
    return round(float(height), 9)


def turning(ratio: float = 0.0, start: float = 0.0) -> Poses:
    """Turning about the main axis at `ratio` times the input."""
    return orbiting(0, 0, ratio, start)


def orbiting(centre: complex, orbit_ratio: float, spin_ratio: float, spin: float = 0.0) -> Poses:
    """Carried round from `centre` and spinning from `spin`, both in step with the input."""

    def poses(angles: Reals) -> tuple[Points, Reals]:
        return centre * np.exp(1j * orbit_ratio * angles), spin + spin_ratio * angles

    return poses


@dataclass(frozen=True, eq=False)
class Instance:
    """A part in the mechanism. `poses` takes the input angle in radians; `lift` raises it."""

    name: str
    part: Part
    poses: Poses
    lift: float = 0.0
    floating: bool = False

    def pose(self, angle: float) -> tuple[complex, float]:
        position, rotation = self.poses(np.array([angle]))
        return complex(position[0]), float(rotation[0])


@dataclass(frozen=True)
class Mesh:
    """`first` must be held both ways round by `others`, with `play` mm in all."""

    first: str
    others: tuple[str, ...]
    play: float


def resolving_steps(passing_teeth: float, gear_teeth: int) -> int:
    """Poses that resolve so many teeth passing through a mesh.

    On a gear of many teeth more are near the mesh at once, and neighbours are nearly alike, so
    fewer poses to a tooth show as much.
    """
    per_tooth = min(8.0, max(1.5, 8 * math.sqrt(25 / gear_teeth)))
    return max(16, math.ceil(per_tooth * passing_teeth))


@dataclass(frozen=True)
class Layout:
    """Everything that the check, the exports and the drawings need.

    After `cycle` (radians of input) every relative position has occurred; `steps` poses
    resolve it. After `loop` the picture repeats.
    """

    instances: tuple[Instance, ...]
    meshes: tuple[Mesh, ...]
    module: float
    cycle: float
    steps: int
    loop: float

    def mates(self, name: str) -> set[str]:
        """The instances that must hold the named one."""
        return {other for mesh in self.meshes if mesh.first == name for other in mesh.others}

    @property
    def parts(self) -> list[Part]:
        """Each distinct part, once."""
        return list(dict.fromkeys(instance.part for instance in self.instances))
