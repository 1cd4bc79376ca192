// The weighted length of the nets, made smooth by the weighted-average model.
#pragma once
#include <cstdint>
#include <cstring>

#include "design.hpp"

// Two cells that a critical connection draws together.
struct Link {
  int from, to;
  float weight;
};

struct Weights {
  std::vector<float> nets;
  std::vector<Link> links;
};

// e to the power of a number that is not positive, within 0.3%.
inline float quickExp(float power) {
  const float bits = std::max(power, -60.0f) * 1.442695f + 127;
  const int32_t whole = bits, exponent = whole << 23;
  const float part = bits - whole;
  float scale;
  std::memcpy(&scale, &exponent, sizeof scale);
  return scale * (1 + part * (0.6602f + 0.3398f * part));
}

class WireLength {
 public:
  explicit WireLength(const Design& design) : nets(design.nets) {
    for (const Pin& pin : design.pins) cells.push_back(pin.cell);
  }

  // Adds each cell's slope to `slopes`, and returns the plain length. Pins within `blur` of a net's edge share its
  // pull.
  double addSlopes(const std::vector<Point>& places, const Weights& weights, float blur, std::vector<Point>& slopes) {
    const float sharpness = 1 / blur;
    const auto draw = [&](int a, int b, float weight) {
      const float dx = places[a].x - places[b].x, dy = places[a].y - places[b].y;
      const float x = weight * pull(dx * sharpness), y = weight * pull(dy * sharpness);
      slopes[a].x += x, slopes[a].y += y, slopes[b].x -= x, slopes[b].y -= y;
      return std::abs(dx) + std::abs(dy);
    };
    for (const Link& link : weights.links) draw(link.from, link.to, link.weight);
    double length = 0;
    for (int net = 0; net < nets.count(); net++) {
      const int* own = &cells[nets.begin(net)];
      const int count = nets.size(net);
      length += count == 2 ? draw(own[0], own[1], weights.nets[net])
                           : drawMany(own, count, weights.nets[net], sharpness, places, slopes);
    }
    return length;
  }

 private:
  // Four at once: towards the right, the top, the left and the bottom.
  using Sides = float __attribute__((vector_size(16)));
  using Whole = int32_t __attribute__((vector_size(16)));

  static Sides quickExps(Sides power) {
    const Sides bits = (power < -60.0f ? Sides{} - 60.0f : power) * 1.442695f + 127.0f;
    const Whole whole = __builtin_convertvector(bits, Whole);
    const Sides part = bits - __builtin_convertvector(whole, Sides);
    return Sides(whole << 23) * (1.0f + part * (0.6602f + 0.3398f * part));
  }

  // The slope of the weighted average of two pins.
  static float pull(float distance) {
    const float far = std::abs(distance), e = quickExp(-far), share = 1 / (1 + e);
    return std::copysign((1 - e + 2 * far * e * share) * share, distance);
  }

  float drawMany(const int* own, int count, float weight, float sharpness, const std::vector<Point>& places,
                 std::vector<Point>& slopes) {
    if (powers.size() < size_t(count)) powers.resize(count), shares.resize(count);
    Sides most = Sides{} - INFINITY, sum{}, moment{};
    for (int pin = 0; pin < count; pin++) {
      const auto [x, y] = places[own[pin]];
      const Sides at = powers[pin] = Sides{x, y, -x, -y};
      most = at > most ? at : most;
    }
    for (int pin = 0; pin < count; pin++) {
      powers[pin] = (powers[pin] - most) * sharpness;
      shares[pin] = quickExps(powers[pin]);
      sum += shares[pin], moment += shares[pin] * powers[pin];
    }
    const Sides base = 1.0f - moment / sum, scale = weight / sum;
    for (int pin = 0; pin < count; pin++) {
      const Sides slope = shares[pin] * (base + powers[pin]) * scale;
      slopes[own[pin]].x += slope[0] - slope[2], slopes[own[pin]].y += slope[1] - slope[3];
    }
    return most[0] + most[1] + most[2] + most[3];
  }

  const Groups& nets;
  std::vector<int> cells;
  std::vector<Sides> powers, shares;
};
