// Puts every cell on the sites of a row, by Abacus: from left to right, each joins the row where it then lies nearest
// to its place, and the cells that it overlaps there shift together by the least that they can.
#pragma once
#include <map>

#include "design.hpp"

// A stretch of a row between fixed cells.
struct Segment {
  int left, right, y;
  bool isUpsideDown;
  // From left to right.
  std::vector<int> cells;
};

// By row from the bottom, and within one from the left.
using Lanes = std::vector<std::vector<Segment>>;

inline Lanes freeSegments(const Design& design) {
  std::map<int, std::vector<std::pair<int, int>>> taken;
  for (const Cell& cell : design.cells) {
    if (cell.isFixed && cell.master->width > 0) taken[cell.y].emplace_back(cell.x, cell.x + cell.master->width);
  }
  for (auto& [y, spans] : taken) std::sort(spans.begin(), spans.end());
  std::vector<Row> rows = design.rows;
  std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a.x < b.x; });
  const int bottom = design.core().bottom;
  Lanes lanes(std::lround(design.core().height() / design.rowHeight));
  for (const Row& row : rows) {
    const int end = row.x + row.sites * design.siteWidth;
    int left = row.x;
    const auto endAt = [&](int right) {
      if (right > left)
        lanes[(row.y - bottom) / design.rowHeight].push_back({left, right, row.y, row.isUpsideDown, {}});
    };
    for (const auto& [from, to] : taken[row.y]) {
      endAt(std::min(from, end));
      left = std::max(left, to);
    }
    endAt(end);
  }
  return lanes;
}

class Legaliser {
 public:
  explicit Legaliser(Design& design) : design(design), lanes(freeSegments(design)), bottom(design.core().bottom) {
    for (std::vector<Segment>& lane : lanes) {
      fills.emplace_back();
      for (Segment& segment : lane) fills.back().push_back({&segment, segment.right - segment.left, {}});
    }
  }

  // Returns the rows with their cells.
  Lanes run() {
    std::vector<int> order;
    for (size_t cell = 0; cell < design.cells.size(); cell++) {
      if (!design.cells[cell].isFixed) order.push_back(cell);
    }
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return design.cells[a].centre().x < design.cells[b].centre().x; });
    for (int cell : order) insert(cell);
    for (const std::vector<Fill>& lane : fills) {
      for (const Fill& fill : lane) settle(fill);
    }
    return std::move(lanes);
  }

 private:
  // Cells that touch. `sum` adds up where each would have the cluster start.
  struct Cluster {
    int x, width, count;
    double sum;
  };

  struct Fill {
    Segment* segment;
    int room;
    std::vector<Cluster> clusters;
  };

  // The last cluster once the cell has joined. `kept` counts the clusters before it, and `cost` gains the growth of
  // the sum of the squares of the cells' shifts.
  Cluster joined(const Fill& fill, const Cell& cell, size_t& kept, double& cost) const {
    const auto misfit = [](const Cluster& each) { return each.x * (double(each.x) * each.count - 2 * each.sum); };
    Cluster last{0, cell.master->width, 1, double(cell.x)};
    cost += double(cell.x) * cell.x;
    for (kept = fill.clusters.size();; kept--) {
      const int left = fill.segment->left, most = (fill.segment->right - last.width - left) / design.siteWidth;
      const int sites = std::clamp<long>(std::lround((last.sum / last.count - left) / design.siteWidth), 0, most);
      last.x = left + sites * design.siteWidth;
      if (kept == 0 || fill.clusters[kept - 1].x + fill.clusters[kept - 1].width <= last.x) break;
      const Cluster& before = fill.clusters[kept - 1];
      cost += double(before.width) * (double(before.width) * last.count - 2 * last.sum) - misfit(before);
      last = {0, before.width + last.width, before.count + last.count,
              before.sum + last.sum - double(last.count) * before.width};
    }
    cost += misfit(last);
    return last;
  }

  void insert(int index) {
    const Cell& cell = design.cells[index];
    const int count = lanes.size(), width = cell.master->width;
    const int nearest = std::clamp<long>(std::lround(double(cell.y - bottom) / design.rowHeight), 0, count - 1);
    Fill* best = nullptr;
    double least = INFINITY;
    for (int turn = 0; turn < 2 * count; turn++) {
      const int lane = nearest + (turn % 2 ? -(turn + 1) / 2 : turn / 2);
      if (std::pow(std::max(0.0, (turn + 1) / 2 - 0.5) * design.rowHeight, 2) >= least) break;
      if (lane < 0 || lane >= count) continue;
      for (Fill& fill : fills[lane]) {
        const double dx = std::max({0, fill.segment->left - cell.x, cell.x + width - fill.segment->right});
        double cost = std::pow(fill.segment->y - cell.y, 2);
        if (fill.room < width || cost + dx * dx >= least) continue;
        size_t kept;
        joined(fill, cell, kept, cost);
        if (cost < least) least = cost, best = &fill;
      }
    }
    if (!best) throw Unsuited("no row has room for " + std::string(cell.name));
    size_t kept;
    const Cluster last = joined(*best, cell, kept, least);
    best->clusters.resize(kept);
    best->clusters.push_back(last);
    best->room -= width;
    best->segment->cells.push_back(index);
  }

  void settle(const Fill& fill) {
    auto next = fill.segment->cells.begin();
    for (const Cluster& cluster : fill.clusters) {
      for (int x = cluster.x; x < cluster.x + cluster.width; x += design.cells[*next++].master->width) {
        Cell& cell = design.cells[*next];
        cell.x = x, cell.y = fill.segment->y, cell.isUpsideDown = fill.segment->isUpsideDown;
      }
    }
  }

  Design& design;
  Lanes lanes;
  const int bottom;
  std::vector<std::vector<Fill>> fills;
};
