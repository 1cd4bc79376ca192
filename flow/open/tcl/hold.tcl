# Hold timing with the pessimism of common clock paths removed.
# Uses: sta
#
# To remove it the timer keeps, at every pin, an arrival from each register that might matter, which in a decoder's
# wide cones takes many times the time and memory. Removal can only add slack. So every path is timed without it
# first, and only the paths that then lack slack are timed again with it.

namespace eval hold {
  # By corner, the least slack of the paths that were set aside.
  variable safeSlacksNs
  # The pins that those paths pass, until the timer has been told of them.
  variable safePins
  # Taking back an exception from all clocks would also take back the user's that start -from a clock. Taking
  # one back by its -through pins takes a time that grows with the square of their number.
  variable CLOCK_EDGES {-rise_from -fall_from}
}

proc hold::buffer_ns {corner} {dict get $::library(holdBufferNs) $corner}

# The next pins along the logic, short of registers and ports.
proc hold::pins_after {pin} {
  set iterm [pin_of $pin]
  if {[odb::dbITerm_isInputSignal $iterm]} {
    return [list [timer_pin [odb::dbInst_getFirstOutput [odb::dbITerm_getInst $iterm]]]]
  }
  if {[set net [odb::dbITerm_getNet $iterm]] eq "NULL"} return
  lmap load [loads_of $net] {
    if {[kind_of [cell_of [odb::dbITerm_getInst $load]]] in {flop latch gate macro none}} continue
    timer_pin $load
  }
}

# Follows the logic from the registers to each first pin that has the slack of `limitsNs` at every corner, pessimism and
# all. `hold::focus` sets aside the hold paths through those pins.
proc hold::find_safe {limitsNs} {
  if {[info exists hold::safeSlacksNs]} return
  progress "hold timing"
  # The widest derates of any corner hold for all.
  set derates [concat {*}[dict values [array get timer::derates]]]
  use_derates [list [least [dict keys $derates]] [most [dict values $derates]]]
  set limits [lmap corner $::corners {dict get $limitsNs $corner}]
  set least [lrepeat [llength $limits] $adapter::UNCONSTRAINED_NS]
  # Asking corner by corner takes ten times as long, and outside these two slacks the worst corner decides.
  set shortNs [least $limits]
  set ampleNs $adapter::UNCONSTRAINED_NS
  set safe {}
  for {set pins [all_registers -output_pins]} {$pins ne {}} {set pins $next} {
    set next {}
    foreach pin $pins {
      if {[incr seen($pin)] > 1} continue
      set net [odb::dbITerm_getNet [pin_of $pin]]
      if {$net eq "NULL" || [is_clock_net $net]} continue
      set worstNs [least_hold_slack_at $pin]
      if {$worstNs >= $ampleNs} {
        lappend safe $pin
        continue
      }
      if {$worstNs >= $shortNs} {set slacks [in_corner_order [hold_slacks_at $pin]]}
      if {$worstNs < $shortNs || 1 in [lmap slack $slacks limit $limits {expr {$slack < $limit}}]} {
        lappend next {*}[pins_after $pin]
        continue
      }
      lappend safe $pin
      set least [lmap slack $slacks known $least {expr {min($slack, $known)}}]
      set ampleNs [most $least]
    }
  }
  progress "hold timing: [llength $safe] of [array size seen] pins are safe"
  set ::hold::safePins $safe
  set ::hold::safeSlacksNs [concat {*}[lmap corner $::corners slack $least {list $corner $slack}]]
}

proc hold::take_back {check} {
  foreach edge $hold::CLOCK_EDGES {unset_path_exceptions $check $edge [all_clocks]}
  sdc::restore_edge_exceptions
}

# Follows a change to the clock, after which the paths that were set aside may no longer be safe.
proc hold::take_back_safe {} {
  if {![info exists hold::safeSlacksNs]} return
  take_back -hold
  unset hold::safeSlacksNs
}

# Follows `hold::find_safe`. Times the other hold paths exactly, and no setup path, until `hold::resume_setup`.
proc hold::focus {} {
  variable safePins
  progress "exact hold timing"
  foreach edge [expr {$safePins eq {} ? "" : $hold::CLOCK_EDGES}] {
    set_false_path -hold $edge [all_clocks] -through $safePins
  }
  set safePins {}
  set ::sta_crpr_enabled 1
  foreach edge $hold::CLOCK_EDGES {set_false_path -setup $edge [all_clocks]}
}

proc hold::resume_setup {} {
  set ::sta_crpr_enabled 0
  take_back -setup
}

# Runs a script that asks only about setup. The timer is spared the hold paths, unless the user's constraints may have
# exceptions that would be taken back with ours.
proc hold::ignored_in {script} {
  if {$timer::isConstrained} {return [uplevel 1 $script]}
  foreach edge $hold::CLOCK_EDGES {set_false_path -hold $edge [all_clocks]}
  uplevel 1 $script
  take_back -hold
}

# The part of a measurement that needs the paths as they were last searched. It changes only the derates in use.
proc hold::survey {} {
  if {[info exists hold::safeSlacksNs]} return
  foreach corner $::corners {
    set pessimistic [worst_slack_ns $corner min]
    dict set limits $corner [expr {[hold::buffer_ns $corner] + ($pessimistic eq "null" ? 0 : max(0, $pessimistic))}]
  }
  find_safe $limits
}

# By corner. A slack below one hold buffer's delay is exact; a larger one may still hold some pessimism.
proc hold::slacks_ns {} {
  survey
  focus
  dict map {corner known} $hold::safeSlacksNs {
    set slack [worst_slack_ns $corner min]
    expr {$slack ne "null" ? min($slack, $known) : $known < $adapter::UNCONSTRAINED_NS ? $known : "null"}
  }
}
