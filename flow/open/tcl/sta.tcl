# Setting up the timer, and asking it about one corner.
# Uses: edit sdc

namespace eval timer {
  # From libraries.tcl: each corner's early and late derate.
  variable derates
  # From timer.tcl: the port of the run's clock, the flow's I/O delay, and each corner's signal wire in Ω/m and F/m.
  variable clockPort
  variable ioDelayNs
  variable signalWires
  # Whether the user has added to the constraints, or replaced them.
  variable isConstrained 0
  # ideal or propagated, once the constraints are read.
  variable clocks
  variable deratesInUse {}
  # The period that the constraints ask for, and the one that is being timed.
  variable targetNs
  variable periodNs
  # From the user's constraints: derates of the whole design, as whether each is late, its factor and its arguments;
  # the most cell inputs on a data net; and the same by input port.
  variable ownDerates {}
  variable mostFanout Inf
  variable portFanouts {}
  # More paths than any design has endpoints.
  variable ALL_PATHS 100000000
  # The least slack that the timer tells from zero.
  variable HAIR_NS 2e-6
}

proc timer::main_clock {} {
  set clock [clocks::named $clocks::main]
  if {$clock eq {}} {refuse "The constraints leave no clock on the port $timer::clockPort, which is the run's."}
  return $clock
}

# The names of the ports where clocks enter, the run's first. Logic with no clock has none.
proc timer::clock_ports {} {
  set names {}
  foreach clock [list [main_clock] {*}[all_clocks]] {
    if {[is_generated_clock $clock]} continue
    foreach port [clocks::ports_of $clock] {if {[$port getName] ni $names} {lappend names [$port getName]}}
  }
  return $names
}

# The most cell inputs that the user's constraints allow on a data net.
proc timer::fanout_limit {net} {
  set port [expr {$timer::portFanouts eq {} ? "" : [lindex [ports_of $net INPUT] 0]}]
  if {![dict exists $timer::portFanouts $port]} {return $timer::mostFanout}
  expr {min($timer::mostFanout, [dict get $timer::portFanouts $port])}
}

# `clocks` is ideal before the clock tree exists, and propagated after. The constraints are read the first time.
proc timer::start_timing {clocks} {
  # The pessimism of common clock paths stays in; hold.tcl says why, and takes it out for hold.
  set ::sta_crpr_enabled 0
  uplevel #0 {source timer.tcl}
  if {![info exists timer::clocks]} {
    sdc::read_all
    if {$clocks eq "ideal"} {
      set timer::clocks ideal
      ports::apply_delays
    }
  }
  use_corner [lindex $::corners 0]
  if {$clocks ne "ideal"} propagate_clocks
}

proc timer::propagate_clocks {} {
  set wereApplied [info exists timer::clocks]
  if {$wereApplied && $timer::clocks ne "ideal"} return
  set timer::clocks propagated
  set_propagated_clock [lmap clock [all_clocks] {if {[clock_sources $clock] eq {}} continue; set clock}]
  ports::refer_to_registers $wereApplied
}

# Times the same design at another period of the run's clock. clocks.tcl says which other clocks follow.
proc timer::retime {periodNs} {
  progress "timing at [format %.3f $periodNs] ns"
  set timer::periodNs $periodNs
  clocks::set_period $periodNs
  ports::apply_delays 1
}

# The register's clock pin from which the delays of the ports count, unless the run's clock is inverted there.
proc timer::reference_pin {} {
  if {![dict exists $ports::references $clocks::main]} return
  lassign [dict get $ports::references $clocks::main] pin isInverted
  if {!$isInverted} {return $pin}
}

# The loaded corners where setup has to close, the slowest first.
proc timer::setup_corners {} {
  set corners [lmap corner $::library(setupCorners) {if {$corner in $::corners} {set corner} else continue}]
  expr {$corners eq {} ? [lrange $::corners 0 0] : $corners}
}

proc timer::slowest_corner {} {lindex [setup_corners] 0}

# The user's derates count where they are wider.
proc timer::use_derates {derates} {
  if {$timer::deratesInUse eq $derates} return
  set timer::deratesInUse $derates
  lassign $derates early late
  set_timing_derate -early $early
  set_timing_derate -late $late
  foreach {isLate factor words} $timer::ownDerates {
    if {$isLate ? $factor > $late : $factor < $early} {set_timing_derate {*}$words}
  }
}

# The timer holds one pair of derates for all corners, so they are set for the corner that is asked about.
proc timer::use_corner {name} {
  use_derates $timer::derates($name)
  timer_corner $name
}

# The worst path to each endpoint whose slack is below `slackNs`, the worst first. The timer visits every endpoint,
# which takes seconds in a large design, unless it is given some with -to.
proc timer::paths_below {corner check slackNs args} {
  unsorted_paths_below $corner $check $slackNs -sort_by_slack {*}$args
}

proc timer::unsorted_paths_below {corner check slackNs args} {
  use_corner $corner
  find_timing_paths -corner $corner -path_delay $check -slack_max $slackNs -group_path_count $timer::ALL_PATHS {*}$args
}

# The least slack of each endpoint that has less than `belowNs`, by pin, the worst first. Latches that borrow time have
# a slack of zero, and sorting them all would take longer than timing the design, so a limit of zero leaves them out.
proc timer::endpoint_slacks {corner check belowNs args} {
  set slacks {}
  if {$check eq "max" && $belowNs == 0} {set belowNs -$timer::HAIR_NS}
  foreach end [paths_below $corner $check $belowNs {*}$args] {
    set pin [end_pin $end]
    if {![dict exists $slacks $pin]} {dict set slacks $pin [slack_ns $end]}
  }
  return $slacks
}

# The timer lists a pin's slacks by the names of the corners. This puts them in the order of `corners`.
proc timer::in_corner_order {slacks} {
  set names [lsort $::corners]
  lmap corner $::corners {lindex $slacks [lsearch -exact $names $corner]}
}

proc timer::tns_ns {corner check} {
  set tnsNs [sum [dict values [endpoint_slacks $corner $check 0]]]
  expr {min($tnsNs, [corner_slack_ns $corner $check])}
}

proc timer::worst_slack_ns {corner check} {
  use_corner $corner
  set slackNs [corner_slack_ns $corner $check]
  expr {abs($slackNs) > $adapter::UNCONSTRAINED_NS ? "null" : $slackNs}
}

namespace eval timer {
  namespace export main_clock clock_ports fanout_limit start_timing retime reference_pin setup_corners \
    slowest_corner use_derates use_corner paths_below unsorted_paths_below endpoint_slacks in_corner_order tns_ns \
    worst_slack_ns
}
namespace import timer::*
