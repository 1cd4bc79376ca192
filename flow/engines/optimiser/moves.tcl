# Legalising that disturbs little, and finding the nets that it has disturbed.
# Uses: changes

# Keeps `fixed` cells where they are, and returns whether the others found room. They may take the sites that were kept
# free beside the cells, which keeps every move short.
proc optimiser::legalise_around {fixed} {
  progress "legalising"
  set locked [lmap inst $fixed {
    if {[odb::dbInst_getPlacementStatus $inst] ne "PLACED"} continue
    odb::dbInst_setPlacementStatus $inst LOCKED
    set inst
  }]
  set_placement_padding -global -right 0
  set hasFailed [expr {![placer::serves legalise] && [catch detailed_placement]}]
  foreach inst $locked {odb::dbInst_setPlacementStatus $inst PLACED}
  expr {!$hasFailed}
}

proc optimiser::unchanged_clock_cells {} {
  concat {*}[lmap net [odb::dbBlock_getNets $::block] {
    if {![is_clock_net $net]} continue
    lmap pin [odb::dbNet_getITerms $net] {
      if {[dict exists $changes::cells [set inst [odb::dbITerm_getInst $pin]]]} continue
      set inst
    }
  }]
}

proc optimiser::cell_places {} {
  lmap inst [odb::dbBlock_getInsts $::block] {list [odb::dbInst_getLocation $inst] [odb::dbInst_getOrient $inst]}
}

# For a design without detailed routes. After the first round the clock's cells stay, so that the clock keeps its wires.
# Returns the nets that were changed, and those of the cells that moved.
proc optimiser::legalise_changes {round} {
  set places [cell_places]
  if {$round == 1 || ![legalise_around [unchanged_clock_cells]]} legalise
  set nets [changed_nets]
  foreach inst [odb::dbBlock_getInsts $::block] now [cell_places] then $places {
    if {$now ne $then} {lappend nets {*}[input_nets $inst] {*}[output_nets $inst]}
  }
  lsearch -all -inline -not [lsort -unique $nets] NULL
}
