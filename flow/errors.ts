/** The user's input is wrong (exit status 2). The message names the cause and, where there is one, file and line. */
export class InputError extends Error {
  override name = 'InputError';
}

export type ToolFailure = 'missing' | 'failed' | 'timeout' | 'memory' | 'signal' | 'licence' | 'disk' | 'rejected';

/** A tool or the machine failed (exit status 3). */
export class ToolError extends Error {
  override name = 'ToolError';
  /** Set by the engine when the failure happened inside a stage. */
  stage?: string;

  constructor(
    message: string,
    readonly kind: ToolFailure = 'failed',
    readonly logPath?: string,
  ) {
    super(message);
  }
}
