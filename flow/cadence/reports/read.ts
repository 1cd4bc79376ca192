import { InputError } from '../../errors.js';
import { readText } from '../../text/read-text.js';
import { parseReports } from './parse.js';
import type { ParseOptions, Report, ReportKind } from './report.js';

/** After unpacking. A summary of a million cells lists them in less. */
const LIMIT_MB = 256;

/** The reports in a file, plain or gzipped. */
export function readReports(file: string, options: ParseOptions = {}): Report[] {
  return parseReports(readText(file, LIMIT_MB), file, options);
}

/** The report that a script was to write into a file. */
export function readReport(file: string, kind: ReportKind, options: ParseOptions = {}): Report {
  const report = readReports(file, options).find((each) => each.kind === kind);
  if (!report) throw new InputError(`${file} holds no ${kind} report.`);
  return report;
}
