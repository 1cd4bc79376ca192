// The cells, nets and rows of a design. Lengths are in database units, times in ns and capacitances in fF.
#pragma once
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string_view>
#include <vector>

// The design needs another placer.
struct Unsuited : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Point {
  float x = 0, y = 0;
};

struct Box {
  float left = INFINITY, bottom = INFINITY, right = -INFINITY, top = -INFINITY;

  void add(Point at) {
    left = std::min(left, at.x), right = std::max(right, at.x);
    bottom = std::min(bottom, at.y), top = std::max(top, at.y);
  }
  float width() const { return right - left; }
  float height() const { return top - bottom; }
};

// What a cell is to a path. A `LATCH` lets late data through, and a `GATE` needs its enable before its clock's subtree.
enum class Role { LOGIC, REGISTER, LATCH, GATE, INPUT_PORT, OUTPUT_PORT };

struct Terminal {
  std::string_view name;
  bool isOutput = false, isClock = false;
  // From the centre of a cell that is not flipped.
  Point offset;
};

struct Master {
  std::string_view name;
  int width = 0, height = 0;
  Role role = Role::LOGIC;
  float inputFf = 0, delayNs = 0, delayNsPerFf = 0;
  std::vector<Terminal> terminals;
};

// A port is a fixed cell of no size.
struct Cell {
  std::string_view name;
  const Master* master;
  bool isFixed = false, isPlaced = false, isMirrored = false, isUpsideDown = false;
  // The lower left corner.
  int x = 0, y = 0;

  Point centre() const { return {x + master->width / 2.0f, y + master->height / 2.0f}; }
};

struct Pin {
  int cell, net;
  const Terminal* terminal;
};

struct Row {
  int x, y, sites;
  bool isUpsideDown;
};

struct Electrical {
  float periodNs, ioDelayNs, bufferNs;
  // What repair can bring a cell's delay down to, as a share of it.
  float speed;
  float kohmPerUnit, ffPerUnit;
};

// The items of group i are those from first[i] up to first[i + 1].
struct Groups {
  std::vector<int> first{0};

  int count() const { return first.size() - 1; }
  int begin(int group) const { return first[group]; }
  int end(int group) const { return first[group + 1]; }
  int size(int group) const { return end(group) - begin(group); }
};

struct Design {
  int unitsPerUm, siteWidth, rowHeight;
  Electrical electrical;
  std::vector<Row> rows;
  std::vector<Cell> cells;
  // By net, with its driver first.
  std::vector<Pin> pins;
  Groups nets;
  // Indices of `pins`, by cell.
  std::vector<int> cellPins;
  Groups pinsOfCell;

  void indexPins() {
    pinsOfCell.first.assign(cells.size() + 1, 0);
    for (const Pin& pin : pins) pinsOfCell.first[pin.cell + 1]++;
    for (size_t cell = 0; cell < cells.size(); cell++) pinsOfCell.first[cell + 1] += pinsOfCell.first[cell];
    std::vector<int> next = pinsOfCell.first;
    cellPins.resize(pins.size());
    for (size_t pin = 0; pin < pins.size(); pin++) cellPins[next[pins[pin].cell]++] = pin;
  }

  Box core() const {
    Box box;
    for (const Row& row : rows) {
      box.add({float(row.x), float(row.y)});
      box.add({float(row.x + row.sites * siteWidth), float(row.y + rowHeight)});
    }
    return box;
  }

  Point placeOf(const Pin& pin) const {
    const Cell& cell = cells[pin.cell];
    const auto [x, y] = cell.centre();
    const auto [dx, dy] = pin.terminal->offset;
    return {cell.isMirrored ? x - dx : x + dx, cell.isUpsideDown ? y - dy : y + dy};
  }

  // The half-perimeter of a net's pins.
  float spanOf(int net) const {
    Box box;
    for (int pin = nets.begin(net); pin < nets.end(net); pin++) box.add(placeOf(pins[pin]));
    return box.width() + box.height();
  }

  double wireLengthUm() const {
    double length = 0;
    for (int net = 0; net < nets.count(); net++) length += spanOf(net);
    return length / unitsPerUm;
  }
};
