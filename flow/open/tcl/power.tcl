# Power per cell, and the power grid.

# One line a cell: name, library cell, role, x, y, width and height in µm, and internal, switching and leakage power in W. The role of a
# register says whether its clock is gated.
proc write_cell_power {corner clockPort} {
  find_clock_nets [[$::block findBTerm $clockPort] getNet] 0
  set file [open cells.tsv w]
  set pins [llength [lmap port [$::block getBTerms] {if {[$port isSpecial]} continue}]]
  set instances [sta::leaf_instance_iterator]
  while {[$instances has_next]} {
    set timed [$instances next]
    set inst [sta::sta_to_db_inst $timed]
    set master [odb::dbInst_getMaster $inst]
    if {![info exists facts($master)]} {
      set signals [lmap terminal [$master getMTerms] {if {[$terminal getSigType] in {POWER GROUND}} continue}]
      set facts($master) [list [$master getName] [list [expr {[$master getWidth] / $::dbu}] [expr {[$master getHeight] / $::dbu}]] [has_function $master] [llength $signals]]
    }
    lassign $facts($master) cell size works count
    # An antenna diode has no function, but its pin is annotated.
    incr pins $count
    if {!$works} continue
    set role [kind_of $cell]
    if {$role in {flop latch}} {
      set role [expr {[info exists ::gatedRegisters($inst)] ? "gated" : "ungated"}]
    } elseif {[info exists ::clockNets([output_net $inst])]} {
      set role clock
    }
    set name [odb::dbInst_getName $inst]
    set power [sta::instance_power $timed $corner]
    puts $file [join [list $name $cell $role {*}[position_of $inst] {*}$size {*}[lrange $power 0 2]] \t]
  }
  $instances finish
  close $file
  metric pins $pins
}

proc check_grid {} {
  set broken 0
  foreach net {VDD VSS} {incr broken [catch {check_power_grid -net $net -error_file grid-$net.rpt}]}
  metric brokenGrids $broken
}

# The supply is taken as ideal along the top straps.
proc measure_ir_drop {voltageV} {
  if {[dict get $::metrics brokenGrids] > 0} return
  progress "IR drop"
  set_pdnsim_net_voltage -net VDD -voltage $voltageV
  tee -file ir-drop.rpt {analyze_power_grid -net VDD}
  if {[regexp {Worstcase IR drop *: *(\S+) V} [read_file ir-drop.rpt] - drop]} {metric irDropV $drop}
}
