# Setting up the timer, and asking it about one corner.

# `clocks` is ideal before the clock tree exists, and propagated after.
proc start_timing {clocks} {
  # The pessimism of common clock paths stays in; hold.tcl says why, and takes it out for hold.
  set ::sta_crpr_enabled 0
  uplevel #0 {source timer.tcl}
  set ::clocks $clocks
  read_sdc constraints.sdc
  use_corner [lindex $::corners 0]
  if {$clocks eq "ideal"} return
  set_propagated_clock [all_clocks]
  # The circuits around this one have clock trees too, so the I/O delays count from the clock's arrival at a register.
  set register [reference_pin]
  set_input_delay -clock clk -reference_pin $register $::ioDelayNs [all_inputs -no_clocks]
  set_output_delay -clock clk -reference_pin $register $::ioDelayNs [all_outputs]
}

# Times the same design at another period.
proc retime {periodNs} {
  progress "timing at [format %.3f $periodNs] ns"
  create_clock -name clk -period [set ::periodNs $periodNs] [get_ports $::clockPort]
  if {$::clocks ne "ideal"} {set_propagated_clock [all_clocks]}
}

proc timer_pin {pin} {
  set inst [sta::find_instance [odb::dbInst_getName [odb::dbITerm_getInst $pin]]]
  $inst find_pin [odb::dbMTerm_getName [odb::dbITerm_getMTerm $pin]]
}

# The clock pin of the first flip-flop.
proc reference_pin {} {
  foreach kind {flop latch} {
    foreach inst [odb::dbBlock_getInsts $::block] {
      if {[kind_of [cell_of $inst]] ne $kind} continue
      foreach pin [$inst getITerms] {
        set net [$pin getNet]
        if {$net ne "NULL" && [$pin isInputSignal] && [$net getSigType] eq "CLOCK"} {return [timer_pin $pin]}
      }
    }
  }
  error "The clock reaches no register."
}

proc use_derates {derates} {
  if {[info exists ::derated] && $::derated eq $derates} return
  set ::derated $derates
  set_timing_derate -early [lindex $derates 0]
  set_timing_derate -late [lindex $derates 1]
}

# The timer holds one pair of derates for all corners, so they are set for the corner that is asked about.
proc use_corner {name} {
  use_derates $::derates($name)
  sta::find_corner $name
}

# The worst path to each endpoint whose slack is below `slackNs`, the worst first. The timer visits every endpoint,
# which takes seconds in a large design, unless it is given some with -to.
proc paths_below {corner check slackNs args} {
  use_corner $corner
  find_timing_paths -corner $corner -path_delay $check -slack_max $slackNs -group_path_count 100000000 -sort_by_slack {*}$args
}

proc slack_ns {end} {expr {[$end slack] * 1e9}}

# A latch that borrows time shows a slack of zero; what it borrows is checked at the end of the path through it.
proc is_borrowing {end} {expr {[$end is_latch_check] && [$end slack] >= 0}}

proc worst_slack_ns {corner check} {
  set slack [expr {[sta::worst_slack_corner [use_corner $corner] $check] * 1e9}]
  expr {abs($slack) > 1e9 ? "null" : $slack}
}
