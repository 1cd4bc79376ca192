// A zero-delay netlist simulator that counts switching activity.
#include "device.hpp"
#include "saif.hpp"

const char* const Usage = "usage: simulator CELLS NETLIST TOP CLOCK STIMULUS PERIOD_PS opensta|standard SAIF SUMMARY";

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
    Player(device).play(stimulus);

    if (device.counter.halfCycles == 0) throw std::runtime_error("the stimulus counts no cycle");
    std::cout << "note: writing SAIF" << std::endl;
    SaifWriter saif(program, device.counter, std::stod(argv[6]), argv[7] == std::string("opensta"));
    saif.write(argv[8], top, netlist);
    std::ofstream(argv[9]) << "{\"instances\":" << netlist.instances.size() << ",\"pins\":" << saif.pins
                           << ",\"cycles\":" << device.counter.halfCycles / 2 << "}\n";
  });
}
