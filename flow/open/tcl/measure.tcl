# Reading slacks, the worst path, the clock tree, checks and fmax from the timer.
# Uses: slacks hold fmax-plan

namespace eval measure {
  # The period of the constraints, and each corner's WNS there.
  variable targetNs
  variable wnsNs
}

proc target_period_ns {} {
  if {![info exists measure::targetNs]} {set measure::targetNs [clock_period_ns [main_clock]]}
  return $measure::targetNs
}

proc time_at {periodNs} {
  if {$periodNs != $timer::periodNs} {retime $periodNs}
}

# Appends the worst path of a check to the corner's report, for people to read.
proc write_path_report {corner check} {
  use_corner $corner
  report_checks -corner $corner -path_delay $check -format full_clock_expanded -fields {slew cap fanout} -digits 4 \
    >> $corner.rpt
}

proc failing_slacks {slacksNs} {lmap slackNs $slacksNs {if {$slackNs < 0} {set slackNs} else continue}}

# A corner's setup figures, by their names in a result.
proc measure_setup {corner} {
  set timer::periodNs [target_period_ns]
  set survey [survey_setup $corner 0]
  set wnsNs [set measure::wnsNs($corner) [survey.wnsNs $survey]]
  if {$wnsNs eq "null"} {return {setupSlackNs null}}
  set failing [failing_slacks [survey.slacksNs $survey]]
  dict create setupSlackNs $wnsNs setupTnsNs [sum $failing] failingEndpoints [llength $failing] \
    borrowedNs [survey.borrowedNs $survey]
}

proc measure_hold {corner wnsNs} {
  if {$wnsNs eq "null"} {return {holdSlackNs null}}
  set failing [expr {$wnsNs < 0 ? [failing_slacks [dict values [endpoint_slacks $corner min 0]]] : ""}]
  dict create holdSlackNs $wnsNs holdTnsNs [sum $failing] failingHoldEndpoints [llength $failing]
}

# Of corners that measure_setup has timed, the one with the least slack.
proc worst_corner {corners} {
  set worst [lindex $corners 0]
  foreach corner $corners {
    if {$measure::wnsNs($corner) ne "null" && $measure::wnsNs($corner) < $measure::wnsNs($worst)} {set worst $corner}
  }
  return $worst
}

# Writes the slack of every endpoint, and the worst path.
proc measure_paths {corner} {
  set timer::periodNs [target_period_ns]
  set survey [survey_setup $corner $adapter::UNCONSTRAINED_NS]
  write_file slacks.txt [join [lmap slackNs [survey.slacksNs $survey] {format %.4f $slackNs}] \n]
  metric worstPath null
  if {[survey.wnsNs $survey] eq "null"} return
  set end [lindex [paths_below $corner max $adapter::UNCONSTRAINED_NS {*}[survey.worstEnd $survey]] 0]
  write_file worst-path.rpt [path_report $end]
  metric worstPath [json_object [list corner [json_string $corner] slackNs [survey.wnsNs $survey]]]
}

# The clock's arrival at the registers. A generated clock shares the main clock's tree; the skew is the widest of any
# one tree.
proc measure_clock_tree {corner} {
  foreach end [unsorted_paths_below $corner max $adapter::UNCONSTRAINED_NS] {
    if {![ends_at_check $end] || ![is_register [cell_of [odb::dbITerm_getInst [pin_of [end_pin $end]]]]]} continue
    lappend latencies([capture_clock $end]) [capture_latency_ns $end]
  }
  set trees {}
  foreach {clock latenciesNs} [array get latencies] {
    dict lappend trees [expr {[is_generated_clock $clock] ? [main_clock] : $clock}] {*}$latenciesNs
  }
  if {$trees eq {}} return
  set skewNs [most [lmap latenciesNs [dict values $trees] {expr {[most $latenciesNs] - [least $latenciesNs]}}]]
  metric clockTree [json_object [list skewNs $skewNs latencyNs [most [concat {*}[dict values $trees]]]]]
}

# Slew and capacitance are checked at every corner, and pulse width where setup is.
proc measure_checks {} {
  report_check_types -max_slew -violators -digits 4 -no_line_splits > slew.rpt
  report_check_types -max_capacitance -violators -digits 4 -no_line_splits > capacitance.rpt
  write_file pulse-width.rpt {}
  foreach corner [setup_corners] {
    use_corner $corner
    report_check_types -min_pulse_width -corner $corner -violators -digits 4 -no_line_splits >> pulse-width.rpt
  }
  foreach {name file} {slew slew.rpt capacitance capacitance.rpt pulseWidth pulse-width.rpt} {
    metric $name [regexp -all {VIOLATED} [read_file $file]]
  }
  check_setup -verbose -unconstrained_endpoints -no_clock -loops > unconstrained.rpt
  metric unconstrained [sum [dict values [regexp -all -inline {There (?:is|are) (\d+) } [read_file unconstrained.rpt]]]]
}

proc wns_at {corner periodNs} {
  time_at $periodNs
  setup_wns_ns $corner
}

# The shortest period at which a corner meets setup, or null. It leaves the design timed at some other period.
proc least_period_ns {corner} {
  set targetNs [target_period_ns]
  if {![info exists measure::wnsNs($corner)]} {set measure::wnsNs($corner) [wns_at $corner $targetNs]}
  if {$measure::wnsNs($corner) eq "null"} {return null}
  search_period_ns [list wns_at $corner] $targetNs $measure::wnsNs($corner)
}
