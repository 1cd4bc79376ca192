# Loading and saving the design. Lengths are in µm, capacitances in fF and times in ns.
# Uses: records report openroad object-commands
#
# Every stage shares four globals: `block`, `dbu` (database units in a µm), `corners` (the names of those that are
# loaded) and the array `library` (the cells chosen for each job). All other state is in the namespace of its file,
# and so is every procedure. Those that all stages use are imported at the end of their files.

namespace eval stage {
  variable hookRuns
  variable MOST_PADDED_SHARE 0.9
  # Beyond this the legaliser searches for minutes, and then fails.
  variable MOST_SHARE 0.99
}

proc stage::use_block {} {
  set ::block [database_block]
  set ::dbu [expr {double([$::block getDbUnitsPerMicron])}]
}

proc stage::load_design {stage} {
  progress "loading"
  read_db inputs/$stage/design.odb
  use_block
  run_hook before
}

# Runs the user's Tcl for this stage, if there is any, and only once. It may have changed the timer's units.
proc stage::run_hook {when} {
  if {[incr stage::hookRuns($when)] > 1 || ![file exists hook-$when.tcl]} return
  progress "hook $when"
  uplevel #0 [list source -encoding utf-8 hook-$when.tcl]
  if {[info exists ::corners]} {set_cmd_units -time ns -capacitance pF -resistance kOhm -distance um}
}

proc stage::write_metrics {} {
  run_hook after
  metric notices [json_list $report::notices]
  write_file metrics.json [json_object $report::metrics]
}

# Runs one of OpenROAD's own commands, and counts the cells that it adds.
proc stage::counting {purpose script} {
  set before [instance_count]
  uplevel 1 $script
  count_added $purpose [expr {[instance_count] - $before}]
}

proc stage::area_um2 {box} {expr {[$box dx] / $::dbu * [$box dy] / $::dbu}}

proc stage::master_area {master} {expr {[$master getWidth] / $::dbu * [$master getHeight] / $::dbu}}

proc stage::has_function {master} {
  foreach terminal [$master getMTerms] {
    if {[$terminal getIoType] eq "OUTPUT"} {return 1}
  }
  return 0
}

proc stage::master_counts {} {
  set counts {}
  foreach inst [odb::dbBlock_getInsts $::block] {dict incr counts [odb::dbInst_getMaster $inst]}
  return $counts
}

# The count and area of the cells that have a function, which leaves out taps and fill.
proc stage::cell_totals {} {
  set instances 0
  set area 0.0
  dict for {master count} [master_counts] {
    if {![has_function $master]} continue
    incr instances $count
    set area [expr {$area + $count * [master_area $master]}]
  }
  list $instances $area
}

# The area of the rows that cells of any kind take.
proc stage::occupied_um2 {} {
  sum [lmap {master count} [master_counts] {expr {[$master isBlock] ? 0 : $count * [master_area $master]}}]
}

# The share of the rows that the cells take, each with so many free sites beside it.
proc stage::core_share {freeSites} {
  set site [[lindex [$::block getRows] 0] getSite]
  set freeUm2 [expr {$freeSites * [instance_count] * [master_area $site]}]
  expr {([occupied_um2] + $freeUm2) / [sum [lmap row [$::block getRows] {area_um2 [$row getBBox]}]]}
}

# Where there is room it keeps a free site between cells. The detailed router checks every pair of cells that touch,
# which can take it longer than the routing.
proc stage::legalise {} {
  progress "legalising"
  if {[placer::serves legalise]} return
  if {[core_share 1] < $stage::MOST_PADDED_SHARE} {
    set_placement_padding -global -right 1
    if {![catch detailed_placement]} return
  }
  set_placement_padding -global -right 0
  if {[core_share 0] < $stage::MOST_SHARE} {
    if {![catch detailed_placement message options]} return
    if {![string match *DPL-003\[3-6\]* $message]} {return -options $options $message}
  }
  set percent [expr {round(100 * [core_share 0])}]
  error "With their buffers the cells take $percent% of the core, and some find no place.\
    Lower floorplan.utilization, or ask for a slower clock."
}

proc stage::save_design {} {
  run_hook after
  progress "saving"
  if {[$::block getRows] ne {}} global_connect
  lassign [cell_totals] instances area
  set core [area_um2 [$::block getCoreArea]]
  metric instances $instances
  metric cellAreaUm2 $area
  metric density [expr {$core > 0 ? $area / $core : "null"}]
  metric added [json_object $report::added]
  write_db design.odb
  write_metrics
}

namespace eval stage {
  namespace export use_block load_design run_hook write_metrics counting area_um2 master_area \
    has_function master_counts cell_totals occupied_um2 core_share legalise save_design
}
namespace import stage::*
