/** Values are in ns, fF, µm² and W, whatever units the file uses. */
export interface Library {
  name: string;
  /** What one of the file's own units is worth, for text that a tool reads or writes in them. */
  units: { timeNs: number; capacitanceFf: number };
  voltageV?: number;
  temperatureC?: number;
  maxTransitionNs?: number;
  cells: Map<string, Cell>;
}

export interface Cell {
  name: string;
  areaUm2: number;
  dontUse: boolean;
  /** Signal pins, in the file's order. */
  pins: Map<string, Pin>;
  supplyPins: string[];
  /** Set for an integrated clock gate, such as `latch_posedge`. Its behaviour is in `storage`. */
  clockGate?: string;
  /** Empty for a combinational cell. */
  storage: Storage[];
}

export interface Pin {
  name: string;
  direction: 'input' | 'output' | 'inout' | 'internal';
  capacitanceFf: number;
  maxCapacitanceFf?: number;
  maxTransitionNs?: number;
  /** `function` or `state_function`, in Liberty's notation. */
  function?: string;
  threeState?: string;
  /** The state table's node that the pin shows. */
  internalNode?: string;
  clock: boolean;
  /** Delay arcs that end at this pin; only for the cells named in `tablesFor`. */
  arcs: Arc[];
}

/** A flip-flop takes `data` when `control` rises; a latch follows `data` while `control` is true. */
export interface Register {
  kind: 'ff' | 'latch';
  /** The names by which functions refer to the state and its complement. */
  state: string;
  inverted: string;
  control: string;
  data: string;
  clear?: string;
  preset?: string;
  /** The state and its complement while both `clear` and `preset` hold: L, H, N, T or X. */
  clearAndPreset: [string, string];
}

export interface StateTable {
  kind: 'statetable';
  inputs: string[];
  nodes: string[];
  /** The first row that matches counts. */
  rows: { inputs: string[]; current: string[]; next: string[] }[];
}

export type Storage = Register | StateTable;

export interface Arc {
  from: string;
  /** `combinational`, `rising_edge` and so on. */
  type: string;
  cellRise?: Table;
  cellFall?: Table;
  riseTransition?: Table;
  fallTransition?: Table;
}

/** `valuesNs[i][j]` belongs to `slewsNs[i]` at the input and `loadsFf[j]` at the output. */
export interface Table {
  slewsNs: number[];
  loadsFf: number[];
  valuesNs: number[][];
}
