import path from 'node:path';
import { describeStatus } from '../../signoff/closure.js';
import { describeCode } from '../../signoff/decoder-summary.js';
import { failureLines, headlineLines } from '../../signoff/headline.js';
import type { RunResult } from '../../signoff/result.js';
import { DASHBOARD_FILE } from '../results/dashboard.js';
import { RESULT_FILE } from '../results/store.js';
import { EXIT } from './exit.js';

const LABEL_WIDTH = 11;

function labelled(label: string, lines: readonly (string | undefined)[]): string[] {
  return lines
    .flatMap((line) => line ?? [])
    .map((line, index) => (index === 0 ? label : '').padEnd(LABEL_WIDTH) + line);
}

function codeLines({ decoder }: RunResult): string[] {
  const parts = (decoder && describeCode(decoder))?.split('; ') ?? [];
  return parts.length > 0 ? [parts.slice(0, -1).join('; '), ...parts.slice(-1)] : [];
}

const OUTCOMES = { failed: 'failed', passed: 'passed', 'not-run': 'not run' } as const;

function checkLines({ checks }: RunResult): string[] {
  return Object.entries(OUTCOMES).flatMap(([outcome, word]) => {
    const names = checks.filter(({ status }) => status === outcome).map(({ name }) => name);
    return names.length > 0 ? [`${word}: ${names.join(', ')}`] : [];
  });
}

export function exitStatusOf({ status, failure }: RunResult): number {
  if (status === 'failed') return failure?.kind === 'input' ? EXIT.input : EXIT.tool;
  return status === 'violations' ? EXIT.violations : EXIT.done;
}

/** The stage, the cause and a path to the log that works from the current folder. */
export function failureText(result: RunResult, runsDir: string): string {
  return failureLines(result, (log) => path.join(runsDir, result.id, log)).join('\n');
}

/** What a run ends with: its figures, what a reader must know of them, and where everything is. */
export function summaryText(result: RunResult, runsDir: string): string {
  const inRun = (file: string | undefined): string | undefined => file && path.join(runsDir, result.id, file);
  return [
    '',
    ...labelled('Status', [describeStatus(result), ...result.violations.map(({ message }) => message)]),
    ...(result.failure
      ? []
      : [
          ...headlineLines(result),
          ...labelled('Code', codeLines(result)),
          ...labelled('Checks', checkLines(result)),
          ...labelled('Notes', result.notes),
        ]),
    ...labelled('Lacked', result.lacked),
    ...labelled('Warnings', result.warnings),
    ...labelled('Layout', [inRun(result.files.gds)]),
    ...labelled('Result', [inRun(RESULT_FILE)]),
    ...labelled('Dashboard', [path.join(runsDir, DASHBOARD_FILE)]),
  ].join('\n');
}
