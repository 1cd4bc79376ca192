/** Turns a line of OpenROAD's log into a progress note. */
export function progressOf(line: string): string | undefined {
  const own = /^== (.*?)(?: \(\d+ s\))?$/.exec(line);
  if (own) return own[1];
  const placing = /^\s*(\d+0) \|\s+([01]\.\d+) \|/.exec(line);
  if (placing) return `global placement: iteration ${placing[1]}, overflow ${Number(placing[2]).toFixed(2)}`;
  const congestion = /Start extra iteration (\d+)/.exec(line);
  if (congestion) return `global routing: iteration ${congestion[1]}`;
  const violations = /Number of violations = (\d+)/.exec(line);
  if (violations) return `detailed routing: ${violations[1]} violations left`;
  const routing = /Completing (\d+)% with (\d+) violations/.exec(line);
  return routing ? `detailed routing: ${routing[1]}% of a pass, ${routing[2]} violations` : undefined;
}

function lastNumber(log: string, pattern: RegExp): number | null {
  const match = [...log.matchAll(pattern)].at(-1);
  return match ? Number(match[1]) : null;
}

/** The total in the global router's last congestion report. */
export function routingOverflow(log: string): number | null {
  return lastNumber(log, /^Total\s+\d+\s+\d+\s+[\d.]+%\s+\d+\s*\/\s*\d+\s*\/\s*(\d+)/gm);
}

/** The last total that either router reported. */
export function wireLengthUm(log: string): number | null {
  return lastNumber(log, /Total wire ?length(?::| =) (\d+) um/g);
}
