# Runs the flow's own detailed router, flow/open/router/cpp, on the design that is loaded.
# Uses: track-floor router

namespace eval tracks {
  variable MOST_PASSES 2000
}

# Shows the program's progress, and returns its last line.
proc tracks::run_program {} {
  variable MOST_PASSES
  set files {floor.txt unrouted.def guides.txt wires.def drc.rpt}
  set program [open |[list $::env(OPSC_TRACK_ROUTER) {*}$files $MOST_PASSES 2>@1]]
  set last {}
  while {[gets $program line] >= 0} {
    if {[regexp {^== (.*)} $line - note]} {progress $note} else {puts [set last $line]}
  }
  close $program
  return $last
}

# Completes every net, and keeps what it can of the wires that are there. Returns how many violations are left, or
# nothing if the design does not suit it.
proc tracks::route {rules} {
  progress "describing the design to the track router"
  floor::write floor.txt $rules
  write_def unrouted.def
  if {[router::has_wires]} {write_file guides.txt {}} else {write_guides guides.txt}
  regexp {^(\S+) (.*)} [run_program] - outcome detail
  if {$outcome eq "routed"} {
    progress "reading the wires"
    read_def -floorplan_initialize wires.def
    router::mark_tracks 1
  } else {
    notice "The track router cannot serve, since $detail. OpenROAD's router takes its place."
  }
  file delete floor.txt unrouted.def guides.txt wires.def
  expr {$outcome eq "routed" ? $detail : ""}
}

# Returns whether the wires are finished. If not, OpenROAD's router has to go on from what is there.
proc tracks::finishes {rules} {
  if {[file exists $router::checkpoint]} {return 0}
  set isAmendment [router::is_on_tracks]
  if {!$isAmendment && [router::has_wires]} {return 0}
  set left [route $rules]
  # After an amendment that fails there is still the round before it.
  if {$left eq "0" || ($isAmendment && $left ne {})} {return 1}
  if {$isAmendment} {error "The track router cannot route the changes to its own wires."}
  if {$left ne {}} {notice "The track router left $left violations, so OpenROAD's router goes on from its wires."}
  return 0
}
