# The loop's wires after global routing. loop.tcl says what these procedures are for.
# Uses: moves

set optimiser::changes::wires global

namespace eval optimiser::grid {
  # The stage sets it.
  variable congestionIterations
}

proc optimiser::load_wires {} {
  estimate_parasitics -global_routing
  return
}

# Overflow is the detailed router's to resolve, or the next try's.
proc optimiser::wire_faults {} {return 0}

proc optimiser::begin_changes {} {global_route -start_incremental -allow_congestion}

# Only the pinned build can estimate net by net, which spares the timer most of its work.
proc optimiser::commit_changes {rounds} {
  set nets [legalise_changes [llength $rounds]]
  progress "rerouting"
  global_route -end_incremental -allow_congestion -congestion_iterations $grid::congestionIterations -verbose
  if {[info commands ::estimate_from_route] eq {}} {
    estimate_parasitics -global_routing
  } else {
    foreach net $nets {
      estimate_from_route $net
      retime_net [timer_net $net]
    }
  }
  return 1
}

proc optimiser::keep_round {best last} {return $last}
