# Buffer trees over placed pins, built from the leaves up. A node is {x y inputFf delayNs kind what children}, where
# delayNs runs from its input to the pins below it. A style is a dict of buffers (weakest first), slewNs, fanout, and
# the wire's ffPerUm and kohmPerUm.

proc pin_node {pin} {
  set inst [odb::dbITerm_getInst $pin]
  list {*}[position_of $inst] [input_ff [cell_of $inst]] 0 pin $pin {}
}

proc bounds {nodes} {
  set xs [lmap node $nodes {lindex $node 0}]
  set ys [lmap node $nodes {lindex $node 1}]
  list [tcl::mathfunc::min {*}$xs] [tcl::mathfunc::min {*}$ys] [tcl::mathfunc::max {*}$xs] [tcl::mathfunc::max {*}$ys]
}

proc centre {nodes} {
  lassign [bounds $nodes] left bottom right top
  list [expr {($left + $right) / 2}] [expr {($bottom + $top) / 2}]
}

proc distance_um {a b} {expr {abs([lindex $a 0] - [lindex $b 0]) + abs([lindex $a 1] - [lindex $b 1])}}

# The expected length of a Steiner tree over so many pins in a rectangle.
proc steiner_um {pins width height} {
  expr {max($width + $height, 0.76 * sqrt($pins * $width * $height) + 0.35 * ($width + $height))}
}

proc load_ff {style at nodes} {
  lassign [bounds [linsert $nodes end $at]] left bottom right top
  set length [steiner_um [llength $nodes] [expr {$right - $left}] [expr {$top - $bottom}]]
  tcl::mathop::+ [expr {$length * [dict get $style ffPerUm]}] {*}[lmap node $nodes {lindex $node 2}]
}

# The Elmore delay to one node, whose wire also carries a share of the rest of the load.
proc wire_ns {style at node loadFf} {
  set length [distance_um $at $node]
  set own [expr {$length * [dict get $style ffPerUm] / 2 + [lindex $node 2]}]
  expr {$length * [dict get $style kohmPerUm] * max($own, $loadFf / 5) / 1000}
}

proc can_drive {style cell at nodes} {
  if {[llength $nodes] > [dict get $style fanout]} {return 0}
  set slew [dict get $style slewNs]
  set load [load_ff $style $at $nodes]
  if {$load > [most_load_ff $cell $slew]} {return 0}
  foreach node $nodes {
    if {[wire_ns $style $at $node $load] > 0.25 * $slew} {return 0}
  }
  return 1
}

proc strongest {style} {lindex [dict get $style buffers] end}

# The weakest buffer that is strong enough, over `nodes`.
proc buffer_node {style at nodes} {
  set load [load_ff $style $at $nodes]
  foreach cell [dict get $style buffers] {
    if {$load <= [most_load_ff $cell [dict get $style slewNs]]} break
  }
  driver_node $style $at $nodes buffer $cell $cell
}

proc driver_node {style at nodes kind what cell} {
  set load [load_ff $style $at $nodes]
  set delays [lmap node $nodes {expr {[lindex $node 3] + [wire_ns $style $at $node $load]}}]
  set below [expr {[tcl::mathop::+ {*}$delays] / [llength $delays]}]
  list {*}[lrange $at 0 1] [input_ff $cell] [expr {[delay_ns $cell $load] + $below}] $kind $what $nodes
}

# Cuts the nodes across their longer side, after so many of them.
proc halves {nodes count} {
  lassign [bounds $nodes] left bottom right top
  set nodes [lsort -real -index [expr {$right - $left < $top - $bottom}] $nodes]
  list [lrange $nodes 0 $count-1] [lrange $nodes $count end]
}

# Cuts the nodes until one buffer can drive each group, or it has no more than `least`.
proc partition {style nodes least} {
  set count [llength $nodes]
  if {$count <= $least} {return [list $nodes]}
  set parts [expr {max(2, int(ceil(double($count) / [dict get $style fanout])))}]
  if {$count <= [dict get $style fanout] && [can_drive $style [strongest $style] [centre $nodes] $nodes]} {
    return [list $nodes]
  }
  lassign [halves $nodes [expr {$count * ($parts / 2) / $parts}]] first second
  concat [partition $style $first $least] [partition $style $second $least]
}

# A buffer over the nodes, as far towards `goal` as it can still drive them.
proc buffer_towards {style goal nodes} {
  lassign [centre $nodes] x y
  for {set share 1.0} {$share > 0.005} {set share [expr {$share * 0.85}]} {
    set at [list [expr {$x + $share * ([lindex $goal 0] - $x)}] [expr {$y + $share * ([lindex $goal 1] - $y)}]]
    if {[can_drive $style [strongest $style] $at $nodes]} break
  }
  buffer_node $style $at $nodes
}

# Adds repeaters until `cell`, standing at `at`, can drive the node.
proc within_reach {style cell at node} {
  while {![can_drive $style $cell $at [list $node]]} {
    if {[distance_um $at $node] > 0.01} {
      set node [buffer_towards $style $at [list $node]]
      continue
    }
    set smaller [buffer_node $style $at [list $node]]
    if {[lindex $smaller 2] >= [lindex $node 2]} break
    set node $smaller
  }
  return $node
}

# Makes the cells of a planned tree, with `net` driving its root.
proc build_tree {purpose net node} {
  lassign $node x y - - kind what children
  switch $kind {
    pin {odb::dbITerm_connect $what $net}
    buffer {set output [add_buffer $purpose $what $x $y $net]}
    gate {
      set inst [odb::dbITerm_getInst $what]
      odb::dbITerm_connect $what $net
      move_to $inst $x $y
      set output [output_net $inst]
    }
  }
  foreach child $children {build_tree $purpose $output $child}
}
