# Power per cell, and the power grid.
# Uses: cell-table

# Power by the timer's own formula, which serves where there is no activity. After the first columns, a line has the
# cell's internal, switching and leakage power in W.
proc write_cell_power {corner clockPort} {
  set file [open cells.tsv w]
  set pins [llength [lmap port [$::block getBTerms] {if {[$port isSpecial]} continue}]]
  each_cell $clockPort timed master head {
    if {![info exists facts($master)]} {
      set signals [lmap terminal [$master getMTerms] {if {[$terminal getSigType] in {POWER GROUND}} continue}]
      set facts($master) [list [has_function $master] [llength $signals]]
    }
    lassign $facts($master) works count
    # An antenna diode has no function, but its pin is annotated.
    incr pins $count
    if {$works} {puts $file [join [list $head {*}[lrange [timer_power_w $timed $corner] 0 2]] \t]}
  }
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
  if {[dict get $report::metrics brokenGrids] > 0} return
  progress "IR drop"
  set_pdnsim_net_voltage -net VDD -voltage $voltageV
  tee -file ir-drop.rpt {analyze_power_grid -net VDD}
  if {[regexp {Worstcase IR drop *: *(\S+) V} [read_file ir-drop.rpt] - drop]} {metric irDropV $drop}
}
