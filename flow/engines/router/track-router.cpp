// A detailed router for layers whose wires keep to their tracks. It is PathFinder, or negotiated congestion: A* on a
// grid, with rip-up and reroute under prices that rise where nets clash. settings.hpp has all that can be tuned.
//
//   track-router FLOOR DEF GUIDES OUT REPORT MOST_PASSES
//
// It completes the nets of DEF and writes those that it changed to OUT. Its last line is `routed VIOLATIONS`, or
// `unsuited REASON` if the design needs another router.
#include "negotiation.hpp"
#include "reader.hpp"
#include "writer.hpp"

static void route(char** arguments) {
  Words floorFile(arguments[0]), def(arguments[1]), guides(arguments[2]);
  const Floor floor(floorFile);
  Grid grid(floor);
  Tracks tracks(grid);
  Reader reader(grid, tracks);
  reader.readDef(def);
  def.pageOut();
  reader.readGuides(guides);
  guides.pageOut();
  const std::vector<Trouble> troubles = Negotiation(grid, tracks, reader.nets).run(std::stoi(arguments[5]));
  Writer writer(grid, tracks);
  writer.write(arguments[3], reader.designName, reader.nets);
  writer.report(arguments[4], troubles, reader.nets);
  std::printf("routed %zu\n", troubles.size());
  std::fflush(stdout);
  // Freeing millions of objects serves nothing.
  _exit(0);
}

int main(int count, char** arguments) {
  try {
    if (count != 7) throw std::runtime_error("it takes FLOOR DEF GUIDES OUT REPORT MOST_PASSES");
    route(arguments + 1);
  } catch (const Unsuited& reason) {
    std::printf("unsuited %s\n", reason.what());
  } catch (const std::exception& error) {
    std::printf("Error: track-router: %s\n", error.what());
    return 1;
  }
}
