// Reads the library as placer.tcl describes it, and a DEF file as OpenROAD writes it.
#pragma once
#include <deque>
#include <string>
#include <unordered_map>

#include "../common/words.hpp"
#include "design.hpp"
#include "settings.hpp"

class Reader {
 public:
  Design design;

  void readLibrary(Words& in) {
    design.unitsPerUm = in.number(), design.siteWidth = in.number(), design.rowHeight = in.number();
    const auto real = [&] { return in.number<float>(); };
    design.electrical = {real(), real(), real(), real(), real() / design.unitsPerUm, real() / design.unitsPerUm};
    while (in.accept("master")) {
      Master& master = masters.emplace_back();
      master = {in.take(), in.number(), in.number(), roleNamed(in.take()), real(), real(), real(), {}};
      masterNamed[master.name] = &master;
      while (in.accept("pin")) {
        const std::string_view name = in.take(), kind = in.take();
        const Point offset{real() - master.width / 2.0f, real() - master.height / 2.0f};
        master.terminals.push_back({name, kind == "output", kind == "clock", offset});
      }
    }
  }

  void readDef(Words& in) {
    while (!in.atEnd()) {
      const std::string_view word = in.take();
      if (word == "ROW") readRow(in);
      if (word == "COMPONENTS") readSection(in, &Reader::readCell);
      if (word == "PINS") readSection(in, &Reader::readPort);
      if (word == "NETS") readSection(in, &Reader::readNet);
      if (word == "REGIONS" || word == "PLACEMENT") throw Unsuited("it has regions or placement blockages");
      if (word == "PROPERTYDEFINITIONS") in.skipPast("END"), in.take();
    }
    design.indexPins();
  }

 private:
  static Role roleNamed(std::string_view name) {
    return name == "register" ? Role::REGISTER
           : name == "latch"  ? Role::LATCH
           : name == "gate"   ? Role::GATE
                              : Role::LOGIC;
  }

  void readSection(Words& in, void (Reader::*readItem)(Words&)) {
    for (in.skipPast(";"); in.accept("-");) (this->*readItem)(in);
    in.take(), in.take();
  }

  void readRow(Words& in) {
    in.take(), in.take();
    const int x = in.number(), y = in.number();
    const std::string_view orientation = in.take();
    in.skipPast("DO");
    design.rows.push_back({x, y, in.number(), orientation == "FS" || orientation == "S"});
  }

  // Reads to the end of a cell or a port.
  static void readPlace(Words& in, Cell& cell) {
    while (!in.accept(";")) {
      const std::string_view word = in.take();
      if (word != "PLACED" && word != "FIXED" && word != "COVER") continue;
      cell.isPlaced = true;
      cell.isFixed |= word != "PLACED";
      in.take();
      cell.x = in.number(), cell.y = in.number();
      in.take();
      const std::string_view orientation = in.take();
      cell.isMirrored = orientation == "FN" || orientation == "S";
      cell.isUpsideDown = orientation == "FS" || orientation == "S";
    }
  }

  void readCell(Words& in) {
    Cell cell{in.take(), masterNamed.at(in.take())};
    readPlace(in, cell);
    if (cell.master->height != design.rowHeight)
      throw Unsuited(std::string(cell.master->name) + " is not one row high");
    cellNamed[cell.name] = design.cells.size();
    design.cells.push_back(cell);
  }

  void readPort(Words& in) {
    const std::string_view name = in.take();
    in.skipPast("DIRECTION");
    Cell port{name, in.take() == "INPUT" ? &input : &output, true};
    readPlace(in, port);
    portNamed[name] = design.cells.size();
    design.cells.push_back(port);
  }

  void readNet(Words& in) {
    in.take();
    std::vector<Pin>& pins = design.pins;
    const size_t first = pins.size();
    while (in.accept("(")) {
      const std::string_view owner = in.take(), name = in.take();
      in.skipPast(")");
      const bool isPort = owner == "PIN";
      const int cell = isPort ? portNamed.at(name) : cellNamed.at(owner);
      if (isPort && !design.cells[cell].isPlaced) continue;
      for (const Terminal& terminal : design.cells[cell].master->terminals) {
        if (!isPort && terminal.name != name) continue;
        pins.push_back({cell, design.nets.count(), &terminal});
        if (terminal.isOutput) std::swap(pins[first], pins.back());
      }
    }
    in.skipPast(";");
    const size_t count = pins.size() - first;
    if (count < 2 || count > SETTINGS.mostPins) return pins.resize(first);
    design.nets.first.push_back(pins.size());
  }

  const Master input{"", 0, 0, Role::INPUT_PORT, 0, 0, 0, {{"", true, false, {}}}};
  const Master output{"", 0, 0, Role::OUTPUT_PORT, 0, 0, 0, {{"", false, false, {}}}};
  std::deque<Master> masters;
  std::unordered_map<std::string_view, const Master*> masterNamed;
  std::unordered_map<std::string_view, int> cellNamed, portNamed;
};
