# Buffers the nets that are too long or too wide for their drivers. It needs only the placement, and no timing.
# Uses: buffer-tree dividers

proc optimiser::data_style {} {
  global library
  dict create buffers $library(buffers) slewNs $library(slewNs) fanout $tune::DATA_FANOUT {*}$library(signalWire)
}

# What a pin belongs to, in words that no renaming of signals changes.
proc optimiser::role_of {pin} {list [cell_of [odb::dbITerm_getInst $pin]] [[odb::dbITerm_getMTerm $pin] getName]}

# Loads with no place are grouped in their order, which follows their names. This orders them by their surroundings.
proc optimiser::by_surroundings {loads} {
  dict keys [lsort -stride 2 -index 1 [concat {*}[lmap load $loads {
    set inst [odb::dbITerm_getInst $load]
    set nets [lsearch -all -inline -not [concat [input_nets $inst] [output_nets $inst]] NULL]
    list $load [list [role_of $load] [lmap net $nets {
      set pins [odb::dbNet_getITerms $net]
      expr {[llength $pins] > $tune::DATA_FANOUT ? [llength $pins] : [lsort [lmap pin $pins {role_of $pin}]]}
    }]]
  }]]]
}

proc optimiser::buffer_net {style net cell at} {
  set ports [ports_of $net OUTPUT]
  if {$ports ne {} && [ports_of $net INPUT] eq {}} {
    set net [buffer_port transition [lindex [dict get $style buffers] 0] [lindex $ports 0]]
  }
  set loads [loads_of $net]
  set isUnplaced [expr {[info exists changes::wires] && $changes::wires eq "unplaced"}]
  if {$isUnplaced && $timer::mostFanout < Inf} {set loads [by_surroundings $loads]}
  foreach node [plan_fanout $style $cell $at [lmap pin $loads {pin_node $pin}]] {
    build_tree transition $net $node
  }
}

# One tie cell beside each pin that needs a constant.
proc optimiser::split_tie {net cell} {
  set others [lassign [loads_of $net] first]
  # One cell may give both constants.
  set output [[[odb::dbNet_getFirstOutput $net] getMTerm] getName]
  foreach pin $others {
    lassign [add_cell tie $cell {*}[pin_position $pin]] inst constant
    odb::dbITerm_disconnect [odb::dbInst_getFirstOutput $inst]
    odb::dbITerm_connect [odb::dbInst_findITerm $inst $output] $constant
    odb::dbITerm_connect $pin $constant
  }
  if {$first ne {}} {
    move_to [odb::dbITerm_getInst [odb::dbNet_getFirstOutput $net]] {*}[pin_position $first]
  }
}

proc optimiser::spanned_um {net pins} {
  set box [odb::dbNet_getTermBBox $net]
  steiner_um $pins [expr {max(0, [odb::Rect_dx $box]) / $::dbu}] [expr {max(0, [odb::Rect_dy $box]) / $::dbu}]
}

# The nets of the clocks at these ports, and of those divided from them, are left to the clock tree.
proc optimiser::buffer_heavy_nets {clockPorts} {
  global library
  isolate_dividers $clockPorts
  set isTimed [info exists ::timer::clocks]
  set style [data_style]
  set ffPerUm [dict get $style ffPerUm]
  set roughPinFf [expr {$tune::ROUGH_PIN_BUFFERS * [input_ff [lindex $library(buffers) 0]]}]
  foreach net [odb::dbBlock_getNets $::block] {
    if {[odb::dbNet_isSpecial $net] || [carries_clock $net]} continue
    set driver [odb::dbNet_getFirstOutput $net]
    set inst [expr {$driver eq "NULL" ? "" : [odb::dbITerm_getInst $driver]}]
    set cell [expr {$inst eq "" ? $library(driver) : [cell_of $inst]}]
    if {[kind_of $cell] eq "tie"} {
      split_tie $net $cell
      continue
    }
    if {![info exists lightFf($cell)]} {
      set lightFf($cell) [expr {$tune::LIGHT_SHARE * [most_load_ff $cell $library(slewNs)]}]
    }
    set pins [odb::dbNet_getITermCount $net]
    set fanout [expr {$isTimed ? max(2, int(min($tune::DATA_FANOUT, [fanout_limit $net]))) : $tune::DATA_FANOUT}]
    set isWide [expr {$fanout < $tune::DATA_FANOUT && $pins >= $fanout}]
    if {!$isWide && [spanned_um $net $pins] * $ffPerUm + ($pins - 1) * $roughPinFf < $lightFf($cell)} continue
    dict set style fanout $fanout
    if {$inst ne ""} {
      buffer_net $style $net $cell [pin_position $driver]
    } elseif {[set port [lindex [ports_of $net INPUT] 0]] ne {}} {
      buffer_net $style $net $cell [port_position $port]
    }
  }
}
