# Loading, saving and reporting. Lengths are in µm, capacitances in fF and times in ns.

# Prints a line that the flow shows as progress, with the seconds since the script began.
proc progress {text} {
  if {![info exists ::started]} {set ::started [clock seconds]}
  puts "== $text ([expr {[clock seconds] - $::started}] s)"
  flush stdout
}

# Tells the user of something that the stage had to change or could not do.
proc notice {text} {
  puts "== $text"
  lappend ::notices [json_string $text]
}

proc json_string {text} {
  return "\"[string map [list \\ \\\\ \" \\\" \n \\n \t \\t \r {}] $text]\""
}

proc json_list {values} {return "\[[join $values {, }]\]"}

# The values are JSON already.
proc json_object {pairs} {
  set members [lmap {key value} $pairs {string cat [json_string $key] ": " $value}]
  return "\{[join $members {, }]\}"
}

proc metric {key json} {dict set ::metrics $key $json}

proc count_added {purpose} {dict incr ::added $purpose}

# Runs one of OpenROAD's own commands, and counts the cells that it adds.
proc counting {purpose script} {
  set before [llength [$::block getInsts]]
  uplevel 1 $script
  dict incr ::added $purpose [expr {[llength [$::block getInsts]] - $before}]
}

proc read_file {name} {
  set file [open $name]
  set text [read $file]
  close $file
  return $text
}

proc write_file {name text} {
  set file [open $name w]
  fconfigure $file -encoding utf-8
  puts $file $text
  close $file
}

proc write_metrics {} {
  metric notices [json_list $::notices]
  write_file metrics.json [json_object $::metrics]
}

proc use_block {} {
  set ::block [ord::get_db_block]
  set ::dbu [expr {double([$::block getDbUnitsPerMicron])}]
}

proc load_design {stage} {
  progress "loading"
  read_db inputs/$stage/design.odb
  use_block
}

proc area_um2 {box} {expr {[$box dx] / $::dbu * [$box dy] / $::dbu}}

# The count and area of the cells that have a function, which leaves out taps and fill.
proc cell_totals {} {
  set counts {}
  foreach inst [odb::dbBlock_getInsts $::block] {dict incr counts [odb::dbInst_getMaster $inst]}
  set instances 0
  set area 0.0
  dict for {master count} $counts {
    if {![has_function $master]} continue
    incr instances $count
    set area [expr {$area + $count * [master_area $master]}]
  }
  list $instances $area
}

proc master_area {master} {expr {[$master getWidth] / $::dbu * [$master getHeight] / $::dbu}}

proc has_function {master} {
  foreach terminal [$master getMTerms] {
    if {[$terminal getIoType] eq "OUTPUT"} {return 1}
  }
  return 0
}

proc legalise {} {
  progress "legalising"
  detailed_placement
}

proc save_design {} {
  progress "saving"
  if {[$::block findNet VDD] ne "NULL"} global_connect
  lassign [cell_totals] instances area
  set core [area_um2 [$::block getCoreArea]]
  metric instances $instances
  metric cellAreaUm2 $area
  metric density [expr {$core > 0 ? $area / $core : "null"}]
  metric added [json_object $::added]
  write_db design.odb
  write_metrics
}

set metrics {}
set added {}
set notices {}
