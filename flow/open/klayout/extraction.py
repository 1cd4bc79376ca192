"""Traces the drawn metal and cuts of a GDS into nets. Library cells are boxes, whose pins are named by their labels."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import pya
from delivered import Delivered, Job, name_of


class Placed(NamedTuple):
    name: str | None
    cell: pya.Cell
    trans: pya.Trans
    # Each piece of the cell's metal that something touches: its label, or "" for the cell's inside, and its net.
    contacts: list[tuple[str, int]]


class Extraction:
    def __init__(self, gds: Delivered, stack: list[Job]) -> None:
        self.gds = gds
        self.drawn = {layer["name"]: gds.drawn(layer["name"]) for layer in stack}
        self.metals = [layer["name"] for layer in stack if not layer["isCut"]]
        self.labels = {name: self._gather_labels(name) for name in self.metals}
        self._dissolve_vias()
        self.tracer = pya.LayoutToNetlist(pya.RecursiveShapeIterator(gds.layout, gds.top, []))
        self.tracer.include_floating_subcircuits = True
        self.regions = {name: self.tracer.make_polygon_layer(index, name) for name, index in self.drawn.items()}
        for region in self.regions.values():
            self.tracer.connect(region)
        for below, above in pairwise(stack):
            if below["isCut"] != above["isCut"]:
                self.tracer.connect(self.regions[below["name"]], self.regions[above["name"]])
        for name, index in self.labels.items():
            self.tracer.connect(self.regions[name], self.tracer.make_text_layer(index, f"{name}.label"))
        self.tracer.extract_netlist()
        self.circuit = self.tracer.netlist().circuit_by_name(gds.top.name)

    def _gather_labels(self, metal: str) -> int:
        gathered = self.gds.layout.layer()
        for index in set(self.gds.layers(metal, "drawn", "pin", "label")):
            self.gds.layout.copy_layer(index, gathered, pya.Shapes.STexts)
        return int(gathered)

    def _dissolve_vias(self) -> None:
        """Leaves the top cell with shapes and flat library cells only."""
        layout, top = self.gds.layout, self.gds.top
        for cell in self.gds.library.values():
            for index in self.labels.values():
                for child in cell.called_cells():
                    if child not in self.gds.library:
                        layout.cell(child).clear(index)
            cell.flatten(False)
        vias = [index for index in top.called_cells() if index not in self.gds.library]
        for index in self.drawn.values():
            holders = [via for via in vias if not layout.cell(via).shapes(index).is_empty()]
            if not holders:
                continue
            shapes = top.begin_shapes_rec(index)
            shapes.min_depth = 1
            shapes.unselect_cells(list(self.gds.library))
            flat = pya.Shapes()
            flat.insert(shapes)
            top.shapes(index).insert(flat)
        layout.delete_cells(vias)

    def labels_of(self, cell: pya.Cell) -> Iterator[tuple[str, str, pya.Point]]:
        """The text, metal and position of each."""
        for metal, index in self.labels.items():
            for shape in cell.shapes(index).each():
                yield shape.text_string, metal, shape.text.position()

    def net_at(self, metal: str, point: pya.Point) -> int | None:
        net = self.tracer.probe_net(self.regions[metal], point)
        return int(net.cluster_id) if net and net.circuit().name == self.circuit.name else None

    def placed_cells(self) -> Iterator[Placed]:
        names: dict[tuple[int, pya.Trans], list[str | None]] = {}
        for instance in self.gds.top.each_inst():
            names.setdefault((instance.cell_index, instance.trans), []).append(name_of(instance))
        to_dbu = pya.CplxTrans(self.gds.layout.dbu)
        from_um = to_dbu.inverted()
        for circuit in self.tracer.netlist().each_circuit():
            cell = self.gds.layout.cell(circuit.name)
            index = cell.cell_index()
            nets = [(pin.id(), circuit.net_for_pin(pin.id())) for pin in circuit.each_pin()]
            pins = [(pin, net.name.split(",")) for pin, net in nets]
            for use in circuit.each_ref():
                trans = (from_um * use.trans * to_dbu).s_trans()
                contacts = []
                for pin, labels in pins:
                    if net := use.net_for_pin(pin):
                        contacts += [(label, net.cluster_id) for label in labels]
                waiting = names.get((index, trans))
                yield Placed(waiting.pop() if waiting else None, cell, trans, contacts)
        # A cell with no metal has no circuit.
        for (index, trans), waiting in names.items():
            for name in waiting:
                yield Placed(name, self.gds.layout.cell(index), trans, [])
