# A clock tree that reaches every register at the same time, whether or not a clock gate lies on the way. Each gate
# gets a tree of its own and moves to that tree's root. Where branches join, the quicker ones are padded with buffers.

# Adds buffers before a node until its delay is as near to `delayNs` as they can bring it.
proc padded {style node delayNs} {
  while 1 {
    set best {}
    set error [expr {$delayNs - [lindex $node 3]}]
    foreach cell [lrange [dict get $style buffers] 0 3] {
      if {[lindex $node 2] > [most_load_ff $cell [dict get $style slewNs]]} continue
      set candidate [driver_node $style $node [list $node] buffer $cell $cell]
      set left [expr {abs($delayNs - [lindex $candidate 3])}]
      if {$left < $error - 0.001} {lassign [list $candidate $left] best error}
    }
    if {$best eq {}} {return $node}
    set node $best
  }
}

proc balanced {style at nodes} {
  set load [load_ff $style $at $nodes]
  set wires [lmap node $nodes {wire_ns $style $at $node $load}]
  set latest [tcl::mathfunc::max {*}[lmap node $nodes wire $wires {expr {[lindex $node 3] + $wire}}]]
  lmap node $nodes wire $wires {padded $style $node [expr {$latest - $wire}]}
}

# One level of buffers. A group of `least` nodes is joined even when they lie too far apart for one buffer.
proc clock_level {style nodes least} {
  if {$nodes eq {}} return
  lmap group [partition $style $nodes $least] {
    if {[llength $group] == 1} {
      lindex $group 0
    } else {
      set at [centre $group]
      if {![can_drive $style [strongest $style] $at $group]} {
        set half [dict replace $style slewNs [expr {0.7 * [dict get $style slewNs]}]]
        set group [lmap node $group {within_reach $half [strongest $style] $at $node}]
      }
      if {[lsearch -exact -not -index 4 $group pin] >= 0} {set group [balanced $style $at $group]}
      buffer_node $style $at $group
    }
  }
}

# The nodes that `cell` drives on `net`, with all that lies below them.
proc clock_branches {style cell net} {
  odb::dbNet_setSigType $net CLOCK
  set registers {}
  set gates {}
  foreach pin [loads_of $net] {
    set inst [odb::dbITerm_getInst $pin]
    set through [cell_of $inst]
    set below {}
    if {[kind_of $through] ni {flop latch}} {
      set output [output_net $inst]
      if {$output ne "NULL" && [odb::dbNet_getSigType $output] ne "CLOCK"} {
        set below [clock_branches $style $through $output]
      }
    }
    if {$below eq {}} {
      lappend registers [pin_node $pin]
    } else {
      lappend gates [driver_node $style [centre $below] $below gate $pin $through]
    }
  }
  if {$gates eq {} && ($registers eq {} || [can_drive $style $cell [centre $registers] $registers])} {return $registers}
  set nodes [concat [clock_level [dict merge $style [dict get $style leaf]] $registers 1] $gates]
  while {[llength $nodes] > 1} {set nodes [clock_level $style $nodes 2]}
  list [within_reach $style $cell [lindex $nodes 0] [lindex $nodes 0]]
}

proc build_clock_tree {portName slewFactor} {
  global library
  set buffers $library(clockBuffers)
  set slew [expr {$slewFactor * $library(bufferNs)}]
  set leaf [dict create fanout 36 {*}$library(signalWire)]
  set style [dict create buffers $buffers slewNs $slew fanout 16 leaf $leaf {*}$library(clockWire)]
  set port [$::block findBTerm $portName]
  set nodes [clock_branches $style $library(driver) [$port getNet]]
  if {$nodes eq {}} {error "The clock $portName drives nothing."}
  if {[llength $nodes] > 1} {set nodes [list [buffer_node $style [centre $nodes] $nodes]]}
  set root [within_reach $style $library(driver) [port_position $port] [lindex $nodes 0]]
  progress "building a tree of about [format %.3f [lindex $root 3]] ns"
  build_tree clock [$port getNet] $root
}
