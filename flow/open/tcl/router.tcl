# Detailed routing, pass by pass. The wires are saved after each pass, and a script that finds them takes up from there.
# Uses: extraction passes router-grid

namespace eval router {
  variable checkpoint checkpoint.odb
  # The checkpoint holds the counts of violations that its passes left, as a property of this name.
  variable countsProperty opsc_route_counts
  variable counts {}
  # A design has this property while all its wires are the track router's.
  variable tracksProperty opsc_on_tracks
  # Without `in_copy`, saving means stopping the router, and starting it again visits every tile. That is worth it
  # only after a pass that began with this many violations, or nets to route.
  variable leastWorkToStop 5000
  variable MOST_NAMED 3
}

# Loads the checkpoint if there is one, and else this database.
proc router::load {file} {
  variable checkpoint
  variable countsProperty
  variable counts
  progress "loading"
  read_db [expr {[file exists $checkpoint] ? $checkpoint : $file}]
  use_block
  set property [odb::dbStringProperty_find $::block $countsProperty]
  if {$property eq "NULL"} {return [run_hook before]}
  set counts [$property getValue]
  odb::dbProperty_destroy $property
  progress "resuming after pass [llength $counts], which left [lindex $counts end] violations"
}

proc router::is_on_tracks {} {
  variable tracksProperty
  expr {[odb::dbBoolProperty_find $::block $tracksProperty] ne "NULL"}
}

proc router::mark_tracks {isOn} {
  variable tracksProperty
  if {[is_on_tracks]} {odb::dbProperty_destroy [odb::dbBoolProperty_find $::block $tracksProperty]}
  if {$isOn} {odb::dbBoolProperty_create $::block $tracksProperty 1}
}

proc router::stop_and_save {} {
  variable checkpoint
  variable countsProperty
  variable counts
  stop_router
  set property [odb::dbStringProperty_create $::block $countsProperty $counts]
  write_db $checkpoint.partial
  odb::dbProperty_destroy $property
  file rename -force $checkpoint.partial $checkpoint
}

# Returns whether the router is still running.
proc router::save {work} {
  variable leastWorkToStop
  if {[ran_in_copy router::stop_and_save]} {return 1}
  if {$work < $leastWorkToStop} {return 1}
  stop_and_save
  return 0
}

proc router::unrouted_nets {} {
  set count 0
  foreach net [odb::dbBlock_getNets $::block] {
    if {[odb::dbNet_getWire $net] eq "NULL" && [odb::dbNet_getGuides $net] ne {}} {incr count}
  }
  return $count
}

proc router::has_wires {} {
  foreach net [odb::dbBlock_getNets $::block] {
    if {[odb::dbNet_getWire $net] ne "NULL"} {return 1}
  }
  return 0
}

# Routes the nets that have no wires, then repairs violations until none is left or `mostRepairs` passes are spent.
proc router::route {tileSize mostRepairs} {
  variable counts
  mark_tracks 0
  set running 0
  while {$counts eq {} || ([lindex $counts end] > 0 && [llength $counts] <= $mostRepairs)} {
    set work [expr {$counts eq {} ? [unrouted_nets] : [lindex $counts end]}]
    if {!$running} {
      set pass [passes::opening $tileSize [has_wires]]
      progress [expr {$counts eq {} ? "pin access and tracks" : "starting the router again"}]
      grid::lean {start_router drc.rpt [expr {$counts eq {}}]}
      progress [expr {$counts eq {} ? "routing pass 1" : "finding the violations again"}]
      set left [route_pass $pass]
      set running 1
      if {$left > 0} {route_pass [passes::idle]}
      if {$counts ne {} && $left > 0} continue
    } else {
      progress "routing pass [expr {[llength $counts] + 1}]"
      set left [route_pass [passes::repair $counts $tileSize]]
    }
    lappend counts $left
    set running [save $work]
  }
  if {$running} stop_router
  set counts {}
}

proc router::has_antenna_rules {} {
  foreach layer [[database_tech] getLayers] {
    if {[$layer hasDefaultAntennaRule]} {return 1}
  }
  return 0
}

# Gives diodes to the nets that break an antenna rule, and routes them with the router that drew the rest.
proc router::fix_antennas {diode tileSize mostRepairs {trackRules {}}} {
  for {set round 1} {$round <= 3 && [check_antennas] > 0} {incr round} {
    progress "antenna repair"
    counting antenna [list repair_antennas $diode]
    if {[is_on_tracks]} {tracks::finishes $trackRules} else {route $tileSize $mostRepairs}
  }
}

proc router::wire_length_um {} {
  # It would print a line for each net.
  foreach message {239 240} {suppress_message GRT $message}
  report_wire_length -net * -detailed_route -file lengths.rpt
  set length 0
  foreach {- um} [regexp -all -inline -line {^drt: \S+ (\S+)} [read_file lengths.rpt]] {
    set length [expr {$length + $um}]
  }
  expr {round($length)}
}

# The names of the signal nets that have pins to join and no wire.
proc router::unwired_nets {} {
  lmap net [odb::dbBlock_getNets $::block] {
    if {[odb::dbNet_getWire $net] ne "NULL" || [odb::dbNet_isSpecial $net]} continue
    if {[$net getITermCount] + [$net getBTermCount] < 2} continue
    string map {\\ {}} [$net getName]
  }
}

# Saves the design with what is left wrong in it.
proc router::deliver {} {
  variable MOST_NAMED
  run_hook after
  set unwired [unwired_nets]
  metric drcViolations [expr {[regexp -all {violation type:} [read_file drc.rpt]] + [llength $unwired]}]
  metric unwiredNets [json_list [lmap name [lrange $unwired 0 $MOST_NAMED-1] {json_string $name}]]
  metric antennaViolations [expr {[has_antenna_rules] ? [check_antennas -report_file antenna.rpt] : "null"}]
  metric wireLengthUm [wire_length_um]
  save_design
}

# As extraction::run. That deletes the router's minimum-area patches, so it comes after the design is saved.
proc router::extract {args} {
  extraction::run {*}$args
  file delete $router::checkpoint
}
