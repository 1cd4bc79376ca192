import fs from 'node:fs';
import { InputError } from '../errors.js';
import type { LibertyUnits } from './technology.js';

const HEADER_BYTES: number = 256 * 1024;
const FACTORS: Readonly<Record<string, number>> = { ps: 1e-3, ns: 1, us: 1e3, ff: 1, pf: 1e3, ohm: 1e-3, kohm: 1 };

function readHeader(file: string): string {
  const descriptor = fs.openSync(file, 'r');
  try {
    const bytes = Buffer.allocUnsafe(HEADER_BYTES);
    return bytes.toString('latin1', 0, fs.readSync(descriptor, bytes)).replace(/\/\*.*?(\*\/|$)/gs, '');
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The units at the head of a Liberty file, without parsing the rest. One that is left out is as OpenSTA takes it. */
export function readLibertyUnits(file: string): LibertyUnits {
  const header = readHeader(file);
  if (!/\blibrary\s*\(/.test(header)) throw new InputError(`${file} is not a Liberty file: it opens no library group.`);
  const unit = (attribute: string, units: string, fallback: number): number => {
    const stated = new RegExp(`\\b${attribute}\\s*[:(]([^;)\\n]*)`).exec(header)?.[1];
    if (stated === undefined) return fallback;
    const match = new RegExp(`^(\\d+(?:\\.\\d*)?)(${units})$`).exec(stated.replace(/[\s",]/g, '').toLowerCase());
    if (!match || Number(match[1]) === 0)
      throw new InputError(`${file}: cannot read the ${attribute} ${stated.trim()}.`);
    return Number((Number(match[1]) * FACTORS[match[2]]).toPrecision(12));
  };
  return {
    timeNs: unit('time_unit', 'ps|ns|us', 1),
    capacitanceFf: unit('capacitive_load_unit', 'ff|pf', 1e3),
    resistanceKohm: unit('pulling_resistance_unit', 'k?ohm', 1),
  };
}
