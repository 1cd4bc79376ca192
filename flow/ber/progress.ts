import { formatCount } from '../../signoff/format.js';
import type { BerRequest } from './measure.js';

const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

/** One line that is rewritten on a terminal, and otherwise a plain line every few seconds. */
export function simulationProgress(): Required<Pick<BerRequest, 'onProgress'>> & { close(): void } {
  const isLive = process.stderr.isTTY && process.env.TERM !== 'dumb';
  let shownAtMs = Date.now();
  return {
    onProgress(widths, ebn0Db, { frames, frameErrors }) {
      if (Date.now() - shownAtMs < (isLive ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
      shownAtMs = Date.now();
      const line = `${widths} at ${ebn0Db} dB: ${formatCount(frameErrors)} errors in ${formatCount(frames)} frames`;
      process.stderr.write(isLive ? `${CLEAR_LINE}${line}` : `${line}\n`);
    },
    close() {
      if (isLive) process.stderr.write(CLEAR_LINE);
    },
  };
}
