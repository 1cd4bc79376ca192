// Weighs the nets by a rough timing of the design as repair will leave it, with one clock and no exceptions. Each
// endpoint has a price that grows exponentially with its arrival, and that price flows back along its latest paths.
#pragma once
#include "settings.hpp"
#include "wirelength.hpp"

class Criticality {
 public:
  Weights weights;
  // By cell, the price that flows through it.
  std::vector<float> flows;
  // The latest arrival, as a share of the period.
  float latestShare = 0;

  explicit Criticality(const Design& design)
      : flows(design.cells.size()),
        design(design),
        electrical(design.electrical),
        // A wire with the best number of repeaters.
        nsPerUnit(SETTINGS.wireFactor *
                  std::sqrt(2e-3f * electrical.kohmPerUnit * electrical.ffPerUnit * electrical.bufferNs)),
        pinFlows(design.pins.size()),
        pinNs(design.pins.size()),
        cellNs(design.cells.size()),
        loadSlopes(design.nets.count()),
        pinsFf(design.nets.count()) {
    for (int net = 0; net < design.nets.count(); net++) {
      weights.nets.push_back(baseWeight(net));
      for (int pin = design.nets.begin(net) + 1; pin < design.nets.end(net); pin++) {
        pinsFf[net] += masterOf(pin).inputFf;
      }
    }
    sortCells();
  }

  // Times the design with the cells' centres at `places`, and moves the weights this `share` of the way to the result.
  void update(const std::vector<Point>& places, float share) {
    for (int cell : order) timeCell(cell, places);
    std::vector<float> newFlows(design.pins.size());
    latestShare = 0;
    for (int pin : endpoints) {
      const float arrival = (pinNs[pin] + earlinessNs(pin)) / electrical.periodNs;
      latestShare = std::max(latestShare, arrival);
      const float price = SETTINGS.price * std::exp((arrival - 1) / SETTINGS.priceSpread);
      newFlows[pin] = 1 / (1 / price + 1 / SETTINGS.mostPrice);
    }
    for (auto cell = order.rbegin(); cell != order.rend(); ++cell) {
      flows[*cell] += share * (passBack(*cell, newFlows) - flows[*cell]);
    }
    weights.links.clear();
    for (int net = 0; net < design.nets.count(); net++) {
      const int driver = design.nets.begin(net);
      const bool isPair = design.nets.size(net) == 2;
      float total = 0;
      for (int pin = driver + 1; pin < design.nets.end(net); pin++) {
        total += pinFlows[pin] += share * (newFlows[pin] - pinFlows[pin]);
        if (isPair || pinFlows[pin] < SETTINGS.leastLinkWeight) continue;
        weights.links.push_back({design.pins[driver].cell, design.pins[pin].cell, bounded(pinFlows[pin])});
      }
      weights.nets[net] = baseWeight(net) + bounded(total * (isPair + std::min(1.0f, loadSlopes[net] / nsPerUnit)));
    }
  }

 private:
  static float bounded(float weight) { return weight / (1 + weight / SETTINGS.mostWeight); }

  const Master& masterOf(int pin) const { return *design.cells[design.pins[pin].cell].master; }

  // A net of many pins is longer than the half-perimeter of its box.
  float baseWeight(int net) const {
    return std::max(1.0f, SETTINGS.steinerFactor * std::pow(float(design.nets.size(net)), SETTINGS.steinerPower));
  }

  bool isData(int pin) const {
    const Terminal& terminal = *design.pins[pin].terminal;
    const bool isDriven = design.pins[design.nets.begin(design.pins[pin].net)].terminal->isOutput;
    return isDriven && !terminal.isOutput && !terminal.isClock;
  }

  bool passesData(int cell) const {
    const Role role = design.cells[cell].master->role;
    return role == Role::LOGIC || role == Role::LATCH;
  }

  float earlinessNs(int pin) const {
    const Role role = masterOf(pin).role;
    if (role == Role::OUTPUT_PORT) return electrical.ioDelayNs;
    return electrical.bufferNs * electrical.speed * (role == Role::GATE ? SETTINGS.gateBuffers : SETTINGS.setupBuffers);
  }

  template <class Visit>
  void eachPin(int cell, Visit visit) const {
    for (int at = design.pinsOfCell.begin(cell); at < design.pinsOfCell.end(cell); at++) visit(design.cellPins[at]);
  }

  template <class Visit>
  void eachLoad(int driver, Visit visit) const {
    if (!design.pins[driver].terminal->isOutput || driver != design.nets.begin(design.pins[driver].net)) return;
    for (int pin = driver + 1; pin < design.nets.end(design.pins[driver].net); pin++) {
      if (isData(pin)) visit(pin);
    }
  }

  // Each comes after those that it reads. Cells in a loop, and those behind them, are not timed.
  void sortCells() {
    std::vector<int> waiting(design.cells.size()), ready;
    for (size_t pin = 0; pin < design.pins.size(); pin++) {
      if (!isData(pin)) continue;
      if (passesData(design.pins[pin].cell))
        waiting[design.pins[pin].cell]++;
      else
        endpoints.push_back(pin);
    }
    for (size_t cell = 0; cell < waiting.size(); cell++) {
      if (waiting[cell] == 0) ready.push_back(cell);
    }
    while (!ready.empty()) {
      order.push_back(ready.back());
      ready.pop_back();
      eachPin(order.back(), [&](int driver) {
        eachLoad(driver, [&](int pin) {
          const int cell = design.pins[pin].cell;
          if (passesData(cell) && --waiting[cell] == 0) ready.push_back(cell);
        });
      });
    }
  }

  void timeCell(int cell, const std::vector<Point>& places) {
    const Master& master = *design.cells[cell].master;
    float ns = master.role == Role::INPUT_PORT ? electrical.ioDelayNs : 0;
    if (passesData(cell)) eachPin(cell, [&](int pin) { ns = std::max(ns, isData(pin) ? pinNs[pin] : 0); });
    cellNs[cell] = ns;
    eachPin(cell, [&](int driver) {
      if (!design.pins[driver].terminal->isOutput) return;
      const float outputNs = ns + electrical.speed * master.delayNs + loadNs(design.pins[driver].net, master, places);
      eachLoad(driver, [&](int pin) {
        const Point from = places[cell], to = places[design.pins[pin].cell];
        pinNs[pin] = outputNs + nsPerUnit * (std::abs(to.x - from.x) + std::abs(to.y - from.y));
      });
    });
  }

  // Beyond the delay of a buffer, larger cells and buffers make it grow only with the logarithm of the load.
  float loadNs(int net, const Master& driver, const std::vector<Point>& places) {
    Box box;
    for (int pin = design.nets.begin(net); pin < design.nets.end(net); pin++) box.add(places[design.pins[pin].cell]);
    const float nsPerFf = electrical.speed * SETTINGS.slewCost * driver.delayNsPerFf;
    const float bufferNs = electrical.speed * electrical.bufferNs * SETTINGS.stageBuffers;
    const float effort = nsPerFf * (pinsFf[net] + electrical.ffPerUnit * (box.width() + box.height())) / bufferNs;
    loadSlopes[net] = nsPerFf * electrical.ffPerUnit / std::max(1.0f, effort);
    return bufferNs * (effort < 1 ? effort : 1 + std::log(effort));
  }

  // Shares the price of a cell's loads among its latest inputs, and returns it.
  float passBack(int cell, std::vector<float>& newFlows) const {
    float flow = 0, total = 0;
    eachPin(cell, [&](int driver) { eachLoad(driver, [&](int pin) { flow += newFlows[pin]; }); });
    if (!passesData(cell)) return flow;
    const float sharpness = 1 / (SETTINGS.pathSpread * electrical.periodNs);
    eachPin(cell, [&](int pin) {
      if (isData(pin)) total += newFlows[pin] = quickExp((pinNs[pin] - cellNs[cell]) * sharpness);
    });
    eachPin(cell, [&](int pin) {
      if (isData(pin)) newFlows[pin] *= flow / total;
    });
    return flow;
  }

  const Design& design;
  const Electrical& electrical;
  const float nsPerUnit;
  std::vector<int> order, endpoints;
  std::vector<float> pinFlows, pinNs, cellNs, loadSlopes, pinsFf;
};
