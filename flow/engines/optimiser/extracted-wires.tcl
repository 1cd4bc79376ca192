# The loop's wires after detailed routing. loop.tcl says what these procedures are for.
# Uses: moves eco
#
# The timer stays loaded. Each round's changes go to a second process, which routes and extracts them in the folder
# round-N and gives back the parasitics that differ. Changes that fit the wires as they are need neither.
# Round 0 is the design as it was first routed.

set optimiser::changes::wires extracted

namespace eval optimiser::routed {
  # The stage sets these: the folder of round 0, and the stem of each loaded corner's SPEF file.
  variable first
  variable rcNames
  # The round whose wires the timer has.
  variable round 0
}

proc optimiser::round_folder {round} {expr {$round == 0 ? $routed::first : "round-$round"}}

# Loads the last round that was routed, so that a stage which was stopped goes on from there.
proc optimiser::load_routed {} {
  while {[file exists [round_folder [expr {$routed::round + 1}]]/loop.txt]} {incr routed::round}
  progress "loading"
  read_db [round_folder $routed::round]/design.odb
  use_block
  # The timer has the wires from their SPEF files, and needs their memory.
  foreach net [odb::dbBlock_getNets $::block] {
    foreach guide [odb::dbNet_getGuides $net] {odb::dbGuide_destroy $guide}
  }
  rip_up [odb::dbBlock_getNets $::block]
  start_estimator
}

proc optimiser::load_wires {} {
  dict for {corner rcName} $routed::rcNames {
    progress "parasitics at $corner"
    read_wires $corner [round_folder $routed::round]/$rcName.spef
  }
  if {$routed::round > 0} {read_file [round_folder $routed::round]/loop.txt}
}

proc optimiser::wire_faults {} {
  set metrics [read_file [round_folder $routed::round]/metrics.json]
  sum [dict values [regexp -all -inline {"(?:drc|antenna)Violations": (\d+)} $metrics]]
}

proc optimiser::begin_changes {} {}

# Runs this stage's own command again, as the router.
proc optimiser::reroute {round} {
  shrink
  set router [open |[list env OPSC_ROUND=$round sh rerun.sh 2>@1]]
  while {[gets $router line] >= 0} {puts $line}
  if {[catch {close $router}]} {error "Rerouting for round $round failed."}
}

# If the new and resized cells find room among the others, it lists them in this file.
proc optimiser::list_places {file} {
  set fixed [lmap inst [odb::dbBlock_getInsts $::block] {
    if {[dict exists $changes::cells $inst] && [dict get $changes::cells $inst]} continue
    set inst
  }]
  if {[legalise_around $fixed]} {write_changes $file [changed_cells]}
}

proc optimiser::commit_changes {rounds} {
  file delete places.txt
  # OpenROAD's legaliser never gives back its memory, which the router is about to need.
  if {![ran_in_copy {optimiser::list_places places.txt}]} {list_places places.txt}
  if {![file exists places.txt]} {
    notice "There is no room for the cells that repair after routing needs. Lower floorplan.utilization."
    return 0
  }
  read_changes places.txt
  set cells $changes::cells
  foreach net [changed_nets] {
    foreach pin [odb::dbNet_getITerms $net] {dict set cells [odb::dbITerm_getInst $pin] 1}
  }
  set folder [round_folder [incr routed::round]]
  file delete -force $folder
  file mkdir $folder
  write_changes $folder/changes.txt [dict keys $cells]
  write_file $folder/nets.txt [lmap net [changed_nets] {odb::dbNet_getName $net}]
  write_file $folder/added.json [json_object $report::added]
  set report::added {}
  reroute $routed::round
  read_changes $folder/diodes.txt
  set nets [lmap name [read_file $folder/changed.txt] {$::block findNet $name}]
  dict for {corner rcName} $routed::rcNames {read_wires_of $nets $corner $folder/changed-$rcName.spef}
  write_file $folder/loop.txt $rounds
  return 1
}

# Every round is on disk, and the flow delivers the one that the metrics name.
proc optimiser::keep_round {best last} {return $best}
