// A timing-driven placer for cells of one row's height. settings.hpp has all that can be tuned.
//
//   placer place|legalise LIBRARY DEF OUT
//
// It writes a line to OUT for each cell that it has moved: its name, orientation and lower left corner. Its last line
// is `placed`, or `unsuited REASON` if the design needs another placer.
#include <fstream>

#include "legaliser.hpp"
#include "reader.hpp"
#include "refiner.hpp"
#include "spreading.hpp"

static void writeMoved(const char* path, const std::vector<Cell>& before, const std::vector<Cell>& after) {
  static const char* const ORIENTATIONS[2][2] = {{"R0", "MY"}, {"MX", "R180"}};
  const auto placeOf = [](const Cell& cell) { return std::tie(cell.x, cell.y, cell.isMirrored, cell.isUpsideDown); };
  std::ofstream out(path);
  for (size_t index = 0; index < after.size(); index++) {
    const Cell& cell = after[index];
    if (cell.isFixed || (cell.isPlaced && placeOf(cell) == placeOf(before[index]))) continue;
    out << cell.name << ' ' << ORIENTATIONS[cell.isUpsideDown][cell.isMirrored] << ' ' << cell.x << ' ' << cell.y
        << '\n';
  }
  if (!out.flush()) throw std::runtime_error(std::string("cannot write ") + path);
}

static void place(std::string_view task, char** files) {
  Words library(files[0]), def(files[1]);
  Reader reader;
  reader.readLibrary(library);
  reader.readDef(def);
  Design& design = reader.design;
  const std::vector<Cell> before = design.cells;
  const auto report = [&](const char* when) {
    std::printf("The nets span %.0f um %s.\n", design.wireLengthUm(), when);
  };
  const bool isFresh = task == "place";
  const Weights weights = isFresh ? Spreading(design).run() : Weights{};
  report("before legalising");
  Lanes lanes = Legaliser(design).run();
  report("in rows");
  if (isFresh) {
    Refiner(design, lanes, weights.nets).run();
    report("after swaps");
  }
  writeMoved(files[2], before, design.cells);
  std::puts("placed");
}

int main(int count, char** arguments) {
  try {
    if (count != 5) throw std::runtime_error("it takes TASK LIBRARY DEF OUT");
    place(arguments[1], arguments + 2);
  } catch (const Unsuited& reason) {
    std::printf("unsuited %s\n", reason.what());
  } catch (const std::exception& error) {
    std::printf("Error: placer: %s\n", error.what());
    return 1;
  }
}
