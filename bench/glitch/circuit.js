// A run's final netlist and its delays, from OpenSTA's SDF, in the subset of Verilog and SDF that Icarus 11 honours.
// Icarus ignores INTERCONNECT and COND, so a wire's delay is added to the arcs that start at its end, and conditional
// arcs between two pins are averaged.

/** An arc that the SDF fails to reach keeps this delay, far above any clock period, and so gives wrong outputs. */
const UNANNOTATED_NS = 1000;

const unescaped = (name) => name.replaceAll('\\', '');
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The typical rise and fall delays among `(min:typ:max)` triples. An edge that the arc lacks is undefined. */
function riseAndFall(text) {
  const values = [...text.matchAll(/\(([-\d.:]*)\)/g)].map(([, triple]) =>
    triple ? Number(triple.split(':')[1]) : undefined,
  );
  return values.length === 1 ? [values[0], values[0]] : values;
}

/** `wires` maps each sink, as `instance.pin` or a port bit, to its driver. `arcs` maps instances to delays by `from to`. */
export function readSdf(text) {
  const wires = new Map();
  for (const [, driver, sink, delays] of text.matchAll(/\(INTERCONNECT (\S+) (\S+) (.*)\)/g)) {
    wires.set(unescaped(sink), { driver: unescaped(driver), delaysNs: riseAndFall(delays) });
  }
  const arcs = new Map();
  for (const cell of text.split('(CELLTYPE').slice(2)) {
    const paths = new Map();
    for (const [, from, to, delays] of cell.matchAll(/\(IOPATH (?:\(\w+ )?(\w+)\)? (\w+) (.*)/g)) {
      paths.set(`${from} ${to}`, [...(paths.get(`${from} ${to}`) ?? []), riseAndFall(delays)]);
    }
    arcs.set(unescaped(/\(INSTANCE (\S+)\)/.exec(cell)[1]), paths);
  }
  return { wires, arcs };
}

/** A cell from the truth tables that the flow derives from Liberty (the activity stage's cells.txt). */
function cellModel(cellsText, name, paths) {
  const block = cellsText.split(/^cell /m).find((text) => text.startsWith(`${name}\n`));
  const lines = block.split('\n').map((line) => line.trim().split(' '));
  const pins = lines.find(([kind]) => kind === 'pins').slice(1);
  const signal = (index) => pins[index] ?? `s${index}`;
  const lookUp = (table, inputs) =>
    inputs.length === 0
      ? `1'b${table}`
      : `(${table.length}'b${[...table].reverse().join('')} >> {${inputs.map(signal).reverse()}})`;
  const outputs = lines.filter(([kind, index]) => kind === 'logic' && pins[index]).map(([, index]) => pins[index]);
  const body = lines.flatMap(([kind, index, ...rest]) => {
    const name = signal(index);
    if (kind === 'logic') return `wire ${name} = ${lookUp(rest[0], rest.slice(1))};`;
    // The flow's own simulator has two values, so here too no state is ever unknown.
    const next = `wire ${name}_next = ${kind === 'latch' ? lookUp(rest[0], rest.slice(2)) : 0};`;
    if (kind === 'latch') return `reg ${name} = 0; ${next} always @(${name}_next) ${name} <= ${name}_next === 1'b1;`;
    if (kind !== 'ff') return [];
    const [clock, clear, preset, data] = rest.map(signal);
    const edges = `posedge ${clock} or posedge ${clear} or posedge ${preset}`;
    return `reg ${name} = 0; always @(${edges}) ${name} <= (!${clear} && (${preset} || ${data})) === 1'b1;`;
  });
  const verilog = [
    `module ${name}(${pins});`,
    ...pins.map((pin) => `${outputs.includes(pin) ? 'output' : 'input'} ${pin};`),
    ...body,
    `specify ${paths.map((path) => `(${path.replace(' ', ' => ')}) = ${UNANNOTATED_NS};`).join(' ')} endspecify`,
    'endmodule',
  ];
  return { pins, verilog: verilog.join('\n') };
}

function sdfCell({ name, cell }, index, { wires, arcs }) {
  const paths = [...(arcs.get(name) ?? [])].map(([path, conditions]) => {
    const wireNs = mean(wires.get(`${name}.${path.split(' ')[0]}`)?.delaysNs ?? [0]);
    const known = (values) => values.filter((value) => value !== undefined);
    const delays = [0, 1].map((edge) => {
      const ofEdge = known(conditions.map((pair) => pair[edge]));
      return `(${Math.max(wireNs + mean(ofEdge.length > 0 ? ofEdge : known(conditions.flat())), 0.001).toFixed(4)})`;
    });
    return `(IOPATH ${path} ${delays.join(' ')})`;
  });
  return paths.length > 0
    ? `(CELL (CELLTYPE "${cell}") (INSTANCE u${index}) (DELAY (ABSOLUTE ${paths.join(' ')})))`
    : '';
}

/** The module `circuit`, wired to the signals of the test bench above it, its SDF, and each pin's net. */
export function buildCircuit(instances, sdf, cellsText) {
  const models = new Map();
  for (const { name, cell } of instances) {
    if (!models.has(cell)) models.set(cell, cellModel(cellsText, cell, [...(sdf.arcs.get(name)?.keys() ?? [])]));
  }
  const nets = new Map();
  function netOf(pin) {
    const driver = sdf.wires.get(pin)?.driver ?? pin;
    if (!nets.has(driver)) nets.set(driver, `n${nets.size}`);
    return nets.get(driver);
  }
  const cells = instances.map(({ name, cell }, index) => {
    const { pins } = models.get(cell);
    return pins.length > 0 ? `${cell} u${index}(${pins.map((pin) => netOf(`${name}.${pin}`))});` : '';
  });
  const isPort = (pin) => !pin.includes('.');
  const verilog = [
    ...[...models.values()].filter(({ pins }) => pins.length > 0).map((model) => model.verilog),
    'module circuit;',
    ...[...nets].map(([driver, net]) => `wire ${net}${isPort(driver) ? ` = bench.${driver}` : ''};`),
    ...[...sdf.wires.keys()].filter(isPort).map((port) => `assign bench.${port} = ${netOf(port)};`),
    ...cells,
    'endmodule',
  ];
  const delays = instances.map((instance, index) => sdfCell(instance, index, sdf));
  return {
    verilog: verilog.join('\n'),
    sdf: `(DELAYFILE (SDFVERSION "3.0") (TIMESCALE 1ns)\n${delays.join('\n')})\n`,
    netOf,
  };
}
