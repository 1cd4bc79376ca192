// A zero-delay netlist simulator that counts switching activity.
#include "saif.hpp"

const char* const Usage = "usage: simulator CELLS NETLIST TOP CLOCK STIMULUS PERIOD_PS opensta|standard SAIF SUMMARY";

class NetlistDevice : public Device {
 public:
  Machine machine;
  Counter counter;

  NetlistDevice(const Netlist& netlist, const Program& program, const std::string& clockPort)
      : machine(program), counter(program, machine), netlist(netlist), program(program), clockPort(clockPort) {}

  size_t width(const std::string& port) override { return portNamed(port).wire.width(); }

  void set(const std::string& name, const Bits& value) override {
    const Port& port = portNamed(name);
    if (port.output) throw std::runtime_error("the stimulus drives " + name + ", which is an output");
    for (size_t bit = 0; bit < value.size(); bit++) machine.setInput(program.literalOf(port.wire.first + bit), value[bit]);
  }

  Bits get(const std::string& name) override {
    settle();
    const Wire& wire = portNamed(name).wire;
    Bits value(wire.width());
    for (size_t bit = 0; bit < value.size(); bit++) value[bit] = machine.valueOf(program.literalOf(wire.first + bit));
    return value;
  }

  void clock(bool level) override {
    settle();
    if (counting) counter.endHalfCycle(), counter.halfCycles++;
    set(clockPort, {level});
    machine.clockFlipFlops();
  }

  void settle() override { machine.settle(); }

  void startCounting() override {
    counter.start();
    counting = true;
  }

  void stopCounting() override {
    settle();
    if (counting) counter.endHalfCycle();
    counting = false;
  }

 private:
  const Netlist& netlist;
  const Program& program;
  const std::string clockPort;
  bool counting = false;

  const Port& portNamed(const std::string& name) const {
    const auto found = netlist.ports.find(name);
    if (found == netlist.ports.end()) throw std::runtime_error("the netlist has no port " + name);
    return found->second;
  }
};

int main(int argc, char** argv) {
  return reportOutcome([&] {
    if (argc != 10) throw std::runtime_error(Usage);
    const std::string top = argv[3];
    std::cout << "note: reading the netlist" << std::endl;
    const CellModels cells = readCellModels(argv[1]);
    Netlist netlist;
    readNetlist(netlist, argv[2], top, cells);
    const Graph graph(netlist);
    const Program program(graph);

    NetlistDevice device(netlist, program, argv[4]);
    std::ifstream stimulus = openFile(argv[5]);
    device.startCounting();
    device.stopCounting();
    Player(device).play(stimulus);

    std::cout << "note: writing SAIF" << std::endl;
    SaifWriter saif(program, device.counter, std::stod(argv[6]), argv[7] == std::string("opensta"));
    saif.write(argv[8], top, netlist);
    std::ofstream(argv[9]) << "{\"instances\":" << netlist.instances.size() << ",\"pins\":" << saif.pins
                           << ",\"cycles\":" << device.counter.halfCycles / 2 << "}\n";
  });
}
