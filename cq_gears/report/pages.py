"""Pages that work offline: the report, the comparison, and a notebook's view."""

import html
from collections import Counter
from typing import TYPE_CHECKING, Any

import jinja2

from ..checking.result import CheckResult
from ..model.mechanism import Mechanism
from ..model.results import labelled, shown
from .player import view, worst_pair

if TYPE_CHECKING:
    from ..studies.comparison import Comparison


def _render(template: str, **values: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("cq_gears.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"shown": shown, "labelled": labelled}
    return environment.get_template(template).render(values)


def report_page(mechanism: Mechanism[Any], result: CheckResult, figures: dict[str, Any]) -> str:
    from .plots import inline_svg

    layout, design = mechanism._layout, mechanism.design
    fields = type(design).model_fields
    return _render(
        "report.html",
        title=mechanism.type_name,
        result=result,
        worst=worst_pair(result),
        figures=figures,
        views=[view(layout, result)],
        plots=[inline_svg(plot) for plot in (mechanism._clearance_plot(), *mechanism._plots())],
        parts=Counter(item.part for item in layout.instances),
        parameters=[
            (key, getattr(design, key), fields[key].description)
            for key in design.keys()  # noqa: SIM118
            if getattr(design, key) is not None
        ],
    )


def comparison_page(comparison: "Comparison") -> str:
    from .plots import inline_svg

    built = comparison._built
    return _render(
        "comparison.html",
        title=f"{next(iter(built.values()))[0].type_name}: variants",
        variants=comparison.variants,
        table=comparison.table(),
        views=[
            view(mechanism._layout, result) | {"name": name, "result": result}
            for name, (mechanism, result) in built.items()
        ],
        plots=[inline_svg(plot) for plot in comparison._plots],
    )


def notebook_view(mechanism: Mechanism[Any]) -> str:
    """A frame keeps the page's script and style apart from the notebook's."""
    views = [view(mechanism._layout, None)]
    page = _render("page.html", title=mechanism.type_name, views=views)
    return (
        f'<iframe srcdoc="{html.escape(page)}" style="width:100%;height:560px;border:0"></iframe>'
    )
