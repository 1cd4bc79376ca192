# Repair of a design that has its clock tree: electrical limits, setup and hold. The wires may be estimated from the
# placement or from global routes, or read from SPEF; for the last two, call use_routed_wires first. No router has to
# be running.
# Uses: setup hold

namespace eval repair {
  variable LIMIT_ROUNDS 4
  variable HOLD_ROUNDS 8
  # An endpoint gets as many hold buffers as it lacks delays of one, rounded up from this share short of the next.
  variable HOLD_ROUNDING 0.3
}

# The data nets with a pin beyond the library's slew or capacitance limit. NULL asks about every net.
proc overloaded_nets {among} {
  set nets {}
  foreach timed $among {
    foreach pin [pins_over_limits $timed] {
      set net [net_of $pin]
      if {$net ne "NULL" && ![is_clock_net $net]} {dict set nets $net 1}
    }
  }
  dict keys $nets
}

# Gives a net a buffer at its driver or, if a strong buffer drives it already, one for each half of its loads.
proc relieve {net} {
  set strong [lrange $::library(buffers) end-1 end]
  set nodes [lmap pin [loads_of $net] {pin_node $pin}]
  if {$nodes eq {}} {return 0}
  set driver [odb::dbNet_getFirstOutput $net]
  set isStrong [expr {$driver eq "NULL" || [cell_of [odb::dbITerm_getInst $driver]] in $strong}]
  set from [driver_position $net]
  set groups [expr {$isStrong && [llength $nodes] > 1 ? [halves $nodes [expr {[llength $nodes] / 2}]] : [list $nodes]}]
  foreach group $groups {
    set at [expr {$isStrong ? [centre [list $from [centre $group]]] : $from}]
    insert_buffer transition [lindex $strong 0] $at [lmap node $group {node.what $node}]
  }
  llength $groups
}

proc repair_limits {} {
  set fixed 0
  set among NULL
  for {set round 1} {$round <= $repair::LIMIT_ROUNDS && [set nets [overloaded_nets $among]] ne {}} {incr round} {
    progress "limits round $round: [llength $nets] nets"
    foreach net $nets {incr fixed [relieve $net]}
    set among [lmap net [stale_nets] {timer_net $net}]
    estimate_touched
  }
  return $fixed
}

proc delay_endpoint {pin} {
  set buffer $::library(holdBuffer)
  if {![is_port $pin]} {
    set load [pin_of $pin]
    return [insert_buffer hold $buffer [position_of [odb::dbITerm_getInst $load]] [list $load]]
  }
  touch [net_of $pin]
  touch [buffer_port hold $buffer [port_of $pin]]
  note_driver [net_of $pin]
}

# How many hold buffers each endpoint wants, at the corner where it wants most.
proc hold_buffers_wanted {margin among} {
  set wanted {}
  foreach corner $::corners {
    set bufferNs [hold_buffer_ns $corner]
    foreach end [paths_below $corner min [expr {$margin * $bufferNs}] {*}$among] {
      set count [expr {max(1, int($margin + $repair::HOLD_ROUNDING - [slack_ns $end] / $bufferNs))}]
      set pin [end_pin $end]
      if {![dict exists $wanted $pin] || [dict get $wanted $pin] < $count} {dict set wanted $pin $count}
    }
  }
  return $wanted
}

# By corner. A further buffer's delay keeps the paths that are set aside safe through later passes.
proc safe_hold_slacks_ns {margin} {
  dict map {corner bufferNs} $::library(holdBufferNs) {expr {($margin + 1) * $bufferNs}}
}

# Delays the endpoints that lack hold time at any corner. `margin` is in delays of the hold buffer at that corner.
proc repair_hold {margin} {
  set fixed 0
  set among {}
  focus_on_hold [safe_hold_slacks_ns $margin]
  for {set round 1} {$round <= $repair::HOLD_ROUNDS} {incr round} {
    set wanted [hold_buffers_wanted $margin $among]
    if {$wanted eq {}} break
    progress "hold round $round: [dict size $wanted] endpoints"
    dict for {pin count} $wanted {
      for {set i 0} {$i < $count} {incr i} {delay_endpoint $pin}
      incr fixed $count
    }
    set among [list -to [dict keys $wanted]]
    estimate_touched
  }
  resume_setup
  return $fixed
}

# What fails on the wires that the timer has now, as a dict: setupTnsNs over the corners where setup has to close,
# holdTnsNs over all corners, and the count of overloadedNets. Repair may follow, with no more than this hold margin.
proc timing_failures {holdMargin} {
  set overloaded [llength [overloaded_nets NULL]]
  set setupTnsNs [sum [lmap corner [setup_corners] {tns_ns $corner max}]]
  focus_on_hold [safe_hold_slacks_ns $holdMargin]
  set holdTnsNs [sum [lmap corner $::corners {tns_ns $corner min}]]
  resume_setup
  dict create setupTnsNs $setupTnsNs holdTnsNs $holdTnsNs overloadedNets $overloaded
}

# Returns how many fixes it made. changed_nets and changed_cells then tell where.
proc repair_all {setupMarginNs holdMargin} {
  forget_changes
  set fixed [repair_limits]
  foreach corner [setup_corners] {
    incr fixed [repair_setup [critical_endpoints $setupMarginNs $corner] $setupMarginNs {} $corner]
  }
  if {$fixed > 0} {incr fixed [repair_limits]}
  incr fixed [repair_hold $holdMargin]
}
