// Detailed placement: shortens the nets of a legal placement by mirroring cells and exchanging them. No cell moves into
// the free sites, so those stay where global placement left them.
#pragma once
#include "legaliser.hpp"
#include "settings.hpp"

class Refiner {
 public:
  Refiner(Design& design, Lanes& lanes, const std::vector<float>& weights)
      : design(design), lanes(lanes), weights(weights) {}

  void run() {
    for (int pass = 0; pass < SETTINGS.refinePasses; pass++) {
      for (size_t lane = 0; lane < lanes.size(); lane++) {
        for (Segment& segment : lanes[lane]) {
          for (size_t at = 0; at < segment.cells.size(); at++) {
            swapTowardsNets(lane, {&segment, at});
            if (at > 0) swapNeighbours(segment.cells[at - 1], segment.cells[at]);
            Cell& cell = design.cells[segment.cells[at]];
            keepsChange(segment.cells[at], segment.cells[at], [&] { cell.isMirrored = !cell.isMirrored; });
          }
        }
      }
    }
  }

 private:
  struct Slot {
    Segment* segment;
    size_t at;

    int& cell() const { return segment->cells[at]; }
  };

  // One pin's small move hardly changes a net of many.
  template <class Visit>
  void eachNet(int cell, Visit visit) const {
    for (int at = design.pinsOfCell.begin(cell); at < design.pinsOfCell.end(cell); at++) {
      const int net = design.pins[design.cellPins[at]].net;
      if (design.nets.size(net) <= SETTINGS.mostRefinedPins) visit(net);
    }
  }

  // Makes a change to two cells, and takes it back unless it shortens their nets.
  template <class Change>
  bool keepsChange(int a, int b, Change change) {
    nets.clear();
    for (int cell : {a, b}) {
      eachNet(cell, [&](int net) {
        if (std::find(nets.begin(), nets.end(), net) == nets.end()) nets.push_back(net);
      });
    }
    const auto cost = [&] {
      double sum = 0;
      for (int net : nets) sum += weights[net] * design.spanOf(net);
      return sum;
    };
    const Cell first = design.cells[a], second = design.cells[b];
    const double before = cost();
    change();
    if (cost() < before) return true;
    design.cells[a] = first, design.cells[b] = second;
    return false;
  }

  void swapNeighbours(int& left, int& right) {
    Cell &first = design.cells[left], &second = design.cells[right];
    const auto change = [&] {
      const int end = second.x + second.master->width;
      second.x = first.x, first.x = end - first.master->width;
    };
    if (keepsChange(left, right, change)) std::swap(left, right);
  }

  // The median of the edges of the boxes that the cell's nets would have without it.
  Point bestPlace(int cell) {
    xs.clear(), ys.clear();
    eachNet(cell, [&](int net) {
      Box box;
      for (int pin = design.nets.begin(net); pin < design.nets.end(net); pin++) {
        if (design.pins[pin].cell != cell) box.add(design.placeOf(design.pins[pin]));
      }
      if (box.width() >= 0) xs.insert(xs.end(), {box.left, box.right}), ys.insert(ys.end(), {box.bottom, box.top});
    });
    const auto nearest = [](std::vector<float>& edges, float now) {
      std::sort(edges.begin(), edges.end());
      return edges.empty() ? now : std::clamp(now, edges[edges.size() / 2 - 1], edges[edges.size() / 2]);
    };
    const Point now = design.cells[cell].centre();
    return {nearest(xs, now.x), nearest(ys, now.y)};
  }

  // Between the neighbours of the cell that is there.
  std::pair<int, int> roomAt(Slot slot) const {
    const std::vector<int>& cells = slot.segment->cells;
    const auto endOf = [&](int cell) { return design.cells[cell].x + design.cells[cell].master->width; };
    return {slot.at > 0 ? endOf(cells[slot.at - 1]) : slot.segment->left,
            slot.at + 1 < cells.size() ? design.cells[cells[slot.at + 1]].x : slot.segment->right};
  }

  bool swaps(Slot a, Slot b) {
    if (a.segment == b.segment && std::max(a.at, b.at) - std::min(a.at, b.at) < 2) return false;
    Cell &first = design.cells[a.cell()], &second = design.cells[b.cell()];
    const std::pair<int, int> firstRoom = roomAt(a), secondRoom = roomAt(b);
    const auto fits = [](const Cell& cell, std::pair<int, int> room) {
      return cell.master->width <= room.second - room.first;
    };
    if (!fits(first, secondRoom) || !fits(second, firstRoom)) return false;
    const auto change = [&] {
      std::swap(first.x, second.x), std::swap(first.y, second.y), std::swap(first.isUpsideDown, second.isUpsideDown);
      first.x = std::min(first.x, secondRoom.second - first.master->width);
      second.x = std::min(second.x, firstRoom.second - second.master->width);
    };
    if (!keepsChange(a.cell(), b.cell(), change)) return false;
    std::swap(a.cell(), b.cell());
    return true;
  }

  void swapTowardsNets(int lane, Slot slot) {
    const Point now = design.cells[slot.cell()].centre(), best = bestPlace(slot.cell());
    const float reach = SETTINGS.reachSites * design.siteWidth, x = std::clamp(best.x, now.x - reach, now.x + reach);
    const int rise =
        std::clamp<int>(std::lround((best.y - now.y) / design.rowHeight), -SETTINGS.reachRows, SETTINGS.reachRows);
    if (rise == 0 && std::abs(x - now.x) < design.cells[slot.cell()].master->width) return;
    for (int step = rise;; step -= rise > 0 ? 1 : -1) {
      for (Segment& segment : lanes[std::clamp<int>(lane + step, 0, lanes.size() - 1)]) {
        if (x < segment.left || x > segment.right) continue;
        const auto isBefore = [&](int cell) { return design.cells[cell].centre().x < x; };
        const size_t next =
            std::partition_point(segment.cells.begin(), segment.cells.end(), isBefore) - segment.cells.begin();
        for (size_t at : {next, next - 1}) {
          if (at < segment.cells.size() && swaps(slot, {&segment, at})) return;
        }
      }
      if (std::abs(step) <= 1) return;
    }
  }

  Design& design;
  Lanes& lanes;
  const std::vector<float>& weights;
  std::vector<int> nets;
  std::vector<float> xs, ys;
};
