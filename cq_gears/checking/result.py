"""What a check found."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class PairClearance:
    """The worst approach of two kinds of part, and where in the mechanism's frame it occurs."""

    first: str
    second: str
    clearance_mm: float
    overlap_mm3: float
    angle_deg: float
    point_mm: tuple[float, float]
    meshing: bool


@dataclass(frozen=True)
class Engagement:
    """Whether some flank is within the play of its mate, on both sides and in every pose."""

    first: str
    second: str
    engaged: bool
    lost_at_deg: float | None


@dataclass(frozen=True)
class CheckResult:
    """The outcome of `check`. Clearances are negative where parts penetrate."""

    ok: bool
    verdict: str
    min_clearance_mm: float
    max_overlap_mm3: float
    """The largest overlap of any one pair."""
    worst_angle_deg: float
    tolerance_mm: float
    """Penetration up to this depth is within the outlines' accuracy, and passes."""
    engaged: bool
    floating_penetration_mm: float | None
    """What remains when a floating part takes its best place; None if none floats."""
    kernel_overlap_mm3: float | None
    """The largest overlap that the CAD kernel found; None if it was not asked."""
    poses: int
    kernel_poses: int
    problems: tuple[str, ...]
    pairs: tuple[PairClearance, ...]
    meshes: tuple[Engagement, ...]

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
