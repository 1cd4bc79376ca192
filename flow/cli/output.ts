import type { JsonOption } from './options.js';

/** A command's answer on standard output: `document` with `--json`, and otherwise the text. */
export function printResult(options: JsonOption, document: unknown, text: () => string): void {
  const output = options.json ? JSON.stringify(document, null, 2) : text();
  if (output !== '') process.stdout.write(output.endsWith('\n') ? output : `${output}\n`);
}

/** Progress and warnings, on standard error. */
export function printNote(line: string): void {
  process.stderr.write(`${line}\n`);
}
