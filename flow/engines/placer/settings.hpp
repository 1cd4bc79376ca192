// All that can be tuned in the placer. A plain net of two pins has the weight 1.
#pragma once
#include <cstddef>

constexpr struct {
  // --- Nets ---

  // A net of more pins, such as the clock, gets a tree of buffers wherever its pins lie.
  size_t mostPins = 300;
  // A net weighs this factor times this power of its pins.
  float steinerFactor = 0.7, steinerPower = 0.25;

  // --- The rough timing ---

  // A long wire takes so many times as long as with ideal repeaters, and a load costs its driver's delay so many times.
  float wireFactor = 1.3, slewCost = 1.35;
  // In delays of a buffer: what a load may cost before it is buffered, and how early a clock gate and a register need
  // their data.
  float stageBuffers = 0.8, gateBuffers = 8, setupBuffers = 3;
  // The price of an endpoint with no slack, the share of the period that makes it e times as high, and its bound.
  float price = 15, priceSpread = 0.06, mostPrice = 200;
  // An input that is earlier by this share of the period gets e times less of its cell's price.
  float pathSpread = 0.02;
  float mostWeight = 30, leastLinkWeight = 0.03;
  // The design is timed once in so many iterations, and the weights then move this share of the way.
  int timingTurn = 10;
  float timingShare = 0.15;

  // --- Density ---

  // The bins are coarse until the overflow falls to the first value, and spreading ends at the second.
  float coarseCellsPerBin = 12, fineCellsPerBin = 2, refinedOverflow = 0.25, lastOverflow = 0.09;
  // In the sharing of free sites, each site of a cell counts as so many pins. The pins of a cell with much more than
  // `criticalFlow` through it count for `criticalRoom` more.
  float pinsPerSite = 0.05, criticalFlow = 0.3, criticalRoom = 1;

  // --- Nesterov's method ---

  // The nets' blur with no overflow, in mean distances between cells, and how many times wider it is at the start.
  float leastBlur = 0.8, blurRange = 150;
  // The weight of the density at the start, and its growth in each iteration on coarse and on fine bins. Slower growth
  // gives shorter wires.
  float firstStiffness = 0.01, growth = 1.015, fineGrowth = 1.03;
  float mostStep = 2, mostMomentum = 0.99;
  int mostIterations = 2000, reportTurn = 100;

  // --- Detailed placement ---

  int refinePasses = 3, mostRefinedPins = 12;
  // How far a cell may go in one swap.
  int reachRows = 2, reachSites = 25;
} SETTINGS;
