// The cells as electric charges, which push each other towards an even density.
#pragma once
#include "design.hpp"
#include "poisson.hpp"
#include "settings.hpp"

class Density {
 public:
  // The share of the charge that lies in bins beyond what they hold.
  float overflow = 1;

  // There are about `bins` of them.
  Density(const Design& design, float bins)
      : design(design),
        core(design.core()),
        rows(1 << std::max(2, int(std::round(std::log2(bins * core.height() / core.width()) / 2)))),
        columns(std::max(4, int(bins / rows))),
        bin{core.width() / columns, core.height() / rows},
        poisson(columns, rows, bin.x / bin.y),
        blocked(columns * rows, 1) {
    for (const Row& row : design.rows) block(row.x, row.y, row.sites * design.siteWidth, -1);
    for (const Cell& cell : design.cells) {
      if (cell.isFixed) block(cell.x, cell.y, cell.master->width, 1);
    }
  }

  float binSize() const { return (bin.x + bin.y) / 2; }

  // The length of the rows that no fixed cell takes.
  double freeLength() const {
    double bins = 0;
    for (float share : blocked) bins += 1 - share;
    return bins * bin.x * bin.y / design.rowHeight;
  }

  // Takes each cell's centre, and the width that it is to have to itself.
  void update(const std::vector<Point>& places, const std::vector<float>& widths) {
    charges = blocked;
    const float binsPerWidth = design.rowHeight / (bin.x * bin.y);
    double total = 0, excess = 0, mean = 0;
    for (size_t cell = 0; cell < places.size(); cell++) {
      const float charge = widths[cell] * binsPerWidth;
      total += charge;
      addCharge(places[cell], design.cells[cell].master->width, charge);
    }
    for (float charge : charges) excess += std::max(0.0f, charge - 1), mean += charge;
    overflow = excess / total;
    for (float& charge : charges) charge -= mean / charges.size();
    poisson.solve(charges);
  }

  // The slope of the potential, which is about how far a cell lies from where the density is even. It is taken between
  // neighbouring bins: across a bin it would be blind to stripes, and the nets would draw the cells into those.
  Point slopeAt(Point place) const {
    const float x = (place.x - core.left) / bin.x, y = (place.y - core.bottom) / bin.y;
    return {bin.x * slopeAlong(x, columns, 1, y, rows, columns),
            bin.x * bin.x / bin.y * slopeAlong(y, rows, columns, x, columns, 1)};
  }

 private:
  float slopeAlong(float along, int count, int stride, float across, int crossCount, int crossStride) const {
    along = std::clamp(along, 0.0f, count - 0.001f), across = std::clamp(across - 0.5f, 0.0f, crossCount - 1.001f);
    const int index = along, line = across;
    const int before = index > 0 ? stride : 0, after = index < count - 1 ? stride : 0;
    const float forward = along - index, aside = across - line;
    const auto slope = [&](const float* at) {
      return forward * (at[after] - *at) + (1 - forward) * (*at - at[-before]);
    };
    const float* at = &charges[index * stride + line * crossStride];
    return (1 - aside) * slope(at) + aside * slope(at + crossStride);
  }

  // A cell is spread over at least one bin each way, so that the density changes smoothly as it moves.
  void addCharge(Point place, float width, float charge) {
    const float wide = std::clamp(width / bin.x, 1.0f, columns / 2.0f), perColumn = charge / wide;
    const float left = std::clamp((place.x - core.left) / bin.x - wide / 2, 0.0f, columns - wide - 1e-3f);
    const float bottom = std::clamp((place.y - core.bottom) / bin.y - 0.5f, 0.0f, rows - 1.001f);
    const int row = bottom, last = left + wide;
    const float upper = bottom - row;
    for (int column = left; column <= last; column++) {
      const float part = (std::min(left + wide, column + 1.0f) - std::max(left, float(column))) * perColumn;
      charges[row * columns + column] += part * (1 - upper);
      charges[(row + 1) * columns + column] += part * upper;
    }
  }

  void block(int x, int y, int width, float sign) {
    const float left = (x - core.left) / bin.x, right = left + width / bin.x;
    const float bottom = (y - core.bottom) / bin.y, top = bottom + design.rowHeight / bin.y;
    for (int row = std::max(0.0f, bottom); row < std::min<float>(top, rows); row++) {
      for (int column = std::max(0.0f, left); column < std::min<float>(right, columns); column++) {
        blocked[row * columns + column] += sign * (std::min<float>(top, row + 1) - std::max<float>(bottom, row)) *
                                           (std::min<float>(right, column + 1) - std::max<float>(left, column));
      }
    }
  }

  const Design& design;
  const Box core;
  const int rows, columns;
  const Point bin;
  Poisson poisson;
  // As shares of a bin. Once solved, the charges are the potential.
  std::vector<float> blocked, charges;
};
