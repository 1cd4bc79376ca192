import { formatCount, formatSeconds } from '../../../signoff/format.js';
import { progressOf } from './log.js';

/** A shorter wait is not worth naming. */
const LEAST_SECONDS_LEFT = 20;

/** Follows one log of detailed routing. The router reports each tenth of a pass, and on the next line the time so far. */
export function routeProgress(): (line: string) => string | undefined {
  let pass = 'routing';
  let percent: number | undefined;
  return (line: string) => {
    const done = /Completing (\d+)% with \d+ violations/.exec(line);
    if (done) {
      percent = Number(done[1]);
      return undefined;
    }
    const elapsed = /^\s+elapsed time = (\d+):(\d+):(\d+)/.exec(line);
    if (elapsed && percent !== undefined && percent < 100) {
      const seconds = elapsed.slice(1).reduce((sum, part) => 60 * sum + Number(part), 0);
      const left = (seconds * (100 - percent)) / percent;
      return `${pass}: ${percent}%${left < LEAST_SECONDS_LEFT ? '' : `, about ${formatSeconds(left)} left in it`}`;
    }
    const violations = /Number of violations = (\d+)/.exec(line);
    if (violations) return `${pass}: done, violations left: ${formatCount(Number(violations[1]))}`;
    const note = progressOf(line);
    if (line.startsWith('== ') && note) pass = note;
    return note;
  };
}
