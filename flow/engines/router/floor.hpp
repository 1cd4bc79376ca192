// What is given before any cell or net: layers with their rules and tracks, vias, library cells, ports and fixed
// shapes. track-router.tcl writes the file.
#pragma once
#include <unordered_map>
#include <vector>

#include "geometry.hpp"
#include "../common/words.hpp"

struct Layer {
  std::string_view name;
  bool vertical;
  int width;
  // The shortest piece of wire that has the least area.
  int leastLength;
  int spacing;
  // Between the ends of two pieces on one track.
  int endGap;
  // Two ends that face each other, on tracks less than `facingSide` apart, overlap or stay `facingGap` apart.
  int facingSide, facingGap;
  // Any two ends on tracks less than `staggerSide` apart stay `stagger` apart, even where the wires overlap.
  int staggerSide, stagger;
  // Of the cuts above it.
  int cutSpacing;
  std::vector<int> tracks;

  // How far to its side a line end matters.
  int endSide() const { return std::max(facingSide, staggerSide); }
  Span along(const Rect& box) const { return vertical ? box.y : box.x; }
  Span across(const Rect& box) const { return vertical ? box.x : box.y; }
  Rect rect(Span along, Span across) const { return vertical ? Rect{across, along} : Rect{along, across}; }
};

// A cut lies above the metal of its layer.
struct Shape {
  int layer;
  bool isCut;
  Rect box;
  // What other metal has to keep from it, which is more for a wide shape.
  int spacing;
};

struct Via {
  std::string_view name;
  int layer;
  Rect below, cut, above;
};

struct Pin {
  std::string_view name;
  std::vector<Shape> shapes;
};

struct Master {
  std::string_view name;
  int width, height;
  std::vector<Pin> pins;
  // With the supply pins.
  std::vector<Shape> obstacles;
  bool isMacro = false;
};

struct Floor {
  int unitsPerUm = 0, manufacturingGrid = 1;
  Rect die{};
  std::vector<Layer> layers;
  // The layers that signals may use.
  int lowest = 0, highest = 0;
  // Those with a single cut.
  std::vector<Via> vias;
  std::vector<Master> masters;
  // The block's ports, as the pins of one more cell at the origin.
  Master ports{"PIN", 0, 0, {}, {}};
  // Where the global router's cells begin.
  std::vector<int> columns, rows;

  int layerNamed(std::string_view name) const {
    for (size_t i = 0; i < layers.size(); i++) {
      if (layers[i].name == name) return i;
    }
    return -1;
  }

  explicit Floor(Words& in) {
    Master* master = &ports;
    while (!in.atEnd()) {
      const std::string_view kind = in.take();
      if (kind == "units") {
        unitsPerUm = in.number();
        manufacturingGrid = std::max(1, in.number());
      } else if (kind == "die") {
        die = rect(in);
      } else if (kind == "signals") {
        lowest = in.number();
        highest = in.number();
      } else if (kind == "layer") {
        layers.push_back({in.take(), in.number() != 0, in.number(), in.number(), in.number(), in.number(), in.number(),
                          in.number(), in.number(), in.number(), in.number(), numbers(in)});
      } else if (kind == "cells") {
        columns = numbers(in);
        rows = numbers(in);
      } else if (kind == "via") {
        vias.push_back({in.take(), in.number(), rect(in), rect(in), rect(in)});
      } else if (kind == "master") {
        master = &masters.emplace_back(Master{in.take(), in.number(), in.number(), {}, {}});
      } else if (kind == "macro") {
        master->isMacro = true;
      } else if (kind == "pin") {
        master->pins.push_back({in.take(), {}});
      } else if (kind == "shape") {
        master->pins.back().shapes.push_back(shape(in));
      } else if (kind == "obstacle") {
        master->obstacles.push_back(shape(in));
      } else {
        throw std::runtime_error("the floor has an unknown entry, " + std::string(kind));
      }
    }
  }

 private:
  static Rect rect(Words& in) {
    const int x = in.number(), y = in.number();
    return {{x, in.number()}, {y, in.number()}};
  }

  static Shape shape(Words& in) { return {in.number(), in.number() != 0, rect(in), in.number()}; }

  static std::vector<int> numbers(Words& in) {
    std::vector<int> values(in.number());
    for (int& value : values) value = in.number();
    return values;
  }
};
