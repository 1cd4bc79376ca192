/** What VCD and SAIF files have in common: size, tokens with line numbers, and the choice of a scope. */

import { InputError } from '../errors.js';
import { readText } from '../text/read-text.js';
import type { RecordedStimulus } from './stimulus.js';

const LIMIT_MB = 500;
const SCOPES_SHOWN = 12;

export class TokenReader {
  private readonly text: string;
  private readonly pattern: RegExp;
  private at = 0;

  constructor(
    readonly file: string,
    private readonly format: string,
    pattern: RegExp,
  ) {
    this.text = readText(file, LIMIT_MB);
    this.pattern = new RegExp(pattern, 'g');
  }

  /** Undefined at the end of the file. */
  next(): string | undefined {
    this.pattern.lastIndex = this.at;
    const match = this.pattern.exec(this.text);
    this.at = match ? this.pattern.lastIndex : this.text.length;
    return match?.[0];
  }

  take(): string {
    return this.next() ?? this.fail('the file ends too early');
  }

  fail(problem: string): never {
    let line = 1;
    for (let i = this.text.indexOf('\n'); i >= 0 && i < this.at - 1; i = this.text.indexOf('\n', i + 1)) line++;
    throw new InputError(`${this.file}:${line}: not valid ${this.format}: ${problem.slice(0, 120)}.`);
  }
}

/** The scope that the user named, with `.` or `/`, or else the only one that has the clock. */
export function chooseScope(recording: RecordedStimulus, clocked: readonly string[], clockPort: string): string {
  const { path, scope } = recording;
  if (clocked.length === 0) throw new InputError(`${path} has no signal ${clockPort}, the clock, in any scope.`);
  const dotted = (name: string): string => name.replaceAll('/', '.').replace(/^\./, '');
  const fitting = clocked.filter((name) => scope === undefined || dotted(name) === dotted(scope));
  if (fitting.length === 1) return fitting[0];
  const more = clocked.length > SCOPES_SHOWN ? ` and ${clocked.length - SCOPES_SHOWN} more` : '';
  const problem =
    scope === undefined
      ? 'must name the top module’s instance in'
      : `is "${scope}", which is no scope with ${clockPort} in`;
  throw new InputError(`rtl.scope ${problem} ${path}. There are: ${clocked.slice(0, SCOPES_SHOWN).join(', ')}${more}.`);
}
