import os from 'node:os';
import path from 'node:path';

export type Progress = (note: string) => void;

/** Where tools and technologies are installed. */
export function opscHome(): string {
  const { OPSC_HOME, XDG_CACHE_HOME } = process.env;
  if (OPSC_HOME) return path.resolve(OPSC_HOME);
  const cache = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  return path.resolve(XDG_CACHE_HOME || path.join(os.homedir(), cache), 'opsc-flow');
}
