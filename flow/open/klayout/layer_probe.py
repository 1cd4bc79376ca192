"""Finds the GDS layers of each LEF layer, by sending one wire, via and pin of each through the technology's map."""

import os
import tempfile
from typing import Any

import pya

Number = tuple[int, int]
STEP = 100_000
KINDS = ("wire", "strap", "via", "pin")


def probe_def(stack: list[dict[str, Any]]) -> str:
    """Each layer has a column, and each kind of shape a row."""
    columns = [(layer["name"], layer["isCut"], at * STEP) for at, layer in enumerate(stack)]
    metals = [(name, x) for name, is_cut, x in columns if not is_cut]
    box = "( 0 0 ) ( 1000 1000 )"
    sections = {
        "VIAS": [f"- probe{x} + RECT {name} {box} ;" for name, _, x in columns],
        "PINS": [f"- p{x} + NET p{x} + LAYER {name} {box} + FIXED ( {x} {3 * STEP} ) N ;" for name, x in metals],
        "SPECIALNETS": [f"- s{x} + ROUTED {name} 1000 ( {x} {STEP} ) ( {x + 1000} * ) ;" for name, x in metals]
        + [f"- v{x} + ROUTED {metals[0][0]} 0 ( {x} {2 * STEP} ) probe{x} ;" for _, _, x in columns],
        "NETS": [f"- n{x} + ROUTED {name} ( {x} 0 ) ( {x + 1000} * ) ;" for name, x in metals],
    }
    body = "".join(f"{key} {len(lines)} ;\n" + "\n".join(lines) + f"\nEND {key}\n" for key, lines in sections.items())
    return f"VERSION 5.8 ;\nDESIGN probe ;\nUNITS DISTANCE MICRONS 1000 ;\n{body}END DESIGN\n"


def probe_layers(options: pya.LoadLayoutOptions, stack: list[dict[str, Any]]) -> dict[str, dict[str, list[Number]]]:
    """By LEF layer, the GDS layers that are `drawn` on the mask, that only mark a `pin`, and that hold a `label`."""
    layout = pya.Layout()
    options = options.dup()
    options.warn_level = 0
    # A layer that the map lacks would get a free number, which the cells may use for something else.
    options.lefdef_config.create_other_layers = False
    with tempfile.TemporaryDirectory(dir=".") as folder:
        file = os.path.abspath(os.path.join(folder, "probe.def"))
        with open(file, "w", encoding="utf-8") as out:
            out.write(probe_def(stack))
        layout.read(file, options)
    found: list[dict[str, set[Number]]] = [{"drawn": set(), "pin": set(), "label": set()} for _ in stack]
    for index in layout.layer_indexes():
        info = layout.get_info(index)
        if info.layer < 0:
            continue
        for each in layout.cell("probe").begin_shapes_rec(index).each():
            centre = each.shape().dbbox().transformed(each.dtrans()).center()
            column, row = (round(um * 1000 / STEP) for um in (centre.x, centre.y))
            use = "label" if each.shape().is_text() else "pin" if KINDS[row] == "pin" else "drawn"
            found[column][use].add((info.layer, info.datatype))
    for uses in found:
        uses["pin"] -= uses["drawn"]
    return {
        layer["name"]: {use: sorted(numbers) for use, numbers in uses.items()}
        for layer, uses in zip(stack, found, strict=True)
    }
