"""What `build` writes."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..checking.result import CheckResult
from ..errors import DesignError
from ..geometry.region import Region
from ..model.mechanism import Mechanism
from ..model.parameters import chosen
from ..model.parts import Layout, Part
from ..model.results import to_json
from ..progress import track
from .design_text import design_text
from .folder import write_folder
from .meshes import stl, three_mf
from .svg import svg
from .triangles import triangulate

USUAL_FORMATS = ("step", "stl", "3mf", "dxf", "svg", "html")
FORMATS = (*USUAL_FORMATS, "dxf-polyline", "gif")

Files = Iterator[tuple[str, bytes]]


def build(
    mechanism: Mechanism[Any], folder: Path, angle: float, formats: str | Iterable[str] | None
) -> tuple[CheckResult, dict[str, Any]]:
    """The check's result, and the content of report.json. `angle` is in radians."""
    wanted, layout = _formats(formats), mechanism._layout
    result, figures = mechanism.check(), mechanism.figures()
    design = design_text(mechanism, resolved=True)
    report = {**result.to_dict(), "figures": figures}
    files = {"design.toml": design.encode(), "report.json": to_json(report).encode()}
    if "step" in wanted:
        files.update(_step_files(layout, angle, mechanism.type_name))
    if wanted & {"stl", "3mf"}:
        meshes = {part: triangulate(part) for part in track(layout.parts, "Meshing")}
        if "stl" in wanted:
            files |= {f"stl/{part.name}.stl": stl(mesh, part.name) for part, mesh in meshes.items()}
        if "3mf" in wanted:
            files["assembly.3mf"] = three_mf(layout, meshes, angle)
    for part in layout.parts:
        files.update(_drawings(part, wanted))
    if "html" in wanted:
        from ..report.pages import report_page

        files["report.html"] = report_page(mechanism, result, figures).encode()
    if "gif" in wanted:
        from ..report.animation import gif

        files["motion.gif"] = gif(layout)
    write_folder(folder, files, f"{design}{angle}")
    return result, report


def _formats(formats: str | Iterable[str] | None) -> set[str]:
    names = formats.split(",") if isinstance(formats, str) else formats
    names = USUAL_FORMATS if names is None else names
    wanted = {chosen("format", name, FORMATS) for name in names if name != ""}
    if not wanted:
        raise DesignError(f"no format is named. Use some of: {', '.join(FORMATS)}.")
    return wanted


def _step_files(layout: Layout, angle: float, name: str) -> Files:
    from ..cad.assembly import assemble
    from ..cad.step import assembly_step, part_step

    for part in track(layout.parts, "Writing STEP"):
        yield f"step/{part.name}.step", part_step(part)
    curved = any(part.twisted for part in layout.parts)
    yield "assembly.step", assembly_step(assemble(layout, angle, name), curved=curved)


def _drawings(part: Part, wanted: set[str]) -> Files:
    for name, region in _sections(part) if wanted & {"svg", "dxf", "dxf-polyline"} else ():
        if "svg" in wanted:
            yield f"svg/{name}.svg", svg(region, part.colour)
        for kind in wanted & {"dxf", "dxf-polyline"}:
            from .dxf import dxf

            yield f"{kind}/{name}.dxf", dxf(region, polylines=kind != "dxf")


def _sections(part: Part) -> Iterator[tuple[str, Region]]:
    yield part.name, part.section()
    for number, row in enumerate(part.rows[1:], 2):
        yield f"{part.name}_row{number}", part.section(row.bottom)
