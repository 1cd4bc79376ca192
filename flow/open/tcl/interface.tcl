# Cuts a design down to its interface logic: what lies between the ports and the nearest registers, with all that bears
# on its delays. A timing model of that equals one of the whole, which in a decoder is many times as large.
# Uses: edit spef

namespace eval interface {}

proc interface::is_flop {inst} {expr {[kind_of [cell_of $inst]] eq "flop"}}

# The cells that the data inputs reach before a flip-flop, and those flip-flops. A path may pass through latches.
proc interface::after_inputs {} {
  set nets [lmap port [$::block getBTerms] {
    if {[$port getIoType] eq "OUTPUT" || [$port isSpecial] || [is_clock_net [$port getNet]]} continue
    $port getNet
  }]
  for {} {$nets ne {}} {set nets $next} {
    set next {}
    foreach net [lsearch -all -inline -not $nets NULL] {
      foreach pin [expr {[is_clock_net $net] ? "" : [loads_of $net]}] {
        if {[incr reached([set inst [odb::dbITerm_getInst $pin]])] > 1 || [is_flop $inst]} continue
        lappend next {*}[output_nets $inst]
      }
    }
  }
  array names reached
}

# The nets that lead to these, back to the clock ports. Only a flip-flop's clock bears on its output.
proc interface::before {nets} {
  for {} {$nets ne {}} {set nets $next} {
    set next {}
    foreach net $nets {
      if {$net eq "NULL" || [incr found($net)] > 1} continue
      if {[set driver [odb::dbNet_getFirstOutput $net]] eq "NULL"} continue
      set inst [odb::dbITerm_getInst $driver]
      set isFlop [is_flop $inst]
      foreach input [input_nets $inst] {
        if {!$isFlop || $input ne "NULL" && [is_clock_net $input]} {lappend next $input}
      }
    }
  }
  array names found
}

# Deletes all else, and copies the parasitics of what is left from the SPEF file `from` to `to`.
proc interface::keep {from to} {
  progress "finding the interface logic"
  set ports [lmap port [$::block getBTerms] {if {[$port isSpecial]} continue; $port getNet}]
  foreach net [before [concat $ports {*}[lmap inst [after_inputs] {input_nets $inst}]]] {
    lappend names [odb::dbNet_getName $net]
    foreach pin [odb::dbNet_getITerms $net] {set needed([odb::dbITerm_getInst $pin]) 1}
  }
  spef::copy_nets $from $to $names
  foreach inst [odb::dbBlock_getInsts $::block] {
    if {[info exists needed($inst)]} continue
    odb::dbInst_setDoNotTouch $inst 0
    odb::dbInst_destroy $inst
  }
}
