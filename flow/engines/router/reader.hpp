// Reads the cells and nets of a DEF file as OpenROAD writes it, and the global router's guides. Of the wires that a
// net has, what lies on the grid is kept.
#pragma once
#include "tracks.hpp"

class Reader {
 public:
  std::string_view designName;
  std::vector<Net> nets;

  Reader(const Grid& grid, Tracks& tracks) : grid(grid), tracks(tracks), footprints(grid) {
    for (const Master& master : grid.floor.masters) masters[master.name] = &master;
    const Master& ports = grid.floor.ports;
    for (size_t pin = 0; pin < ports.pins.size(); pin++) portPins[ports.pins[pin].name] = pin;
    place(ports.name, ports, {}, 0, 0);
  }

  void readDef(Words& in) {
    in.skipPast("DESIGN");
    designName = in.take();
    in.skipPast("COMPONENTS");
    for (in.skipPast(";"); in.accept("-");) readCell(in);
    in.skipPast("NETS");
    for (in.skipPast(";"); in.accept("-");) {
      readNet(in);
      if (nets.size() % NETS_PER_PAGE_OUT == 0) in.pageOut();
    }
    for (Net& net : nets) {
      if (net.runs.empty() && !lostPins.empty()) inherit(net);
    }
    // A pin's shape on a track belongs to its net. All other shapes are in the way.
    for (const Cell& cell : cells) {
      for (const Shape& shape : cell.footprint->cell.obstacles) addObstacle(cell, shape);
      for (size_t pin = 0; pin < cell.footprint->pins.size(); pin++) {
        const Shape* owned = isConnected[cell.firstPin + pin] ? cell.footprint->pins[pin].onTrack : nullptr;
        for (const Shape& shape : cell.footprint->cell.pins[pin].shapes) {
          if (&shape != owned) addObstacle(cell, shape);
        }
      }
    }
    tracks.sealObstacles();
  }

  void readGuides(Words& in) {
    std::unordered_map<std::string_view, Net*> named;
    for (Net& net : nets) named[net.name] = &net;
    const auto within = [](const std::vector<int>& starts, int lo, int hi) {
      return Span{std::max(0, indicesWithin(starts, {INT_MIN, lo}).hi), indicesWithin(starts, {INT_MIN, hi - 1}).hi};
    };
    while (!in.atEnd()) {
      const auto net = named.find(in.take());
      for (in.skipPast("("); !in.accept(")");) {
        const int x0 = in.number(), y0 = in.number(), x1 = in.number(), y1 = in.number();
        const int plane = std::clamp(planeNamed(in.take()), 0, grid.count() - 1);
        if (net == named.end()) continue;
        net->second->guides.push_back({plane, within(grid.floor.columns, x0, x1), within(grid.floor.rows, y0, y1)});
      }
    }
  }

 private:
  static constexpr size_t NETS_PER_PAGE_OUT = 50000;

  struct Cell {
    const Footprint* footprint;
    int x, y;
    size_t firstPin;
  };

  int planeNamed(std::string_view name) const { return grid.floor.layerNamed(name) - grid.floor.lowest; }

  void addObstacle(const Cell& cell, const Shape& shape) {
    tracks.addObstacle({shape.layer, shape.isCut, shape.box.moved(cell.x, cell.y), shape.spacing});
  }

  void place(std::string_view name, const Master& master, Orientation orientation, int x, int y) {
    cellNamed[name] = cells.size();
    cells.push_back({&footprints.of(master, orientation, x, y), x, y, isConnected.size()});
    isConnected.resize(isConnected.size() + master.pins.size());
  }

  void readCell(Words& in) {
    const std::string_view name = in.take();
    const Master& master = *masters.at(in.take());
    while (!in.accept("PLACED") && !in.accept("FIXED") && !in.accept("COVER")) {
      if (in.take() == ";") throw Unsuited("cell " + std::string(name) + " is not placed");
    }
    in.skipPast("(");
    const int x = in.number(), y = in.number();
    in.skipPast(")");
    place(name, master, Orientation::named(in.take()), x, y);
    in.skipPast(";");
  }

  void readNet(Words& in) {
    Net& net = nets.emplace_back();
    net.name = in.take();
    while (in.accept("(")) {
      const Cell& cell = cells[cellNamed.at(in.take())];
      const std::string_view name = in.take();
      in.skipPast(")");
      const Master& master = cell.footprint->cell;
      const auto isIt = [&](const Pin& pin) { return pin.name == name; };
      const size_t pin = &cell == &cells[0]
                             ? portPins.at(name)
                             : std::find_if(master.pins.begin(), master.pins.end(), isIt) - master.pins.begin();
      if (pin == master.pins.size() || cell.footprint->pins[pin].ways.empty()) {
        if (!net.terminals.empty() || in.at("(")) {
          throw Unsuited("no track reaches pin " + std::string(name) + " of " +
                         (&cell == &cells[0] ? "the block" : std::string(master.name)));
        }
        continue;
      }
      isConnected[cell.firstPin + pin] = true;
      net.terminals.push_back({&cell.footprint->pins[pin], cell.x, cell.y});
    }
    while (!in.accept(";")) {
      const std::string_view word = in.take();
      if (word == "CLOCK")
        net.isClock = true;
      else if (word == "ROUTED" || word == "NEW")
        readPath(in, net);
      else if (word == "FIXED" || word == "COVER")
        throw Unsuited("net " + std::string(net.name) + " has a fixed wire");
      else if (word == "NONDEFAULTRULE")
        throw Unsuited("net " + std::string(net.name) + " has a rule of its own");
    }
    net.mergeRuns();
    for (Terminal& terminal : net.terminals) {
      if (!terminal.access->onTrack || net.runs.empty()) continue;
      for (const Landing& landing : terminal.landings(grid)) {
        if (net.runAt(landing.at) >= 0) terminal.land(landing);
      }
    }
  }

  // Its track is -1 if the place is on none.
  Point pointAt(int index, int x, int y) const {
    if (index < 0 || index >= grid.count()) return {index, -1, 0};
    const Plane& plane = grid.planes[index];
    return {index, indexOf(plane.tracks, plane.vertical ? x : y), nearestIndex(plane.stops, plane.vertical ? y : x)};
  }

  void readPath(Words& in, Net& net) {
    const std::string_view layer = in.take();
    net.given.beginPath();
    net.given.add(layer);
    int plane = planeNamed(layer), x = 0, y = 0;
    for (bool isFirst = true; !in.at("NEW") && !in.at("+") && !in.at(";"); isFirst = false) {
      if (in.accept("RECT")) {
        for (in.skipPast("("); !in.accept(")");) net.given.add(in.number());
      } else if (in.accept("(")) {
        const Point from = pointAt(plane, x, y);
        x = in.accept("*") ? x : in.number();
        y = in.accept("*") ? y : in.number();
        in.skipPast(")");
        net.given.add(x);
        net.given.add(y);
        const Point to = pointAt(plane, x, y);
        if (isFirst || to.track < 0 || to.track != from.track) continue;
        net.runs.push_back({plane, to.track, {std::min(from.stop, to.stop), std::max(from.stop, to.stop)}});
      } else {
        const std::string_view name = in.take();
        net.given.add(name);
        for (const Via& via : grid.floor.vias) {
          if (via.name != name) continue;
          const int lower = via.layer - grid.floor.lowest;
          addVia(net, via, lower, x, y);
          plane = plane == lower ? lower + 1 : lower;
        }
      }
    }
  }

  void addVia(Net& net, const Via& via, int lower, int x, int y) {
    const Point top = pointAt(lower + 1, x, y);
    if (top.track < 0) return;
    if (lower >= 0) {
      const Point bottom = pointAt(lower, x, y);
      if (bottom.track < 0 || &via != grid.planes[lower].via) return;
      net.cuts.push_back(bottom);
      net.runs.insert(net.runs.end(), {Run::at(bottom), Run::at(top)});
      return;
    }
    net.runs.push_back(Run::at(top));
    if (!landAt(net, via, x, y)) lostPins[{x, y}] = {int(&net - nets.data()), &via};
  }

  bool landAt(Net& net, const Via& via, int x, int y) const {
    for (Terminal& terminal : net.terminals) {
      for (const Access& way : terminal.access->ways) {
        if (way.via != &via || placeOf(terminal, way) != std::pair(x, y)) continue;
        terminal.land(terminal.landingOf(grid, way));
        return true;
      }
    }
    return false;
  }

  std::pair<int, int> placeOf(const Terminal& terminal, const Access& way) const {
    const Rect at = grid.planes[way.plane].rect({way.along, way.along}, {way.across, way.across});
    return {terminal.x + at.x.lo, terminal.y + at.y.lo};
  }

  // A buffer splits a net in two. The new net starts with a copy of the old one's wire, and each keeps what it needs.
  void inherit(Net& net) {
    int donor = -1;
    for (const Terminal& terminal : net.terminals) {
      for (const Access& way : terminal.access->ways) {
        const auto lost = lostPins.find(placeOf(terminal, way));
        if (lost == lostPins.end() || (donor >= 0 && donor != lost->second.net)) continue;
        if (landAt(net, *lost->second.via, lost->first.first, lost->first.second)) donor = lost->second.net;
      }
    }
    if (donor < 0) return;
    net.runs = nets[donor].runs;
    net.cuts = nets[donor].cuts;
  }

  // A via into a pin that its net no longer has.
  struct LostPin {
    int net;
    const Via* via;
  };

  const Grid& grid;
  Tracks& tracks;
  Footprints footprints;
  std::unordered_map<std::string_view, const Master*> masters;
  std::unordered_map<std::string_view, size_t> cellNamed, portPins;
  // The first stands for the ports.
  std::vector<Cell> cells;
  std::vector<bool> isConnected;
  std::map<std::pair<int, int>, LostPin> lostPins;
};
