"""Designs as the text of a design file."""

import json
from typing import Any

from ..model.design import FORMAT
from ..model.mechanism import Mechanism
from ..model.parameters import choices_of


def design_text(mechanism: Mechanism[Any], *, resolved: bool) -> str:
    """Unless `resolved`, the values that were fitted are comments, so that they stay open."""
    design = mechanism.design
    fields = type(design).model_fields
    lines = [f'type = "{mechanism.type_name}"', f"format = {FORMAT}", ""]
    fitted = []
    for key in design.keys():  # noqa: SIM118
        value, field = getattr(design, key), fields[key]
        note = field.description
        if choices := choices_of(field):
            note = f"{note}: {', '.join(choices)}"
        is_open = field.default is None and key not in mechanism._given
        if value is None:
            if not resolved:
                fitted.append(f"{f'# {key} =':<32} # {note}")
        elif is_open and not resolved:
            fitted.append(f"{f'# {key} = {json.dumps(value)}':<32} # {note}")
        else:
            lines.append(f"{f'{key} = {json.dumps(value)}':<32} # {note}")
    if fitted:
        lines += ["", "# Left out, these take values that fit the ones above.", *fitted]
    return "\n".join(lines) + "\n"
