// Global placement, as ePlace does it: Nesterov's method on the nets' length plus the cells' electric energy, whose
// weight rises until the density is even.
#pragma once
#include <cstdio>
#include <memory>
#include <random>

#include "criticality.hpp"
#include "density.hpp"

class Spreading {
 public:
  explicit Spreading(Design& design)
      : design(design), core(design.core()), wires(design), timing(design), widths(design.cells.size()) {
    std::minstd_rand random;
    const auto near = [&](float from, float size) { return from + size * (0.495f + 1e-5f * (random() % 1000)); };
    for (const Cell& cell : design.cells) {
      ahead.push_back(cell.isFixed ? cell.centre()
                                   : Point{near(core.left, core.width()), near(core.bottom, core.height())});
    }
    places = ahead;
  }

  // Moves the design's cells, and returns the weights that its nets ended with.
  Weights run() {
    useBins(SETTINGS.coarseCellsPerBin);
    shareRoom();
    for (int iteration = 0; iteration < SETTINGS.mostIterations; iteration++) {
      if (iteration % SETTINGS.timingTurn == 0) {
        timing.update(ahead, SETTINGS.timingShare);
        weigh();
        shareRoom();
      }
      advance(iteration);
      if (iteration % SETTINGS.reportTurn == 0) report();
      if (!isFine && density->overflow < SETTINGS.refinedOverflow) {
        isFine = true;
        useBins(SETTINGS.fineCellsPerBin);
      }
      if (isFine && density->overflow < SETTINGS.lastOverflow) break;
    }
    report();
    for (size_t index = 0; index < places.size(); index++) {
      Cell& cell = design.cells[index];
      if (cell.isFixed) continue;
      cell.x = places[index].x - cell.master->width / 2, cell.y = places[index].y - cell.master->height / 2;
    }
    return timing.weights;
  }

 private:
  void useBins(float cellsPerBin) { density = std::make_unique<Density>(design, design.cells.size() / cellsPerBin); }

  // The free sites go to the cells by their pins, which need the tracks, and more to those that repair will enlarge.
  void shareRoom() {
    double free = density->freeLength(), claims = 0;
    for (size_t cell = 0; cell < widths.size(); cell++) {
      if (design.cells[cell].isFixed) continue;
      const float flow = timing.flows[cell];
      widths[cell] =
          design.pinsOfCell.size(cell) * (1 + SETTINGS.criticalRoom * flow / (flow + SETTINGS.criticalFlow)) +
          SETTINGS.pinsPerSite * design.cells[cell].master->width / design.siteWidth;
      claims += widths[cell];
      free -= design.cells[cell].master->width;
    }
    for (size_t cell = 0; cell < widths.size(); cell++) {
      if (!design.cells[cell].isFixed) widths[cell] = design.cells[cell].master->width + widths[cell] * free / claims;
    }
  }

  void weigh() {
    pulls.assign(places.size(), 0);
    for (const Pin& pin : design.pins) pulls[pin.cell] += timing.weights.nets[pin.net];
    for (const Link& link : timing.weights.links) pulls[link.from] += link.weight, pulls[link.to] += link.weight;
  }

  // Each cell's slope over an estimate of its curvature.
  void findSlopes() {
    density->update(ahead, widths);
    const float unit = std::sqrt(core.width() * core.height() / places.size());
    const float blur = unit * SETTINGS.leastBlur * std::pow(SETTINGS.blurRange, std::min(1.0f, density->overflow));
    slopes.assign(places.size(), {});
    length = wires.addSlopes(ahead, timing.weights, blur, slopes);
    if (stiffness == 0) stiffness = SETTINGS.firstStiffness / (unit * (core.width() + core.height()));
    for (size_t cell = 0; cell < places.size(); cell++) {
      if (widths[cell] == 0) {
        slopes[cell] = {};
        continue;
      }
      const Point push = density->slopeAt(ahead[cell]);
      const float charge = stiffness * widths[cell], scale = 1 / (pulls[cell] / blur + charge);
      slopes[cell] = {scale * (slopes[cell].x + charge * push.x), scale * (slopes[cell].y + charge * push.y)};
    }
  }

  static double distance(const std::vector<Point>& a, const std::vector<Point>& b) {
    double sum = 0;
    for (size_t i = 0; i < a.size(); i++)
      sum += (a[i].x - b[i].x) * (a[i].x - b[i].x) + (a[i].y - b[i].y) * (a[i].y - b[i].y);
    return std::sqrt(sum);
  }

  void advance(int iteration) {
    slopes.swap(slopesBefore);
    findSlopes();
    // The step is the inverse of how fast the slopes change.
    if (iteration > 0) step = std::min<double>(SETTINGS.mostStep, moved / (distance(slopes, slopesBefore) + 1e-9));
    const float momentum = std::min(SETTINGS.mostMomentum, iteration / (iteration + 3.0f));
    const auto inCore = [&](float x, float y) {
      return Point{std::clamp(x, core.left, core.right), std::clamp(y, core.bottom, core.top)};
    };
    double sum = 0;
    for (size_t cell = 0; cell < places.size(); cell++) {
      if (widths[cell] == 0) continue;
      const Point was = ahead[cell], now = inCore(was.x - step * slopes[cell].x, was.y - step * slopes[cell].y);
      ahead[cell] = inCore(now.x + momentum * (now.x - places[cell].x), now.y + momentum * (now.y - places[cell].y));
      places[cell] = now;
      sum += (ahead[cell].x - was.x) * (ahead[cell].x - was.x) + (ahead[cell].y - was.y) * (ahead[cell].y - was.y);
    }
    moved = std::sqrt(sum);
    stiffness *= isFine ? SETTINGS.fineGrowth : SETTINGS.growth;
  }

  void report() const {
    std::printf("== global placement: overflow %.2f\n", density->overflow);
    std::printf("The nets span %.0f um, and the latest path takes about %.2f periods.\n", length / design.unitsPerUm,
                timing.latestShare);
    std::fflush(stdout);
  }

  Design& design;
  const Box core;
  WireLength wires;
  Criticality timing;
  std::unique_ptr<Density> density;
  bool isFine = false;
  // By cell: its centre, where its momentum is about to take it, and the slope there.
  std::vector<Point> places, ahead, slopes, slopesBefore;
  // By cell: the width that it is to have to itself, which is zero if it is fixed, and the weight of its nets.
  std::vector<float> widths, pulls;
  float stiffness = 0, step = 0.1;
  double length = 0, moved = 0;
};
