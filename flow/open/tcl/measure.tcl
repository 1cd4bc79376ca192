# Reading paths, checks and the fastest clock from the timer.

proc pin_json {pin} {json_string [get_full_name $pin]}

# The worst path, and the slack of every endpoint.
proc measure_paths {corner} {
  set worst {}
  set slacks [open slacks.txt w]
  foreach end [paths_below $corner max 1e9] {
    if {[is_borrowing $end]} continue
    if {$worst eq {}} {set worst $end}
    puts $slacks [format %.4f [slack_ns $end]]
  }
  close $slacks
  if {$worst eq {}} {return [metric worstPath null]}
  set points [lmap point [get_property $worst points] {
    set pin [$point pin]
    if {![$pin is_driver] && $pin ne [$worst pin]} continue
    set cell [expr {[$pin is_top_level_port] ? "port" : [get_property [$pin instance] ref_name]}]
    json_object [list pin [pin_json $pin] cell [json_string $cell] arrivalNs [expr {[$point arrival] * 1e9}]]
  }]
  set from [[lindex [get_property $worst points] 0] pin]
  metric worstPath [json_object [list from [pin_json $from] to [pin_json [$worst pin]] slackNs [slack_ns $worst] points [json_list $points]]]
}

# Slew and capacitance are checked at every corner, and pulse width, like setup, at the run's.
proc measure_checks {} {
  set corner [lindex $::corners 0]
  use_corner $corner
  report_check_types -max_slew -violators -digits 4 -no_line_splits > slew.rpt
  report_check_types -max_capacitance -violators -digits 4 -no_line_splits > capacitance.rpt
  report_check_types -min_pulse_width -corner $corner -violators -digits 4 -no_line_splits > pulse-width.rpt
  foreach {name file} {slew slew.rpt capacitance capacitance.rpt pulseWidth pulse-width.rpt} {
    metric $name [regexp -all {VIOLATED} [read_file $file]]
  }
  check_setup -verbose -unconstrained_endpoints -no_clock -loops > unconstrained.rpt
  set counts [regexp -all -inline {There (?:is|are) (\d+) } [read_file unconstrained.rpt]]
  metric unconstrained [tcl::mathop::+ {*}[dict values $counts]]
}

# As {spareNs openNs}: the least slack at an endpoint that does not borrow, and the longest that a latch must stay open.
proc setup_needs {corner} {
  set spare 1e9
  set open 0
  foreach end [paths_below $corner max 1e9] {
    if {![is_borrowing $end]} {set spare [expr {min($spare, [slack_ns $end])}]}
    if {[$end is_latch_check]} {
      set open [expr {max($open, ([$end data_arrival_time] - [$end target_clk_arrival] + [$end margin]) * 1e9)}]
    }
  }
  list $spare $open
}

# The shortest period at which a corner meets setup, with the I/O delays as they are. It is the period less the slack
# where that slack belongs to a whole period: with no falling edges, and with every latch written well before it closes.
# Otherwise the design is timed again at other periods, and the shortest that passed is returned.
proc least_period_ns {corner} {
  if {[worst_slack_ns $corner max] eq "null"} {return null}
  if {![info exists ::risingOnly]} {
    set ::risingOnly [expr {![llength [all_registers -edge_triggered -fall_clock clk]]}]
    set ::latches [llength [all_registers -level_sensitive]]
  }
  if {$::risingOnly && !$::latches} {return [expr {$::periodNs - [worst_slack_ns $corner max]}]}
  set least null
  for {set try 0} {$try < 10} {incr try} {
    lassign [setup_needs $corner] spare open
    set whole [expr {$::periodNs - $spare}]
    if {$::risingOnly && $open < 0.4 * min($whole, $::periodNs)} {return $whole}
    set met [expr {[worst_slack_ns $corner max] >= 0}]
    if {$met && ($least eq "null" || $::periodNs < $least)} {set least $::periodNs}
    set next [expr {1.002 * max($whole, 2 * $open, $::periodNs / 2)}]
    if {$met ? $next > 0.99 * $least : $least ne "null" && $least < 1.01 * $next} break
    retime $next
  }
  return $least
}
