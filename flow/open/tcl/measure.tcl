# Reading slacks, the worst path, the clock tree, checks and fmax from the timer.
# Uses: slacks hold period clock-origins

namespace eval measure {
  # By corner: the WNS at the target period, and the shortest period that the paths there suggest.
  variable wnsNs
  variable guessNs
  # A check's note names so many nets or clocks.
  variable MOST_NAMED 5
}

# Appends the worst path of a check to the corner's report, for people to read.
proc measure::write_path_report {corner check} {
  use_corner $corner
  report_checks -corner $corner -path_delay $check -format full_clock_expanded -fields {slew cap fanout} -digits 4 \
    >> $corner.rpt
}

proc measure::failing_slacks {slacksNs} {lmap slackNs $slacksNs {if {$slackNs < 0} {set slackNs} else continue}}

# A corner's setup figures, by their names in a result.
proc measure::setup {corner} {
  set survey [slacks::survey_setup $corner 0]
  set wnsNs [set measure::wnsNs($corner) [slacks::survey.wnsNs $survey]]
  if {$wnsNs eq "null"} {return {setupSlackNs null}}
  set measure::guessNs($corner) [period::guess_ns $corner $wnsNs]
  set failing [failing_slacks [slacks::survey.slacksNs $survey]]
  dict create setupSlackNs $wnsNs setupTnsNs [sum $failing] failingEndpoints [llength $failing] \
    borrowedNs [slacks::survey.borrowedNs $survey]
}

proc measure::hold {corner wnsNs} {
  if {$wnsNs eq "null"} {return {holdSlackNs null}}
  set failing [expr {$wnsNs < 0 ? [failing_slacks [dict values [endpoint_slacks $corner min 0]]] : ""}]
  dict create holdSlackNs $wnsNs holdTnsNs [sum $failing] failingHoldEndpoints [llength $failing]
}

# Of corners that `setup` has timed, the one with the least slack.
proc measure::worst_corner {corners} {
  set worst [lindex $corners 0]
  foreach corner $corners {
    if {$measure::wnsNs($corner) ne "null" && $measure::wnsNs($corner) < $measure::wnsNs($worst)} {set worst $corner}
  }
  return $worst
}

# Writes the slack of every endpoint, and the worst path.
proc measure::paths {corner} {
  set survey [slacks::survey_setup $corner $adapter::UNCONSTRAINED_NS]
  write_file slacks.txt [join [lmap slackNs [slacks::survey.slacksNs $survey] {format %.4f $slackNs}] \n]
  metric worstPath null
  if {[slacks::survey.wnsNs $survey] eq "null"} return
  set end [lindex [paths_below $corner max $adapter::UNCONSTRAINED_NS {*}[slacks::survey.worstEnd $survey]] 0]
  write_file worst-path.rpt [path_report $end]
  metric worstPath [json_object [list corner [json_string $corner] slackNs [slacks::survey.wnsNs $survey]]]
}

# The clock's arrival at the registers. A generated clock shares the main clock's tree; the skew is the widest of any
# one tree.
proc measure::clock_tree {corner} {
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

proc measure::json_names {names} {json_list [lmap name [lrange $names 0 $measure::MOST_NAMED-1] {json_string $name}]}

# The data nets with more cell inputs than the user's constraints allow.
proc measure::overfull_nets {} {
  lmap net [odb::dbBlock_getNets $::block] {
    set limit [fanout_limit $net]
    if {[odb::dbNet_getITermCount $net] <= $limit || [odb::dbNet_isSpecial $net] || [is_clock_net $net]} continue
    # An antenna diode is no load.
    set loads [lmap pin [loads_of $net] {if {[kind_of [cell_of [$pin getInst]]] eq "none"} continue; set pin}]
    if {[llength $loads] <= $limit} continue
    $net getName
  }
}

# The ports and register outputs that clock the registers which check_setup lists as having no clock.
proc measure::undefined_clocks {report} {
  if {![regexp {unclocked register[^\n]*\n((?:  [^\n]*\n?)*)} $report - listed]} return
  set pins [concat {*}[lmap name [split [string trim $listed] \n] {get_pins -quiet [list [string trim $name]]}]]
  lmap net [origins::of $pins] {
    set driver [odb::dbNet_getFirstOutput $net]
    expr {$driver eq "NULL" ? [$net getName] : [get_full_name [timer_pin $driver]]}
  }
}

# Slew and capacitance are checked at every corner, and pulse width where setup is.
proc measure::checks {} {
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
  metric undefinedClocks [json_names [undefined_clocks [read_file unconstrained.rpt]]]
  if {$timer::mostFanout == Inf && $timer::portFanouts eq {}} return
  set nets [overfull_nets]
  metric fanout [llength $nets]
  metric overfullNets [json_names $nets]
}

# Follows `setup`. It leaves the design timed at some other period.
proc measure::least_period_ns {corner} {
  if {$measure::wnsNs($corner) eq "null"} {return null}
  period::least_ns $corner $measure::wnsNs($corner) $measure::guessNs($corner)
}
