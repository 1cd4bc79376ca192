# Runs the flow's own detailed router, flow/engines/router, on the design that is loaded.
# Uses: track-floor router

namespace eval tracks {
  variable MOST_PASSES 2000
  # The router's last line, until its wires have been taken.
  variable ending {}
}

proc tracks::describe {rules} {
  progress "describing the design to the track router"
  floor::write floor.txt $rules
  write_def unrouted.def
  if {[router::is_on_tracks]} {write_file guides.txt {}} else {write_guides guides.txt}
}

proc tracks::run {} {
  set files {floor.txt unrouted.def guides.txt wires.def drc.rpt}
  set tracks::ending [run_engine $::env(OPSC_TRACK_ROUTER) {*}$files $tracks::MOST_PASSES]
}

# Runs the router before the design is loaded, so that the two are never in memory together. A copy of this process
# runs the script, which may load and `describe` the design.
proc tracks::run_ahead {script} {
  if {[uplevel 1 [list ran_in_copy $script]] && [file exists guides.txt]} run
}

# Returns whether it has completed every net, keeping what it could of its own wires. If not, the design is as it was:
# OpenROAD's router cannot go on from these wires, as it takes some of them for opens.
proc tracks::finishes {rules} {
  set isAmendment [router::is_on_tracks]
  if {[file exists $router::checkpoint] || (!$isAmendment && [router::has_wires])} {return 0}
  if {$tracks::ending eq {}} {
    describe $rules
    run
  }
  regexp {^(\S+) (.*)} $tracks::ending - outcome detail
  set tracks::ending {}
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
