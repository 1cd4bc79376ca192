# Extraction of the routed wires, and the SPEF files that it leaves.
# Uses: common

namespace eval extraction {}

# Renumbers the signal nets from the top right of the die to its bottom left. The extractor takes them in that order,
# and keeps each track's wires in a sorted list that it searches from the low end. In any other order those searches
# grow with the width of the die.
proc extraction::order_nets {} {
  set placed {}
  foreach net [odb::dbBlock_getNets $::block] {
    if {[odb::dbNet_isSpecial $net] || [set driver [odb::dbNet_getFirstOutput $net]] eq "NULL"} continue
    if {[odb::dbNet_getNonDefaultRule $net] ne "NULL" || [odb::dbNet_isDoNotTouch $net]} continue
    if {[odb::dbNet_getWire $net] ne "NULL" || [odb::dbNet_get1stBTerm $net] ne "NULL"} continue
    lappend placed $net [tcl::mathop::+ {*}[odb::dbInst_getLocation [odb::dbITerm_getInst $driver]]]
  }
  # A net that is destroyed gives its number to the next one made, so all the new ones come first.
  set pairs {}
  foreach {old -} [lsort -stride 2 -index 1 -integer -decreasing $placed] {
    lappend pairs $old [odb::dbNet_create $::block opsc_ordered_[incr serial]]
  }
  foreach {old new} $pairs {
    set name [odb::dbNet_getName $old]
    odb::dbNet_setSigType $new [odb::dbNet_getSigType $old]
    foreach pin [odb::dbNet_getITerms $old] {odb::dbITerm_connect $pin $new}
    odb::dbNet_destroy $old
    odb::dbNet_rename $new $name
  }
}

# The factor counts from the extracted values, and not from the last one.
proc extraction::scale_wires {factor} {adjust_rc -res_factor $factor -cc_factor $factor -gndc_factor $factor}

proc extraction::write_scaled {scales suffix args} {
  dict for {name scale} $scales {
    progress "writing $name$suffix.spef"
    scale_wires $scale
    write_spef {*}$args $name$suffix.spef
  }
  scale_wires 1
}

# By name, each net's capacitance. It shows in the next round which nets have new neighbours.
proc extraction::loads {} {
  set loads {}
  foreach net [odb::dbBlock_getNets $::block] {
    lappend loads [odb::dbNet_getName $net] [format %.6g [odb::dbNet_getTotalCapacitance $net]]
  }
  return $loads
}

# The names of the nets that the folder `before` has with another capacitance, and those of `netNames`.
proc extraction::changed_since {before loads netNames} {
  array set known [read_file $before/loads.txt]
  foreach name $netNames {set known($name) {}}
  lmap {name load} $loads {if {[info exists known($name)] && $known($name) eq $load} continue; set name}
}

# As write_scaled, into changed-NAME.spef and with only these nets. The command takes few names, but also writes every
# net that is marked.
proc extraction::write_some {scales suffix netNames} {
  set nets [lmap name $netNames {$::block findNet $name}]
  dict for {name scale} $scales {
    foreach net $nets {odb::dbNet_setMark $net 1}
    write_scaled [list changed-$name $scale] $suffix -nets [lindex $netNames 0]
    foreach net $nets {odb::dbNet_setMark $net 0}
  }
}

# Writes NAME.spef for each of {name rules scale}. Corners with the same rules share one extraction. The timer counts
# coupling to ground, and reads a file far more quickly where that is done, so a coupled file gets such a twin.
# After a round of repair, `before` is the folder of the round before it, and `netNames` has the nets that repair
# changed. Those and their neighbours are then listed in changed.txt, and written once more on their own.
proc extraction::run {extractions keepsCoupling {before {}} {netNames {}}} {
  set byRules {}
  foreach extraction $extractions {
    lassign $extraction name rules scale
    dict set byRules $rules $name $scale
  }
  if {$byRules ne {}} {define_process_corner -ext_model_index 0 X}
  set suffix [expr {$keepsCoupling ? ".grounded" : ""}]
  dict for {rules scales} $byRules {
    progress "extracting"
    shrink
    extract_parasitics -ext_model_file $rules
    if {$keepsCoupling} {write_scaled $scales {}}
    $::block groundCC 1
    if {![info exists loads]} {
      write_file loads.txt [set loads [loads]]
      if {$before ne {}} {write_file changed.txt [set changed [changed_since $before $loads $netNames]]}
    }
    write_scaled $scales $suffix
    if {$before ne {}} {write_some $scales $suffix $changed}
  }
  if {$before ne {}} {progress "[llength $changed] nets have new parasitics"}
}
