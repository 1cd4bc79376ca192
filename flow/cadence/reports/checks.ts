import { type Layout, type Reading, ReportFault } from './report.js';
import { findLine, toCount } from './values.js';

/** The checks stop counting here unless they are given another limit. */
const USUAL_LIMIT: number = 1000;

function countOf(
  lines: readonly string[],
  at: number,
  clean: RegExp,
  total: RegExp,
): { count: number; assumptions: string[] } {
  const either = new RegExp(`${clean.source}|${total.source}`, 'i');
  const found = findLine(lines, either, at);
  if (!found) throw new ReportFault('it ends before its count of violations');
  const count = found[0] === undefined ? 0 : toCount(found[0], 'the count of violations');
  const capped = `The count is exactly ${USUAL_LIMIT}, where the check may have stopped; there could be more.`;
  return { count, assumptions: count === USUAL_LIMIT ? [capped] : [] };
}

function readDrc(lines: readonly string[], at: number): Reading {
  const { count, assumptions } = countOf(
    lines,
    at,
    /^\s*No DRC violations were found/,
    /^\s*(?:Total Violations|Verification Complete)\s*:\s*(\S+) Viols/,
  );
  return { metrics: { drc_violations: count }, assumptions };
}

function readConnectivity(lines: readonly string[], at: number): Reading {
  const { count, assumptions } = countOf(lines, at, /^\s*Found no problems or warnings/, /^\s*(\S+) total info\(s\)/);
  const dangling = toCount(
    findLine(lines, /^\s*(\S+) Problem\(s\) \((?:IMP|ENC)VFC-94\)/, at)?.[0] ?? '0',
    'dangling wires',
  );
  if (dangling > count) throw new ReportFault(`it has ${dangling} dangling wires among ${count} problems`);
  if (dangling === 0) return { metrics: { connectivity_violations: count }, assumptions };
  // A check that stopped among dangling wires may not have come to the opens.
  const isUnknown = dangling === USUAL_LIMIT && count === USUAL_LIMIT;
  return {
    metrics: isUnknown ? {} : { connectivity_violations: count - dangling },
    assumptions: [
      ...assumptions,
      `${dangling} dangling wires, such as the ends of rails, are not counted: they break no connection.`,
    ],
  };
}

function readAntenna(lines: readonly string[], at: number): Reading {
  const { count, assumptions } = countOf(
    lines,
    at,
    /^\s*No Violations Found/,
    /^\s*(?:Total number of process antenna violations|Verification Complete)\s*:\s*(\S+)/,
  );
  return { metrics: { antenna_violations: count }, assumptions };
}

/** Each check is known by its command or its opening line, since all three can end in "Verification Complete". */
export const CHECK_LAYOUTS: readonly Layout[] = [
  {
    kind: 'drc',
    anchor:
      /^#\s*Command:\s+(check_drc|verify_drc|verifyGeometry)\b|\*\*\* Starting Verify (DRC|Geometry)|^\s*No DRC violations were found|^\s*Total Violations\s*:/i,
    repeats: true,
    read: readDrc,
  },
  {
    kind: 'connectivity',
    anchor: /^\s*Verify Connectivity Report\b|Start: VERIFY CONNECTIVITY/i,
    read: readConnectivity,
  },
  {
    kind: 'antenna',
    anchor:
      /^#\s*Command:\s+(check_(process_)?antenna|verifyProcessAntenna|verify_antenna)\b|START VERIFY ANTENNA|^\s*Total number of process antenna violations/i,
    repeats: true,
    read: readAntenna,
  },
];
