/** Prints the body of a tree node's module, or of the top module. */
import type { Block, Operation, Read, Signal } from '../architecture/graph.js';
import { ALWAYS_ZERO, payloadLanes } from '../architecture/lanes.js';
import type { Pipeline } from '../architecture/pipeline.js';
import type { Line } from '../architecture/storage.js';
import { controlPorts, lineText } from './line.js';
import { operationText } from './operation.js';
import { instance, moduleText, partlyUsed, range, rewire } from './syntax.js';

const TITLES: Record<Operation['kind'], string> = {
  f: 'F',
  g: 'G',
  candidates: 'G for both values of each partial sum',
  pick: 'G, picked by the partial sums',
  r1: 'rate 1, the signs',
  spc: 'single parity check',
  rep: 'repetition',
  choose: 'the answer for the right guess',
  combine: 'partial sums',
  butterfly: 'one level of the polar transform, from a codeword towards its u',
  join: "the children's u, side by side",
  output: 'the payload, which is the bits at the information positions',
};

function placeOf({ node, guesses }: Block): string {
  return `n${node.length}_${node.offset}${guesses && `_if${guesses}`}`;
}

function widthOf({ lanes, laneBits }: Signal): number {
  return lanes * laneBits;
}

const CONTROLS = ['clk', 'rst_n', 'valid'];

interface BlockText {
  body: string[];
  /** Which of CONTROLS the body uses. */
  controls: Set<string>;
}

/** The top module's body, and the text of a module for every branch of the tree, children first. */
export function blockTexts(pipeline: Pipeline): { body: string[]; modules: string[] } {
  const { graph, lanes, schedule } = pipeline;
  const lineTo = new Map(pipeline.lines.map((line) => [line.read, line]));
  const modules: string[] = [];

  function blockText(block: Block): BlockText {
    const body: string[] = [];
    const controls = new Set<string>();
    /** Each signal's latest copy. */
    const wires = new Map([[block.input, 'llr']]);

    /** Hard decisions may have lanes that nothing reads. */
    function declare(name: string, signal: Signal): void {
      const declaration = [`wire ${range(widthOf(signal))} ${name};`];
      body.push(...(signal.carries === 'bits' ? partlyUsed(declaration) : declaration));
    }

    function delay(line: Line, input: string, stem: string): string {
      const { output, text } = lineText(line, input, stem);
      for (const port of line.sections.flatMap(controlPorts)) controls.add(port);
      body.push(...text);
      return output;
    }

    /** Stores only the lanes worth keeping, and gives each lane's place among them. */
    function delayKept(line: Line, kept: number[]): { stored: string; places: number[] } {
      const { signal } = line.read;
      const packed = `${wires.get(signal)}_kept`;
      body.push(`wire ${range(kept.length)} ${packed};`, ...rewire(packed, wires.get(signal) as string, kept));
      const placeOfLane = new Map(kept.map((lane, place) => [lane, place]));
      const places = (lanes.twins.get(signal) as number[]).map((twin) => placeOfLane.get(twin) ?? ALWAYS_ZERO);
      return { stored: delay(line, packed, `${signal.name}_kept`), places };
    }

    /** The wire that holds a read's signal in the read's stage. */
    function wireFor(read: Read): string {
      const { signal, operation } = read;
      const line = lineTo.get(read);
      const kept = lanes.kept.get(read);
      if (line && kept && (kept.length < signal.lanes || operation.kind === 'choose')) {
        const { stored, places } = delayKept(line, kept);
        const name = `${signal.name}_s${schedule.stages[operation.id]}`;
        declare(name, signal);
        body.push(...rewire(name, stored, places));
        wires.set(signal, name);
      } else if (line) {
        wires.set(signal, delay(line, wires.get(signal) as string, signal === block.input ? 'llr' : signal.name));
      }
      return wires.get(signal) as string;
    }

    function resultWire(signal: Signal): string {
      if (signal === block.output) return 'bits';
      declare(signal.name, signal);
      wires.set(signal, signal.name);
      return signal.name;
    }

    function addOperation(operation: Operation): void {
      const guess = operation.assumed === undefined ? '' : `, for partial sums of ${operation.assumed}`;
      body.push('', `// Stage ${schedule.stages[operation.id]}: ${TITLES[operation.kind]}${guess}`);
      if (operation.kind === 'output') {
        const [read] = operation.reads;
        const { stored, places } = delayKept(lineTo.get(read) as Line, lanes.kept.get(read) as number[]);
        const picks = payloadLanes(graph).map((lane) => places[lane]);
        body.push(...rewire('out_data', stored, picks));
        return;
      }
      const inputs = Object.fromEntries(operation.reads.map((read) => [read.port, wireFor(read)]));
      body.push(...operationText(operation, { ...inputs, result: resultWire(operation.result) }));
    }

    function addChild(child: Block): void {
      const used = addModule(child);
      body.push('');
      const bits = resultWire(child.output as Signal);
      const ports = {
        ...Object.fromEntries(used.map((port) => [port, port])),
        llr: wires.get(child.input) as string,
        bits,
      };
      body.push(...instance({ module: `opsc_${placeOf(child)}`, name: placeOf(child), ports }));
      for (const port of used) controls.add(port);
    }

    for (const step of block.steps) {
      if ('steps' in step) addChild(step);
      else addOperation(step);
    }
    return { body, controls };
  }

  /** Gives the control ports that the module has. */
  function addModule(block: Block): string[] {
    const { node, input, output } = block;
    const { body, controls } = blockText(block);
    const stageOf = (signal: Signal | undefined): number => (signal?.source ? schedule.stages[signal.source.id] : 0);
    const comment = [
      `OPSC(${node.length},${node.infoBits}): bits ${node.offset} to ${node.offset + node.length - 1}. ` +
        `LLRs of ${node.bits} bits come in stage ${stageOf(input)}, and the answer leaves in stage ${stageOf(output)}.`,
    ];
    const ports = [
      ...['clk', 'rst_n'].filter((port) => controls.has(port)).map((port) => `input  wire ${port}`),
      ...(controls.has('valid') ? partlyUsed([`input  wire ${range(schedule.depth + 1)} valid`]) : []),
      `input  wire ${range(widthOf(input))} llr`,
      `output wire ${range(node.length)} bits`,
    ];
    modules.push(moduleText(comment, `opsc_${placeOf(block)}`, ports, body.slice(1)));
    return CONTROLS.filter((port) => controls.has(port));
  }

  return { body: blockText(graph.top).body, modules };
}
