# Repair on global routes. Each pass ends by legalising and rerouting, which undoes some of its fixes, so the later
# passes disturb less, and go on while something fails.
# Uses: repair

namespace eval reroute {
  # After the passes that were asked for, so many more may fix what still fails.
  variable CLOSING_PASSES 3
  # The share of the margins that the later passes and the closing ones aim at.
  variable LATER_SHARE 0.5
  variable CLOSING_SHARE 0.15
  # The first pass leaves the fine work of setup repair to the next, since its rerouting would undo it.
  variable FIRST_ROUNDS 10
  # A design that misses setup by this share of the period gets no closing pass.
  variable HOPELESS 0.1
}

# Moves no cell that the clock reaches unless repair has changed it, so the clock keeps its routes. The sites that were
# kept free beside the cells may now be taken, which keeps every move short.
proc legalise_gently {} {
  progress "legalising"
  set changed [concat {*}[lmap inst [changed_cells] {list $inst 1}]]
  set locked {}
  foreach net [odb::dbBlock_getNets $::block] {
    if {![is_clock_net $net]} continue
    foreach pin [odb::dbNet_getITerms $net] {
      set inst [odb::dbITerm_getInst $pin]
      if {[dict exists $changed $inst] || [odb::dbInst_getPlacementStatus $inst] ne "PLACED"} continue
      odb::dbInst_setPlacementStatus $inst LOCKED
      lappend locked $inst
    }
  }
  set_placement_padding -global -right 0
  set hasFailed [catch detailed_placement]
  foreach inst $locked {odb::dbInst_setPlacementStatus $inst PLACED}
  if {$hasFailed} legalise
}

proc misses_setup_by {lackNs} {
  foreach corner [setup_corners] {
    set wnsNs [worst_slack_ns $corner max]
    if {$wnsNs ne "null" && $wnsNs < -$lackNs} {return 1}
  }
  return 0
}

# Setup is asked about first, since hold takes the longest to time.
proc needs_closing_pass {holdMargin} {
  if {[misses_setup_by [expr {$reroute::HOPELESS * $timer::periodNs}]]} {return 0}
  expr {[misses_setup_by 0] || [lsearch -real -exact -not [dict values [timing_failures $holdMargin]] 0] >= 0}
}

proc repair_on_global_routes {passes setupMarginNs holdMargin congestionIterations} {
  for {set pass 1} {$pass <= $passes + $reroute::CLOSING_PASSES} {incr pass} {
    progress "timing, pass $pass"
    estimate_parasitics -global_routing
    if {$pass > $passes && ![needs_closing_pass $holdMargin]} break
    global_route -start_incremental -allow_congestion
    set share [expr {$pass == 1 ? 1 : $pass <= $passes ? $reroute::LATER_SHARE : $reroute::CLOSING_SHARE}]
    set repair::setupRounds [expr {$pass == 1 && $passes > 1 ? $reroute::FIRST_ROUNDS : ""}]
    if {[repair_all [expr {$setupMarginNs * $share}] [expr {$holdMargin * $share}]] == 0} break
    if {$pass == 1} legalise else legalise_gently
    progress "rerouting"
    global_route -end_incremental -allow_congestion -congestion_iterations $congestionIterations -verbose
  }
}
