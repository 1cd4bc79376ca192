# Timing repair in batches: every failing path gets its mend, and then the design is timed once. OpenROAD's own repair
# times after each change, which takes too long at a million cells.

proc port_of {pin} {sta::sta_to_db_port [$pin port]}

proc net_of {pin} {expr {[$pin is_top_level_port] ? [[port_of $pin] getNet] : [[sta::sta_to_db_pin $pin] getNet]}}

proc timer_net {net} {[timer_pin [odb::dbNet_get1stITerm $net]] net}

# Estimates a net from its placement, as if its wires were `detour` times as long.
proc estimate_net {net detour} {
  foreach {corner rc} $::signalWires {
    set rc [lmap value $rc {expr {$value * $detour}}]
    est::set_h_wire_signal_rc_cmd [sta::find_corner $corner] {*}$rc
    est::set_v_wire_signal_rc_cmd [sta::find_corner $corner] {*}$rc
  }
  est::estimate_parasitic_net [timer_net $net]
}

# Comes before a change to a net. The timer then forgets the net's wires, and only an estimate can bring them back
# quickly, so this notes how much longer the routed wires were than that estimate.
proc touch {net} {
  if {$net eq "NULL" || [odb::dbNet_getSigType $net] eq "CLOCK"} return
  set ::touched($net) 1
  if {![info exists ::routed]} {set ::detours($net) 1}
  if {[info exists ::detours($net)]} return
  set timed [timer_net $net]
  set corner [sta::find_corner [lindex $::corners 0]]
  set routed [$timed wire_capacitance $corner max]
  estimate_net $net 1
  set ::detours($net) [expr {max(1, min(4, $routed / max(1e-18, [$timed wire_capacitance $corner max])))}]
}

proc touch_cell {inst} {
  foreach pin [odb::dbInst_getITerms $inst] {
    if {[odb::dbITerm_isInputSignal $pin] || [odb::dbITerm_isOutputSignal $pin]} {touch [odb::dbITerm_getNet $pin]}
  }
}

# Moves some of a net's loads behind a new buffer.
proc insert_buffer {purpose cell at loads} {
  set net [odb::dbITerm_getNet [lindex $loads 0]]
  touch $net
  set output [buffer_loads $purpose $cell {*}$at $loads]
  set ::touched($output) 1
  set ::detours($output) [expr {[info exists ::detours($net)] ? $::detours($net) : 1}]
  return $output
}

proc estimate_touched {} {
  foreach net [array names ::touched] {estimate_net $net $::detours($net)}
  array unset ::touched
}

proc driver_position {net} {
  set driver [odb::dbNet_getFirstOutput $net]
  if {$driver eq "NULL"} {return [port_position [lindex [ports_of $net INPUT] 0]]}
  position_of [odb::dbITerm_getInst $driver]
}

# One step of a path, as {net cell inst loadFf load wireNs}: a net with its driver, the pin it leads to and the time to
# there. A step of the clock is empty.
proc step_between {from to corner} {
  lassign [list [$from pin] [$to pin]] driver pin
  if {[$driver is_top_level_port]} {
    lassign [list [[port_of $driver] getNet] {} $::library(driver) [[$driver term] net]] net inst cell timed
  } else {
    set inst [sta::sta_to_db_inst [$driver instance]]
    lassign [list [odb::dbITerm_getNet [sta::sta_to_db_pin $driver]] [cell_of $inst] [$driver net]] net cell timed
  }
  if {[odb::dbNet_getSigType $net] eq "CLOCK"} return
  set load [expr {[$pin is_top_level_port] ? "" : [sta::sta_to_db_pin $pin]}]
  list $net $cell $inst [expr {[$timed capacitance $corner max] * 1e15}] $load [expr {([$to arrival] - [$from arrival]) * 1e9}]
}

# The steps of a path. Paths share most of theirs, so `knownName` is an array that keeps them by the pin they reach.
proc steps_of {end corner knownName} {
  upvar 1 $knownName known
  set steps {}
  set from {}
  foreach point [get_property $end points] {
    set pin [sta::Path_pin $point]
    if {![info exists known($pin)]} {
      set known($pin) [expr {$from eq {} || [$pin is_driver] ? "" : [step_between $from $point $corner]}]
    }
    if {$known($pin) ne {}} {lappend steps $known($pin)}
    set from $point
  }
  return $steps
}

# A heavier load costs its driver's own delay, and about a third as much again through the slower transition.
proc stage_ns {cell loadFf} {expr {[lindex $::cells($cell) 4] + 1.35 * [lindex $::cells($cell) 5] * $loadFf}}

proc best_buffer {cell keptFf movedFf} {
  set best {}
  foreach buffer $::library(buffers) {
    if {$movedFf > [most_load_ff $buffer $::library(slewNs)]} continue
    set ns [expr {[stage_ns $cell [expr {$keptFf + [input_ff $buffer]}]] + [stage_ns $buffer $movedFf]}]
    if {$best eq {} || $ns < [lindex $best 0] - 0.1 * $::library(bufferNs)} {set best [list $ns $buffer]}
  }
  return $best
}

# The mends for one step, as {gainNs kind cell}. `before` is the cell that drives this step's driver.
proc mends_of {step before} {
  lassign $step net cell inst loadFf load wireNs
  set now [stage_ns $cell $loadFf]
  set mends {}
  if {$inst ne {}} {
    if {[info exists ::faster($cell)]} {
      lappend mends [list [expr {$now - [stage_ns $::faster($cell) $loadFf]}] swap $::faster($cell)]
    }
    foreach other [expr {[info exists ::sizes($cell)] ? $::sizes($cell) : ""}] {
      set extraFf [expr {[input_ff $other] - [input_ff $cell]}]
      if {$extraFf > 1.2 * [input_ff $cell] + 0.5 || $loadFf > 0.8 * [lindex $::cells($other) 3]} continue
      set cost [expr {$before eq {} ? 0 : [stage_ns $before $extraFf] - [stage_ns $before 0]}]
      lappend mends [list [expr {$now - [stage_ns $other $loadFf] - $cost}] resize $other]
    }
  }
  if {$load eq {}} {return $mends}
  if {$inst ne {} && [odb::dbNet_getBTerms $net] eq {} && [set best [best_buffer $cell 0 $loadFf]] ne {}} {
    lappend mends [list [expr {$now - [lindex $best 0]}] buffer [lindex $best 1]]
  }
  if {$wireNs > 1.2 * $::library(bufferNs) && [set best [best_buffer $cell [expr {$loadFf / 2}] [expr {$loadFf / 2}]]] ne {}} {
    lappend mends [list [expr {$now - [lindex $best 0] + 0.8 * $wireNs}] repeat [lindex $best 1]]
  }
  return $mends
}

proc apply_mend {step kind cell} {
  lassign $step net - inst - load
  if {$kind in {swap resize}} {
    touch_cell $inst
    return [resize $inst $cell]
  }
  set from [driver_position $net]
  set at $from
  set loads [loads_of $net]
  if {$kind eq "repeat"} {
    set at [centre [list $from [pin_node $load]]]
    set loads [lmap pin $loads {
      set node [pin_node $pin]
      if {$pin eq $load || [distance_um $node $from] > 1.5 * [distance_um $at $from] + [distance_um $node $at] / 2} {
        set pin
      } else continue
    }]
  }
  insert_buffer setup $cell $at $loads
}

# Takes the best mends along each path until they cover what it lacks. A net is mended once in a round, and what that
# gains counts for every path through it. Returns how many mends it made.
proc mend_paths {paths} {
  foreach path $paths {
    lassign $path lackNs steps
    set options {}
    set before {}
    foreach step $steps {
      set net [lindex $step 0]
      if {[info exists gained($net)]} {
        set lackNs [expr {$lackNs - $gained($net)}]
      } else {
        if {![info exists best($net)]} {set best($net) [lindex [lsort -real -index 0 [mends_of $step $before]] end]}
        if {$best($net) ne {}} {lappend options [linsert $best($net) end $step]}
      }
      set before [lindex $step 1]
    }
    foreach option [lsort -real -decreasing -index 0 $options] {
      lassign $option gainNs kind cell step
      if {$lackNs <= 0 || $gainNs < 0.04 * $::library(bufferNs)} break
      if {[lindex $step 2] ne {} && [cell_of [lindex $step 2]] ne [lindex $step 1]} continue
      apply_mend $step $kind $cell
      set gained([lindex $step 0]) $gainNs
      set lackNs [expr {$lackNs - $gainNs}]
    }
  }
  array size gained
}

# The endpoints that are critical, or so nearly that mending other paths could make them so.
proc critical_endpoints {marginNs} {
  lmap end [paths_below [lindex $::corners 0] max [expr {$marginNs + 3 * $::library(bufferNs)}]] {$end pin}
}

# Once few endpoints are left, several paths to each are mended at a time. Listing one such path takes about as long as
# timing 200 cells again, so a small design lists fewer and takes more rounds, unless its repair has stalled.
proc paths_per_endpoint {endpoints stalls} {
  set paths [expr {$stalls > 0 ? 600 : max(60, min(600, [llength [odb::dbBlock_getInsts $::block]] / 200))}]
  expr {max(1, min(30, $paths / $endpoints))}
}

# Mends setup at the run's corner until each of `endpoints` has `marginNs` to spare, or no more can be gained.
proc repair_setup {endpoints marginNs {rounds 40}} {
  set name [lindex $::corners 0]
  set mended 0
  set stalls 0
  for {set round 1} {$endpoints ne {} && $round <= $rounds && $stalls < 3} {incr round} {
    set lacks {}
    foreach end [paths_below $name max $marginNs -to $endpoints] {
      if {![is_borrowing $end]} {dict set lacks [$end pin] [expr {$marginNs - [slack_ns $end]}]}
    }
    if {$lacks eq {}} break
    set worst [expr {$marginNs - [lindex $lacks 1]}]
    progress "setup round $round: [dict size $lacks] endpoints, worst slack [format %.3f $worst] ns"
    set total [tcl::mathop::+ {*}[dict values $lacks]]
    if {[info exists least] && $total > 0.96 * $least} {incr stalls} else {lassign [list $total 0] least stalls}
    set each [paths_per_endpoint [dict size $lacks] $stalls]
    set ends [paths_below $name max $marginNs -to [dict keys $lacks] -endpoint_path_count $each -unique_paths_to_endpoint]
    array unset known
    set paths [lmap end $ends {
      if {[is_borrowing $end]} continue
      set lackNs [expr {$marginNs - [slack_ns $end] + 0.5 * $::library(bufferNs)}]
      list $lackNs [steps_of $end [sta::find_corner $name] known]
    }]
    if {[set count [mend_paths $paths]] == 0} break
    incr mended $count
    estimate_touched
  }
  return $mended
}

# The nets with a pin beyond the library's slew or capacitance limit, at any corner. NULL asks about every net.
proc overloaded_nets {among} {
  set nets {}
  foreach net $among {
    foreach pin [concat [sta::check_slew_limits $net 1 NULL max] [sta::check_capacitance_limits $net 1 NULL max]] {
      set net [net_of $pin]
      if {$net ne "NULL" && [$net getSigType] ne "CLOCK"} {dict set nets $net 1}
    }
  }
  dict keys $nets
}

# Gives an overloaded net a buffer at its driver or, if a strong buffer drives it already, one for each half of its loads.
proc repair_limits {} {
  set mended 0
  set strong [lrange $::library(buffers) end-1 end]
  set among NULL
  for {set round 1} {$round <= 4 && [set nets [overloaded_nets $among]] ne {}} {incr round} {
    progress "limits round $round: [llength $nets] nets"
    foreach net $nets {
      set nodes [lmap pin [loads_of $net] {pin_node $pin}]
      set driver [odb::dbNet_getFirstOutput $net]
      set split [expr {$driver eq "NULL" || [cell_of [odb::dbITerm_getInst $driver]] in $strong}]
      set from [driver_position $net]
      foreach half [expr {$split && [llength $nodes] > 1 ? [halves $nodes [expr {[llength $nodes] / 2}]] : [list $nodes]}] {
        if {$half eq {}} continue
        set at [expr {$split ? [centre [list $from [centre $half]]] : $from}]
        insert_buffer transition [lindex $strong 0] $at [lmap node $half {lindex $node 5}]
        incr mended
      }
    }
    set among [lmap net [array names ::touched] {timer_net $net}]
    estimate_touched
  }
  return $mended
}

proc delay_endpoint {pin} {
  set buffer $::library(holdBuffer)
  if {![$pin is_top_level_port]} {
    set load [sta::sta_to_db_pin $pin]
    return [insert_buffer hold $buffer [position_of [odb::dbITerm_getInst $load]] [list $load]]
  }
  touch [[port_of $pin] getNet]
  touch [buffer_port hold $buffer [port_of $pin]]
}

# Delays the endpoints that lack hold time at any corner. `margin` is in delays of the hold buffer at that corner.
proc repair_hold {margin} {
  set mended 0
  set among {}
  # A further buffer's delay keeps the paths that are set aside safe through later passes.
  focus_on_hold [dict map {corner bufferNs} $::library(holdBufferNs) {expr {($margin + 1) * $bufferNs}}]
  for {set round 1} {$round <= 8} {incr round} {
    set wanted {}
    foreach corner $::corners {
      set bufferNs [hold_buffer_ns $corner]
      foreach end [paths_below $corner min [expr {$margin * $bufferNs}] {*}$among] {
        set count [expr {max(1, int($margin + 0.3 - [slack_ns $end] / $bufferNs))}]
        set pin [$end pin]
        if {![dict exists $wanted $pin] || [dict get $wanted $pin] < $count} {dict set wanted $pin $count}
      }
    }
    if {$wanted eq {}} break
    progress "hold round $round: [dict size $wanted] endpoints"
    dict for {pin count} $wanted {
      for {set i 0} {$i < $count} {incr i} {delay_endpoint $pin}
      incr mended $count
    }
    set among [list -to [dict keys $wanted]]
    estimate_touched
  }
  resume_setup
  return $mended
}

# Returns how many mends it made.
proc repair_all {setupMarginNs holdMargin} {
  array unset ::detours
  set mended [repair_limits]
  if {[incr mended [repair_setup [critical_endpoints $setupMarginNs] $setupMarginNs]] > 0} {incr mended [repair_limits]}
  incr mended [repair_hold $holdMargin]
}
