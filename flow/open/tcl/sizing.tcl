# Setup repair before routing. With one corner loaded the timer gives each cell's own slack, so whole cones of logic
# can be mended in one round, where mending path by path would take dozens.

# About what the next faster Vt flavour takes off a path, as a share of its delay.
set flavourGain 0.2

proc cell_slack_ns {inst} {
  expr {[[lindex [[timer_pin [odb::dbInst_getFirstOutput $inst]] vertices] 0] slack max] * 1e9}
}

proc driving_cell {net} {
  if {$net eq "NULL" || [odb::dbNet_getSigType $net] eq "CLOCK"} return
  set driver [odb::dbNet_getFirstOutput $net]
  if {$driver ne "NULL"} {odb::dbITerm_getInst $driver}
}

# The cells with less slack than `slackNs`, each with the library cell that drives its most critical input.
proc cells_below {slackNs} {
  set inputs [lmap end [paths_below [lindex $::corners 0] max $slackNs] {net_of [$end pin]}]
  set found {}
  for {set queue [list {} $inputs]} {$queue ne {}} {set queue $next} {
    set next {}
    foreach {inst inputs} $queue {
      lassign [list 1e9 {}] least before
      foreach net $inputs {
        if {[set driver [driving_cell $net]] eq {}} continue
        if {![info exists slack($driver)] && [set slack($driver) [cell_slack_ns $driver]] < $slackNs} {
          lappend next $driver [expr {[kind_of [cell_of $driver]] in {flop latch} ? "" : [input_nets $driver]}]
        }
        if {$slack($driver) < $least} {lassign [list $slack($driver) [cell_of $driver]] least before}
      }
      if {$inst ne {}} {dict set found $inst $before}
    }
  }
  return $found
}

# Gives its best mend to every cell that lacks more than half of what a faster flavour gains.
proc repair_cones {periodNs} {
  for {set round 1} {$round <= 6} {incr round} {
    set corner [sta::find_corner [lindex $::corners 0]]
    set mends {}
    dict for {inst before} [cells_below [expr {-$::flavourGain * $periodNs / 2}]] {
      set net [output_net $inst]
      set loadFf [expr {[[timer_net $net] capacitance $corner max] * 1e15}]
      set step [list $net [cell_of $inst] $inst $loadFf [lindex [loads_of $net] 0] 0]
      lassign [lindex [lsort -real -index 0 [mends_of $step $before]] end] gainNs kind cell
      if {$kind eq "swap" || ($kind ne {} && $gainNs > 0.2 * $::library(bufferNs))} {lappend mends $step $kind $cell}
    }
    if {$mends eq {}} break
    progress "cone round $round: [expr {[llength $mends] / 3}] cells"
    foreach {step kind cell} $mends {apply_mend $step $kind $cell}
    estimate_touched
  }
}

# Gives cells with time to spare their slower flavour back. The cells of a path share its slack, so only that share of
# them goes back which the slack can pay for. Returns how many did.
proc recover_leakage {periodNs marginNs} {
  foreach {cell next} [array get ::faster] {set slower($next) $cell}
  if {![info exists slower]} {return 0}
  set fast [lmap inst [odb::dbBlock_getInsts $::block] {if {[info exists slower([cell_of $inst])]} {set inst} else continue}]
  set chosen {}
  set share 0
  foreach inst $fast {
    set share [expr {$share + max(0, min(1, 0.7 * ([cell_slack_ns $inst] - $marginNs) / ($::flavourGain * $periodNs)))}]
    if {$share < 1} continue
    set share [expr {$share - 1}]
    lappend chosen $inst
  }
  progress "leakage recovery: [llength $chosen] of [llength $fast] faster cells"
  foreach inst $chosen {
    touch_cell $inst
    resize $inst $slower([cell_of $inst])
  }
  estimate_touched
  llength $chosen
}

proc size_cells {periodNs marginNs} {
  set endpoints [critical_endpoints $marginNs]
  # The first rounds take the few large gains, so that cones are not made faster for want of one buffer.
  if {[repair_setup $endpoints $marginNs 3] == 0} return
  repair_cones $periodNs
  repair_setup $endpoints $marginNs
  if {[recover_leakage $periodNs $marginNs] > 0} {repair_setup $endpoints $marginNs}
}
