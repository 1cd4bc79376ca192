/**
 * A stimulus script drives the netlist simulator and Verilated models alike (cpp/player.hpp). Values are hexadecimal.
 *
 *     clock 0|1                 an edge; inputs set after it change together with the registers' outputs
 *     set PORT VALUE
 *     settle                    lets the inputs set so far take effect
 *     run CYCLES                whole cycles with the inputs as they are
 *     expect PORT VALUE         ends the simulation with an error if the port differs
 *     follow PORT VALUE KNOWN   starts the count afresh if the port differs in a bit of KNOWN
 *     count, stop               bound the time in which activity is counted
 *     print PORT                prints `value: ` and the port's bits
 *     note TEXT                 progress, and the context for an error
 */
import fs from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Command } from '../engine/stage.js';

export type Script = Iterable<string>;

export const SCRIPT_FILE = 'stimulus.txt';

const CHUNK_LENGTH: number = 1 << 20;

/** How to follow and judge the log of a program that plays a script. */
export const PLAYER_LOG: Pick<Command, 'endMarker' | 'errorPattern' | 'progress'> = {
  endMarker: 'simulation finished',
  errorPattern: /^(error:|%Error)/,
  progress: (line) => /^note: (.*)/.exec(line)?.[1],
};

function* chunks(script: Script): Generator<string> {
  let text = '';
  for (const line of script) {
    text += `${line}\n`;
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}

export async function writeScript(file: string, script: Script, signal?: AbortSignal): Promise<void> {
  await pipeline(Readable.from(chunks(script)), fs.createWriteStream(file), { signal });
}
