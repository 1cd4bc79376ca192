import { type Layout, type Reading, ReportFault } from './report.js';
import { cellOf, findHeading, findRow, type Row, readTable, type Table } from './table.js';
import { AREA_ASSUMPTION, checkSum, findLine, toAmount, toCount, toWatts } from './values.js';

function readHierarchy(lines: readonly string[], at: number): Reading {
  const table = readTable(lines, at);
  const top = table.rows[0];
  if (!top) throw new ReportFault('the table has no row for the top design');
  const cell = (heading: RegExp): string | undefined => cellOf(table, top, heading);
  const instances = toCount(cell(/^(cell count|inst count|cells)$/), 'the cell count');
  // Innovus has no net area, so its total is the cell area. Genus adds estimated net area to its total.
  if (!findHeading(table, /^(cell|net) area/)) {
    const total = cell(/^total area/);
    if (total && !total.includes('.')) throw new ReportFault(`the area ${total} is cut short`);
    return { metrics: { area_um2: toAmount(total, 'the area'), instances }, assumptions: [AREA_ASSUMPTION] };
  }
  const area = toAmount(cell(/^cell area/), 'the cell area');
  if (findHeading(table, /^net area/) && findHeading(table, /^total area/)) {
    const net = toAmount(cell(/^net area/), 'the net area');
    checkSum([area, net], toAmount(cell(/^total area/), 'the total area'), 'the area', 1);
  }
  return { metrics: { area_um2: area, instances }, assumptions: [AREA_ASSUMPTION] };
}

/** Genus prints these columns only when it has optimised for leakage. */
function leakageOf(table: Table, types: readonly Row[], total: Row): number | undefined {
  const heading = /^leakage (?:power )?\((\S+)\)$/;
  const unit = heading.exec(findHeading(table, heading) ?? '')?.[1];
  if (!unit) return undefined;
  const [sum, ...parts] = [total, ...types].map((row) =>
    toAmount(cellOf(table, row, heading), `the leakage of ${row.name}`),
  );
  checkSum(parts, sum, 'the leakage', 0.01);
  return toWatts(sum, unit);
}

function readGateTypes(lines: readonly string[], at: number): Reading {
  const table = readTable(lines, at);
  const total = findRow(table, /^total$/i);
  if (!total) throw new ReportFault('the table of cell types has no total');
  const types = table.rows.slice(0, table.rows.indexOf(total));
  const counts = types.map((row) => toCount(cellOf(table, row, /^instances$/), `the count of ${row.name}`));
  const areas = types.map((row) => toAmount(cellOf(table, row, /^area$/), `the area of ${row.name}`));
  const instances = toCount(cellOf(table, total, /^instances$/), 'the cell count');
  const area = toAmount(cellOf(table, total, /^area$/), 'the area');
  checkSum(counts, instances, 'the cell count');
  checkSum(areas, area, 'the area', 0.01);
  // The types add up to the total, so a design without this row has no such cell.
  const sequential = counts[types.findIndex((row) => /^sequential$/i.test(row.name))] ?? 0;
  return {
    metrics: {
      area_um2: area,
      instances,
      sequential_instances: sequential,
      leakage_power_w: leakageOf(table, types, total),
    },
    assumptions: [AREA_ASSUMPTION],
  };
}

function readDesignSummary(lines: readonly string[], at: number): Reading {
  const size = (label: string, unit: string): number | undefined => {
    const found = findLine(lines, new RegExp(`^\\s*${label}:\\s*(\\S+)\\s*(\\S*)`, 'i'), at);
    if (found && found[1] !== unit) throw new ReportFault(`"${found[1]}" stands where the unit ${unit} should`);
    return found && toAmount(found[0], 'a size');
  };
  const area = size('Total area of Standard cells', 'um^2');
  if (area === undefined) throw new ReportFault('it ends before "Total area of Standard cells"');
  const density = findLine(lines, /^\s*% Core Density \(Counting Std Cells and MACROs\):\s*([^\s%]+)%/i, at);
  return {
    metrics: {
      area_um2: area,
      instances: toCount(findLine(lines, /^\s*# Instances:\s*(\S+)/i, at)?.[0], 'the instance count'),
      density_percent: density && toAmount(density[0], 'the density'),
    },
    details: {
      logicAreaUm2: size('Total area of Standard cells ?\\(Subtracting Physical Cells\\)', 'um^2'),
      dieAreaUm2: size('Total area of Chip', 'um^2'),
      wireLengthUm: size('Total wire length', 'um'),
    },
  };
}

function readClockGating(lines: readonly string[], at: number): Reading {
  const count = (label: string): number =>
    toCount(findLine(lines, new RegExp(`^\\s*${label}\\s+(\\S+)`, 'i'), at)?.[0], `"${label}"`);
  const gated = count('Total Gated Flip-flops');
  const total = count('Total Flip-flops');
  checkSum([gated, count('Total Ungated Flip-flops')], total, 'the flip-flop count');
  return {
    metrics: {
      clock_gating_instances: count('Total Clock Gating Instances'),
      gated_flip_flops: gated,
      total_flip_flops: total,
    },
  };
}

/** Reports that count cells and their area. */
export const AREA_LAYOUTS: readonly Layout[] = [
  { kind: 'area', anchor: /^\s*(Instance|Hinst Name)\s.*\b(Cell|Total)[ -]Area\b/i, read: readHierarchy },
  { kind: 'gates', anchor: /^\s*Type\s+Instances\s+Area\b/i, read: readGateTypes },
  { kind: 'design-summary', anchor: /^\s*General Design Information\s*$/i, read: readDesignSummary },
  { kind: 'clock-gating', anchor: /^\s*Total Clock Gating Instances\s/i, read: readClockGating },
];
