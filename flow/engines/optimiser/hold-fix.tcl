# Hold repair. A buffer goes before the endpoint, unless a long path ends there too and has no time for it. Then it goes
# on the short path, before that joins the long one.
# Uses: setup hold

namespace eval optimiser::early {
  # By input port, the most hold buffers that a path from it has lacked.
  variable inputs {}
}

# What setup can spare: by endpoint, its slack in delays of a hold buffer less one,
# and the setup slack of the pins on short paths to those.
record optimiser::spare {buffers slacksNs}

# Puts a buffer before a cell's input or an output port.
proc optimiser::delay_endpoint {pin} {
  set buffer $::library(holdBuffer)
  if {![is_port $pin]} {
    set load [pin_of $pin]
    return [insert_buffer hold $buffer [pin_position $load] [list $load]]
  }
  touch [net_of $pin]
  touch [buffer_port hold $buffer [port_of $pin]]
  note_driver [net_of $pin]
}

proc optimiser::is_latch_pin {load} {expr {[kind_of [cell_of [odb::dbITerm_getInst $load]]] eq "latch"}}

# Gives each pin the buffers that it wants, and returns how many that took. The latches on one net, as in a register
# file, share theirs where several want some.
proc optimiser::delay_pins {wanted} {
  set groups {}
  dict for {pin count} $wanted {
    dict lappend groups [expr {![is_port $pin] && [is_latch_pin [pin_of $pin]] ? [net_of $pin] : $pin}] $pin
  }
  set made 0
  dict for {shared pins} $groups {
    set count [most [lmap pin $pins {dict get $wanted $pin}]]
    incr made $count
    if {[llength $pins] == 1} {
      for {set i 0} {$i < $count} {incr i} {delay_endpoint [lindex $pins 0]}
      continue
    }
    set loads [lmap load [loads_of $shared] {if {[is_latch_pin $load]} {set load} else continue}]
    set at [centre [lmap load $loads {pin_position $load}]]
    for {set i 0} {$i < $count} {incr i} {insert_buffer hold $::library(holdBuffer) $at $loads}
  }
  return $made
}

# The inputs of the logic cell that drives a pin.
proc optimiser::pins_before {pin} {
  set driver [odb::dbNet_getFirstOutput [net_of $pin]]
  if {$driver eq "NULL"} return
  set inst [odb::dbITerm_getInst $driver]
  if {[kind_of [cell_of $inst]] in {flop latch gate macro none}} return
  lmap input [odb::dbInst_getITerms $inst] {
    if {![odb::dbITerm_isInputSignal $input] || [odb::dbITerm_getNet $input] eq "NULL"} continue
    timer_pin $input
  }
}

# Setup cannot be timed while hold is timed exactly, so this comes first. Hold slacks are still pessimistic here, and
# so the pins that it notes include all that will fail.
proc optimiser::spare_setup {margin} {
  set limitsNs [lmap corner $::corners {expr {$margin * [hold::buffer_ns $corner]}}]
  set early [concat {*}[lmap corner $::corners limitNs $limitsNs {endpoint_slacks $corner min $limitNs}]]
  if {$early eq {}} {return [spare.new {} {}]}
  set bufferNs [hold::buffer_ns [slowest_corner]]
  set tight [slacks_below [slowest_corner] [expr {$tune::MOST_HOLD_BUFFERS * $bufferNs}] -to [dict keys $early]]
  set buffers [dict map {pin slackNs} $tight {expr {$slackNs / $bufferNs - 1}}]
  set slacksNs {}
  for {set pins [dict keys $buffers]} {$pins ne {}} {set pins $next} {
    set next {}
    foreach pin $pins {
      if {[incr seen($pin)] > 1} continue
      if {[least_hold_slack_at $pin] >= [most $limitsNs]} continue
      set slacks [in_corner_order [hold_slacks_at $pin]]
      if {1 ni [lmap slackNs $slacks limitNs $limitsNs {expr {$slackNs < $limitNs}}]} continue
      dict set slacksNs $pin [setup_slack_at $pin]
      lappend next {*}[pins_before $pin]
    }
  }
  spare.new $buffers $slacksNs
}

# The pin of a hold path that is best delayed by `count` buffers.
proc optimiser::pin_to_delay {end count spare} {
  set best [end_pin $end]
  set slacksNs [spare.slacksNs $spare]
  set buffers [spare.buffers $spare]
  if {![dict exists $slacksNs $best] || ![dict exists $buffers $best]} {return $best}
  if {[dict get $buffers $best] >= $count} {return $best}
  foreach point [lreverse [get_property $end points]] {
    set pin [point_pin $point]
    if {![dict exists $slacksNs $pin]} continue
    if {[dict get $slacksNs $pin] > [dict get $slacksNs $best] + $::library(bufferNs) / 2} {set best $pin}
  }
  return $best
}

proc optimiser::note_early_input {end count} {
  set start [get_property $end startpoint]
  if {![is_port $start]} return
  if {![dict exists $early::inputs $start] || $count > [dict get $early::inputs $start]} {
    dict set early::inputs $start $count
  }
}

# The hold buffers that the inputs have lacked, on average.
proc optimiser::buffers_per_input {} {
  expr {double([sum [dict values $early::inputs]]) / max(1, [llength [all_inputs -no_clocks]])}
}

# The failing endpoints, and how many hold buffers each pin wants at the corner where it wants most.
proc optimiser::hold_buffers_wanted {margin among spare} {
  set endpoints {}
  set wanted {}
  foreach corner $::corners {
    set bufferNs [hold::buffer_ns $corner]
    foreach end [paths_below $corner min [expr {$margin * $bufferNs}] {*}$among] {
      set count [expr {max(1, int($margin + $tune::HOLD_ROUNDING - [slack_ns $end] / $bufferNs))}]
      dict set endpoints [end_pin $end] 1
      note_early_input $end $count
      set pin [pin_to_delay $end $count $spare]
      if {![dict exists $wanted $pin] || [dict get $wanted $pin] < $count} {dict set wanted $pin $count}
    }
  }
  list [dict keys $endpoints] $wanted
}

# What is left to spare once the endpoints among `wanted` have their buffers.
proc optimiser::spare_after {spare wanted} {
  set buffers [spare.buffers $spare]
  dict for {pin count} $wanted {
    if {[dict exists $buffers $pin]} {dict set buffers $pin [expr {[dict get $buffers $pin] - $count}]}
  }
  spare.new $buffers [spare.slacksNs $spare]
}

# The least hold slack of any corner, in delays of the hold buffer there.
proc optimiser::least_hold_buffers {} {
  least [lmap corner $::corners {
    set slackNs [worst_slack_ns $corner min]
    expr {$slackNs eq "null" ? Inf : $slackNs / [hold::buffer_ns $corner]}
  }]
}

# Returns how many buffers it made.
proc optimiser::delay_short_paths {margin spare} {
  set made 0
  set among {}
  for {set pass 1} {$pass <= $tune::HOLD_PASSES} {incr pass} {
    if {$pass > $tune::SPARING_PASSES} {set spare [spare.new {} {}]}
    lassign [hold_buffers_wanted $margin $among $spare] endpoints wanted
    if {$wanted eq {}} break
    progress "hold, pass $pass: [llength $endpoints] endpoints"
    incr made [delay_pins $wanted]
    set spare [spare_after $spare $wanted]
    set among [list -to $endpoints]
    estimate_touched
  }
  return $made
}

# If a path has less hold slack than `enough` at any corner, all get `margin`. These are in delays of that corner's hold
# buffer. Returns the TNS that it found, how many buffers it made, and the least slack if that was too little. Exact
# timing is costly, and is left out if the slacks suffice with their pessimism.
proc optimiser::repair_hold {margin enough mayChange reserve} {
  if {[least_hold_buffers] >= $enough} {return {0 0 Inf}}
  if {$mayChange} {set spare [spare_setup $margin]}
  # The reserve keeps the paths that are set aside safe through later changes.
  hold::find_safe [dict map {corner bufferNs} $::library(holdBufferNs) {expr {($margin + $reserve) * $bufferNs}}]
  hold::focus
  set least [least_hold_buffers]
  set tnsNs [expr {$least < 0 ? [sum [lmap corner $::corners {tns_ns $corner min}]] : 0}]
  set made [expr {$mayChange && $least < $enough ? [delay_short_paths $margin $spare] : 0}]
  hold::resume_setup
  list $tnsNs $made [expr {$least < $enough ? $least : Inf}]
}
