import { DesignError } from '../../rtl/errors.js';
import { InputError, ToolError } from '../errors.js';

/** A command sets `process.exitCode` to `violations` itself; the others follow from what it throws. */
export const EXIT = { done: 0, violations: 1, input: 2, tool: 3, interrupted: 130 } as const;

const interruption = new AbortController();
let isListening = false;

/** Aborts on Ctrl-C, SIGTERM or a closed terminal, so that the command can stop its tools. A second one exits at once. */
export function interruptSignal(): AbortSignal {
  if (!isListening) {
    isListening = true;
    let firstAtMs: number | undefined;
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(name, () => {
        // npm passes on a Ctrl-C that the terminal has already sent, so one key press can arrive twice.
        firstAtMs ??= Date.now();
        if (Date.now() - firstAtMs > 500) process.exit(EXIT.interrupted);
        interruption.abort();
      });
    }
  }
  return interruption.signal;
}

export interface Failure {
  status: number;
  kind: string;
  message: string;
}

export function describeFailure(error: unknown): Failure {
  if (interruption.signal.aborted) return { status: EXIT.interrupted, kind: 'interrupted', message: 'Interrupted.' };
  if (error instanceof InputError || error instanceof DesignError) {
    return { status: EXIT.input, kind: 'input', message: error.message };
  }
  if (error instanceof ToolError) {
    const stage = error.stage ? `Stage ${error.stage} failed: ` : '';
    const log = error.logPath ? `\nLog: ${error.logPath}` : '';
    return { status: EXIT.tool, kind: error.kind, message: `${stage}${error.message}${log}` };
  }
  if (error instanceof Error && 'syscall' in error)
    return { status: EXIT.tool, kind: 'machine', message: error.message };
  const detail = error instanceof Error ? error.stack : String(error);
  return { status: EXIT.tool, kind: 'internal', message: `This is a fault in opsc-flow itself.\n${detail}` };
}
