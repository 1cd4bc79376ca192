import fs from 'node:fs';
import { vi } from 'vitest';
import { readProcess } from '../../flow/engine/process-tree.js';

export const hasProc = fs.existsSync('/proc/self/stat');

export const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 20 });

/** The process ids that a tool writes to a file, one a line, once there are `count` of them. */
export async function pidsIn(file, count) {
  const read = () => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n').slice(0, -1) : []);
  await until(() => read().length >= count);
  return read().map(Number);
}

export const stillRunning = (pids) => pids.filter((pid) => readProcess(pid));
