# Setting up the timer, and asking it about one corner.
# Uses: edit

namespace eval timer {
  # From libraries.tcl: each corner's early and late derate.
  variable derates
  # From timer.tcl: the port of the clock named clk, the flow's I/O delay, and each corner's signal wire in Ω/m and F/m.
  variable clockPort
  variable ioDelayNs
  variable signalWires
  # ideal or propagated.
  variable clocks
  variable deratesInUse {}
  # The period that the constraints ask for, and the one that is being timed.
  variable targetNs
  variable periodNs
  # The I/O delays that the constraints set, as commands.
  variable portDelays {}
  # More paths than any design has endpoints.
  variable ALL_PATHS 100000000
  # The least slack that the timer tells from zero.
  variable HAIR_NS 2e-6
}

proc note_port_delay {command _} {lappend timer::portDelays $command}

proc read_constraints {} {
  watching_sdc {set_input_delay set_output_delay} note_port_delay {read_sdc constraints.sdc}
  foreach name [lrange [clock_ports] 1 end] {free_clock_port [get_ports [list $name]]}
  set timer::targetNs [clock_period_ns [main_clock]]
  set timer::periodNs $timer::targetNs
}

# The flow delays every input but its own clock. A port that the user then makes a clock must lose that delay.
proc free_clock_port {port} {
  unset_input_delay -clock clk $port
  set timer::portDelays [lmap command $timer::portDelays {
    lmap word $command {
      expr {[string is list $word] && $port in $word ? [lsearch -all -inline -not $word $port] : $word}
    }
  }]
}

proc main_clock {} {
  set clock [get_clocks -quiet clk]
  if {$clock eq {}} {error "The constraints must keep the clock named clk, which is the run's clock."}
  return $clock
}

# The names of the ports where clocks enter, the main clock's first.
proc clock_ports {} {
  set ports [list $timer::clockPort]
  foreach clock [all_clocks] {
    foreach pin [clock_sources $clock] {
      if {![is_port $pin] || [is_generated_clock $clock]} continue
      if {[set name [[port_of $pin] getName]] ni $ports} {lappend ports $name}
    }
  }
  return $ports
}

# `clocks` is ideal before the clock tree exists, and propagated after.
proc start_timing {clocks} {
  # The pessimism of common clock paths stays in; hold.tcl says why, and takes it out for hold.
  set ::sta_crpr_enabled 0
  uplevel #0 {source timer.tcl}
  set timer::clocks ideal
  set timer::portDelays {}
  read_constraints
  use_corner [lindex $::corners 0]
  if {$clocks ne "ideal"} propagate_clocks
}

proc propagate_clocks {} {
  set timer::clocks propagated
  set_propagated_clock [lmap clock [all_clocks] {if {[clock_sources $clock] eq {}} continue; set clock}]
  set_port_delays
}

# Sets the constraints' I/O delays again. The flow's own are a share of the period, and so follow it. The circuits
# around this one have clock trees too, so once there is a tree the delays count from the clock's arrival at a register.
proc set_port_delays {} {
  set sharedNs [expr {$timer::ioDelayNs * $timer::periodNs / $timer::targetNs}]
  foreach command $timer::portDelays {
    set command [lmap word $command {expr {$word eq $timer::ioDelayNs ? $sharedNs : $word}}]
    set at [lsearch -exact $command -clock]
    set isReferred [regexp -- {-(reference_pin|network_latency_included|source_latency_included)} $command]
    if {$timer::clocks ne "ideal" && $at >= 0 && !$isReferred} {
      set clock [get_name [get_clocks [lindex $command $at+1]]]
      if {![info exists registers($clock)]} {set registers($clock) [reference_pin $clock]}
      if {$registers($clock) ne {}} {lappend command -reference_pin $registers($clock)}
    }
    uplevel #0 $command
  }
}

# Times the same design at another period of the clock named clk. Other clocks keep theirs, unless made from it.
proc retime {periodNs} {
  progress "timing at [format %.3f $periodNs] ns"
  set timer::periodNs $periodNs
  create_clock -name clk -period $periodNs [get_ports $timer::clockPort]
  set_port_delays
}

# The clock pin of the first flip-flop on a clock, or failing that of the first latch. Empty if it reaches no register.
proc reference_pin {{clock clk}} {
  if {[clock_sources [get_clocks $clock]] eq {}} return
  set isAlone [expr {[llength [all_clocks]] == 1}]
  foreach kind {flop latch} {
    foreach inst [odb::dbBlock_getInsts $::block] {
      if {[kind_of [cell_of $inst]] ne $kind} continue
      foreach pin [odb::dbInst_getITerms $inst] {
        set net [odb::dbITerm_getNet $pin]
        if {$net eq "NULL" || ![odb::dbITerm_isInputSignal $pin] || ![is_clock_net $net]} continue
        if {$isAlone || $clock in [lmap each [get_property [timer_pin $pin] clocks] {get_name $each}]} {
          return [timer_pin $pin]
        }
      }
    }
  }
}

# The loaded corners where setup has to close, the slowest first.
proc setup_corners {} {
  set corners [lmap corner $::library(setupCorners) {if {$corner in $::corners} {set corner} else continue}]
  expr {$corners eq {} ? [lrange $::corners 0 0] : $corners}
}

proc slowest_corner {} {lindex [setup_corners] 0}

proc use_derates {derates} {
  if {$timer::deratesInUse eq $derates} return
  set timer::deratesInUse $derates
  lassign $derates early late
  set_timing_derate -early $early
  set_timing_derate -late $late
}

# The timer holds one pair of derates for all corners, so they are set for the corner that is asked about.
proc use_corner {name} {
  use_derates $timer::derates($name)
  timer_corner $name
}

# The worst path to each endpoint whose slack is below `slackNs`, the worst first. The timer visits every endpoint,
# which takes seconds in a large design, unless it is given some with -to.
proc paths_below {corner check slackNs args} {unsorted_paths_below $corner $check $slackNs -sort_by_slack {*}$args}

proc unsorted_paths_below {corner check slackNs args} {
  use_corner $corner
  find_timing_paths -corner $corner -path_delay $check -slack_max $slackNs -group_path_count $timer::ALL_PATHS {*}$args
}

# The least slack of each endpoint that has less than `belowNs`, by pin, the worst first. Latches that borrow time have
# a slack of zero, and sorting them all would take longer than timing the design, so a limit of zero leaves them out.
proc endpoint_slacks {corner check belowNs args} {
  set slacks {}
  if {$check eq "max" && $belowNs == 0} {set belowNs -$timer::HAIR_NS}
  foreach end [paths_below $corner $check $belowNs {*}$args] {
    set pin [end_pin $end]
    if {![dict exists $slacks $pin]} {dict set slacks $pin [slack_ns $end]}
  }
  return $slacks
}

# The same for setup and a positive limit, without the latches that pass.
proc tight_endpoints {corner belowNs} {
  set slacks [endpoint_slacks $corner max 0]
  foreach end [paths_below $corner max $belowNs -slack_min $timer::HAIR_NS] {
    set pin [end_pin $end]
    if {![ends_at_latch $end] && ![dict exists $slacks $pin]} {dict set slacks $pin [slack_ns $end]}
  }
  return $slacks
}

# The timer lists a pin's slacks by the names of the corners. This puts them in the order of `corners`.
proc in_corner_order {slacks} {
  set names [lsort $::corners]
  lmap corner $::corners {lindex $slacks [lsearch -exact $names $corner]}
}

proc tns_ns {corner check} {
  set tnsNs [sum [dict values [endpoint_slacks $corner $check 0]]]
  expr {min($tnsNs, [corner_slack_ns $corner $check])}
}

# A latch that borrows time shows a slack of zero; what it borrows is checked at the end of the path through it.
proc is_borrowing {end} {expr {[ends_at_latch $end] && [slack_ns $end] >= 0}}

proc worst_slack_ns {corner check} {
  use_corner $corner
  set slackNs [corner_slack_ns $corner $check]
  expr {abs($slackNs) > $adapter::UNCONSTRAINED_NS ? "null" : $slackNs}
}
