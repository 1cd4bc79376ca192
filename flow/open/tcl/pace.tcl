# How quickly global placement spreads the cells, and where it stops.
# Uses: edit

namespace eval pace {
  variable LARGE_CELLS 100000
  # The placer stops pushing cells apart while one iteration lengthens the wires by more than this share of a row's
  # height for each cell. Its own limit is too high ever to count.
  variable PATIENT_GROWTH 0.063
}

# The placer's options. At its own pace it becomes unstable in a large design as the overflow nears 0.2, and can treble
# the wires on its way to 0.1. Long shift registers tangle well before that.
proc placer_pace {isPatient} {
  set isLarge [expr {[instance_count] > $pace::LARGE_CELLS}]
  if {$isPatient eq "auto"} {set isPatient $isLarge}
  if {!$isPatient} {return [list -overflow [expr {$isLarge ? 0.22 : 0.1}]]}
  set rowHeight [[[lindex [$::block getRows] 0] getSite] getHeight]
  set growth [expr {$pace::PATIENT_GROWTH * $rowHeight * [instance_count]}]
  list -overflow [expr {$isLarge ? 0.15 : 0.1}] -reference_hpwl $growth
}
