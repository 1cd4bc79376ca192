#pragma once
#include <cstddef>
#include <cstdlib>
inline float T(const char* n, float v) { return getenv(n) ? atof(getenv(n)) : v; }
#define P(name, v) name = T(#name, v)
const struct S {
  size_t mostPins = 300;
  float P(steinerFactor, 0.7), P(steinerPower, 0.25);
  float P(wireFactor, 1.3), P(slewCost, 1.35), P(stageBuffers, 0.8), P(gateBuffers, 8), P(setupBuffers, 3);
  float P(price, 15), P(priceSpread, 0.06), P(mostPrice, 200), P(pathSpread, 0.02), P(mostWeight, 30), P(leastLinkWeight, 0.03);
  int P(timingTurn, 10), P(mostIterations, 2000);
  float P(timingShare, 0.15);
  float P(coarseCellsPerBin, 12), P(fineCellsPerBin, 2), P(refinedOverflow, 0.25), P(lastOverflow, 0.09);
  float P(criticalRoom, 1), P(criticalFlow, 0.3), P(pinsPerSite, 0.05);
  float P(leastBlur, 0.8), P(blurRange, 150), P(firstStiffness, 0.01), P(mostStep, 2), P(mostMomentum, 0.99), P(growth, 1.015), P(fineGrowth, 1.03);
  int P(refinePasses, 3), P(mostRefinedPins, 12), P(reachRows, 2), P(reachSites, 25);
} SETTINGS;
