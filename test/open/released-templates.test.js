// Templates as users wrote them for the first release: with its procedures, its globals and its lists.
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { runsWith } from './support.js';

const flow = runsWith({
  'rtl.top': 'top',
  'rtl.bitsPerCycle': 1,
  clock: '600ps',
  to: 'cts',
  'checks.equivalence': false,
});

const PRODUCT = `module top(input clk, input [3:0] a, b, output reg [7:0] q);
  reg [3:0] x, y;
  always @(posedge clk) begin x <= a; y <= b; q <= x * y; end
endmodule`;

const TEMPLATES = {
  // A library file, which reads a node and a cell by position.
  'openroad/lib/buffer-tree.tcl.hbs': `proc pin_node {pin} {
    set inst [odb::dbITerm_getInst $pin]
    set ::metrics [dict replace $::metrics ownNodes true]
    list {*}[position_of $inst] [lindex $::cells([cell_of $inst]) 2] 0 pin $pin {}
  }`,
  // A procedure that has since been renamed. It offers one fix only, so that its use shows.
  'openroad/lib/repair.tcl.hbs': `proc mends_of {step before} {
    lassign $step net cell inst loadFf load wireNs
    if {$inst eq {} || $load eq {} || [odb::dbNet_getBTerms $net] ne {} || [incr ::offered] > 3} return
    list [list 0.001 buffer [lindex $::library(buffers) 0]]
  }`,
  'openroad/cts.tcl.hbs': `{{> openroad/start.tcl}}
load_design {{from}}
build_clock_tree {{tcl clockPort}} {{slewFactor}}
start_timing propagated
estimate_parasitics -placement
set flavourGain 0.3
repair_setup [critical_endpoints 10] 10 1
notice "$clocks [dict get $added setup] $derates([lindex $corners 0]) $ioDelayNs"
legalise
save_design
{{> openroad/end.tcl}}`,
  'openroad/timing.tcl.hbs': `{{> openroad/start.tcl}}
{{> openroad/parasitics.tcl}}
measure_paths [lindex $corners 0]
measure_checks
set periodNs {{periodNs}}
{{#if dividesClock}}set risingOnly 0{{/if}}
foreach corner $corners {set setup($corner) [worst_slack_ns $corner max]}
foreach corner $corners {set period($corner) [least_period_ns $corner]}
if {$periodNs != {{periodNs}} } {retime {{periodNs}} }
array set hold [hold_slacks_ns]
metric corners [json_list [lmap c $corners {
  json_object [list corner [json_string $c] setupSlackNs $setup($c) holdSlackNs $hold($c) leastPeriodNs $period($c)]
}]]
write_metrics
{{> openroad/end.tcl}}`,
};

test("stage templates and library files of the first release still run, and the user's procedures are the ones called", async () => {
  const rtl = `[${scratch({ 'top.v': PRODUCT })}/top.v]`;
  const { json, read, stderr } = await flow({ 'rtl.files': rtl, templates: scratch(TEMPLATES) });
  expect(json.failure, stderr).toBeNull();
  expect(JSON.parse(read('cts/metrics.json')).ownNodes).toBe(true);
  expect(json.warnings).toContain('propagated 3 0.97 1.03 0.12');
  const [own] = json.timing;
  expect(own).toMatchObject({ setupTnsNs: null, holdSlackNs: expect.any(Number) });
  expect(1e9 / own.fmaxHz + own.setupSlackNs).toBeCloseTo(0.6, 2);
  expect(json.worstPath.slackNs).toBe(own.setupSlackNs);
});
