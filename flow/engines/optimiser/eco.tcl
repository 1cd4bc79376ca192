# Change lists, by which the timer's process and the router's keep the same netlist and placement.
# Uses: tuning edit
#
# A list has a line for each cell: its name, master, orientation and location, and each pin with its net and the net's
# type. Reading one twice changes nothing.

namespace eval optimiser::eco {
  # By master: its outline and the shapes of its pins. The Vt flavours of a cell share them.
  variable footprints
}

proc optimiser::footprint {master} {
  if {[info exists eco::footprints($master)]} {return $eco::footprints($master)}
  set shapes [list [$master getWidth] [$master getHeight]]
  foreach terminal [$master getMTerms] {
    foreach pin [$terminal getMPins] {
      foreach box [$pin getGeometry] {
        lappend shapes [$terminal getName] [$box getTechLayer] [$box xMin] [$box yMin] [$box xMax] [$box yMax]
      }
    }
  }
  set eco::footprints($master) $shapes
}

proc optimiser::write_changes {file cells} {
  write_file $file [join [lmap inst $cells {
    set pins [lmap pin [odb::dbInst_getITerms $inst] {
      if {[set net [odb::dbITerm_getNet $pin]] eq "NULL" || [odb::dbNet_isSpecial $net]} continue
      list [[$pin getMTerm] getName] [odb::dbNet_getName $net] [odb::dbNet_getSigType $net]
    }]
    list [odb::dbInst_getName $inst] [cell_of $inst] [odb::dbInst_getOrient $inst] [odb::dbInst_getLocation $inst] $pins
  }] \n]
}

# Gives a cell another master, and returns it. With no library loaded, OpenROAD crashes on a swap,
# so the cell is made anew, and `global_connect` has to give it its supplies.
proc optimiser::exchange {inst master} {
  if {[llength [get_libs -quiet *]]} {
    resize $inst [$master getName]
    return $inst
  }
  set nets [concat {*}[lmap pin [$inst getITerms] {list [[$pin getMTerm] getName] [$pin getNet]}]]
  lassign [list [$inst getName] [$inst getOrient] [$inst getLocation] [$inst getPlacementStatus]] name orient at status
  odb::dbInst_destroy $inst
  set inst [odb::dbInst_create $::block $master $name]
  $inst setOrient $orient
  $inst setLocation {*}$at
  $inst setPlacementStatus $status
  dict for {pin net} $nets {
    if {$net ne "NULL" && ![$net isSpecial] && [$inst findITerm $pin] ne "NULL"} {[$inst findITerm $pin] connect $net}
  }
  return $inst
}

proc optimiser::cells_in {file} {lmap line [split [string trim [read_file $file]] \n] {lindex $line 0}}

# Returns the nets whose wires no longer fit.
proc optimiser::read_changes {file} {
  set nets {}
  foreach line [split [string trim [read_file $file]] \n] {
    lassign $line name cell orient location pins
    set master [master_named $cell]
    if {[set inst [$::block findInst $name]] eq "NULL"} {set inst [odb::dbInst_create $::block $master $name]}
    set isMoved [expr {
      ![$inst isPlaced] || [$inst getLocation] ne $location || [$inst getOrient] ne $orient
      || [footprint [$inst getMaster]] ne [footprint $master]
    }]
    if {[$inst getMaster] ne $master} {set inst [exchange $inst $master]}
    if {$isMoved} {
      $inst setOrient $orient
      $inst setLocation {*}$location
      $inst setPlacementStatus PLACED
    }
    foreach each $pins {
      lassign $each pinName netName type
      if {[set net [$::block findNet $netName]] eq "NULL"} {
        [set net [odb::dbNet_create $::block $netName]] setSigType $type
      }
      set pin [$inst findITerm $pinName]
      if {[set old [$pin getNet]] ne $net} {$pin connect $net}
      if {$old ne $net && $old ne "NULL"} {dict set nets $old 1}
      if {$old ne $net || $isMoved} {dict set nets $net 1}
    }
  }
  dict keys $nets
}

# The track router needs no wire ripped up, as it keeps whatever part of one still serves.
proc optimiser::rip_up {nets} {
  foreach net $nets {
    if {[set wire [odb::dbNet_getWire $net]] ne "NULL"} {odb::dbWire_destroy $wire}
  }
}

proc optimiser::instances_of {cell} {
  lmap inst [odb::dbBlock_getInsts $::block] {if {[cell_of $inst] eq $cell} {set inst} else continue}
}
