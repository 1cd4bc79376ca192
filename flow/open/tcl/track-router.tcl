# Runs the flow's own detailed router, flow/engines/router, on the design that is loaded.
# Uses: track-floor router

namespace eval tracks {
  variable MOST_PASSES 2000
}

# Returns whether it has completed every net, keeping what it could of its own wires. If not, the design is as it was:
# OpenROAD's router cannot go on from these wires, as it takes some of them for opens.
proc tracks::finishes {rules} {
  set isAmendment [router::is_on_tracks]
  if {[file exists $router::checkpoint] || (!$isAmendment && [router::has_wires])} {return 0}
  progress "describing the design to the track router"
  floor::write floor.txt $rules
  write_def unrouted.def
  if {$isAmendment} {write_file guides.txt {}} else {write_guides guides.txt}
  set files {floor.txt unrouted.def guides.txt wires.def drc.rpt}
  regexp {^(\S+) (.*)} [run_engine $::env(OPSC_TRACK_ROUTER) {*}$files $tracks::MOST_PASSES] - outcome detail
  # After an amendment that leaves violations there is still the round before it.
  set isKept [expr {$outcome eq "routed" && ($detail == 0 || $isAmendment)}]
  if {$isKept} {
    progress "reading the wires"
    read_def -floorplan_initialize wires.def
    router::mark_tracks 1
  } elseif {$isAmendment} {
    error "The track router cannot route the changes to its own wires, since $detail."
  } elseif {$outcome eq "routed"} {
    notice "The track router left $detail violations. OpenROAD's router takes its place."
  } else {
    notice "The track router cannot serve, since $detail. OpenROAD's router takes its place."
  }
  file delete floor.txt unrouted.def guides.txt wires.def
  return $isKept
}
