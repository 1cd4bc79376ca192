# Removes cells that the flat netlist can do without.
# Uses: edit

proc only_load {net} {
  if {$net eq "NULL" || [odb::dbNet_getBTerms $net] ne {}} return
  set loads [loads_of $net]
  if {[llength $loads] == 1} {lindex $loads 0}
}

proc bypass {inst} {
  lassign [input_nets $inst] input
  set output [output_net $inst]
  if {$input eq "NULL" || $output eq "NULL"} return
  lassign [expr {[odb::dbNet_getBTerms $output] eq {} ? [list $input $output] : [list $output $input]}] kept dropped
  if {[odb::dbNet_getBTerms $dropped] ne {}} return
  odb::dbInst_destroy $inst
  foreach pin [odb::dbNet_getITerms $dropped] {odb::dbITerm_connect $pin $kept}
  odb::dbNet_destroy $dropped
}

# The buffers that synthesis put on wires between ports. One that joins two ports of the whole design has to stay.
proc remove_aliases {} {
  foreach inst [odb::dbBlock_getInsts $::block] {
    if {[string match *opsc_alias_* [odb::dbInst_getName $inst]]} {bypass $inst}
  }
}

# A library whose flip-flops invert leaves an inverter after each. Two inverters around a flip-flop with no set or
# reset cancel, so a shift register needs none but its last.
proc cancel_inverters {} {
  set flops [lmap inst [odb::dbBlock_getInsts $::block] {
    if {[dict exists $::library(plainFlops) [cell_of $inst]]} {set inst} else continue
  }]
  foreach flop $flops {
    set data [odb::dbInst_findITerm $flop [dict get $::library(plainFlops) [cell_of $flop]]]
    set input [odb::dbITerm_getNet $data]
    if {[only_load $input] eq {} || [set driver [odb::dbNet_getFirstOutput $input]] eq "NULL"} continue
    set before [odb::dbITerm_getInst $driver]
    if {[kind_of [cell_of $before]] ne "inverter" || [set next [only_load [output_net $flop]]] eq {}} continue
    set after [odb::dbITerm_getInst $next]
    if {$after eq $before || [kind_of [cell_of $after]] ne "inverter"} continue
    if {[odb::dbNet_getBTerms [output_net $after]] ne {}} continue
    bypass $before
    bypass $after
  }
}
