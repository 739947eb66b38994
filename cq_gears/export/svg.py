"""Sections as SVG paths of true arcs and Bézier curves. Y points up, as in the model."""

import math

from ..geometry.edges import Arc, Edge, Line
from ..geometry.region import Region


def svg(region: Region, colour: str) -> bytes:
    """A drawing at full scale."""
    half = math.ceil(region.reach + 1)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * half}mm" height="{2 * half}mm" '
        f'viewBox="{-half} {-half} {2 * half} {2 * half}">\n'
        f'<path transform="scale(1,-1)" fill="{colour}" fill-rule="evenodd" d="{path(region)}"/>\n'
        "</svg>\n"
    ).encode()


def path(region: Region) -> str:
    digits = math.ceil(-math.log10(region.tolerance)) + 1

    def point(value: complex) -> str:
        return f"{value.real:.{digits}f},{value.imag:.{digits}f}"

    def command(edge: Edge) -> str:
        if isinstance(edge, Line):
            return f"L{point(edge.end)}"
        if isinstance(edge, Arc):
            # SVG finds an arc's centre from its ends, which is ill-conditioned near a half turn.
            count = math.ceil(abs(edge.sweep) / 2)
            ends = (
                Arc(edge.centre, edge.start, edge.sweep * (i + 1) / count) for i in range(count)
            )
            shape = f"A{point(edge.radius * (1 + 1j))} 0 0 {int(edge.sweep > 0)}"
            return "".join(f"{shape} {point(arc.end)}" for arc in ends)
        return "C" + " ".join(map(point, edge.spans[:, 1:].ravel().tolist()))

    return "".join(
        f"M{point(outline.edges[0].start)}{''.join(map(command, outline.edges))}Z"
        for outline in region.outlines
    )
