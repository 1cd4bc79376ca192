# Buffers the nets that are too long or too wide for their drivers. It needs only the placement, and no timing.

proc data_style {} {
  global library
  dict create buffers $library(buffers) slewNs $library(slewNs) fanout 32 {*}$library(signalWire)
}

proc buffer_net {style net cell at} {
  set ports [ports_of $net OUTPUT]
  if {$ports ne {} && [ports_of $net INPUT] eq {}} {
    set net [buffer_port transition [lindex [dict get $style buffers] 0] [lindex $ports 0]]
  }
  set nodes [lmap pin [loads_of $net] {pin_node $pin}]
  if {$nodes eq {}} return
  while {[llength $nodes] > 1 && ![can_drive $style $cell $at $nodes]} {
    set groups [partition $style $nodes 1]
    if {[llength $groups] == [llength $nodes]} {
      set nodes [lmap node $nodes {buffer_towards $style [centre $nodes] [list $node]}]
    } elseif {[llength $groups] == 1} {
      set nodes [list [buffer_towards $style $at $nodes]]
    } else {
      set nodes [lmap group $groups {
        expr {[llength $group] == 1 ? [lindex $group 0] : [buffer_node $style [centre $group] $group]}
      }]
    }
  }
  if {[llength $nodes] == 1} {set nodes [list [within_reach $style $cell $at [lindex $nodes 0]]]}
  foreach node $nodes {build_tree transition $net $node}
}

# One tie cell beside each pin that needs a constant.
proc split_tie {net cell} {
  foreach pin [lrange [loads_of $net] 1 end] {
    odb::dbITerm_connect $pin [lindex [add_cell tie $cell {*}[position_of [odb::dbITerm_getInst $pin]]] 1]
  }
  set first [lindex [loads_of $net] 0]
  if {$first ne {}} {
    move_to [odb::dbITerm_getInst [odb::dbNet_getFirstOutput $net]] {*}[position_of [odb::dbITerm_getInst $first]]
  }
}

proc buffer_heavy_nets {clockPort} {
  global library
  find_clock_nets [[$::block findBTerm $clockPort] getNet] 0
  set style [data_style]
  set wireFf [dict get $style ffPerUm]
  set roughPinFf [expr {2.5 * [input_ff [lindex $library(buffers) 0]]}]
  foreach net [odb::dbBlock_getNets $::block] {
    if {[odb::dbNet_isSpecial $net] || [info exists ::clockNets($net)]} continue
    set driver [odb::dbNet_getFirstOutput $net]
    set inst [expr {$driver eq "NULL" ? "" : [odb::dbITerm_getInst $driver]}]
    set cell [expr {$inst eq "" ? $library(driver) : [cell_of $inst]}]
    if {[kind_of $cell] eq "tie"} {
      split_tie $net $cell
      continue
    }
    if {![info exists most($cell)]} {set most($cell) [most_load_ff $cell $library(slewNs)]}
    set pins [llength [odb::dbNet_getITerms $net]]
    set box [odb::dbNet_getTermBBox $net]
    set length [steiner_um $pins [expr {[odb::Rect_dx $box] / $::dbu}] [expr {[odb::Rect_dy $box] / $::dbu}]]
    if {$length * $wireFf + ($pins - 1) * $roughPinFf < 0.8 * $most($cell)} continue
    if {$inst ne ""} {
      buffer_net $style $net $cell [position_of $inst]
    } elseif {[set port [lindex [ports_of $net INPUT] 0]] ne {}} {
      buffer_net $style $net $cell [port_position $port]
    }
  }
}
